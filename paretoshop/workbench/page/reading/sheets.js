// Each sheet's first rows, under what its columns were taken for. All of that can be changed.
/** @import { Choice, Sheet } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { guarded } from "../parts/notices.js";
import { capitalised, counted, hint, row } from "../parts/widgets.js";

/** @typedef {(choice: Choice) => Promise<void>} Answer */
const ROWS_SHOWN = 3;

/**
 * @param {string} label
 * @param {Choice[]} choices
 * @param {string} present what stands in it if no choice is the current one
 * @param {Answer} answer
 */
function chooser(label, choices, present, answer) {
  const options = choices.map(
    (choice, index) => new Option(capitalised(choice.label), `${index}`, false, choice.current),
  );
  if (!choices.some((choice) => choice.current)) options.unshift(new Option(capitalised(present), "", false, true));
  const select = h("select", { "aria-label": label, disabled: !choices.length }, ...options);
  select.onchange = guarded(() => select.value && answer(choices[Number(select.value)]));
  return select;
}

/**
 * @param {Sheet} sheet
 * @param {Answer} answer
 */
function columnsTable({ name, columns }, answer) {
  const heads = columns.map(({ title, meaning, label, unit, meanings, units }) =>
    h(
      "th",
      { scope: "col", className: meaning ? "used" : "" },
      h("span", {}, title),
      chooser(`Meaning of ${title} in ${name}`, meanings, label, answer),
      units.length > 0 && chooser(`Unit of ${title} in ${name}`, units, unit || "no unit", answer),
    ),
  );
  const count = Math.min(ROWS_SHOWN, columns[0]?.cells.length ?? 0);
  const lines = Array.from({ length: count }, (_, line) =>
    h("tr", {}, ...columns.map(({ cells }) => h("td", {}, cells[line]))),
  );
  const table = h("table", {}, h("thead", {}, h("tr", {}, ...heads)), h("tbody", {}, ...lines));
  return h("div", { className: "scrolls" }, table);
}

/**
 * @param {Sheet} sheet
 * @param {Answer} answer
 */
export const sheetPreview = (sheet, answer) =>
  h(
    "div",
    { className: "sheet" },
    row(
      h("h3", {}, sheet.name),
      hint(`${counted(sheet.rows, "row")}, read as`),
      chooser(`Role of ${sheet.name}`, sheet.roles, sheet.role || "not read", answer),
    ),
    sheet.columns.length > 0 && columnsTable(sheet, answer),
  );
