// The events that are offered on the page and on a bar's click.
/** @import { Item } from "../parts/menu.js" */
/** @import { EventRequest, Shop } from "../types.js" */
/** @import { Clicked } from "./forms.js" */
/** @import { KindName } from "./kinds.js" */
import { openMenu } from "../parts/menu.js";
import { goTo } from "../place.js";
import { reportEvent, tryEvent } from "./forms.js";
import { KINDS } from "./kinds.js";

/** @typedef {{ job: string, step: string, machine: string, state: string }} Bar */
/** @typedef {{ x: number, y: number }} Spot */

/**
 * @param {Shop} shop
 * @param {KindName} name
 * @param {Clicked} [clicked]
 * @param {string} [text]
 * @returns {Item}
 */
export const reportItem = (shop, name, clicked, text = KINDS[name].text) => ({
  text,
  icon: KINDS[name].icon,
  action: () => reportEvent(shop, name, clicked),
});

/**
 * @param {Shop} shop
 * @param {Clicked} clicked
 * @param {string} state
 */
export function stepItems(shop, clicked, state) {
  const hasBegun = state === "done" || state === "running";
  return [
    reportItem(shop, "done", clicked, "This step is done"),
    reportItem(shop, "running", clicked, "It is running late"),
    reportItem(shop, "broken_off", clicked, "It was broken off"),
    hasBegun
      ? reportItem(shop, "not_started", clicked, "It has not started")
      : reportItem(shop, "pin", clicked, "Pin it"),
    reportItem(shop, "down", clicked, `${clicked.machine || "Its machine"} is down`),
  ];
}

/**
 * @param {Shop} shop
 * @param {Bar} bar
 * @param {Spot} spot
 */
export function offerReports(shop, { job: order, step, machine, state }, spot) {
  const items = [
    ...stepItems(shop, { order, step, machine }, state),
    reportItem(shop, "change", { order }),
    reportItem(shop, "cancel", { order }, "The order is cancelled"),
  ];
  openMenu(items, spot, `${order}, step ${step}`);
}

/**
 * In a proposal nothing has happened yet, so a bar offers more things to try.
 * @param {Shop} shop
 * @param {EventRequest[]} trial
 * @param {Bar} bar
 * @param {Spot} spot
 */
export function offerTrials(shop, trial, { job: order, step, machine, state }, spot) {
  /** @param {EventRequest[]} events */
  const then = (events) => goTo({ shop: shop.id, screen: "what-if", trial: JSON.stringify(events) });
  /** @type {[KindName, string, boolean][]} */
  const offers = [
    ["pin", "this step is pinned", shop.choices.orders.includes(order) && state === "planned"],
    ["change", "the order gets another date or priority", shop.choices.orders.includes(order)],
    ["shift", `${machine} works an extra shift`, shop.choices.machines.includes(machine)],
    ["machine", `there is one more ${machine}`, shop.choices.machines.includes(machine)],
  ];
  const items = offers
    .filter(([, , isOffered]) => isOffered)
    .map(([name, text]) => ({
      text: `What if ${text}?`,
      icon: KINDS[name].icon,
      action: () => tryEvent(shop, name, trial, then, { order, step, machine }),
    }));
  if (items.length) openMenu(items, spot, `${order}, step ${step}`);
}
