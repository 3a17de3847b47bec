// Forms, and the dialogs that hold them. A refusal is shown in the form, and what was typed stays.
/** @import { Child } from "../../../views/page/dom.js" */
import { h } from "../../../views/page/dom.js";
import { Refusal } from "../server.js";
import { field, input, valuesOf } from "./fields.js";
import { button, hint } from "./widgets.js";

/** @typedef {(values: Record<string, any>) => unknown} Submit */

/**
 * @param {Child[]} fields
 * @param {Child[]} buttons
 * @param {Submit} submit
 */
export function form(fields, buttons, submit) {
  const refusal = h("p", { className: "refusal", role: "alert" });
  const element = h("form", {}, ...fields, refusal, h("footer", {}, ...buttons));
  element.onsubmit = async (event) => {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    refusal.textContent = "";
    for (const control of element.elements) control.ariaInvalid = null;
    try {
      await submit(valuesOf(element));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = error.message;
      const control = error.field && element.elements.namedItem(error.field);
      if (control instanceof HTMLElement) Object.assign(control, { ariaInvalid: "true" }).focus();
    } finally {
      element.ariaBusy = null;
    }
  };
  return element;
}

/**
 * @param {string} heading
 * @param {Child[]} children
 */
export function openDialog(heading, ...children) {
  const close = button("", () => dialog.close(), { look: "quiet", icon: "close", label: "Close" });
  const dialog = h("dialog", { "aria-label": heading }, h("header", {}, h("h2", {}, heading), close), ...children);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  /** @type {HTMLElement | null} */ (dialog.querySelector("form :is(input, select, footer button)"))?.focus();
  return dialog;
}

/**
 * @param {{ heading: string, help?: string, fields?: Child[], verb: string, look?: string, submit: Submit }} options
 */
export function openForm({ heading, help, fields = [], verb, look = "primary", submit }) {
  const buttons = [button("Back", () => dialog.close()), h("button", { className: look }, verb)];
  const dialog = openDialog(
    heading,
    form([help && hint(help), ...fields], buttons, async (values) => {
      await submit(values);
      dialog.close();
    }),
  );
}

/**
 * @param {string} heading
 * @param {string} name
 * @param {Submit} submit
 */
export function askName(heading, name, submit) {
  const control = input("name", { value: name, required: true, maxLength: 80 });
  openForm({ heading, fields: [field("Name", control)], verb: "Rename", submit });
  control.select();
}
