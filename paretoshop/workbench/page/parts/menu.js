// A menu that opens at a button or at a click.
/** @import { IconName } from "./icons.js" */
import { h } from "../../../views/page/dom.js";
import { icon } from "./icons.js";
import { guarded } from "./notices.js";
import { button } from "./widgets.js";

/** @typedef {{ text: string, icon?: IconName, action: () => unknown }} Item */
const MARGIN = 8;

/**
 * @param {Item[]} items
 * @param {{ x: number, y: number }} spot
 * @param {string} [heading]
 */
export function openMenu(items, { x, y }, heading) {
  const opener = /** @type {HTMLElement | null} */ (document.activeElement);
  const buttons = items.map((item) => {
    const onclick = () => {
      menu.hidePopover();
      opener?.focus({ preventScroll: true });
      guarded(item.action)();
    };
    return h("button", { role: "menuitem", onclick }, item.icon && icon(item.icon), item.text);
  });
  const menu = h("div", { className: "menu", role: "menu", popover: "auto", "aria-label": heading });
  menu.append(...(heading ? [h("p", {}, heading)] : []), ...buttons);
  menu.addEventListener("toggle", () => menu.matches(":popover-open") || menu.remove());
  menu.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const focused = buttons.indexOf(/** @type {HTMLButtonElement} */ (document.activeElement));
    buttons.at((focused + step) % buttons.length)?.focus();
  };
  document.body.append(menu);
  menu.showPopover();
  menu.style.left = `${Math.max(MARGIN, Math.min(x, innerWidth - menu.offsetWidth - 3 * MARGIN))}px`;
  menu.style.top = `${Math.max(MARGIN, Math.min(y, innerHeight - menu.offsetHeight - MARGIN))}px`;
  buttons[0]?.focus();
}

/**
 * @param {string} text
 * @param {() => Item[]} items
 * @param {Parameters<typeof button>[2]} [options]
 */
export function menuButton(text, items, options) {
  const open = () => {
    const { left, bottom } = element.getBoundingClientRect();
    openMenu(items(), { x: left, y: bottom + 4 });
  };
  const element = button(text, open, options);
  element.ariaHasPopup = "menu";
  element.append(icon("more"));
  return element;
}
