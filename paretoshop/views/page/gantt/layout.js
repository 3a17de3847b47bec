// Where rows and bars lie on the chart, and what lies under a point.
/** @import { Bars, PlanData, Row, Span } from "../types.js" */
/** @import { Spot } from "../pointer.js" */
import { clamp, countUpTo, Scale } from "../scale.js";

const [LOWEST_ROW, HIGHEST_ROW] = [20, 44];
const LOWEST_LANE = 14;
const RIGHT_MARGIN = 8;

/**
 * `lane` has a bar's place from the top and the number of places, unless it is first of `lanes`. `loads` are the row's own.
 * @typedef {Row & { lanes: number, lane: Map<number, [number, number]>, loads: Bars["loads"] }} LaidRow
 */

/**
 * Bars that overlap, as in a pool of people, lie in lanes above each other. Those of an oven's load share one box.
 * @param {Row} row
 * @param {Bars} bars
 * @param {Bars["loads"]} loads
 * @returns {LaidRow}
 */
export function withLanes(row, bars, loads) {
  const own = new Set(loads.length ? row.bars : []);
  const kept = loads.filter(([members]) => members.some((bar) => own.has(bar)));
  /** @type {LaidRow["lane"]} */
  const lane = new Map(kept.flatMap(([members]) => members.map((bar, place) => [bar, [place, members.length]])));
  /** @type {Span[][]} what each lane still has to come */
  let taken = [];
  const stacked = [];
  for (const bar of row.bars.filter((each) => !lane.has(each))) {
    const spans = row.held?.[bar] ?? [spanIn(row, bars, bar)];
    taken = taken.map((others) => others.filter(([, end]) => end > spans[0][0]));
    const free = taken.findIndex((others) => !others.some(([a, b]) => spans.some(([c, d]) => a < d && c < b)));
    const place = free < 0 ? taken.push([]) - 1 : free;
    taken[place].push(...spans);
    if (place) stacked.push([bar, place]);
  }
  const lanes = Math.max(1, taken.length);
  for (const [bar, place] of stacked) lane.set(bar, [place, lanes]);
  return { ...row, lanes, lane, loads: kept };
}

/** @type {(row: Row, bars: Bars, bar: number) => Span} */
function spanIn({ held }, { start, end }, bar) {
  return held ? [held[bar][0][0], held[bar][held[bar].length - 1][1]] : [start[bar], end[bar]];
}

export class Layout {
  /**
   * @param {PlanData} plan
   * @param {LaidRow[]} rows
   * @param {{ width: number, height: number, names: number, scroll: number, span: Span, isFolded: boolean }} view
   */
  constructor(plan, rows, { width, height, names, scroll, span, isFolded }) {
    this.plan = plan;
    this.rows = rows;
    this.width = width;
    this.height = height;
    this.left = names;
    this.top = plan.clock ? 38 : 24;
    this.scale = new Scale(isFolded ? plan.folds : [], span, [names, width - RIGHT_MARGIN]);
    const usual = clamp(Math.floor((height - this.top) / (rows.length || 1)), LOWEST_ROW, HIGHEST_ROW);
    this.edges = [0];
    for (const [index, row] of rows.entries()) {
      this.edges.push(this.edges[index] + Math.max(usual, Math.min(120, 5 + row.lanes * LOWEST_LANE)));
    }
    this.fullHeight = this.top + this.edges[rows.length];
    this.scroll = clamp(scroll, 0, Math.max(0, this.fullHeight - height));
    this.bottom = Math.min(height, this.fullHeight);
  }

  /** @param {number} y */
  rowAt(y) {
    return countUpTo(this.edges, (edge) => edge, y - this.top + this.scroll) - 1;
  }

  visibleRows() {
    const [first, last] = [this.rowAt(this.top), Math.min(this.rows.length - 1, this.rowAt(this.height))];
    return Array.from({ length: last - first + 1 }, (_, turn) => first + turn);
  }

  /** @param {number} row */
  band(row) {
    return { y: this.top + this.edges[row] - this.scroll, height: this.edges[row + 1] - this.edges[row] };
  }

  /**
   * @param {number} row
   * @param {number} bar
   */
  box(row, bar) {
    const [{ y, height }, laid] = [this.band(row), this.rows[row]];
    const [start, end] = spanIn(laid, this.plan.bars, bar);
    const [place, places] = laid.lane.get(bar) ?? [0, laid.lanes];
    const margin = height < 26 ? 2.5 : 4.5;
    const [x, own] = [this.scale.pixel(start), (height - 2 * margin) / places];
    return { x, y: y + margin + own * place, width: this.scale.pixel(end) - x, height: own };
  }

  /** @param {number} row */
  visibleBars(row) {
    const [[first, last], { start, end, setups }] = [this.scale.values, this.plan.bars];
    return this.rows[row].bars.filter((bar) => end[bar] >= first && (setups[bar]?.[0][0] ?? start[bar]) <= last);
  }

  /**
   * The bar at a spot, or failing that one within a few pixels, as bars may be thinner than a pointer is steady.
   * @param {Spot} spot
   */
  barAt({ x, y }) {
    const row = this.rowAt(y);
    if (x < this.left || y < this.top || !this.rows[row]) return null;
    const time = this.scale.value(x);
    const isStopped = this.rows[row].stops?.some(([start, end]) => start < time && time < end);
    let [nearest, least] = [/** @type {number | null} */ (null), 3];
    for (const bar of this.visibleBars(row)) {
      if (isStopped && this.plan.bars.pauses[bar]) continue; // it only waits there
      const box = this.box(row, bar);
      // A person may do other work between a step's setup and the step.
      const isBetween = this.rows[row].held?.[bar].every(([start, end]) => time < start || end < time);
      const distance = Math.max(box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height, isBetween ? 2 : 0);
      if (distance < least) [nearest, least] = [bar, distance];
    }
    return nearest;
  }

  /**
   * The bar that an arrow key leads to: the next in its row, or the nearest in time in the next row that has any.
   * @param {number | null} bar
   * @param {string} key
   * @returns {number | undefined}
   */
  neighbour(bar, key) {
    const rows = this.rows.map((row) => row.bars).filter((bars) => bars.length);
    if (bar === null) return rows[0]?.[0];
    const [row, step] = [rows.findIndex((bars) => bars.includes(bar)), /Left|Up/.test(key) ? -1 : 1];
    if (/Left|Right/.test(key)) return rows[row][rows[row].indexOf(bar) + step] ?? bar;
    /** @param {number} other */
    const distance = (other) => Math.abs(this.plan.bars.start[other] - this.plan.bars.start[bar]);
    return rows[row + step]?.reduce((a, b) => (distance(b) < distance(a) ? b : a)) ?? bar;
  }

  /**
   * The breakdown, overtime, absence or level at a spot.
   * @param {Spot} spot
   */
  noteAt({ x, y }) {
    const [row, time] = [this.rows[this.rowAt(y)], this.scale.value(x)];
    if (x < this.left || y < this.top || !row) return undefined;
    const { stops = [], overtime = [], away = [], levels = [] } = row;
    return [...stops, ...overtime, ...away, ...levels].find(([start, end]) => start <= time && time <= end);
  }
}
