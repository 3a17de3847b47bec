// The last questions before a new shop's first plan: its name and its goals.
/** @import { Reading } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { overtimeFields } from "../events/fields.js";
import { form } from "../parts/dialog.js";
import { field, goalsField, input, sideBySide } from "../parts/fields.js";
import { openProposal, secondsField } from "../parts/proposing.js";
import { capitalised, card, hint, redrawFor } from "../parts/widgets.js";

/** @param {string} fileName */
const shopName = (fileName) =>
  capitalised(
    fileName
      .split(",")[0]
      .replace(/\.\w+$/, "")
      .replaceAll(/[-_]+/g, " "),
  );

/** The goal for a file without overtime. Ticking it asks which hours could be worked. */
function overtimeOffer() {
  const fields = h("fieldset", { className: "fields", hidden: true, disabled: true }, ...overtimeFields());
  const box = h("input", { type: "checkbox" });
  box.onchange = () => Object.assign(fields, { hidden: !box.checked, disabled: !box.checked });
  const label = h("label", {}, box, "What would it cost to be on time, with overtime?");
  return { box, element: h("fieldset", { className: "fields" }, label, fields) };
}

/**
 * @param {Reading} first
 * @param {() => Promise<void>} settle sends what was typed about the file and is not sent yet
 */
export function firstPlanCard(first, settle) {
  const goals = h("fieldset");
  const overtime = overtimeOffer();
  const name = input("name", { value: shopName(first.name), required: true, maxLength: 80 });
  const find = h("button", { className: "primary" }, "Find the best plans");
  const fitGoals = () => Object.assign(goals, { disabled: overtime.box.checked && !overtime.element.disabled });
  overtime.box.addEventListener("change", fitGoals);

  /** @param {Record<string, any>} values */
  async function submit({ name, goals, seconds, ...hours }) {
    await settle();
    const trial = hours.rate === undefined ? [] : [{ kind: "overtime", ...hours }];
    await openProposal("shops", { upload: first.key, name, goals, trial, seconds: Number(seconds) });
  }

  const fields = [
    hint("Two goals give a curve of the best trade-offs between them."),
    goals,
    overtime.element,
    sideBySide(field("The shop's name", name), secondsField()),
  ];
  return {
    element: card("What matters to you?", [], form(fields, [find], submit)),
    /** @param {Reading} reading */
    show({ goals: offered, default_goals, details }) {
      find.disabled = !offered;
      const isOffered = offered && details.start && "tardy_jobs" in offered && !("overtime_cost" in offered);
      Object.assign(overtime.element, { hidden: !isOffered, disabled: !isOffered });
      fitGoals();

      redrawFor(goals, [offered, default_goals], () => [
        offered ? goalsField(offered, default_goals) : "First settle what is marked red.",
      ]);
    },
  };
}
