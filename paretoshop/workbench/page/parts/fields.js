// The fields of forms. Each has a label, and the name under which the server takes its value.
/** @import { Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { button } from "./widgets.js";

/** @typedef {string | [value: string, text: string]} Choice */
/** @param {Choice} choice */
const asPair = (choice) => (typeof choice === "string" ? [choice, choice] : choice);

let lastId = 0;

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [help]
 */
export function field(label, control, help) {
  control.id ||= `field-${++lastId}`;
  if (help) control.setAttribute("aria-describedby", `${control.id}-help`);
  return h(
    "div",
    { className: "field" },
    h("label", { htmlFor: control.id }, label),
    control,
    help && h("small", { id: `${control.id}-help` }, help),
  );
}

/**
 * @param {string} name
 * @param {Record<string, unknown>} [properties]
 */
export const input = (name, properties = {}) => h("input", { name, autocomplete: "off", ...properties });

/**
 * @param {string} name
 * @param {Choice[]} choices
 * @param {string} [chosen]
 */
export function select(name, choices, chosen) {
  const pairs = choices.map(asPair);
  return h("select", { name }, ...pairs.map(([value, text]) => new Option(text, value, false, value === chosen)));
}

/**
 * A date and time; in a shop without dates, a number.
 * @param {Shop} shop
 * @param {string} name
 * @param {string} [value]
 * @param {boolean} [required]
 */
export const timeInput = (shop, name, value = "", required = true) =>
  input(name, { ...(shop.dated ? { type: "datetime-local" } : numberOf(shop)), value, required });

/**
 * @param {Shop} shop
 * @param {string} name
 */
export const dayInput = (shop, name) => input(name, shop.dated ? { type: "date" } : numberOf(shop));

/** @param {Shop} shop */
const numberOf = (shop) => ({ type: "number", step: "any", placeholder: shop.unit ?? "" });

/**
 * Boxes to tick, whose values are sent as a list.
 * @param {string} legend
 * @param {string} name
 * @param {Choice[]} choices
 * @param {string[]} ticked
 */
export function checklist(legend, name, choices, ticked) {
  const boxes = choices
    .map(asPair)
    .map(([value, text]) =>
      h("label", {}, input(name, { type: "checkbox", value, checked: ticked.includes(value) }), text),
    );
  return h("fieldset", { className: "checklist" }, h("legend", {}, legend), h("div", {}, ...boxes));
}

/**
 * The goals to plan for. The usual ones are on show, and the others a click away.
 * @param {Record<string, string>} goals
 * @param {string[]} usual
 */
export function goalsField(goals, usual) {
  const others = Object.entries(goals).filter(([name]) => !usual.includes(name));
  const more = checklist("Other goals", "goals", others, []);
  more.querySelector("legend")?.classList.add("unseen");
  return h(
    "div",
    { className: "goals" },
    checklist(
      "Goals",
      "goals",
      usual.map((name) => [name, goals[name]]),
      usual,
    ),
    h("details", {}, h("summary", {}, "Other goals"), more),
  );
}

/** @param {HTMLElement[]} fields */
export const sideBySide = (...fields) => h("div", { className: "side-by-side" }, ...fields);

/**
 * What a form holds. Empty fields are left out, and ticked boxes make a list.
 * @param {HTMLFormElement} form
 */
export function valuesOf(form) {
  /** @type {Record<string, any>} */
  const values = {};
  for (const control of /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("[name]:enabled"))) {
    const { name, type, value, checked } = control;
    if (type === "checkbox") values[name] = [...(values[name] ?? []), ...(checked ? [value] : [])];
    else if (!value.trim() || (type === "radio" && !checked)) continue;
    else if (type === "file") values[name] = [...(control.files ?? [])];
    else values[name] = type === "number" ? Number(value) : value;
  }
  return values;
}

/** @type {[text: string, hours: number][]} */
const STEPS = [
  ["+1 h", 1],
  ["+4 h", 4],
  ["+1 day", 24],
];

/**
 * Buttons that move a date and time on, which is quicker than typing one.
 * @param {HTMLInputElement} control
 * @param {HTMLInputElement} [otherwise] what is moved on while the control is empty
 */
export function laterButtons(control, otherwise) {
  /** @param {number} hours */
  function moveOn(hours) {
    const from = control.value ? control : otherwise;
    if (from?.value) control.valueAsNumber = from.valueAsNumber + hours * 3_600_000;
  }
  if (control.type !== "datetime-local") return [];
  return STEPS.map(([text, hours]) => button(text, () => moveOn(hours), { look: "small" }));
}
