// All orders. A click shows an order's steps, in a list and in the Gantt chart, and why it ends when it does.
/** @import { OrderDetail, Place, Screen, Shop, Step } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { mountGantt } from "../../../views/page/gantt.js";
import { reportEvent, stepName, stepTimes } from "../events/forms.js";
import { offerReports, stepItems } from "../events/menus.js";
import { icon } from "../parts/icons.js";
import { menuButton } from "../parts/menu.js";
import { guarded } from "../parts/notices.js";
import { orderTable, statusBadge } from "../parts/order-table.js";
import { askPromise } from "../parts/proposing.js";
import { button, header, hint, redraw, row, title } from "../parts/widgets.js";
import { remember } from "../place.js";
import { get } from "../server.js";

/**
 * @param {Shop} shop
 * @param {OrderDetail} order
 * @param {() => void} close
 */
function orderPanel(shop, order, close) {
  /** @param {Step} step */
  function line(step) {
    const clicked = { order: order.name, step: step.step, machine: step.machine };
    const options = { look: "quiet small", label: `Report on step ${step.step}` };
    return h(
      "li",
      { className: step.state },
      h(
        "div",
        { className: "grow" },
        h("b", {}, stepName(step)),
        step.pinned && icon("pin"),
        ` · ${step.state_text}`,
        hint(stepTimes(step)),
      ),
      menuButton("", () => stepItems(shop, clicked, step.state), options),
    );
  }
  const facts = [order.customer, [order.quantity, order.product].filter(Boolean).join(" × "), order.progress_text];
  return [
    row(
      h("h2", {}, order.name),
      statusBadge(order),
      h("span", { className: "grow" }),
      button("", close, { look: "quiet small", icon: "close", label: "Close the order" }),
    ),
    hint(facts.filter(Boolean).join(" · ")),
    order.release && order.steps[0]?.state === "waiting" && hint(`Its material is needed by ${order.release.text}.`),
    h("ol", { className: "order-steps" }, ...order.steps.map(line)),
    row(
      button("Change date or priority", () => reportEvent(shop, "change", { order: order.name }), { look: "small" }),
      button("Cancel the order", () => reportEvent(shop, "cancel", { order: order.name }), { look: "small" }),
    ),
  ];
}

/**
 * @param {Shop} shop
 * @param {Place} place
 * @returns {Promise<Screen>}
 */
export async function ordersScreen(shop, place) {
  let selected = place.order ?? "";
  const top = h("div");
  const panel = h("section", { className: "card order-panel", "aria-label": "The selected order", hidden: true });
  const chart = h("section", { className: "card chart", "aria-label": "Gantt chart" });
  const table = orderTable({
    onSelect(name) {
      gantt.follow(name);
      choose(name);
    },
  });
  const gantt = mountGantt(chart, {
    why: async (name) => (await detailOf(name)).why,
    onPick: (bar, spot) => offerReports(shop, bar, spot),
    onFollow: (name) => choose(name ?? ""),
  });
  /** @param {string} name */
  const detailOf = (name) => get(`shops/${shop.id}/order`, { name });

  async function drawPanel() {
    const name = selected;
    const order = name && (await detailOf(name));
    if (name !== selected) return;
    panel.hidden = !order;
    if (order) redraw(panel, ...orderPanel(shop, order, close));
  }

  const choose = guarded(async (/** @type {string} */ name) => {
    if (name === selected) return;
    selected = name;
    remember({ order: name });
    table.select(name);
    await drawPanel();
  });

  function close() {
    gantt.follow(null);
    choose("");
  }

  /** @param {Shop} changed */
  async function refresh(changed) {
    const path = `shops/${changed.id}`;
    const [{ orders }, plan] = await Promise.all([get(`${path}/orders`), changed.plan && get(`${path}/chart`)]);
    shop = changed;
    if (!shop.choices.orders.includes(selected)) selected = "";
    const actions = [
      shop.plan && button("When can I promise?", () => askPromise(shop)),
      button("New order", () => reportEvent(shop, "order"), { look: "primary", icon: "plus" }),
    ];
    redraw(
      top,
      header(
        [
          title("Orders"),
          hint(shop.plan ? `By plan ${shop.plan.number}, at ${shop.now.text}` : "No plan is in force yet."),
        ],
        actions,
      ),
    );
    table.show(orders);
    chart.hidden = !plan;
    if (plan) gantt.show(plan.chart);
    await drawPanel();
  }

  await refresh(shop);
  return {
    element: h(
      "div",
      { className: "stack orders" },
      top,
      h("div", { className: "beside" }, table.element, panel),
      chart,
    ),
    refresh,
    shown() {
      table.select(selected);
      if (selected && shop.plan) gantt.follow(selected);
    },
    destroy: () => gantt.destroy(),
  };
}
