// The fields that several kinds of event share.
/** @import { Shop, Step } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { checklist, dayInput, field, input, laterButtons, select, sideBySide, timeInput } from "../parts/fields.js";
import { row } from "../parts/widgets.js";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/**
 * At least one must be ticked. To the server no machine means all, and a forgotten tick must not stop the shop.
 * @param {string} legend
 * @param {string} name
 * @param {string[]} names
 * @param {string[]} ticked
 */
export function someOf(legend, name, names, ticked) {
  const list = checklist(legend, name, names, ticked);
  const boxes = [...list.querySelectorAll("input")];
  const all = h("input", { type: "checkbox" });
  const check = () => {
    all.checked = boxes.every((box) => box.checked);
    boxes[0].setCustomValidity(boxes.some((box) => box.checked) ? "" : "Tick at least one.");
  };
  list.onchange = ({ target }) => {
    if (target === all) for (const box of boxes) box.checked = all.checked;
    check();
  };
  list.lastElementChild?.append(h("label", {}, all, h("b", {}, "All of them")));
  check();
  return list;
}

/** @param {{ shop: Shop, machine?: string }} subject */
export const machinesField = ({ shop, machine }) =>
  someOf("Machines", "machines", shop.choices.machines, machine ? [machine] : []);

/** The hours of the week that could be bought, and their price. */
export function overtimeFields() {
  const days = checklist(
    "Days",
    "days",
    DAYS.map((day, index) => [`${index}`, day]),
    ["0", "1", "2", "3", "4"],
  );
  days.classList.add("inline");
  const hours = sideBySide(
    field("From", input("start", { type: "time", required: true })),
    field("Until", input("end", { type: "time", required: true })),
  );
  const rate = input("rate", { type: "number", min: 0, step: "any", required: true });
  return [days, hours, field("Cost of one machine for one hour", rate)];
}

/**
 * @param {Shop} shop
 * @param {string} from
 * @param {string} [until]
 * @param {string} [fromLabel]
 * @param {string} [untilLabel]
 */
export function periodFields(shop, from, until = "", fromLabel = "From", untilLabel = "Until") {
  const [start, end] = [timeInput(shop, "start", from), timeInput(shop, "end", until)];
  const fields = sideBySide(field(fromLabel, start), field(untilLabel, end));
  fields.lastElementChild?.append(row(...laterButtons(end, start)));
  return fields;
}

/**
 * @param {Shop} shop
 * @param {number} [current]
 */
export function priorityField({ choices: { priorities } }, current) {
  const range = priorities.length > 1 ? `Yours run from ${priorities[0]} to ${priorities.at(-1)}.` : "";
  const help = `Higher matters more. ${current === undefined ? range : `It is ${current}.`}`;
  return field("Priority", input("priority", { type: "number", min: 0, step: "any" }), help);
}

/** @param {Step} step */
export const machineField = (step) => field("On machine", select("machine", step.machines, step.machine));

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
    sideBySide(field("Order number", input("name", { placeholder: next_order })), priorityField(shop)),
    known,
  ];
}
