// Draws the chart on a canvas, which stays quick with 100,000 bars where elements would not.
/** @import { Colouring, Span } from "../types.js" */
/** @import { Layout } from "./layout.js" */
import { dayBands, fineTicks } from "./axis.js";

/**
 * @typedef {object} Scene
 * @property {Colouring} colouring
 * @property {Record<"done" | "running" | "pinned" | "changed", Set<number>>} marked
 * @property {boolean} isByOrder
 * @property {boolean} showsSetups
 * @property {number | null} followed  an order
 * @property {Set<number>} chain  the bars that decide the followed order's end
 * @property {number | null} pointed  a bar
 * @property {Span | null} brush  in pixels
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 */

const [CLOSED, OVERTIME, SETUP, FADED, STOPPED] = ["#e9edf1", "#cdeedc", "#66747f", "#d9dfe6", "#fbe3df"];
const [LEVEL, LEVEL_EDGE] = ["#dcd9ef", "#6b5b95"];
const [NOTE_WIDTH, LOWEST_LABEL] = [40, 10]; // pixels

/**
 * The width that the rows' names need.
 * @param {HTMLCanvasElement} canvas
 * @param {{ name: string, note: string }[]} rows
 */
export function namesWidth(canvas, rows) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  const longest = rows.toSorted((a, b) => b.name.length - a.name.length).slice(0, 20);
  const widest = Math.max(24, ...longest.map(({ name }) => pen.measureText(name).width));
  return Math.ceil(widest) + 16 + (rows.some(({ note }) => note) ? NOTE_WIDTH : 0);
}

/**
 * Without the pieces that are out of view, and with those made one that only a fold parts.
 * @param {Span[]} pieces
 */
function joined(pieces) {
  /** @type {Span[]} */
  const kept = [];
  for (const [from, to] of pieces.filter(([from, to]) => to >= from)) {
    const last = kept.at(-1);
    if (last && from - last[1] <= 1.5) last[1] = to;
    else kept.push([from, to]);
  }
  return kept;
}

