// What is shown of a plan in more than one place: its downloads, and how it differs from another.
/** @import { Comparison, OrderLine, Plan, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { download } from "../server.js";
import { menuButton } from "./menu.js";
import { bullets, hint } from "./widgets.js";

/**
 * @param {Shop} shop
 * @param {Plan} plan
 * @param {string} [look]
 */
export function downloadsButton(shop, plan, look) {
  const path = `shops/${shop.id}/plans/${plan.number}`;
  return menuButton(
    "Download",
    () => [
      { text: "Workbook, with a sheet for each machine", icon: "orders", action: () => download(`${path}/workbook`) },
      { text: "Page to send, which opens offline", icon: "file", action: () => download(`${path}/page`) },
    ],
    { icon: "download", look, label: `Download plan ${plan.number}` },
  );
}

/**
 * @param {string} heading
 * @param {string} tone
 * @param {OrderLine[]} lines
 */
const column = (heading, tone, lines) =>
  h(
    "div",
    { className: `group ${tone}` },
    h("h3", {}, `${heading} (${lines.length})`),
    lines.length ? bullets(lines.map((line) => line.text)) : hint("None."),
  );

/** @param {Comparison} comparison */
export const comparisonColumns = ({ losses, gains, moves }) =>
  h(
    "div",
    { className: "comparison" },
    column("Orders that lose", "bad", losses),
    column("Orders that gain", "good", gains),
    column("Steps that move", "", moves),
  );
