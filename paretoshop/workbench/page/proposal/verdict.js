// What is said of the selected option, and the question before it is adopted. All of it is that option's own.
/** @import { Candidate, OrderLine, Proposal, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { openDialog, openForm } from "../parts/dialog.js";
import { icon } from "../parts/icons.js";
import { notify } from "../parts/notices.js";
import { orderTable } from "../parts/order-table.js";
import { comparisonColumns } from "../parts/plans.js";
import { badge, banner, bullets, button, hint, row } from "../parts/widgets.js";
import { goTo } from "../place.js";
import { changePlan } from "../watch.js";

const NAMES_SHOWN = 4;

/**
 * @param {string} label
 * @param {string} tone
 * @param {OrderLine[]} lines
 * @param {(order: string) => void} follow
 */
function names(label, tone, lines, follow) {
  /** @param {OrderLine} line */
  const chip = ({ order, text }) =>
    h("button", { className: `chip ${tone}`, title: text, onclick: () => follow(order) }, order);
  const more = lines.length > NAMES_SHOWN && hint(`+${lines.length - NAMES_SHOWN}`);
  return (
    lines.length > 0 &&
    h(
      "div",
      { className: "names", role: "group", "aria-label": label },
      hint(label),
      ...lines.slice(0, NAMES_SHOWN).map(chip),
      more,
    )
  );
}

/**
 * @param {string} name
 * @param {Candidate} candidate
 */
function showDetails(name, candidate) {
  const table = orderTable();
  table.show(candidate.orders);
  const heading = candidate.against ? `${name} against ${candidate.against.toLowerCase()}` : name;
  const summary = h("p", { className: `lead ${candidate.verdict.tone}` }, candidate.verdict.text);
  openDialog(
    heading,
    h("div", { className: "stack" }, summary, candidate.against && comparisonColumns(candidate), table.element),
  ).classList.add("wide");
}

/**
 * @param {Candidate} candidate
 * @param {{ name: string, isRecommended: boolean, reason: string, follow: (order: string) => void }} option
 */
export function verdictLines(candidate, { name, isRecommended, reason, follow }) {
  const { verdict, sentences, losses, gains, against } = candidate;
  const words = sentences
    .filter((text) => text !== verdict.text)
    .slice(0, against ? 1 : 2)
    .join(" ");
  const label = badge(isRecommended ? `${name}, recommended` : name, "accent");
  label.title = isRecommended ? reason : "";
  return [
    row(
      h("span", { className: verdict.tone }, icon(verdict.tone)),
      h("h2", { id: "verdict", className: verdict.tone }, verdict.text),
      label,
      h("span", { className: "grow" }),
      names("Lose", "bad", losses, follow),
      names("Gain", "good", gains, follow),
    ),
    row(
      h("p", { className: "grow hint" }, words),
      button(against ? "See all changes" : "See all orders", () => showDetails(name, candidate), { look: "link" }),
    ),
  ];
}

/**
 * @param {Shop} shop as it was when Adopt was pressed: if another plan has come into force since, the server refuses
 * @param {Proposal} proposal
 * @param {Candidate} candidate
 */
export function askAdopt(shop, { id, trial }, { id: schedule, verdict, losses }) {
  const replaces = shop.plan?.number ?? null;
  const submit = async () => {
    const { plan } = await changePlan(`proposals/${id}/adopt`, { schedule, replaces });
    notify(`${plan?.title} is now in force.`);
    goTo({ shop: shop.id });
  };
  /**
   * @param {string} heading
   * @param {string[]} lines
   */
  const group = (heading, lines) =>
    lines.length > 0 && h("div", { className: "group" }, h("h3", {}, heading), bullets(lines));
  const fields = [
    banner(verdict.tone, [h("b", {}, verdict.text)]),
    group("These become real", trial),
    group(
      "Orders that lose",
      losses.map((line) => line.text),
    ),
    hint(
      replaces
        ? `It takes the place of plan ${replaces}, which stays in History.`
        : "It becomes the plan that the floor works to.",
    ),
  ];
  openForm({ heading: `Adopt as plan ${(replaces ?? 0) + 1}?`, fields, verb: "Adopt", submit });
}
