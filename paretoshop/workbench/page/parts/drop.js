// Takes files, chosen or dropped anywhere on the page: a new shop's, or the next file of the shop on show.
import { h } from "../../../views/page/dom.js";
import { goTo, here } from "../place.js";
import { upload } from "../server.js";
import { icon } from "./icons.js";
import { guarded } from "./notices.js";
import { button, hint } from "./widgets.js";

const take = guarded(async (/** @type {File[]} */ files) => {
  const { shop } = here();
  if (files.length) goTo({ shop, file: await upload(files) });
});

export function acceptDrops() {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files") || document.querySelector("dialog")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take([...event.dataTransfer.files]);
    });
  }
}

/** @param {string} heading */
export function dropZone(heading) {
  const chooser = h("input", { type: "file", multiple: true, hidden: true });
  chooser.onchange = () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  return h(
    "section",
    { className: "drop", "aria-label": heading },
    icon("upload"),
    h("h2", {}, heading),
    hint("An Excel or OpenDocument workbook, or CSV files, as your system exports them. Nothing leaves this computer."),
    button("Choose files", () => chooser.click(), { look: "primary" }),
    chooser,
  );
}
