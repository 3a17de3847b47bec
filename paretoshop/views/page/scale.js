/** @import { Knots, Span } from "./types.js" */

/**
 * How many of some sorted items have a key of at most a value.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} key
 * @param {number} value
 */
export function countUpTo(items, key, value) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Read the line through the knots from one of its coordinates to the other. Beyond its ends it has a slope of 1.
 * @param {Knots} knots
 * @param {0 | 1} from
 * @param {number} value
 */
function along(knots, from, value) {
  if (!knots.length) return value;
  const count = countUpTo(knots, (knot) => knot[from], value);
  const [before, after, to] = [knots[Math.max(0, count - 1)], knots[count], 1 - from];
  const slope = count && after ? (after[to] - before[to]) / (after[from] - before[from]) : 1;
  return before[to] + slope * (value - before[from]);
}

/** @type {(knots: Knots, value: number) => number} */
export const placeOf = (knots, value) => along(knots, 0, value);

/**
 * Of the values that share a place, the last.
 * @type {(knots: Knots, place: number) => number}
 */
export const valueAt = (knots, place) => along(knots, 1, place);

/** Takes a range of values to a range of pixels, through the knots. */
export class Scale {
  /**
   * @param {Knots} knots
   * @param {Span} values
   * @param {Span} pixels
   */
  constructor(knots, values, pixels) {
    this.knots = knots;
    this.values = values;
    this.pixels = pixels;
    this.first = placeOf(knots, values[0]);
    /** Pixels to a unit, outside folds. */
    this.density = (pixels[1] - pixels[0]) / (placeOf(knots, values[1]) - this.first || 1);
  }

  /** @param {number} value */
  pixel(value) {
    return this.pixels[0] + (placeOf(this.knots, value) - this.first) * this.density;
  }

  /** @param {number} pixel */
  value(pixel) {
    return valueAt(this.knots, this.first + (pixel - this.pixels[0]) / this.density);
  }

  /**
   * The range after zooming about a pixel. A factor under 1 zooms in.
   * @param {number} pixel
   * @param {number} factor
   */
  zoomed(pixel, factor) {
    return /** @type {Span} */ (this.pixels.map((edge) => this.value(pixel + (edge - pixel) * factor)));
  }
}