export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Layout} layout
   * @param {Scene} scene
   */
  constructor(canvas, layout, scene) {
    const style = getComputedStyle(canvas);
    [canvas.width, canvas.height] = [layout.width, layout.height].map((size) => Math.round(size * devicePixelRatio));
    Object.assign(canvas.style, { width: `${layout.width}px`, height: `${layout.height}px` });
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.textBaseline = "middle";
    this.layout = layout;
    this.scene = scene;
    this.plan = layout.plan;
    this.family = style.fontFamily;
    const names = ["ink", "muted", "line", "paper", "accent", "bad"];
    this.colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  }

  paint() {
    const { layout, plan } = this;
    const rows = layout.visibleRows();
    const [days, ticks] = [plan.clock ? dayBands(plan.clock, layout.scale) : [], fineTicks(plan, layout.scale)];
    this.within(layout.left, layout.top, () => {
      for (const row of rows) this.background(row);
      this.grid(ticks, this.colours.line);
      this.grid(days.length < layout.width / 12 ? days : [], "#b9c3cd");
      for (const row of rows) this.levels(row);
      for (const row of rows) this.bars(row);
      for (const row of rows) this.loads(row);
      for (const row of rows) this.dueDates(row);
    });
    this.within(0, layout.top, () => {
      for (const row of rows) this.name(row);
    });
    this.axis(days, ticks);
    this.now();
    if (this.scene.brush) {
      const [from, to] = this.scene.brush;
      this.rectangle(from, 0, to - from, layout.bottom, "#1769aa26");
    }
  }

  /** @type {(x: number, y: number, draw: () => void) => void} */
  within(x, y, draw) {
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(x, y, this.layout.width, this.layout.height);
    this.pen.clip();
    draw();
    this.pen.restore();
  }

  /** @type {(x: number, y: number, width: number, height: number, colour: string) => void} */
  rectangle(x, y, width, height, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  /** @type {(text: string, x: number, y: number, colour: string, font?: string) => void} */
  write(text, x, y, colour, font = "11px") {
    this.pen.font = `${font} ${this.family}`;
    this.pen.fillStyle = colour;
    this.pen.fillText(text, x, y + 0.5);
  }

  /** @type {(text: string, font?: string) => number} */
  measure(text, font = "11px") {
    this.pen.font = `${font} ${this.family}`;
    return this.pen.measureText(text).width;
  }

  /** @type {(corners: number[][], colour: string) => void} */
  polygon(corners, colour) {
    const { pen } = this;
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.closePath();
    Object.assign(pen, { fillStyle: colour, strokeStyle: this.colours.paper, lineWidth: 2 });
    pen.stroke();
    pen.fill();
  }

  /**
   * The pixels of a span of time, cut to a little more than the chart.
   * @type {(span: [number, number, ...unknown[]]) => Span}
   */
  across([start, end]) {
    const { scale, left, width } = this.layout;
    return [Math.max(left - 4, scale.pixel(start)), Math.min(width + 4, scale.pixel(end))];
  }

  /** @param {number} row */
  background(row) {
    const [{ y, height }, { closed, overtime, away, stops = [] }] = [this.layout.band(row), this.layout.rows[row]];
    for (const [colour, spans] of Object.entries({ [STOPPED]: away, [CLOSED]: closed, [OVERTIME]: overtime })) {
      for (const [from, to] of (spans ?? []).map((span) => this.across(span))) {
        if (to > from) this.rectangle(from, y, to - from, height, colour);
      }
    }
    for (const stop of stops) {
      const [from, to] = this.across(stop);
      if (to >= from) this.stripes({ x: from, y, width: Math.max(2, to - from), height });
    }
    this.rectangle(0, y + height - 1, this.layout.width, 1, "#17222e12");
  }

  /** @param {Box} box */
  stripes({ x, y, width, height }) {
    const { pen } = this;
    this.rectangle(x, y, width, height, STOPPED);
    pen.save();
    pen.beginPath();
    pen.rect(x, y, width, height);
    pen.clip();
    pen.beginPath();
    for (let from = x - height; from < x + width; from += 7) {
      pen.moveTo(from, y + height);
      pen.lineTo(from + height, y);
    }
    Object.assign(pen, { strokeStyle: this.colours.bad, lineWidth: 1.2, globalAlpha: 0.6 });
    pen.stroke();
    pen.restore();
  }

  /** @type {(lines: { x: number }[], colour: string) => void} */
  grid(lines, colour) {
    for (const { x } of lines) this.rectangle(Math.round(x), 0, 1, this.layout.bottom, colour);
  }

  /** @param {number} row */
  levels(row) {
    const [{ y, height }, { levels = [] }] = [this.layout.band(row), this.layout.rows[row]];
    const [low, high] = [Math.min, Math.max].map((most) => levels.reduce((a, step) => most(a, step[3]), 0));
    const heightOf = (/** @type {number} */ level) => y + 2 + ((height - 4) * (high - level)) / (high - low || 1);
    for (const step of levels) {
      const [[from, to], top] = [this.across(step), heightOf(step[3])];
      if (to <= from) continue;
      this.rectangle(from, top, to - from + 0.3, heightOf(0) - top, LEVEL);
      this.rectangle(from, top - 0.5, to - from + 0.3, 1.25, LEVEL_EDGE);
      const text = to - from > 30 && String(step[3]);
      if (text && this.measure(text) + 8 < to - from) this.write(text, from + 4, y + height - 8, LEVEL_EDGE, "10px");
    }
  }

  /**
   * One outline round each load, whose steps are slices of it.
   * @param {number} row
   */
  loads(row) {
    const { pen, layout, colours } = this;
    for (const [members, text] of layout.rows[row].loads) {
      const { x, y, width, height: slice } = layout.box(row, members[0]);
      const [[from, to], height] = [
        this.across([this.plan.bars.start[members[0]], this.plan.bars.end[members[0]]]),
        slice * members.length,
      ];
      if (to - from < 3) continue;
      Object.assign(pen, { strokeStyle: SETUP, lineWidth: 1 });
      pen.beginPath();
      pen.roundRect(x + 0.5, y, width - 1, height - 0.5, 2.5);
      pen.stroke();
      const label =
        slice > LOWEST_LABEL
          ? undefined
          : [text, `×${members.length}`].find((each) => this.measure(each) + 4 < to - from);
      if (label) this.write(label, (from + to - this.measure(label)) / 2, y + height / 2, colours.ink);
    }
  }

  /** @param {number} row */
  bars(row) {
    const { layout, scene, plan } = this;
    const boxes = layout.visibleBars(row).map((bar) => ({ bar, box: layout.box(row, bar) }));
    let last = { pixel: -1, y: 0, colour: "" };
    for (const { bar, box } of boxes) {
      const isFaded = scene.followed !== null && plan.bars.order[bar] !== scene.followed && !scene.chain.has(bar);
      const own = { pixel: Math.floor(box.x + box.width), y: box.y, colour: isFaded ? FADED : this.colourOf(bar) };
      // Of like bars within one pixel, the first stands for all.
      if (box.width < 1 && own.pixel === last.pixel && own.y === last.y && own.colour === last.colour) continue;
      last = own;
      this.pen.globalAlpha = scene.marked.done.has(bar) ? 0.35 : 1;
      for (const part of (scene.showsSetups && plan.bars.setups[bar]) || []) {
        const [from, to] = this.across(part);
        this.rectangle(from, box.y + 0.36 * box.height, to - from, 0.28 * box.height, isFaded ? FADED : SETUP);
      }
      this.bar(bar, box, isFaded, layout.rows[row].held?.[bar]);
    }
    this.pen.globalAlpha = 1;
    for (const { bar, box } of boxes) this.marks(bar, box, layout.rows[row].held?.[bar]);
  }

  /** @param {number} bar */
  colourOf(bar) {
    const { groups, by, of } = this.scene.colouring;
    return groups[of[by === "bar" ? bar : this.plan.bars.order[bar]]].colour;
  }

  /**
   * The times between a bar's pauses.
   * @param {number} bar
   * @returns {Span[]}
   */
  runs(bar) {
    const { start, end, pauses } = this.plan.bars;
    const edges = [start[bar], ...(pauses[bar] ?? []).flat(), end[bar]];
    return edges.flatMap((edge, index) => (index % 2 ? [] : [[edge, edges[index + 1]]]));
  }

  /** @type {(bar: number, box: Box, isFaded: boolean, held?: Span[]) => void} */
  bar(bar, { x, y, width, height }, isFaded, held) {
    const { pen, plan } = this;
    const [order, colour] = [plan.bars.order[bar], isFaded ? FADED : this.colourOf(bar)];
    if (width < 1) return this.rectangle(Math.floor(x + width), y, 1, height, colour);
    if (width < 3) return this.rectangle(x, y, width, height, colour);
    const pieces = joined((held ?? this.runs(bar)).map((span) => this.across(span)));
    if (!pieces.length) return this.rectangle(x, y + height / 2 - 1, held ? 0 : width, 2, colour);
    if (!held && (pieces.length > 1 || this.plan.bars.pauses[bar]))
      this.rectangle(x, y + height / 2 - 1, width, 2, colour);
    pen.fillStyle = colour;
    pen.beginPath();
    for (const [from, to] of pieces) pen.roundRect(from + 0.5, y, Math.max(0.5, to - from - 1), height - 0.5, 2.5);
    pen.fill();
    for (const [from, to] of plan.orders[order].late && !isFaded ? pieces : []) {
      this.rectangle(from + 0.5, y + height - 3, Math.max(0.5, to - from - 1), 2.5, this.colours.bad);
    }
    const [from, to] = pieces.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
    if (to - from > 14 && height > LOWEST_LABEL) this.label(bar, from, to, y + height / 2, isFaded);
  }

  /** @type {(bar: number, from: number, to: number, y: number, isFaded: boolean) => void} */
  label(bar, from, to, y, isFaded) {
    const { orders, machines, bars, words } = this.plan;
    const { name, short } = this.scene.isByOrder
      ? { name: machines[bars.machine[bar]].name, short: words[bars.step[bar]] }
      : orders[bars.order[bar]];
    const texts = [
      `${name} · ${words[bars.title[bar]]}`,
      ...(to - from > 90 || this.scene.isByOrder ? [name] : []),
      short,
    ];
    /** @param {string} each */
    const fits = (each) => 4 * each.length < to - from && this.measure(each) + 4 < to - from;
    // A name that is cut short must not read as another order's number.
    const cut = /\d/.test(short) ? [] : [12, 9, 6, 4].map((letters) => `${short.slice(0, letters).trimEnd()}…`);
    const text = [...texts, ...cut].find(fits);
    if (!text) return;
    this.pen.globalAlpha = this.scene.marked.done.has(bar) ? 0.6 : 1;
    this.write(text, (from + to - this.measure(text)) / 2, y, isFaded ? "#7d8996" : this.colours.ink);
  }

  /** @type {(bar: number, box: Box, held?: Span[]) => void} */
  marks(bar, { x, y, width, height }, held) {
    const [{ pen, plan, colours }, { marked, chain, pointed, followed }] = [this, this.scene];
    const order = plan.bars.order[bar];
    const isOwn = order === followed || (pointed !== null && order === plan.bars.order[pointed]);
    if (isOwn || chain.has(bar)) {
      Object.assign(pen, { strokeStyle: colours.ink, lineWidth: isOwn ? 1.75 : 1 });
      pen.setLineDash(isOwn ? [] : [3, 2]);
      pen.beginPath();
      for (const [from, to] of held ? joined(held.map((span) => this.across(span))) : [[x, x + width]]) {
        pen.roundRect(from + 0.5, y, Math.max(1, to - from - 1), height - 0.5, 2.5);
      }
      pen.stroke();
      pen.setLineDash([]);
    }
    if (marked.changed.has(bar)) {
      const tip = [x + 3.5, y + 4];
      this.polygon([[x - 0.5, y - 2], [x + 7.5, y - 2], tip], colours.ink);
    }
    if (marked.pinned.has(bar)) {
      const middle = x + width - Math.min(6, width / 2);
      this.rectangle(middle - 0.75, y, 1.5, 9, colours.ink);
      pen.beginPath();
      pen.arc(middle, y + 1, 3.5, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  /**
   * By order, each row has its due date. By machine only the followed order has, as a line across all rows.
   * @param {number} row
   */
  dueDates(row) {
    const { layout, plan, scene } = this;
    const index = scene.isByOrder ? plan.bars.order[layout.rows[row].bars[0]] : scene.followed;
    const order = plan.orders[index ?? -1];
    if (!order || order.due === null) return;
    const [x, { y, height }] = [layout.scale.pixel(order.due), layout.band(row)];
    const colour = order.late ? this.colours.bad : this.colours.ink;
    if (!scene.isByOrder) this.rectangle(x - 0.75, y + 3, 1.5, height - 6, colour);
    if (!scene.isByOrder && row !== layout.rowAt(layout.top + 10)) return;
    const middle = y + height / 2;
    const [left, right] = [x - 5, x + 5].map((side) => [side, middle]);
    this.polygon([left, [x, middle - 6], right, [x, middle + 6]], colour);
  }

  /** @param {number} row */
  name(row) {
    const [{ y, height }, { name, note }, { left }] = [this.layout.band(row), this.layout.rows[row], this.layout];
    const room = left - 12 - (note ? NOTE_WIDTH : 0);
    let text = name;
    // The middle goes, since like machines differ at the end of their names.
    for (let kept = Math.min(30, name.length >> 1); kept > 0 && this.measure(text, "12px") > room; kept--) {
      text = `${name.slice(0, kept)}…${name.slice(-kept)}`;
    }
    this.write(text, 2, y + height / 2, this.colours.ink, "12px");
    this.write(note, left - 8 - this.measure(note), y + height / 2, this.colours.muted);
    this.rectangle(0, y + height - 1, left, 1, "#17222e12");
  }

  /** @type {(days: { x: number, end: number, text: string }[], ticks: { x: number, text: string }[]) => void} */
  axis(days, ticks) {
    const [{ layout, colours }, font] = [this, "600 11.5px"];
    let free = 0;
    for (const [index, { x, end, text }] of days.entries()) {
      const width = this.measure(text, font) + 10;
      const next = days[index + 1];
      // A sliver of a day gives way to a whole one.
      const givesWay = end - x < width && next && next.end - next.x >= width;
      if (x < free || givesWay || x + width > layout.width) continue;
      this.rectangle(Math.round(x), 3, 1, layout.top - 3, "#b9c3cd");
      this.write(text, x + 6, 11, colours.ink, font);
      free = x + width;
    }
    const now = this.plan.now === null ? -Infinity : layout.scale.pixel(this.plan.now);
    for (const { x, text } of ticks) {
      const end = x + 4 + this.measure(text);
      if (end > layout.width || (x < now + 16 && end > now - 20)) continue;
      this.rectangle(Math.round(x), layout.top - 6, 1, 6, "#b9c3cd");
      this.write(text, x + 4, layout.top - 10, colours.muted);
    }
    if (!this.plan.clock) this.write(this.plan.unit, 2, layout.top - 10, colours.muted);
    this.rectangle(0, layout.top - 1, layout.width, 1, "#b9c3cd");
  }

  now() {
    const { layout, pen, colours } = this;
    const x = this.plan.now === null ? -1 : layout.scale.pixel(this.plan.now);
    if (x < layout.left - 0.5 || x > layout.width) return;
    this.rectangle(x - 1, layout.top - 4, 2, layout.bottom - layout.top + 4, colours.accent);
    pen.beginPath();
    pen.roundRect(x - 18, layout.top - 18, 36, 16, 8);
    pen.fill();
    this.write("Now", x - this.measure("Now", "600 10.5px") / 2, layout.top - 10, colours.paper, "600 10.5px");
  }
}
