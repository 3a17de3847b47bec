// Small helpers for building elements. Text is always set as text, so a name from a file can never become markup.

/** @typedef {Node | string | number | false | null | undefined} Child */

/** @param {Child[]} children */
const nodes = (children) =>
  children.flatMap((child) => (child || child === 0 ? [typeof child === "number" ? String(child) : child] : []));

/**
 * An element. A key with a hyphen is an attribute, and any other a property.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [properties]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  element.append(...nodes(children));
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    if (key.includes("-")) element.setAttribute(key, String(value));
    else Object.assign(element, { [key]: value });
  }
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 * @returns {SVGElementTagNameMap[Tag]}
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...nodes(children));
  return element;
}

/**
 * Replace an element's children.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...nodes(children));
}

/**
 * Offer a select's choices, and keep the chosen one if it is still among them.
 * @param {HTMLSelectElement} select
 * @param {[value: string, text: string][]} choices
 * @param {string} [otherwise]
 */
export function offer(select, choices, otherwise = choices[0]?.[0]) {
  const chosen = select.length && choices.some(([value]) => value === select.value) ? select.value : otherwise;
  const offered = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(offered) !== JSON.stringify(choices)) {
    fill(select, ...choices.map(([value, text]) => new Option(text, value)));
  }
  select.value = chosen;
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  h("a", { href: URL.createObjectURL(new Blob([text], { type: "text/plain" })), download: name }).click();
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {string} [title]  its name, where its text is only a sign
 */
export const button = (text, onclick, title) => h("button", { type: "button", onclick, title, ariaLabel: title }, text);

/** @type {(text: string, control: HTMLElement) => HTMLLabelElement} */
export const labelled = (text, control) => h("label", {}, text, control);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
