// Opens an event's form, to record what has happened or to try it in a what-if.
/** @import { EventRequest, OrderDetail, Shop, Step } from "../types.js" */
/** @import { Kind, KindName, Subject } from "./kinds.js" */
import { fill, h, offer } from "../../../views/page/dom.js";
import { openForm } from "../parts/dialog.js";
import { field, select, sideBySide } from "../parts/fields.js";
import { guarded, notify } from "../parts/notices.js";
import { hint } from "../parts/widgets.js";
import { get, post } from "../server.js";
import { change } from "../watch.js";
import { KINDS } from "./kinds.js";

/** @typedef {{ order?: string, step?: string, machine?: string }} Clicked */

/** @param {Step} step */
export const stepName = (step) => [step.step, step.description || step.machine].filter(Boolean).join(" · ");

/** @param {Step} step */
export const stepTimes = (step) =>
  [step.description && step.machine, step.people, step.when].filter(Boolean).join(", ");

/**
 * The choice of an order and perhaps a step, and below it the kind's fields, filled in for that choice.
 * @param {Shop} shop
 * @param {Kind} kind
 * @param {Clicked} clicked
 */
async function fieldsAboutOrder(shop, kind, clicked) {
  const [orders, steps] = [select("order", shop.choices.orders, clicked.order), select("step", [])];
  const details = h("div", { className: "fields" });
  /** @param {string} [wanted] */
  async function load(wanted) {
    const name = orders.value;
    /** @type {OrderDetail} */
    const order = await get(`shops/${shop.id}/order`, { name });
    if (name !== orders.value) return;
    details.ariaBusy = null;
    const next = order.steps.find((step) => step.state !== "done") ?? order.steps.at(-1);
    offer(
      steps,
      order.steps.map((step) => [step.step, stepName(step)]),
      (order.steps.find((step) => step.step === wanted) ?? next)?.step,
    );
    const draw = () => {
      const step = order.steps[steps.selectedIndex];
      const planned = kind.about === "step" && hint([step.state_text, stepTimes(step)].filter(Boolean).join(": "));
      fill(details, planned, ...kind.fields({ shop, order, step }));
    };
    steps.onchange = draw;
    draw();
  }
  orders.onchange = guarded(() => {
    // Until the other order's steps are here, the form has nothing true to send.
    details.ariaBusy = "true";
    steps.replaceChildren();
    return load();
  });
  await load(clicked.step);
  return [
    kind.about === "step" ? sideBySide(field("Order", orders), field("Step", steps)) : field("Order", orders),
    details,
  ];
}

/**
 * @param {Shop} shop
 * @param {KindName} name
 * @param {Clicked} clicked
 * @param {string} verb
 * @param {(event: EventRequest) => unknown} submit
 */
async function openEventForm(shop, name, clicked, verb, submit) {
  /** @type {Kind} */
  const kind = KINDS[name];
  const fields = kind.about
    ? await fieldsAboutOrder(shop, kind, clicked)
    : kind.fields(/** @type {Subject} */ ({ shop, machine: clicked.machine }));
  openForm({
    heading: kind.text,
    help: kind.help,
    fields,
    verb,
    submit: (values) => submit({ kind: name, ...values }),
  });
}

/**
 * @param {Shop} shop
 * @param {EventRequest} event
 */
export async function record(shop, event) {
  await change(`shops/${shop.id}/events`, { events: [event], plan: shop.plan?.number });
  notify("Recorded.");
}

/**
 * @param {Shop} shop
 * @param {KindName} name
 * @param {Clicked} [clicked]
 */
export const reportEvent = (shop, name, clicked = {}) =>
  openEventForm(shop, name, clicked, "Record it", (event) => record(shop, event));

/**
 * The event is checked together with those that are being tried already, and nothing is saved.
 * @param {Shop} shop
 * @param {KindName} name
 * @param {EventRequest[]} earlier
 * @param {(trial: EventRequest[]) => unknown} then
 * @param {Clicked} [clicked]
 */
export const tryEvent = (shop, name, earlier, then, clicked = {}) =>
  openEventForm(shop, name, clicked, "Add to the what-if", async (event) => {
    const events = [...earlier, event];
    await post(`shops/${shop.id}/events/describe`, { events });
    await then(events);
  });
