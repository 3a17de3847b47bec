/** @import { Colouring, PlanData } from "../types.js" */
import { h } from "../dom.js";

/**
 * The colours, and each kind of mark that this plan has.
 * @param {PlanData} plan
 * @param {Colouring} colouring
 * @param {{ isByOrder: boolean, isFollowing: boolean }} view
 */
export function legend({ bars, machines, resources, orders }, colouring, { isByOrder, isFollowing }) {
  const [used, rows] = [new Set(colouring.of), isByOrder ? [] : [...machines, ...resources]];
  const colours = colouring.groups
    .filter(({ name }, index) => name && used.has(index))
    .map(({ name, colour }) => h("span", { title: name }, h("i", { style: `background: ${colour}` }), name));
  /** @type {[kind: string, name: string, isShown: unknown][]} */
  const marks = [
    ["late", "Late", colouring.name !== "Lateness" && orders.some((order) => order.late)],
    ["done", "Done", bars.done.length],
    ["setup", "Setup", !isByOrder && Object.keys(bars.setups).length],
    ["closed", "Closed", rows.some((row) => row.closed?.length)],
    ["stop", "Down", rows.some((row) => row.stops?.length)],
    ["overtime", "Overtime", rows.some((row) => row.overtime?.length)],
    ["pin", "Pinned", bars.pinned.length],
    ["changed", "Moved or new", bars.changed.length],
    ["due", "Due", (isByOrder || isFollowing) && orders.some((order) => order.due !== null)],
    ["chain", "Decides its end", isFollowing],
  ];
  const shown = marks.filter(([, , isShown]) => isShown);
  return [...colours, ...shown.map(([kind, name]) => h("span", {}, h("i", { className: `ps-key-${kind}` }), name))];
}
