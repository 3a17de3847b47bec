// A tab's place is all in its address, so that a reload, a bookmark and the back button keep it.
/** @import { Destination, Place } from "./types.js" */

/** @returns {Place} */
export const here = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** @param {Destination} place */
export function link(place) {
  const parts = Object.entries(place).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return `#${new URLSearchParams(parts)}`;
}

/** @param {Destination} place */
export function goTo(place) {
  location.hash = link(place);
}

/**
 * Note a choice within the screen that is on show, without opening it again.
 * @param {Destination} change
 */
export function remember(change) {
  history.replaceState(null, "", link({ ...here(), ...change }));
}
