// The first screen of a shop: the plan in force, what is late or at risk, what has happened, and one button to replan.
/** @import { Order, Screen, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { mountGantt } from "../../../views/page/gantt.js";
import { record } from "../events/forms.js";
import { eventLog } from "../events/log.js";
import { offerReports } from "../events/menus.js";
import { askNow } from "../events/now.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icons.js";
import { statusBadge } from "../parts/order-table.js";
import { downloadsButton } from "../parts/plans.js";
import { askCostOfBeingOnTime, askPromise, askReplan, propose } from "../parts/proposing.js";
import { banner, bullets, button, card, empty, header, hint, redraw, row, title } from "../parts/widgets.js";
import { goTo, link } from "../place.js";
import { get } from "../server.js";

/** @param {Shop} shop */
function topLine(shop) {
  const now = button(`Now: ${shop.now.text}`, () => askNow(shop), { icon: "clock" });
  const options = button("", () => askReplan(shop), { look: "primary", icon: "more", label: "Replan with options" });
  const actions = [
    button("When can I promise?", () => askPromise(shop)),
    button("What if…", () => goTo({ shop: shop.id, screen: "what-if" }), { icon: "fork" }),
    h(
      "span",
      { className: "joined" },
      button("Replan", () => propose(shop), { look: "primary", icon: "again" }),
      options,
    ),
  ];
  return header([title("Today"), now], shop.plan ? actions : []);
}

/** @param {Shop} shop */
function noPlanYet(shop) {
  const open = shop.proposals.find(({ outdated, status }) => !outdated && status !== "failed");
  const action = open
    ? button("Choose a plan", () => goTo({ shop: shop.id, proposal: open.id }), { look: "primary" })
    : button("Find the best plans", () => propose(shop), { look: "primary" });
  const words = [
    h("h2", {}, "No plan is in force yet"),
    hint("Adopt one, and this screen follows it from day to day."),
  ];
  return h(
    "section",
    { className: "card in-force plain" },
    row(icon("plain"), h("div", { className: "grow" }, ...words), action),
  );
}

/** @param {Shop} shop */
function misfitBanner({ misfits }) {
  const showAll = () => openDialog("Why the plan no longer fits", bullets(misfits));
  const more = misfits.length > 1 && button(`All ${misfits.length} reasons`, showAll, { look: "small" });
  return banner("warn", [h("b", {}, "The plan no longer fits: replan. "), misfits[0]], more);
}

/** @param {Shop} shop */
function planInForce(shop) {
  const { plan, verdict } = shop;
  if (!plan || !verdict) return noPlanYet(shop);
  const showOvertime = () => openDialog(`Overtime in plan ${plan.number}`, bullets(shop.overtime));
  const confirm = button("Yes, all went as planned", () => record(shop, { kind: "as_planned" }), { look: "small" });
  const words = [
    h(
      "p",
      { className: "hint clipped" },
      h("b", {}, `${plan.title} is in force`),
      ` · adopted ${plan.adopted} · ${plan.name}`,
    ),
    h("h2", {}, !shop.fits && "As things stand: ", h("span", { id: "verdict" }, verdict.text)),
  ];
  return h(
    "section",
    { className: `card in-force ${verdict.tone}`, "aria-label": "The plan in force" },
    row(
      icon(verdict.tone),
      h("div", { className: "grow" }, ...words),
      shop.overtime.length > 0 && button("Overtime", showOvertime, { icon: "coin" }),
      downloadsButton(shop, plan),
    ),
    !shop.fits && misfitBanner(shop),
    shop.assumed && banner("plain", [shop.assumed], confirm),
  );
}

/** @param {Shop} shop */
function worries(shop) {
  /** @param {Order} order */
  const line = (order) =>
    h(
      "li",
      {},
      h("a", { href: link({ shop: shop.id, screen: "orders", order: order.name }) }, order.name),
      h("span", { className: "grow clipped hint" }, [order.customer, order.product].filter(Boolean).join(" · ")),
      h("span", {}, order.slack_text),
      statusBadge(order),
    );
  const orders = [...shop.late, ...shop.at_risk];
  const all = h("a", { href: link({ shop: shop.id, screen: "orders" }) }, "All orders");
  const cost = button("What would it cost to be on time?", () => askCostOfBeingOnTime(shop), {
    look: "small",
    icon: "coin",
  });
  const list = orders.length
    ? h("ul", { className: "lines" }, ...orders.map(line))
    : empty(shop.plan ? "No order is late or at risk." : "Orders get their dates from the first plan.");
  return card(
    orders.length ? `Late or at risk (${orders.length})` : "Late or at risk",
    [shop.dated && shop.late.length ? cost : all],
    list,
  );
}

/**
 * @param {Shop} shop
 * @returns {Promise<Screen>}
 */
export async function todayScreen(shop) {
  const words = h("div", { className: "stack" });
  const chart = h("section", { className: "card chart", "aria-label": "Gantt chart" });
  const gantt = mountGantt(chart, {
    why: async (name) => (await get(`shops/${shop.id}/order`, { name })).why,
    onPick: (bar, spot) => offerReports(shop, bar, spot),
  });
  /** @param {Shop} changed */
  async function refresh(changed) {
    const data = changed.plan && (await get(`shops/${changed.id}/chart`)).chart;
    shop = changed;
    redraw(
      words,
      topLine(shop),
      planInForce(shop),
      h("div", { className: "columns news" }, worries(shop), eventLog(shop)),
    );
    chart.hidden = !data;
    if (data) gantt.show(data);
  }
  await refresh(shop);
  return { element: h("div", { className: "stack today" }, words, chart), refresh, destroy: () => gantt.destroy() };
}
