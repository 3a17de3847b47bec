// Puts trial events together, and tries them against the plan in force.
/** @import { EventRequest, Place, Screen, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { tryEvent } from "../events/forms.js";
import { isReport, KINDS, kindsFor } from "../events/kinds.js";
import { form } from "../parts/dialog.js";
import { field, input, sideBySide } from "../parts/fields.js";
import { askPromise, propose, secondsField } from "../parts/proposing.js";
import { banner, button, card, empty, header, hint, redraw, row, title } from "../parts/widgets.js";
import { remember } from "../place.js";
import { post, Refusal } from "../server.js";

/**
 * @param {Place} place
 * @returns {EventRequest[]}
 */
function trialIn(place) {
  try {
    return [...JSON.parse(place.trial ?? "[]")];
  } catch {
    return [];
  }
}

/**
 * @param {Shop} shop
 * @param {Place} place
 * @returns {Promise<Screen>}
 */
export async function whatIfScreen(shop, place) {
  let trial = trialIn(place);
  const [top, offers, list] = [h("div"), h("div", { className: "stack" }), h("div")];
  const run = h("button", { className: "primary" }, "Try it");

  /** @param {EventRequest[]} events */
  function setTrial(events) {
    trial = events;
    remember({ trial: events.length ? JSON.stringify(events) : "" });
    return draw();
  }

  async function trialList() {
    if (!trial.length) return empty("Add one change, or combine several.");
    try {
      /** @type {{ texts: string[] }} */
      const { texts } = await post(`shops/${shop.id}/events/describe`, { events: trial });
      const lines = texts.map((text, index) => {
        const remove = () => setTrial(trial.toSpliced(index, 1));
        return h(
          "li",
          {},
          h("span", { className: "grow" }, text),
          button("Remove", remove, { look: "quiet small", label: `Remove: ${text}` }),
        );
      });
      return h("ul", { className: "lines" }, ...lines);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return banner(
        "bad",
        [error.message],
        button("Start again", () => setTrial([]), { look: "small" }),
      );
    }
  }

  async function draw() {
    redraw(list, await trialList());
    run.disabled = !trial.length;
    const against = shop.plan ? ` against plan ${shop.plan.number}` : "";
    const help = hint(`Tried from ${shop.now.text}${against}. Nothing changes until you adopt a plan.`);
    redraw(top, header([title("What if"), help], [shop.plan && button("When can I promise?", () => askPromise(shop))]));
    const kinds = kindsFor(shop)
      .filter((name) => !isReport(name))
      .map((name) => button(KINDS[name].text, () => tryEvent(shop, name, trial, setTrial), { icon: KINDS[name].icon }));
    const suggestions = shop.suggestions
      .filter(({ events }) => !events.every((event) => JSON.stringify(trial).includes(JSON.stringify(event))))
      .map(({ label, events }) =>
        button(label, () => setTrial([...trial, ...events]), { icon: "plus", look: "suggested" }),
      );
    redraw(
      offers,
      card("Add a change", [], h("div", { className: "tiles" }, ...kinds)),
      suggestions.length > 0 && card("The bottleneck suggests", [], row(...suggestions)),
    );
  }

  await draw();
  const fields = [
    list,
    sideBySide(field("Name", input("name", { placeholder: "Optional", maxLength: 80 })), secondsField()),
  ];
  const chosen = card(
    "Changes to try",
    [],
    form(fields, [run], (values) => propose(shop, { ...values, trial })),
  );
  return {
    element: h("div", { className: "stack" }, top, h("div", { className: "columns even" }, offers, chosen)),
    refresh(changed) {
      shop = changed;
      return draw();
    },
  };
}
