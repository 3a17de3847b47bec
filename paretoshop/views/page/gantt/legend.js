/** @import { Colouring, PlanData, Row } from "../types.js" */
import { h } from "../dom.js";

/**
 * The colours, and each kind of mark that this plan has.
 * @param {PlanData} plan
 * @param {Colouring} colouring
 * @param {{ rows: Row[], hasSetups: boolean, isByOrder: boolean, isFollowing: boolean }} view
 */
export function legend({ bars, orders }, colouring, { rows, hasSetups, isByOrder, isFollowing }) {
  const used = new Set(colouring.of);
  const colours = colouring.groups
    .filter(({ name }, index) => name && used.has(index))
    .map(({ name, colour }) => h("span", { title: name }, h("i", { style: `background: ${colour}` }), name));
  /** @type {[kind: string, name: string, isShown: unknown][]} */
  const marks = [
    ["late", "Late", colouring.name !== "Lateness" && orders.some((order) => order.late)],
    ["done", "Done", bars.done.length],
    ["setup", "Setup", hasSetups && Object.keys(bars.setups).length],
    ["closed", rows.some((row) => row.held) ? "Not there" : "Closed", rows.some((row) => row.closed?.length)],
    ["stop", rows.some((row) => row.held) ? "Away" : "Down", rows.some((row) => row.stops?.length)],
    ["away", "Some are away", rows.some((row) => row.away?.length)],
    ["overtime", "Overtime", rows.some((row) => row.overtime?.length)],
    ["pin", "Pinned", bars.pinned.length],
    ["changed", "Moved or new", bars.changed.length],
    ["due", "Due", (isByOrder || isFollowing) && orders.some((order) => order.due !== null)],
    ["chain", "Decides its end", isFollowing],
  ];
  const shown = marks.filter(([, , isShown]) => isShown);
  return [...colours, ...shown.map(([kind, name]) => h("span", {}, h("i", { className: `ps-key-${kind}` }), name))];
}
