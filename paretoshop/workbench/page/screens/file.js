// The shop's file, and where its next one is dropped.
/** @import { Screen, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { askName, openForm } from "../parts/dialog.js";
import { dropZone } from "../parts/drop.js";
import { button, card, header, hint, redraw, title } from "../parts/widgets.js";
import { goTo } from "../place.js";
import { post } from "../server.js";
import { change, sync } from "../watch.js";

/** @param {Shop} shop */
function askDelete({ id, name }) {
  const submit = async () => {
    await post(`shops/${id}/delete`);
    goTo({ screen: "new" });
    await sync();
  };
  const help = "Its plans, events and proposals go with it. This cannot be undone.";
  openForm({ heading: `Delete “${name}”?`, help, verb: "Delete the shop", look: "danger", submit });
}

/**
 * @param {Shop} first
 * @returns {Screen}
 */
export function fileScreen(first) {
  const cards = h("div", { className: "columns even" });
  /** @param {Shop} shop */
  function refresh(shop) {
    const { upload } = shop.file;
    const rename = () => askName("Rename the shop", shop.name, (values) => change(`shops/${shop.id}/rename`, values));
    const actions = [
      button("Rename", rename, { look: "small" }),
      button("Delete", () => askDelete(shop), { look: "small" }),
    ];
    redraw(
      cards,
      card(
        "The file in use",
        [upload && button("How it was read", () => goTo({ shop: shop.id, file: upload }), { look: "small" })],
        h("p", { className: "lead" }, shop.file.name),
        hint(shop.file.text),
      ),
      card(
        "This shop",
        actions,
        h("p", { className: "lead" }, shop.name),
        hint(shop.plan ? `${shop.plan.title} is in force.` : "It has no plan yet."),
      ),
    );
  }
  refresh(first);
  const element = h(
    "div",
    { className: "stack" },
    header([
      title("File"),
      hint("A new file is first shown as its difference from this one. Your plans and events stay."),
    ]),
    cards,
    dropZone("Drop the next file here"),
  );
  return { element, refresh };
}
