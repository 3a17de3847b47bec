// What has happened: the events on record, and the buttons that add to them.
/** @import { Shop, ShopEvent } from "../types.js" */
/** @import { KindName } from "./kinds.js" */
import { h } from "../../../views/page/dom.js";
import { openDialog, openForm } from "../parts/dialog.js";
import { icon } from "../parts/icons.js";
import { menuButton } from "../parts/menu.js";
import { badge, button, card, counted, empty } from "../parts/widgets.js";
import { change } from "../watch.js";
import { reportEvent } from "./forms.js";
import { isReport, KINDS, kindsFor } from "./kinds.js";
import { reportItem } from "./menus.js";

/**
 * @param {Shop} shop
 * @param {ShopEvent} event
 */
function line(shop, { id, kind, text, entered, is_new, problem }) {
  function askWithdraw() {
    document.querySelector("dialog")?.close();
    const submit = () => change(`shops/${shop.id}/events/${id}/withdraw`);
    openForm({ heading: "Withdraw this event?", help: text, verb: "Withdraw", look: "danger", submit });
  }
  return h(
    "li",
    { className: is_new ? "" : "hint", title: `Entered ${entered}` },
    icon(KINDS[/** @type {KindName} */ (kind)]?.icon ?? "plain"),
    h("span", { className: "grow" }, text, problem && h("small", { className: "bad" }, problem)),
    is_new && shop.plan && badge("New", "accent"),
    button("Withdraw", askWithdraw, { look: "quiet small", label: `Withdraw: ${text}` }),
  );
}

/** @param {Shop} shop */
export function eventLog(shop) {
  const past = shop.events.filter((event) => event.is_past && !event.problem);
  const present = shop.events.filter((event) => !past.includes(event));
  const showPast = () =>
    openDialog("Earlier events", h("ul", { className: "lines" }, ...past.map((event) => line(shop, event))));
  const others = kindsFor(shop)
    .filter((name) => name !== "down" && name !== "order")
    .sort((a, b) => Number(isReport(b)) - Number(isReport(a)));
  const actions = [
    button("Machine down", () => reportEvent(shop, "down"), { look: "small", icon: "bolt" }),
    button("New order", () => reportEvent(shop, "order"), { look: "small", icon: "plus" }),
    menuButton("More", () => others.map((name) => reportItem(shop, name)), { look: "small", label: "More to report" }),
  ];
  const earlier =
    past.length > 0 && h("li", {}, button(counted(past.length, "earlier event"), showPast, { look: "link" }));
  const list = shop.events.length
    ? h("ul", { className: "lines" }, ...present.map((event) => line(shop, event)), earlier)
    : empty(shop.plan ? "Nothing yet. Report it here, or click a bar in the chart." : "Nothing yet.");
  return card("What has happened", actions, list);
}
