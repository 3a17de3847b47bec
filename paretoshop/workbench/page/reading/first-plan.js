// The last questions before a new shop's first plan: its name and its goals.
/** @import { Reading } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { form } from "../parts/dialog.js";
import { checklist, field, input, sideBySide } from "../parts/fields.js";
import { openProposal, secondsField } from "../parts/proposing.js";
import { capitalised, card, redrawFor } from "../parts/widgets.js";

/** @param {string} fileName */
const shopName = (fileName) =>
  capitalised(
    fileName
      .split(",")[0]
      .replace(/\.\w+$/, "")
      .replaceAll(/[-_]+/g, " "),
  );

/**
 * @param {Reading} first
 * @param {() => Promise<void>} settle sends what was typed about the file and is not sent yet
 */
export function firstPlanCard(first, settle) {
  const goals = h("div");
  const name = input("name", { value: shopName(first.name), required: true, maxLength: 80 });
  const find = h("button", { className: "primary" }, "Find the best plans");
  /** @param {Record<string, any>} values */
  async function submit(values) {
    await settle();
    await openProposal("shops", { ...values, upload: first.key, seconds: Number(values.seconds) });
  }
  const fields = [goals, sideBySide(field("The shop's name", name), secondsField())];
  return {
    element: card("What matters to you?", [], form(fields, [find], submit)),
    /** @param {Reading} reading */
    show({ goals: offered, default_goals }) {
      find.disabled = !offered;
      const legend = "Two goals give a curve of the best trade-offs between them.";
      redrawFor(goals, [offered, default_goals], () => [
        offered
          ? checklist(legend, "goals", Object.entries(offered), default_goals)
          : "First settle what is marked red.",
      ]);
    },
  };
}
