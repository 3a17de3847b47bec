// The pages that help to decide: what a gain costs here, how firm the choice is, and whether a plan will hold.
/** @import { FrontData, TypedAsk, Wishes } from "../types.js" */
import { button, fill, h, labelled, offer } from "../dom.js";
import { paragraphs, plainTable, Slot, share } from "./slot.js";

/**
 * @typedef {{ front: FrontData, row: number, wishes: Wishes | null }} Situation
 * @typedef {{ row: number, better: string[], worse: string[] }} Improvement
 * @typedef {{ ask: TypedAsk, select: (row: number) => void }} Host
 */

/**
 * @param {Host} host
 * @param {((wanted: Improvement) => void) | undefined} onImprove
 */
export function tradeOffs({ ask, select }, onImprove) {
  const [slot, form] = [new Slot(), improvementForm(onImprove)];
  return {
    element: h("div", {}, slot.element, form.element),
    /** @param {Situation} situation */
    show({ front, row }) {
      form.show(front, row);
      return slot.show(ask("rates", { row }), ({ rates }) =>
        rates.map((rate) => {
          const go = rate.row !== row && button(front.points[rate.row].name, () => select(rate.row));
          return h("p", { className: "ps-offer" }, h("span", {}, rate.text), go);
        }),
      );
    },
  };
}

/** @param {((wanted: Improvement) => void) | undefined} onImprove */
function improvementForm(onImprove) {
  /** @type {Map<string, HTMLSelectElement>} */
  const selects = new Map();
  const goalsThat = (/** @type {string} */ may) => [...selects.keys()].filter((key) => selects.get(key)?.value === may);
  let selected = 0;
  const search = button("Search from here", () =>
    onImprove?.({ row: selected, better: goalsThat("better"), worse: goalsThat("worse") }),
  );
  const element = h("div", { className: "ps-toolbar ps-improve", hidden: !onImprove });
  element.onchange = () => (search.disabled = !goalsThat("better").length);
  return {
    element,
    /** @type {(front: FrontData, row: number) => void} */
    show({ goals }, row) {
      selected = row;
      if (String([...selects.keys()]) === String(goals.map(({ key }) => key))) return;
      selects.clear();
      const labels = goals.map(({ key, name }, index) => {
        const select = h("select", { name: `change ${key}` });
        offer(select, CHANGES, index ? "worse" : "better");
        selects.set(key, select);
        return labelled(name, select);
      });
      fill(element, ...labels, search);
    },
  };
}

/** @type {[string, string][]} */
const CHANGES = [
  ["better", "better"],
  ["same", "no worse"],
  ["worse", "may suffer"],
];

/** @param {Host} host */
export function firmness({ ask, select }) {
  const slot = new Slot();
  return {
    element: slot.element,
    /** @param {Situation} situation */
    show: ({ front, wishes }) =>
      slot.show(ask("firmness", { wishes }), ({ sentences, shares }) => {
        const go = (/** @type {number} */ row) => button(front.points[row].name, () => select(row));
        const list = h(
          "ul",
          { className: "ps-shares" },
          ...shares.map(([row, part, text]) => share(go(row), part, text)),
        );
        const halves = [h("div", {}, ...paragraphs(sentences)), h("div", {}, h("h4", {}, "How often each wins"), list)];
        return [h("div", { className: "ps-halves" }, ...halves)];
      }),
  };
}

/** @param {Host} host */
export function willItHold({ ask, select }) {
  const slot = new Slot();
  /** @type {Situation} */
  let last;
  const spread = h("select", { name: "spread", onchange: () => show(last) });
  const choice = h(
    "div",
    { className: "ps-toolbar", hidden: true },
    labelled("If steps vary", spread),
    h("span", { className: "ps-hint" }, "Each goal shows the median, then what 9 in 10 keep to."),
  );
  /** @param {Situation} situation */
  function show(situation) {
    last = situation;
    const { row } = situation;
    return slot.show(ask("chances", { spread: spread.value, row, rows: situation.front.replayed }), (chances) => {
      offer(spread, chances.spreads, chances.spread);
      choice.hidden = false;
      const lines = chances.rows.map((each) =>
        h(
          "tr",
          { ariaSelected: String(each.row === row), title: each.verdict, onclick: () => select(each.row) },
          ...each.cells.map(([text, below]) => h("td", {}, text, h("small", {}, below))),
        ),
      );
      const [risks, { name }] = [chances.risks[row], situation.front.points[row]];
      const heading = risks
        ? `The chance of being on time in ${name}, for orders at risk`
        : "Select one of these to see its orders.";
      return [
        plainTable(chances.header, lines),
        ...chances.sentences.map((sentence) => h("p", { className: "ps-hint" }, sentence)),
        risks?.length !== 0 && h("h4", {}, heading),
        h("ul", { className: "ps-shares" }, ...(risks ?? []).map((risk) => share(...risk))),
      ];
    });
  }
  return { element: h("div", { className: "ps-chances" }, choice, slot.element), show };
}
