// Line icons on a grid of 24. They stand beside words, and are hidden from screen readers.
import { svg } from "../../../views/page/dom.js";

const RING = "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18";
const PATHS = {
  today: "M4 6h16v14H4zM4 10h16M8 3v4M16 3v4",
  orders: "M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1",
  fork: "M4 12h6l5-6h5M10 12l5 6h5M17 3l3 3-3 3M17 15l3 3-3 3",
  curve: "M4 4v16h16M8 5v5h4v4h4v2h4",
  clock: `${RING}M12 7v5l3 2`,
  file: "M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 16h6",
  plus: "M12 5v14M5 12h14",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
  again: "M20 12a8 8 0 1 1-2.6-5.9M20 4v5h-5",
  check: "M5 13l4 4L19 7",
  good: `${RING}M8 12l3 3 5-6`,
  warn: "M12 4l9 16H3zM12 10v4M12 17v.1",
  bad: `${RING}M12 8v5M12 16v.1`,
  plain: `${RING}M12 11v5M12 8v.1`,
  close: "M6 6l12 12M18 6L6 18",
  more: "M6 9l6 6 6-6",
  bolt: "M13 3L5 14h6l-1 7 8-11h-6z",
  pin: "M9 4h6l-1 6 4 4H6l4-4zM12 14v7",
  machine: "M4 20V10l5 3v-3l5 3V5h5v15z",
  edit: "M4 20l1-4L16 5l3 3L8 19z",
  person: "M12 4a3.5 3.5 0 1 0 0 7a3.5 3.5 0 0 0 0-7M5 20c0-8 14-8 14 0",
  coin: "M3 7h18v11H3zM12 10a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5",
  pause: "M9 5v14M15 5v14",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
