// A table of orders to sort, filter and search. It keeps all three, and its selection, when the orders change.
/** @import { Order, Tone } from "../types.js" */
import { fill, h, offer } from "../../../views/page/dom.js";
import { badge, button, empty, redraw, row } from "./widgets.js";

/** In the order of urgency. @type {Record<Order["status"], [text: string, tone: Tone]>} */
const STATUSES = {
  late: ["Late", "bad"],
  at_risk: ["At risk", "warn"],
  unplanned: ["Not planned", "warn"],
  on_time: ["On time", "good"],
  done: ["Done", "plain"],
};
const ROWS_AT_A_TIME = 200;
const collator = new Intl.Collator(undefined, { numeric: true });

/** @param {Order} order */
export const statusBadge = (order) => badge(order.status_text, STATUSES[order.status][1]);

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(order: Order) => string | number | null | undefined} key what it is sorted by
 * @property {(order: Order) => string | Node | undefined} [cell] by default the key
 * @property {string} [look]
 */

/** @param {Order} order */
function endCell({ end, expected }) {
  if (!end || !expected || end.t === expected.t) return (end ?? expected)?.text;
  return h("span", {}, end.text, h("small", {}, `now expected ${expected.text}`));
}

/** @type {Column[]} */
const COLUMNS = [
  { name: "Order", key: (order) => order.name },
  { name: "Customer", key: (order) => order.customer || null, look: "detail" },
  { name: "Product", key: (order) => order.product || null, look: "detail" },
  { name: "Quantity", key: (order) => order.quantity, look: "number detail" },
  { name: "Due", key: (order) => order.due?.t, cell: (order) => order.due?.text },
  { name: "Planned end", key: (order) => (order.end ?? order.expected)?.t, cell: endCell },
  { name: "Slack", key: (order) => order.slack, cell: (order) => order.slack_text },
  { name: "Status", key: (order) => Object.keys(STATUSES).indexOf(order.status), cell: statusBadge },
];

/**
 * Empty cells come last either way, and equal ones by their slack.
 * @param {Column} column
 * @param {number} direction
 * @returns {(a: Order, b: Order) => number}
 */
const byColumn =
  ({ key }, direction) =>
  (a, b) => {
    const [x, y] = [key(a), key(b)];
    if (x == null || y == null) return Number(x == null) - Number(y == null);
    const order = typeof x === "string" ? collator.compare(x, String(y)) : x - Number(y);
    return direction * order || (a.slack ?? 0) - (b.slack ?? 0);
  };

/** @param {{ onSelect?: (name: string) => void }} [options] */
export function orderTable({ onSelect } = {}) {
  /** @type {Order[]} */
  let orders = [];
  let [sorted, direction, status, selected, most] = [COLUMNS[COLUMNS.length - 1], 1, "", "", ROWS_AT_A_TIME];
  const search = h("input", {
    type: "search",
    placeholder: "Search orders",
    "aria-label": "Search orders",
    oninput: draw,
  });
  const customer = h("select", { "aria-label": "Customer", onchange: draw });
  const statuses = h("div", { className: "segments", role: "group", "aria-label": "Status" });
  const [head, body, foot] = [h("tr"), h("tbody"), h("div")];
  const scroller = h("div", { className: "scrolls grow" }, h("table", {}, h("thead", {}, head), body), foot);

  /** @param {Order} order */
  function matches(order) {
    const text = `${order.name} ${order.customer} ${order.product}`.toLowerCase();
    const words = search.value.toLowerCase().split(/\s+/);
    return [order.customer, ""].includes(customer.value) && words.every((word) => text.includes(word));
  }

  /** @param {Order[]} found */
  function drawStatuses(found) {
    /** @type {[string, string, number][]} */
    const counts = Object.entries(STATUSES).map(([key, [text]]) => [
      key,
      text,
      found.filter((order) => order.status === key).length,
    ]);
    counts.unshift(["", "All", found.length]);
    const segments = counts
      .filter(([key, , count]) => count || !key || key === status)
      .map(([key, text, count]) => {
        const onclick = () => {
          status = key;
          draw();
        };
        return h(
          "button",
          { name: `status ${key}`, ariaPressed: `${key === status}`, onclick },
          text,
          h("small", {}, count),
        );
      });
    redraw(statuses, ...segments);
  }

  /** @param {Column} column */
  function headCell(column) {
    const onclick = () => {
      [sorted, direction] = [column, column === sorted ? -direction : 1];
      draw();
    };
    const ariaSort = column !== sorted ? null : direction > 0 ? "ascending" : "descending";
    return h("th", { scope: "col", className: column.look ?? "", ariaSort }, h("button", { onclick }, column.name));
  }

  /**
   * @param {Order} order
   * @param {Column[]} columns
   */
  function line(order, [, ...columns]) {
    const name = onSelect ? h("button", { className: "link" }, order.name) : order.name;
    return h(
      "tr",
      { ariaCurrent: order.name === selected ? "true" : null, onclick: onSelect && (() => onSelect(order.name)) },
      h("th", { scope: "row" }, name),
      ...columns.map(({ key, cell = key, look = "" }) => h("td", { className: look }, cell(order))),
    );
  }

  function draw() {
    const columns = COLUMNS.filter((column, index) => !index || orders.some((order) => column.key(order) != null));
    const found = orders.filter(matches);
    const listed = found.filter((order) => [order.status, ""].includes(status)).sort(byColumn(sorted, direction));
    const showMore = () => {
      most += ROWS_AT_A_TIME;
      draw();
    };
    drawStatuses(found);
    redraw(head, ...columns.map(headCell));
    redraw(body, ...listed.slice(0, most).map((order) => line(order, columns)));
    const more = listed.length > most && empty(button(`Show more of the ${listed.length}`, showMore));
    fill(foot, listed.length ? more : empty("No order matches."));
  }

  return {
    element: h(
      "section",
      { className: "card order-table", "aria-label": "Orders" },
      row(statuses, h("span", { className: "grow" }), customer, search),
      scroller,
    ),
    /** @param {Order[]} given */
    show(given) {
      orders = given;
      const customers = [...new Set(orders.map((order) => order.customer))].filter(Boolean).sort(collator.compare);
      customer.hidden = !customers.length;
      offer(customer, [
        ["", "All customers"],
        ...customers.map((name) => /** @type {[string, string]} */ ([name, name])),
      ]);
      draw();
    },
    /** @param {string} name */
    select(name) {
      selected = name;
      draw();
      const current = /** @type {HTMLElement | null} */ (body.querySelector("[aria-current]"));
      const top = current ? current.offsetTop - scroller.scrollTop : head.offsetHeight;
      if (top < head.offsetHeight || top > scroller.clientHeight - head.offsetHeight)
        scroller.scrollTop += top - scroller.clientHeight / 2;
    },
  };
}
