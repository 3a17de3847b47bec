// Asks the server what has changed. It holds no connection open, so any number of tabs work.
/** @import { Shop, State } from "./types.js" */
import { notify } from "./parts/notices.js";
import { get, post, Refusal } from "./server.js";

const IDLE_MS = 1000;
const BUSY_MS = 300;

/** @type {{ onState(state: State): Promise<void>, onConnection(trouble: string): void }} */
let listener;
/** @type {Promise<unknown>} */
let lastTurn = Promise.resolve();
let isBusy = false;
let timer = 0;
/** The plan in force that this tab knows of, by shop. @type {Map<number, number | null>} */
const knownPlans = new Map();

/**
 * One at a time, so that an older answer never replaces a newer one.
 * @template T
 * @param {() => Promise<T>} action
 */
function inTurn(action) {
  const turn = lastTurn.then(action);
  lastTurn = turn.catch(() => {});
  return turn;
}

/** @param {State} state */
function tellOfOthersPlans(state) {
  for (const { id, name, plan } of state.shops) {
    if (knownPlans.has(id) && knownPlans.get(id) !== plan) {
      notify(`Plan ${plan} is now in force in ${name}. It was adopted in another tab.`, "warn");
    }
    knownPlans.set(id, plan);
  }
}

async function look() {
  clearTimeout(timer);
  try {
    /** @type {State} */
    const state = await get("state");
    isBusy = Boolean(state.searching || state.waiting.length);
    tellOfOthersPlans(state);
    await listener.onState(state);
    listener.onConnection("");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    listener.onConnection(error.message);
  } finally {
    if (!document.hidden) timer = setTimeout(sync, isBusy ? BUSY_MS : IDLE_MS);
  }
}

/** Bring the page up to date now. */
export const sync = () => inTurn(look);

/**
 * Make a change, and show what follows from it, or from the change in another tab that made it fail.
 * @param {string} path
 * @param {object} [body]
 */
export const change = (path, body) => post(path, body).finally(sync);

/**
 * A change that puts another plan in force, which this tab then need not be told of.
 * @param {string} path
 * @param {object} body
 */
export function changePlan(path, body) {
  const adopt = async () => {
    /** @type {Shop} */
    const shop = await post(path, body);
    knownPlans.set(shop.id, shop.plan?.number ?? null);
    return shop;
  };
  return inTurn(adopt).finally(sync);
}

/** @param {typeof listener} given */
export function watch(given) {
  listener = given;
  document.addEventListener("visibilitychange", () => document.hidden || sync());
  return sync();
}
