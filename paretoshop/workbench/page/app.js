// Shows the screen that the address names, and keeps it up to date.
/** @import { Place, Screen, Shop, State } from "./types.js" */
import { acceptDrops } from "./parts/drop.js";
import { complain } from "./parts/notices.js";
import { drawActivity, drawNavigation } from "./parts/sidebar.js";
import { here, link } from "./place.js";
import { fileScreen } from "./screens/file.js";
import { historyScreen } from "./screens/history.js";
import { ordersScreen } from "./screens/orders.js";
import { proposalScreen } from "./screens/proposal.js";
import { proposalsScreen } from "./screens/proposals.js";
import { readingScreen } from "./screens/reading.js";
import { todayScreen } from "./screens/today.js";
import { troubleScreen, welcomeScreen } from "./screens/welcome.js";
import { whatIfScreen } from "./screens/what-if.js";
import { get, Refusal } from "./server.js";
import { watch } from "./watch.js";

/** @type {Record<string, (shop: Shop, place: Place) => Screen | Promise<Screen>>} */
const SHOP_SCREENS = {
  today: todayScreen,
  orders: ordersScreen,
  "what-if": whatIfScreen,
  proposals: proposalsScreen,
  history: historyScreen,
  file: fileScreen,
};

const main = /** @type {HTMLElement} */ (document.getElementById("screen"));
const connection = /** @type {HTMLElement} */ (document.getElementById("connection"));
/** @type {State | null} */
let state = null;
/** @type {{ screen: Screen, shop: Shop | null } | null} */
let shown = null;
let openings = 0;

/**
 * @param {Place} place
 * @param {Shop | null} shop
 */
function screenAt(place, shop) {
  if (place.file) return readingScreen(place.file, shop);
  if (!shop) return welcomeScreen();
  if (place.proposal) return proposalScreen(shop, place.proposal);
  return (SHOP_SCREENS[place.screen ?? ""] ?? todayScreen)(shop, place);
}

/** @param {Place} place */
async function prepare(place) {
  /** @type {Shop | null} */
  let shop = null;
  try {
    if (place.shop) shop = await get(`shops/${encodeURIComponent(place.shop)}`);
    return { shop, screen: await screenAt(place, shop) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { shop, screen: troubleScreen(error.message, shop) };
  }
}

/** The old screen stays until the new one has its data, so the page is never blank. */
async function open() {
  if (!location.hash && state?.shops.length) history.replaceState(null, "", link({ shop: state.shops[0].id }));
  const opening = ++openings;
  main.ariaBusy = "true";
  const next = await prepare(here());
  if (opening !== openings) return next.screen.destroy?.();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  shown?.screen.destroy?.();
  shown = next;
  main.replaceChildren(next.screen.element);
  scrollTo(0, 0);
  main.querySelector("h1")?.focus({ preventScroll: true });
  next.screen.shown?.();
  drawFrame();
  main.ariaBusy = "false";
}

function drawFrame() {
  if (!state) return;
  drawNavigation(state, shown?.shop ?? null, here());
  drawActivity(state);
  shown?.screen.tick?.(state);
  document.title = [main.querySelector("h1")?.textContent, shown?.shop?.name, "paretoshop"].filter(Boolean).join(" · ");
}

/** @param {State} latest */
async function refresh(latest) {
  const current = shown;
  if (!current?.shop || main.ariaBusy === "true") return;
  const { id, version } = current.shop;
  if (latest.shops.find((shop) => shop.id === id)?.version === version) return;
  try {
    const shop = await get(`shops/${id}`);
    if (current === shown) await current.screen.refresh?.(shop);
    current.shop = shop;
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 404)) throw error;
    await open();
  }
}

addEventListener("hashchange", () => open().catch(complain));
acceptDrops();
watch({
  async onState(latest) {
    state = latest;
    await (openings ? refresh(latest) : open());
    drawFrame();
  },
  onConnection(trouble) {
    connection.hidden = !trouble;
    if (connection.textContent !== trouble) connection.textContent = trouble;
  },
});
