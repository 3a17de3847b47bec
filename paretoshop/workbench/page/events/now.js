// The form that sets a shop's "now".
/** @import { Shop } from "../types.js" */
import { openForm } from "../parts/dialog.js";
import { checklist, field, laterButtons, timeInput } from "../parts/fields.js";
import { button, row } from "../parts/widgets.js";
import { change } from "../watch.js";
import { record } from "./forms.js";

/** @param {Shop} shop */
export function askNow(shop) {
  const now = Object.assign(timeInput(shop, "now", shop.now.input), { min: shop.earliest_now.input });
  const { clock_now } = shop;
  const takeClock = () => Object.assign(now, { value: clock_now?.input });
  const fields = [
    field("It is now", now),
    row(clock_now && button("The computer's time", takeClock, { look: "small", icon: "clock" }), ...laterButtons(now)),
    shop.plan &&
      checklist("Until then", "as_planned", [["yes", "All went as planned, except for what I have reported"]], []),
  ];
  /** @param {Record<string, any>} values */
  const submit = ({ now, as_planned }) =>
    as_planned?.length ? record(shop, { kind: "as_planned", until: now }) : change(`shops/${shop.id}/now`, { now });
  const help = "New plans change nothing before this time.";
  openForm({ heading: "Set the time", help, fields, verb: "Set the time", submit });
}
