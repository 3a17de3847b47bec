// A shop's next file, as its difference from the last.
/** @import { FileDifference, OrderLine, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { form } from "../parts/dialog.js";
import { input } from "../parts/fields.js";
import { notify } from "../parts/notices.js";
import { bullets, button, card, hint } from "../parts/widgets.js";
import { goTo } from "../place.js";
import { post } from "../server.js";
import { change } from "../watch.js";

/**
 * @param {string} heading
 * @param {(string | OrderLine)[]} lines
 */
const group = (heading, lines) =>
  lines.length > 0 &&
  h(
    "div",
    { className: "group" },
    h("h3", {}, `${heading} (${lines.length})`),
    bullets(lines.map((line) => (typeof line === "string" ? line : line.text))),
  );

/** @param {FileDifference["questions"][number]} question */
const questionField = ({ event, text, choices }) =>
  h(
    "fieldset",
    { className: "banner warn question" },
    h("legend", {}, text),
    ...choices.map(({ value, label }) =>
      h("label", {}, input(`event ${event}`, { type: "radio", value, required: true }), label),
    ),
  );

/**
 * @param {Shop} shop
 * @param {string} upload
 * @param {HTMLInputElement} now the difference depends on it: an order that is gone may be finished by then
 */
export async function differenceCard(shop, upload, now) {
  const asked = { upload, now: now.value };
  /** @type {FileDifference} */
  const difference = await post(`shops/${shop.id}/file/difference`, asked);
  /** @param {Record<string, any>} values */
  async function useFile(values) {
    const answers = Object.fromEntries(difference.questions.map(({ event }) => [event, values[`event ${event}`]]));
    await change(`shops/${shop.id}/file`, { ...asked, basis: difference.basis, answers });
    notify("The new file is in use.");
    goTo({ shop: shop.id });
  }
  const fields = [
    h("p", { className: "lead" }, difference.text),
    ...difference.questions.map(questionField),
    h(
      "div",
      { className: "groups", tabIndex: 0 },
      group("New orders", difference.new),
      group("Orders that are gone", difference.gone),
      group("Changed orders", difference.changed),
      group("Other changes", difference.other),
      group("Events that the file now holds itself", difference.absorbed),
    ),
    hint("The plan in force stays until you adopt another."),
  ];
  const buttons = [
    button("Keep the old file", () => goTo({ shop: shop.id, screen: "file" })),
    h("button", { className: "primary" }, "Use this file"),
  ];
  return card("What differs from the file in use", [], form(fields, buttons, useFile));
}
