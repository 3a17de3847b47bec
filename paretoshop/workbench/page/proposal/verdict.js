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
    h(
      "div",
      { className: "stack" },
      summary,
      hint(candidate.summary),
      bullets(candidate.overtime),
      candidate.against && comparisonColumns(candidate),
      table.element,
    ),
  ).classList.add("wide");
}

/**
 * @typedef {object} Standing
 * @property {string} name
 * @property {string} mark "recommended", "adopted", "beyond your limits" or nothing
 * @property {string} reason why it is recommended
 * @property {(order: string) => void} follow
 * @property {{ name: string, select: () => void } | null} onTime another option, which has no late order
 */

/**
 * @param {Candidate} candidate
 * @param {Standing} standing
 */
export function verdictLines(candidate, { name, mark, reason, follow, onTime }) {
  const { verdict, summary, offer, unchanged, losses, gains, against } = candidate;
  const label = Object.assign(badge(mark ? `${name}, ${mark}` : name, "accent"), { title: reason });
  const words = h("span", { id: "verdict" }, verdict.text);
  const tone = offer && !losses.length ? "good" : verdict.tone;
  return [
    row(
      h("span", { className: tone }, icon(tone)),
      h("h2", { className: `clipped ${tone}`, title: offer }, offer || words),
      label,
      h("span", { className: "grow" }),
      names("Lose", "bad", losses, follow),
      names("Gain", "good", gains, follow),
    ),
    row(
      h(
        "p",
        { className: against ? "grow hint two-lines" : "grow hint clipped", title: summary },
        offer && words,
        unchanged && h("b", {}, ` ${unchanged}`),
        summary !== verdict.text && ` ${summary}`,
      ),
      onTime && button(`${onTime.name} has none late`, onTime.select, { look: "link" }),
      button(against ? "See all changes" : "See all orders", () => showDetails(name, candidate), { look: "link" }),
    ),
  ];
}

/**
 * @param {Shop} shop as it was when Adopt was pressed: if another plan has come into force since, the server refuses
 * @param {Proposal} proposal
 * @param {Candidate} candidate
 * @param {number | null} hold the margin, if work is held back
 */
export function askAdopt(shop, { id, trial }, { id: schedule, verdict, losses, on_adoption, overtime }, hold) {
  const replaces = shop.plan?.number ?? null;
  const submit = async () => {
    const { plan } = await changePlan(`proposals/${id}/adopt`, { schedule, replaces, hold });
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
    group("Overtime to order", overtime),
    hold !== null && hint("Work is held back: it starts as late as it can."),
    group("These become real", [...trial, on_adoption].filter(Boolean)),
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
