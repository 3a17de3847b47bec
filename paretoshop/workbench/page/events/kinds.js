// The kinds of event, each with the fields of its short form.
/** @import { Child } from "../../../views/page/dom.js" */
/** @import { IconName } from "../parts/icons.js" */
/** @import { OrderDetail, Shop, Step } from "../types.js" */
import { dayInput, field, input, select, sideBySide, timeInput } from "../parts/fields.js";
import { hint } from "../parts/widgets.js";
import {
  machineField,
  machinesField,
  newOrderFields,
  overtimeFields,
  periodFields,
  priorityField,
  someOf,
} from "./fields.js";

/**
 * What a form is about: the machine, the order and the step that were clicked or chosen.
 * @typedef {{ shop: Shop, machine?: string, order: OrderDetail, step: Step }} Subject
 * @typedef {object} Kind
 * @property {string} text
 * @property {IconName} icon
 * @property {"order" | "step"} [about] what must be chosen first; only then has the subject an order and a step
 * @property {true} [isReport]
 * @property {(shop: Shop) => boolean} [suits] whether it means anything in a shop; by default it does
 * @property {string} [help]
 * @property {(subject: Subject) => Child[]} fields
 */

/** @param {Shop} shop */
const peopleOf = (shop) => shop.choices.people.map(({ name }) => name);

/** @param {Shop} shop */
const hasPeople = (shop) => shop.choices.people.length > 0;

/** @satisfies {Record<string, Kind>} */
export const KINDS = {
  down: {
    text: "A machine is down",
    icon: "bolt",
    fields: (subject) => [machinesField(subject), periodFields(subject.shop, subject.shop.now.input)],
  },
  shift: {
    text: "An extra shift",
    icon: "today",
    help: "The machines work in this time, although they would be closed. A breakdown stays.",
    fields: (subject) => [machinesField(subject), periodFields(subject.shop, subject.shop.now.input)],
  },
  machine: {
    text: "One more machine",
    icon: "machine",
    help: "It does the same work, with the same shifts and setups.",
    fields: ({ shop, machine }) => [field("Like", select("like", shop.choices.machines, machine))],
  },
  overtime: {
    text: "Overtime is on offer",
    icon: "coin",
    suits: (shop) => shop.dated,
    help: "Which hours could be worked each week, and at what cost? A plan buys only those that it needs.",
    fields: ({ shop }) => [
      ...overtimeFields(),
      someOf("Machines", "machines", shop.choices.machines, shop.choices.machines),
    ],
  },
  away: {
    text: "Someone is away",
    icon: "person",
    suits: hasPeople,
    fields: ({ shop }) => [
      someOf("Who", "people", peopleOf(shop), []),
      periodFields(shop, shop.now.input),
      shop.choices.people.some(({ count }) => count > 1) &&
        field("How many of a pool", input("count", { type: "number", min: 1 }), "Leave it empty for all of them."),
    ],
  },
  person: {
    text: "One more person or tool",
    icon: "person",
    suits: hasPeople,
    fields: ({ shop }) => [field("Like", select("like", peopleOf(shop)), "With the same skills and hours.")],
  },
  train: {
    text: "Someone is trained",
    icon: "person",
    suits: (shop) => shop.choices.people.some(({ kind }) => kind === "person"),
    help: "Choose a machine, or a skill.",
    fields: ({ shop: { choices } }) => [
      field(
        "Who",
        select(
          "person",
          choices.people.filter(({ kind }) => kind === "person").map(({ name }) => name),
        ),
      ),
      sideBySide(
        field("On machine", select("machine", ["", ...choices.machines])),
        field("In skill", select("skill", ["", ...choices.skills])),
      ),
    ],
  },
  done: {
    text: "A step is done",
    isReport: true,
    icon: "check",
    about: "step",
    help: "The order's earlier steps then count as done too. A time later than now moves now up to it.",
    fields: ({ shop, step }) => {
      const end = step.state === "running" ? shop.now : (step.end ?? shop.now);
      return [sideBySide(field("Finished at", timeInput(shop, "end", end.input)), machineField(step))];
    },
  },
  running: {
    text: "A step is running late",
    isReport: true,
    icon: "clock",
    about: "step",
    fields: ({ shop, step }) => [
      periodFields(shop, step.start?.input ?? "", step.end?.input, "Started at", "Will end at"),
      machineField(step),
    ],
  },
  broken_off: {
    text: "A step was broken off",
    isReport: true,
    icon: "pause",
    about: "step",
    help: "The rest is planned again, on any machine that can do it, after a new setup.",
    fields: ({ shop }) => [
      field(
        "Work left",
        input("remaining", { placeholder: shop.unit ? "such as 90 min or 2 h" : "" }),
        "Leave it empty for what is left by the plan.",
      ),
    ],
  },
  not_started: {
    text: "A step has not started",
    isReport: true,
    icon: "warn",
    about: "step",
    help: "For a step that should have begun by now.",
    fields: () => [],
  },
  as_planned: {
    text: "All went as planned",
    isReport: true,
    icon: "good",
    help: "Work that you have not reported otherwise is booked as the plan has it.",
    fields: ({ shop }) => [field("Until", timeInput(shop, "until", shop.now.input))],
  },
  order: { text: "A new order", icon: "plus", fields: ({ shop }) => newOrderFields(shop) },
  change: {
    text: "Another due date or priority",
    icon: "edit",
    about: "order",
    help: "What you leave empty stays as it is.",
    fields: ({ shop, order }) => [
      sideBySide(
        field("Due", dayInput(shop, "due"), order.due ? `It is ${order.due.text}.` : "It has none."),
        priorityField(shop, order.priority),
      ),
    ],
  },
  cancel: {
    text: "An order is cancelled",
    icon: "close",
    about: "order",
    fields: ({ order }) => [hint([order.customer, order.product, order.progress_text].filter(Boolean).join(" · "))],
  },
  pin: {
    text: "Pin a step",
    icon: "pin",
    about: "step",
    help: "Every new plan keeps the step on this machine, and at this time if you give one.",
    fields: ({ shop, step }) => [
      sideBySide(machineField(step), field("Starting at (optional)", timeInput(shop, "start", "", false))),
    ],
  },
};

/** @typedef {keyof typeof KINDS} KindName */

/** @param {Shop} shop */
export function kindsFor(shop) {
  const names = /** @type {KindName[]} */ (Object.keys(KINDS));
  /** @type {Record<KindName, Kind>} */
  const kinds = KINDS;
  return names.filter((name) => (shop.plan || !isReport(name)) && (kinds[name].suits?.(shop) ?? true));
}

/**
 * A report says what happened on the floor, so it needs a plan and cannot be tried in a what-if.
 * @param {KindName} name
 */
export const isReport = (name) => "isReport" in KINDS[name];
