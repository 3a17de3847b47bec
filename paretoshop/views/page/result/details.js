/** @import { Details, FrontData } from "../types.js" */
import { h, svg } from "../dom.js";
import { line, paragraphs, plainTable } from "./slot.js";

/**
 * The cards under a Gantt chart. A row that begins with an order's name follows that order.
 * @type {(details: Details, follow: (job: string) => void) => HTMLElement[]}
 */
export function detailCards({ sentences, tables }, follow) {
  const cards = tables.map(({ title, header, rows, more, ofOrders }) => {
    const lines = rows.map((cells) =>
      line(cells, ofOrders ? { onclick: () => follow(cells[0]), className: "ps-link" } : {}),
    );
    const table = h("div", { className: "ps-scroll" }, plainTable(header, lines));
    const own = card(title, table, more && h("p", { className: "ps-hint" }, more));
    own.classList.toggle("ps-wide", ofOrders);
    return own;
  });
  return [...cards, ...(sentences.length ? [card("Gains and losses", ...paragraphs(sentences))] : [])];
}

/** @type {(title: string, ...children: import("../dom.js").Child[]) => HTMLElement} */
export const card = (title, ...children) => h("section", { className: "ps-card" }, h("h3", {}, title), ...children);

/**
 * Two options side by side, with the orders that are late in only one of them.
 * @type {(front: FrontData, rows: number[]) => HTMLElement}
 */
export function sideBySide({ goals, points }, rows) {
  const pair = rows.map((row) => points[row]);
  const onlyLate = pair.map(({ late }, side) => late?.filter((job) => !pair[1 - side].late?.includes(job)).join(", "));
  return plainTable(
    ["", ...pair.map(({ name }) => name)],
    [
      line(["", ...pair.map(({ headline }) => headline)]),
      ...goals.map(({ name }, index) => line([name, ...pair.map(({ texts }) => texts[index])])),
      ...(pair[0].late ? [line(["Late only here", ...onlyLate.map((names) => names || "none")])] : []),
    ],
  );
}

/** @param {NonNullable<FrontData["progress"]>} progress */
export function progressCard({ text, points }) {
  const d = `M${100 * points[0][0]} 41${points.map(([time, gain]) => `H${100 * time}V${41 - 40 * gain}`).join("")}H100V41`;
  const picture = svg(
    "svg",
    { class: "ps-progress", viewBox: "0 0 100 41", preserveAspectRatio: "none" },
    svg("path", { d }),
  );
  return card("Progress of the search", picture, h("p", { className: "ps-hint" }, text));
}
