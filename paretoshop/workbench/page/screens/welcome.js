// The screen for a new shop, which is the first that a new user sees.
/** @import { Screen, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { dropZone } from "../parts/drop.js";
import { banner, button, header, hint, title } from "../parts/widgets.js";
import { goTo } from "../place.js";
import { download, post } from "../server.js";

const STEPS = [
  ["Bring your orders", "You see how each column was read, and can correct it."],
  ["Choose a plan", "See what finishing sooner costs in late orders, and adopt the plan that suits you."],
  ["Run the week", "Report a breakdown or a rush order in a short form, and replan with one button."],
];

/** @returns {Screen} */
export function welcomeScreen() {
  const takeSample = async () => goTo({ file: (await post("sample")).key });
  const element = h(
    "div",
    { className: "welcome" },
    title("Plan your shop"),
    h("p", { className: "lead" }, "From your spreadsheet to a plan that the floor can work to."),
    dropZone("Drop your orders here"),
    h(
      "div",
      { className: "row centred" },
      hint("No file at hand?"),
      button("Try a made-up joinery", takeSample),
      button("Download a template", () => download("template"), { icon: "download" }),
    ),
    h("ol", { className: "steps" }, ...STEPS.map(([name, text]) => h("li", {}, h("b", {}, name), hint(text)))),
  );
  return { element };
}

/**
 * In place of a screen that cannot be opened, such as that of a deleted proposal.
 * @param {string} text
 * @param {Shop | null} shop
 * @returns {Screen}
 */
export function troubleScreen(text, shop) {
  const back = button(shop ? "Go to Today" : "Go to the start", () => goTo({ shop: shop?.id }));
  return {
    element: h("div", { className: "stack" }, header([title("This cannot be opened")]), banner("warn", [text], back)),
  };
}
