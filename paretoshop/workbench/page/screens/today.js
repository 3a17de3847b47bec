// The first screen of a shop: the plan in force, what is late or at risk, what has happened, and one button to replan.
/** @import { Order, Screen, Shop, ShopEvent } from "../types.js" */
/** @import { KindName } from "../events/kinds.js" */
import { h } from "../../../views/page/dom.js";
import { mountGantt } from "../../../views/page/gantt.js";
import { record, reportEvent } from "../events/forms.js";
import { KINDS } from "../events/kinds.js";
import { offerReports, reportItem } from "../events/menus.js";
import { openDialog, openForm } from "../parts/dialog.js";
import { checklist, field, timeInput } from "../parts/fields.js";
import { icon } from "../parts/icons.js";
import { menuButton } from "../parts/menu.js";
import { notify } from "../parts/notices.js";
import { statusBadge } from "../parts/order-table.js";
import { downloadsButton } from "../parts/plans.js";
import { askPromise, askReplan, propose } from "../parts/proposing.js";
import { badge, banner, bullets, button, card, empty, header, hint, redraw, row, title } from "../parts/widgets.js";
import { goTo, link } from "../place.js";
import { get } from "../server.js";
import { change } from "../watch.js";

/** @type {KindName[]} */
const REPORTS = [
  "done",
  "running",
  "broken_off",
  "not_started",
  "as_planned",
  "change",
  "cancel",
  "pin",
  "shift",
  "machine",
];

/** @param {Shop} shop */
function askNow(shop) {
  const now = timeInput(shop, "now", shop.now.input);
  now.min = shop.earliest_now.input;
  const { clock_now } = shop;
  const takeClock = () => Object.assign(now, { value: clock_now?.input });
  const fields = [
    field("It is now", now),
    clock_now && row(button(`Take the computer's time, ${clock_now.text}`, takeClock, { look: "small" })),
    shop.plan &&
      checklist("Until then", "as_planned", [["yes", "All went as planned, except for what I have reported"]], []),
  ];
  /** @param {Record<string, any>} values */
  const submit = ({ now, as_planned }) =>
    as_planned?.length ? record(shop, { kind: "as_planned", until: now }) : change(`shops/${shop.id}/now`, { now });
  openForm({
    heading: "Set the time",
    help: "New plans change nothing before this time.",
    fields,
    verb: "Set the time",
    submit,
  });
}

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
  const confirm = button("Yes, all went as planned", () => record(shop, { kind: "as_planned" }), { look: "small" });
  const words = [
    hint(h("b", {}, `${plan.title} is in force`), ` · ${plan.name} · adopted ${plan.adopted}`),
    h("h2", { id: "verdict" }, verdict.text),
  ];
  return h(
    "section",
    { className: `card in-force ${verdict.tone}`, "aria-label": "The plan in force" },
    row(icon(verdict.tone), h("div", { className: "grow" }, ...words), downloadsButton(shop, plan)),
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
  const list = orders.length
    ? h("ul", { className: "lines" }, ...orders.map(line))
    : empty(shop.plan ? "No order is late or at risk." : "Orders get their dates from the first plan.");
  return card(orders.length ? `Late or at risk (${orders.length})` : "Late or at risk", [all], list);
}

/** @param {Shop} shop */
function happenings(shop) {
  /** @param {ShopEvent} event */
  async function withdraw({ id, text }) {
    await change(`shops/${shop.id}/events/${id}/withdraw`);
    notify(`Withdrawn: ${text}`);
  }
  /** @param {ShopEvent} event */
  const line = (event) =>
    h(
      "li",
      { className: event.is_new ? "" : "old", title: `Entered ${event.entered}` },
      icon(KINDS[/** @type {KindName} */ (event.kind)]?.icon ?? "plain"),
      h("span", { className: "grow" }, event.text, event.problem && h("small", { className: "bad" }, event.problem)),
      event.is_new && shop.plan && badge(`Since plan ${shop.plan.number}`, "accent"),
      button("Withdraw", () => withdraw(event), { look: "quiet small", label: `Withdraw: ${event.text}` }),
    );
  const actions = [
    button("Machine down", () => reportEvent(shop, "down"), { look: "small", icon: "bolt" }),
    button("New order", () => reportEvent(shop, "order"), { look: "small", icon: "plus" }),
    menuButton("More", () => REPORTS.map((name) => reportItem(shop, name)), { look: "small", label: "More to report" }),
  ];
  const list = shop.events.length
    ? h("ul", { className: "lines" }, ...shop.events.map(line))
    : empty("Nothing yet. Report it here, or click a bar in the chart.");
  return card("What has happened", actions, list);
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
      h("div", { className: "columns news" }, worries(shop), happenings(shop)),
    );
    chart.hidden = !data;
    if (data) gantt.show(data);
  }
  await refresh(shop);
  return { element: h("div", { className: "stack today" }, words, chart), refresh, destroy: () => gantt.destroy() };
}
