// The pieces that every screen is built from.
/** @import { Child } from "../../../views/page/dom.js" */
/** @import { Tone } from "../types.js" */
/** @import { IconName } from "./icons.js" */
import { fill, h } from "../../../views/page/dom.js";
import { icon } from "./icons.js";
import { guarded } from "./notices.js";

/**
 * A button that takes no second click while its action runs.
 * @param {string} text
 * @param {(button: HTMLButtonElement) => unknown} action
 * @param {{ look?: string, icon?: IconName, label?: string }} [options] `label` is its name, where the text is too short
 */
export function button(text, action, { look = "", icon: name, label } = {}) {
  const element = h("button", { type: "button", className: look, "aria-label": label }, name && icon(name), text);
  if (!text && label) element.title = label;
  element.onclick = async () => {
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    await guarded(action)(element);
    element.ariaBusy = null;
  };
  return element;
}

/** @param {Child[]} children */
export const row = (...children) => h("div", { className: "row" }, ...children);

/** @param {Child[]} children */
export const hint = (...children) => h("p", { className: "hint" }, ...children);

/** @param {Child[]} children */
export const empty = (...children) => h("p", { className: "empty" }, ...children);

/** @param {string} text */
export const title = (text) => h("h1", { tabIndex: -1 }, text);

/**
 * The top of a screen.
 * @param {Child[]} left
 * @param {Child[]} [actions]
 */
export const header = (left, actions = []) => h("header", { className: "top" }, row(...left), row(...actions));

/**
 * @param {string} heading
 * @param {Child[]} actions
 * @param {Child[]} children
 */
export const card = (heading, actions, ...children) =>
  h(
    "section",
    { className: "card", "aria-label": heading },
    h("header", {}, h("h2", {}, heading), row(...actions)),
    ...children,
  );

/**
 * @param {string} text
 * @param {Tone | "accent"} tone
 */
export const badge = (text, tone) => h("span", { className: `badge ${tone}` }, text);

/**
 * @param {Tone} tone
 * @param {Child[]} words
 * @param {Child[]} actions
 */
export const banner = (tone, words, ...actions) =>
  h("div", { className: `banner ${tone}` }, icon(tone), h("div", { className: "grow" }, ...words), ...actions);

/** @param {Child[]} lines */
export const bullets = (lines) => h("ul", { className: "bullets" }, ...lines.map((line) => h("li", {}, line)));

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

const FOCUSABLE = "a, button, input, select, summary, h1";

/** @param {Element} control */
const nameOf = (control) => control.ariaLabel ?? control.getAttribute("name") ?? control.textContent;

/**
 * Replace an element's children, and keep the keyboard's focus on the control of the same name.
 * @param {HTMLElement} element
 * @param {Child[]} children
 */
export function redraw(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  fill(element, ...children);
  if (!focused) return;
  const controls = [.../** @type {NodeListOf<HTMLElement>} */ (element.querySelectorAll(FOCUSABLE))];
  const same = focused.isConnected ? focused : controls.find((control) => nameOf(control) === nameOf(focused));
  /** @type {HTMLElement | undefined} */ (same)?.focus({ preventScroll: true });
}

/** @type {WeakMap<HTMLElement, string>} */
const drawnFrom = new WeakMap();

/**
 * Redraw only if the data differ from last time: a control that is replaced under the mouse loses its click.
 * @param {HTMLElement} element
 * @param {unknown} data
 * @param {() => Child[]} children
 */
export function redrawFor(element, data, children) {
  const text = JSON.stringify(data);
  if (drawnFrom.get(element) === text) return;
  drawnFrom.set(element, text);
  redraw(element, ...children());
}
