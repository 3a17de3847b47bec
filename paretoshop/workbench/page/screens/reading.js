// A file and how it was read. It leads to a new shop's first plan, or becomes a shop's next file.
/** @import { Reading, ReadingDetails, Screen, Shop } from "../types.js" */
/** @import { Answer } from "../reading/sheets.js" */
import { fill, h } from "../../../views/page/dom.js";
import { dropZone } from "../parts/drop.js";
import { field, input, select, sideBySide, timeInput } from "../parts/fields.js";
import { guarded } from "../parts/notices.js";
import { banner, bullets, button, capitalised, card, header, redraw, title } from "../parts/widgets.js";
import { asksStart, doubts } from "../reading/doubts.js";
import { firstPlanCard } from "../reading/first-plan.js";
import { differenceCard } from "../reading/next-file.js";
import { sheetPreview } from "../reading/sheets.js";
import { post } from "../server.js";

/** @type {[string, string][]} */
const UNITS = [
  ["", "Not said"],
  ["s", "Seconds"],
  ["min", "Minutes"],
  ["h", "Hours"],
  ["d", "Days"],
];
const TYPING_MS = 500;

/** @param {ReadingDetails["totals"]} totals */
function figures(totals) {
  const pairs = [
    ["Orders", totals?.orders],
    ["Steps", totals?.operations],
    ["Machines", totals?.machines],
    ["Hours of work", totals?.hours && Math.round(totals.hours * 10) / 10],
    ["First due", totals?.first_due],
    ["Last due", totals?.last_due],
  ];
  return pairs.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value?.toLocaleString("en") ?? "–")));
}

/**
 * @param {Reading} reading of a file in which nothing can be corrected here
 * @param {Answer} answer
 * @returns {Screen}
 */
function unreadableScreen({ name, details }, answer) {
  const parts = [header([title(name)]), ...doubts(name, details, answer), dropZone("Drop another file here")];
  return { element: h("div", { className: "stack" }, ...parts) };
}

/**
 * @param {string} upload
 * @param {Shop | null} shop
 * @returns {Promise<Screen>}
 */
export async function readingScreen(upload, shop) {
  /** @type {Reading} */
  let reading = await post(`uploads/${upload}/reading`, { shop: shop?.id });
  let answered = Promise.resolve();
  let differences = 0;
  let isUnitAssumed = false;
  const firstPlan = shop ? null : firstPlanCard(reading, sendStart);
  const totals = h("dl", { className: "card figures", "aria-label": "What the file holds" });
  const [open, next, sheets] = ["doubts", "", "sheets"].map((name) => h("div", { className: `stack ${name}` }));
  const start = input("start", { type: "datetime-local" });
  const now = shop ? timeInput(shop, "now", shop.now.input) : input("now");
  const unit = select("unit", UNITS);
  const unitNote = h("div");

  /** @param {object} body */
  async function tell(body) {
    reading = await post(`uploads/${upload}/answer`, { ...body, shop: shop?.id });
  }

  /** A new shop always gets a unit and a start, which stand in their fields to be checked. */
  async function assumeWhatIsMissing() {
    if (shop) return;
    if (reading.details.totals && !reading.details.unit) {
      isUnitAssumed = true;
      await tell({ option: "unit", value: reading.details.suggested_unit });
    }
    const { start, totals, questions, suggested_start } = reading.details;
    if (!start && (totals || questions.some(asksStart))) await tell({ option: "start", value: suggested_start });
  }

  /** Answers go in turn, so that the last one is the one on show. @param {object} body */
  function send(body) {
    const turn = answered.then(() => tell(body).then(assumeWhatIsMissing).finally(draw));
    answered = turn.catch(() => {});
    return turn;
  }

  /** @param {{ option: string, value: string }} choice */
  const answer = ({ option, value }) => send({ option, value });

  async function drawNext() {
    if (!shop) return firstPlan?.show(reading);
    if (!reading.goals) return fill(next);
    const turn = ++differences;
    next.inert = true;
    const content = await differenceCard(shop, upload, now).catch((error) => banner("bad", [error.message]));
    if (turn !== differences) return;
    fill(next, content);
    next.inert = false;
  }

  async function draw() {
    const { details } = reading;
    if (document.activeElement !== start) start.value = details.start ?? details.suggested_start;
    unit.value = details.unit ?? "";
    unit.options[0].hidden = true;
    fill(
      unitNote,
      isUnitAssumed && banner("warn", ["The file does not say in what unit its times are. Check this one."]),
    );
    fill(totals, ...figures(details.totals));
    redraw(open, ...doubts(reading.name, details, answer));
    redraw(
      sheets,
      ...details.sheets.map((sheet) => sheetPreview(sheet, answer)),
      details.remarks.length > 0 && h("div", { className: "hint" }, bullets(details.remarks.map(capitalised))),
    );
    await drawNext();
  }

  let typing = 0;
  function sendStart() {
    clearTimeout(typing);
    return start.value && start.value !== reading.details.start
      ? answer({ option: "start", value: start.value })
      : answered;
  }
  start.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(() => start.validity.valid && guarded(sendStart)(), TYPING_MS);
  };
  now.onchange = guarded(() => now.validity.valid && drawNext());
  now.min = shop?.earliest_now.input ?? "";
  start.min = "1970-01-01T00:00";
  unit.onchange = guarded(() => {
    isUnitAssumed = false;
    return answer({ option: "unit", value: unit.value });
  });
  await assumeWhatIsMissing();
  if (!reading.goals && !reading.details.sheets.length && !reading.details.questions.length)
    return unreadableScreen(reading, answer);
  await draw();

  const afresh = button("Forget my answers", () => send({ afresh: true }), { look: "quiet small" });
  const clock = card("Time", [], sideBySide(field("The plan starts", start), field("Times are in", unit)), unitNote);
  const element = h(
    "div",
    { className: "stack reading" },
    header([title(reading.name)]),
    totals,
    h(
      "div",
      { className: shop ? "columns even" : "columns narrow" },
      h(
        "div",
        { className: "stack" },
        open,
        ...(firstPlan
          ? [clock, firstPlan.element]
          : [h("section", { className: "card" }, field("It is now", now)), next]),
      ),
      card("How it was read", [afresh], sheets),
    ),
  );
  return {
    element,
    refresh(changed) {
      shop = changed;
      return drawNext();
    },
    destroy: () => clearTimeout(typing),
  };
}
