// The kinds of event, each with the fields of its short form.
/** @import { Child } from "../../../views/page/dom.js" */
/** @import { IconName } from "../parts/icons.js" */
/** @import { OrderDetail, Shop, Step } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { checklist, dayInput, field, input, select, sideBySide, timeInput } from "../parts/fields.js";
import { hint } from "../parts/widgets.js";

/**
 * What a form is about: the machine, the order and the step that were clicked or chosen.
 * @typedef {{ shop: Shop, machine?: string, order: OrderDetail, step: Step }} Subject
 * @typedef {object} Kind
 * @property {string} text
 * @property {IconName} icon
 * @property {"order" | "step"} [about] what must be chosen first; only then has the subject an order and a step
 * @property {string} [help]
 * @property {(subject: Subject) => Child[]} fields
 */

/** @param {Subject} subject */
function machinesField({ shop, machine }) {
  const names = shop.choices.machines;
  const list = checklist(
    "Machines",
    "machines",
    names.map((name) => [name, name]),
    machine ? [machine] : [],
  );
  const boxes = [...list.querySelectorAll("input")];
  const all = h("input", { type: "checkbox" });
  // No machine would mean all of them to the server, and nobody should stop the whole shop by forgetting a tick.
  const check = () => {
    all.checked = boxes.every((box) => box.checked);
    boxes[0].setCustomValidity(boxes.some((box) => box.checked) ? "" : "Tick at least one machine.");
  };
  list.onchange = ({ target }) => {
    if (target === all) for (const box of boxes) box.checked = all.checked;
    check();
  };
  list.lastElementChild?.append(h("label", {}, all, h("b", {}, "All machines")));
  check();
  return list;
}

/**
 * @param {Shop} shop
 * @param {string} start
 */
const periodFields = (shop, start) =>
  sideBySide(field("From", timeInput(shop, "start", start)), field("Until", timeInput(shop, "end")));

/** @param {Step} step */
const machineField = (step) => field("On machine", select("machine", step.machines, step.machine));

/** @param {number} [current] */
const priorityField = (current) =>
  field(
    "Priority",
    input("priority", { type: "number", min: 0, step: "any" }),
    `A higher number matters more.${current === undefined ? "" : ` It is ${current}.`}`,
  );

/** @param {Shop} shop */
export function newOrderFields(shop, dueLabel = "Due") {
  const { products, orders, customers, next_order } = shop.choices;
  const quantity = input("quantity", { type: "number", min: 0, step: "any", required: true });
  const known = h("datalist", { id: "customers" }, ...customers.map((name) => new Option(name)));
  const customer = input("customer");
  customer.setAttribute("list", known.id);
  return [
    products.length
      ? sideBySide(field("Product", select("product", products)), field("Quantity", quantity))
      : field("Made like order", select("like", orders)),
    sideBySide(field(dueLabel, dayInput(shop, "due")), field("Customer", customer)),
    sideBySide(field("Order number", input("name", { placeholder: next_order })), priorityField()),
    known,
  ];
}

/** @satisfies {Record<string, Kind>} */
export const KINDS = {
  down: {
    text: "A machine is down",
    icon: "bolt",
    fields: (subject) => [machinesField(subject), periodFields(subject.shop, subject.shop.now.input)],
  },
  shift: {
    text: "An extra shift",
    icon: "today",
    help: "The machines work in this time, although they would be closed. A breakdown stays.",
    fields: (subject) => [machinesField(subject), periodFields(subject.shop, "")],
  },
  machine: {
    text: "One more machine",
    icon: "machine",
    help: "It does the same work, with the same shifts and setups.",
    fields: ({ shop, machine }) => [field("Like", select("like", shop.choices.machines, machine))],
  },
  done: {
    text: "A step is done",
    icon: "check",
    about: "step",
    help: "The order's earlier steps then count as done too.",
    fields: ({ shop, step }) => {
      const end = step.state === "running" ? shop.now : (step.end ?? shop.now);
      return [sideBySide(field("Finished at", timeInput(shop, "end", end.input)), machineField(step))];
    },
  },
  running: {
    text: "A step is running late",
    icon: "clock",
    about: "step",
    fields: ({ shop, step }) => [
      sideBySide(
        field("Started at", timeInput(shop, "start", step.start?.input)),
        field("Will end at", timeInput(shop, "end", step.end?.input)),
      ),
      machineField(step),
    ],
  },
  broken_off: {
    text: "A step was broken off",
    icon: "pause",
    about: "step",
    help: "The rest is planned again, on any machine that can do it, after a new setup.",
    fields: ({ shop }) => [
      field(
        "Work left",
        input("remaining", { placeholder: shop.unit ? "such as 90 min or 2 h" : "" }),
        "Leave it empty for what is left by the plan.",
      ),
    ],
  },
  not_started: {
    text: "A step has not started",
    icon: "warn",
    about: "step",
    help: "For a step that should have begun by now.",
    fields: () => [],
  },
  as_planned: {
    text: "All went as planned",
    icon: "good",
    help: "Work that you have not reported otherwise is booked as the plan has it.",
    fields: ({ shop }) => [field("Until", timeInput(shop, "until", shop.now.input))],
  },
  order: { text: "A new order", icon: "plus", fields: ({ shop }) => newOrderFields(shop) },
  change: {
    text: "Another due date or priority",
    icon: "edit",
    about: "order",
    help: "What you leave empty stays as it is.",
    fields: ({ shop, order }) => [
      sideBySide(
        field("Due", dayInput(shop, "due"), order.due ? `It is ${order.due.text}.` : "It has none."),
        priorityField(order.priority),
      ),
    ],
  },
  cancel: {
    text: "An order is cancelled",
    icon: "close",
    about: "order",
    fields: ({ order }) => [hint([order.customer, order.product, order.progress_text].filter(Boolean).join(" · "))],
  },
  pin: {
    text: "Pin a step",
    icon: "pin",
    about: "step",
    help: "Every new plan keeps the step on this machine, and at this time if you give one.",
    fields: ({ shop, step }) => [
      sideBySide(machineField(step), field("Starting at (optional)", timeInput(shop, "start", "", false))),
    ],
  },
};

/** @typedef {keyof typeof KINDS} KindName */

/** What can be tried in a what-if. The other kinds report the past. @type {KindName[]} */
export const TRIAL_KINDS = ["shift", "machine", "down", "order", "change", "cancel", "pin"];
