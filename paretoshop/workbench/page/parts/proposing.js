// Starts a proposal: a first plan, a replan, a what-if or a promise.
/** @import { Subject } from "../events/kinds.js" */
/** @import { Proposal, Shop } from "../types.js" */
import { newOrderFields } from "../events/fields.js";
import { KINDS } from "../events/kinds.js";
import { goTo } from "../place.js";
import { post, upload } from "../server.js";
import { change, sync } from "../watch.js";
import { askName, openForm } from "./dialog.js";
import { field, goalsField, input, select, sideBySide, timeInput } from "./fields.js";
import { badge } from "./widgets.js";

/** @type {[string, string][]} */
const SEARCH_TIMES = [
  ["3", "3 seconds"],
  ["10", "10 seconds"],
  ["60", "1 minute"],
  ["600", "10 minutes"],
];

export const secondsField = () => field("Search for", select("seconds", SEARCH_TIMES, "10"));

/**
 * @param {string} path
 * @param {object} body
 * @param {number} [shop] unless the answer names it
 */
export async function openProposal(path, body, shop) {
  const answer = await post(path, body);
  goTo({ shop: answer.shop ?? shop, proposal: answer.proposal });
  sync();
}

/**
 * @param {Shop} shop
 * @param {Record<string, unknown>} [question]
 */
export function propose(shop, { seconds, ...question } = {}) {
  const body = { ...question, seconds: seconds ? Number(seconds) : undefined };
  return openProposal(`shops/${shop.id}/proposals`, body, shop.id);
}

/**
 * The form is made anew each time, so nothing stays attached from an earlier replan.
 * @param {Shop} shop
 */
export function askReplan(shop) {
  const fields = [
    sideBySide(
      field("It is now", timeInput(shop, "now", shop.now.input)),
      field("Keep the order of work until", timeInput(shop, "freeze", "", false), "Optional."),
    ),
    goalsField(shop.choices.goals, shop.choices.default_goals),
    field(
      "An edited workbook of the plan",
      input("edited", { type: "file" }),
      "Optional. Its times then say what really happened.",
    ),
    sideBySide(field("Name", input("name", { placeholder: "Optional" })), secondsField()),
  ];
  /** @param {Record<string, any>} values */
  const submit = async ({ edited, ...values }) =>
    propose(shop, {
      ...values,

      edited_plan: edited && (await upload(edited)),
    });
  openForm({ heading: "Replan with options", fields, verb: "Replan", submit });
}

/** @param {Shop} shop */
export function askPromise(shop) {
  openForm({
    heading: "When can I promise?",
    help: "You get the earliest date that harms no other order, and who would pay for an earlier one.",
    fields: newOrderFields(shop, "Wanted by (optional)"),
    verb: "Find the date",
    submit: (values) => propose(shop, { trial: [{ kind: "order", ...values }], promise: true }),
  });
}

/**
 * Where no overtime is on offer yet, the planner first says which hours could be worked.
 * @param {Shop} shop
 */
export function askCostOfBeingOnTime(shop) {
  const heading = "What would it cost to be on time?";
  if (shop.choices.has_overtime) return propose(shop, { name: heading, goals: shop.choices.cost_goals });
  const { help, fields } = KINDS.overtime;
  openForm({
    heading,
    help,
    fields: fields(/** @type {Subject} */ ({ shop })),
    verb: "Find out",
    submit: (values) => propose(shop, { name: heading, trial: [{ kind: "overtime", ...values }] }),
  });
}

/** @param {Proposal} proposal */
export const askProposalName = ({ id, name }) =>
  askName("Rename the proposal", name, (values) => change(`proposals/${id}/rename`, values));

/**
 * @param {Proposal} proposal
 * @param {() => void} [then]
 */
export function askDeleteProposal({ id, name }, then) {
  const submit = async () => {
    await post(`proposals/${id}/delete`);
    then?.();
    await sync();
  };
  openForm({
    heading: `Delete “${name}”?`,
    help: "Plans and events stay as they are.",
    verb: "Delete",
    look: "danger",
    submit,
  });
}

/** @param {Proposal} proposal */
export function proposalBadge({ status, adopted_as, outdated }) {
  if (status === "searching") return badge("Searching", "accent");
  if (status === "waiting") return badge("Waiting", "accent");
  if (adopted_as) return badge(`Adopted as plan ${adopted_as}`, "good");
  if (status === "failed") return badge("Failed", "bad");
  if (outdated) return badge("Out of date", "plain");
  return status === "stopped" ? badge("Stopped", "plain") : badge("Open", "accent");
}
