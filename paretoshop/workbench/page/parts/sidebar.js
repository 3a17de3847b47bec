// The shops, the screens of the one that is open, and what the server is working on.
/** @import { Place, Shop, State } from "../types.js" */
/** @import { IconName } from "./icons.js" */
import { h } from "../../../views/page/dom.js";
import { link } from "../place.js";
import { openDialog } from "./dialog.js";
import { icon } from "./icons.js";
import { bullets, button, counted, hint, redrawFor } from "./widgets.js";

/** @type {[screen: string, text: string, icon: IconName][]} */
const SCREENS = [
  ["today", "Today", "today"],
  ["orders", "Orders", "orders"],
  ["what-if", "What if", "fork"],
  ["proposals", "Proposals", "curve"],
  ["history", "History", "clock"],
  ["file", "File", "file"],
];
const navigation = /** @type {HTMLElement} */ (document.getElementById("navigation"));
const activity = /** @type {HTMLElement} */ (document.getElementById("activity"));

/**
 * @param {State} state
 * @param {Shop | null} open
 * @param {Place} place
 */
export function drawNavigation({ shops }, open, place) {
  const current = place.file ? "file" : place.proposal ? "proposals" : (place.screen ?? "today");
  const needsReplan = Boolean(open?.plan && !open.fits);
  /** @param {number} shop */
  const screens = (shop) =>
    SCREENS.map(([screen, text, name]) =>
      h(
        "a",
        { href: link({ shop, screen }), ariaCurrent: screen === current ? "page" : null },
        icon(name),
        text,
        screen === "today" && needsReplan && h("i", { className: "dot", title: "The plan no longer fits" }),
      ),
    );
  const listed = shops.map(({ id, name, text }) => ({ id, name, text }));
  redrawFor(navigation, [listed, open?.id, current, needsReplan], () => [
    ...listed.map(({ id, name, text }) =>
      h(
        "div",
        { className: id === open?.id ? "shop open" : "shop" },
        h("a", { className: "name", href: link({ shop: id }) }, h("b", {}, name), h("small", {}, text)),
        ...(id === open?.id ? screens(id) : []),
      ),
    ),
    h("a", { href: link({ screen: "new" }), ariaCurrent: open ? null : "page" }, icon("plus"), "New shop"),
  ]);
}

/** @param {State["unreadable"]} records */
function showUnreadable(records) {
  openDialog(
    "Records that cannot be read",
    hint("They are left as they are, and nothing else depends on them."),
    bullets(records.map(({ name, text }) => `${name}: ${text}`)),
  );
}

/** @param {State} state */
export function drawActivity({ compiling, searching, unreadable }) {
  const place = searching && { shop: searching.shop, proposal: searching.proposal };
  redrawFor(activity, [compiling?.text, place, unreadable], () => [
    compiling &&
      h("div", { id: "compiling" }, compiling.text, h("progress", { "aria-label": "Getting the search ready" })),
    place && h("a", { id: "searching", href: link(place) }, "Searching…", h("progress", { "aria-label": "Search" })),
    unreadable.length > 0 &&
      button(`${counted(unreadable.length, "record")} cannot be read`, () => showUnreadable(unreadable), {
        icon: "warn",
      }),
  ]);
  /** @type {[string, number | undefined][]} */
  const shares = [
    ["compiling", compiling ? compiling.done / Math.max(1, compiling.total) : undefined],
    ["searching", searching?.progress],
  ];
  for (const [id, share] of shares) activity.querySelector(`#${id} progress`)?.setAttribute("value", String(share));
}
