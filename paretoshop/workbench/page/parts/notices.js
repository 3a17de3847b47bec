// Short messages at the foot of the window. Good news goes by itself; anything else stays until it is dismissed.
/** @import { Tone } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { icon } from "./icons.js";

const GOOD_NEWS_MS = 5000;
const MOST_NOTICES = 2;
const notices = /** @type {HTMLElement} */ (document.getElementById("notices"));

/**
 * @param {string} text
 * @param {Tone} [tone]
 */
export function notify(text, tone = "good") {
  const dismiss = () => notice.remove();
  const notice = h(
    "p",
    { className: `notice ${tone}`, role: tone === "good" ? "status" : "alert" },
    icon(tone),
    h("span", {}, text),
    h("button", { className: "quiet", "aria-label": "Dismiss", onclick: dismiss }, icon("close")),
  );
  const others = [...notices.children].filter((other) => other.textContent !== text && !other.matches(".good"));
  notices.replaceChildren(...[...others, notice].slice(-MOST_NOTICES));
  if (tone === "good") setTimeout(dismiss, GOOD_NEWS_MS);
}

/** @param {unknown} error */
export function complain(error) {
  notify(error instanceof Error ? error.message : String(error), "bad");
  if (!(error instanceof Error && "status" in error)) reportError(error);
}

/**
 * An action whose failure is shown.
 * @template {unknown[]} Given
 * @param {(...given: Given) => unknown} action
 */
export const guarded =
  (action) =>
  /** @param {Given} given */
  async (...given) => {
    try {
      await action(...given);
    } catch (error) {
      complain(error);
    }
  };
