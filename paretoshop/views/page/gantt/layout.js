// Where rows and bars lie on the chart, and what lies under a point.
/** @import { Bars, PlanData, Row, Span } from "../types.js" */
/** @import { Spot } from "../pointer.js" */
import { clamp, countUpTo, Scale } from "../scale.js";

const [LOWEST_ROW, HIGHEST_ROW] = [20, 44];
const LOWEST_LANE = 9;
const RIGHT_MARGIN = 8;

/**
 * Bars that overlap, as in an oven or a pool of people, lie in lanes above each other.
 * @typedef {Row & { lanes: number, lane: Map<number, number> }} LaidRow
 * @param {Row} row
 * @param {Bars} bars
 * @returns {LaidRow}
 */
export function withLanes(row, bars) {
  /** @type {number[]} */
  const ends = [];
  const lane = new Map();
  for (const bar of row.bars) {
    const free = ends.findIndex((end) => end <= bars.start[bar]);
    const own = free < 0 ? ends.length : free;
    ends[own] = bars.end[bar];
    if (own) lane.set(bar, own);
  }
  return { ...row, lanes: Math.max(1, ends.length), lane };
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
      this.edges.push(this.edges[index] + Math.max(usual, Math.min(4 * usual, row.lanes * LOWEST_LANE)));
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
    const [{ y, height }, { lanes, lane }, { start, end }] = [this.band(row), this.rows[row], this.plan.bars];
    const margin = height < 26 ? 2.5 : 4.5;
    const own = (height - 2 * margin) / lanes;
    const x = this.scale.pixel(start[bar]);
    return { x, y: y + margin + own * (lane.get(bar) ?? 0), width: this.scale.pixel(end[bar]) - x, height: own };
  }

  /** @param {number} row */
  visibleBars(row) {
    const [[first, last], { start, end }] = [this.scale.values, this.plan.bars];
    return this.rows[row].bars.filter((bar) => end[bar] >= first && start[bar] <= last);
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
      const distance = Math.max(box.x - x, x - box.x - box.width, box.y - y, y - box.y - box.height, 0);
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
   * The breakdown or overtime at a spot.
   * @param {Spot} spot
   */
  noteAt({ x, y }) {
    const [row, time] = [this.rows[this.rowAt(y)], this.scale.value(x)];
    if (x < this.left || y < this.top || !row) return undefined;
    return [...(row.stops ?? []), ...(row.overtime ?? [])].find(([start, end]) => start <= time && time <= end);
  }
}
