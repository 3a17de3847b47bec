// The curve of best trade-offs. It takes the data of `paretoshop.views.front_data` or `live_data`.
/** @import { Axis, CurveData, Fact, FrontData, Mark, Span } from "./types.js" */
/** @import { Spot } from "./pointer.js" */
import { button, fill, h, labelled, offer, svg } from "./dom.js";
import { inWindow, watchPointer } from "./pointer.js";
import { clamp, placeOf, Scale, valueAt } from "./scale.js";
import { Tooltip } from "./tooltip.js";

/**
 * @typedef {object} CurveOptions
 * @property {(row: number) => void} [onSelect]
 * @property {(limits: Record<string, number>) => void} [onBox]  without it, a dragged box zooms
 * @typedef {{ selected: number, recommended: number, vetoed: number[], shown: number[] | null }} Standing
 * @typedef {{ mark: Mark, kind: string, row?: number, legend: string }} Dot
 */

const OVERLAYS = 4; // the colours that views.css has for them
const LETTER = 6.4; // pixels, about
const REACH = 16; // pixels from a point within which a click means it

/** @type {(host: HTMLElement, options?: CurveOptions) => Curve} */
export const mountCurve = (host, options = {}) => new Curve(host, options);

export class Curve {
  /** @type {FrontData | null} */
  #front = null;
  /** @type {CurveData | null} */
  #live = null;
  /** @type {Standing} */
  #standing = { selected: 0, recommended: 0, vetoed: [], shown: null };
  /** @type {Record<string, Span>} by goal */
  zoom = {};
  /** @type {Scale[]} */
  #scales = [];
  /** @type {(Dot & Spot)[]} */
  #placed = [];
  #options;
  #tooltip = new Tooltip();
  #picture = svg("svg", { role: "img", "aria-label": "The best trade-offs" });
  #brush = h("div", { className: "ps-brush", hidden: true });
  #frame = h("div", { className: "ps-frame", tabIndex: 0 }, this.#picture, this.#brush);
  #legend = h("div", { className: "ps-legend" });
  #acrossTitle = h("span", { className: "ps-title" });
  #axes = ["across", "up"].map((name) => h("select", { name, onchange: () => this.#draw() }));
  #axisChoice = h("div", { className: "ps-toolbar" }, labelled("Across", this.#axes[0]), labelled("Up", this.#axes[1]));
  #context = h("input", { type: "checkbox", name: "landmarks", onchange: () => this.#draw() });
  #contextLabel = h(
    "label",
    { title: "Show simple dispatching rules, and what no plan can beat" },
    this.#context,
    "Simple rules",
  );
  #unzoom = button("Show all", () => this.#zoomTo({}));
  #resizes = new ResizeObserver(() => this.#draw());

  /**
   * @param {HTMLElement} host
   * @param {CurveOptions} options
   */
  constructor(host, options) {
    this.#options = options;
    const corner = h("div", { className: "ps-toolbar ps-corner" }, this.#unzoom, this.#contextLabel);
    const foot = h("div", { className: "ps-foot" }, this.#legend, this.#acrossTitle);
    const parts = [
      this.#axisChoice,
      h("div", { className: "ps-anchor" }, corner),
      this.#frame,
      foot,
      this.#tooltip.element,
    ];
    this.element = host.appendChild(h("div", { className: "ps ps-curve", component: this }, ...parts));
    this.#resizes.observe(this.#frame);
    watchPointer(this.#frame, {
      hover: (at) => this.#hover(at),
      click: (at) => this.#click(at),
      drag: (from, to) => this.#drag(from, to),
      drop: (from, to) => this.#drop(from, to),
      cancel: () => this.#drag(null, null),
    });
    this.#frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.#frame.addEventListener("keydown", (event) => this.#key(event));
  }

  /**
   * @param {FrontData} front
   * @param {Standing} [standing]
   */
  show(front, standing) {
    const { recommended, panel } = front;
    this.#front = front;
    this.#standing = standing ?? { selected: recommended, recommended, vetoed: panel.vetoed, shown: null };
    this.#draw();
  }

  /**
   * The points of a search that is running, over those that are shown; null takes them away.
   * @param {CurveData | null} live
   */
  live(live) {
    this.#live = live?.points.length ? live : null;
    this.#draw();
  }

  destroy() {
    this.#resizes.disconnect();
    this.element.remove();
  }

  /** The two goals on the axes, and their places among all goals. */
  #shownGoals() {
    const goals = (this.#front ?? this.#live)?.goals ?? [];
    return this.#axes.map(({ selectedIndex: index }) => ({ ...goals[index], index }));
  }

  /** @returns {Dot[]} from the back to the front */
  #dots() {
    const [front, { vetoed, shown }] = [this.#front, this.#standing];
    const live = (this.#live?.points ?? []).map((mark) => ({ mark, kind: "live", legend: "Found so far" }));
    if (!front) return live;
    const landmarks = (this.#context.checked ? front.landmarks : []).map((mark) => ({
      mark,
      kind: mark.kind,
      legend: mark.kind === "rule" ? "Simple rules" : mark.name,
    }));
    const overlays = front.overlays.flatMap(({ name, points }, index) =>
      points.map((mark) => ({ mark, kind: `overlay-${index % OVERLAYS}`, legend: name })),
    );
    const own = front.points.map((mark, row) => {
      if (vetoed.includes(row)) return { mark, row, kind: "vetoed", legend: "Beyond a limit" };
      if (shown && !shown.includes(row)) return { mark, row, kind: "other", legend: "Others" };
      if (!mark.late) return { mark, row, kind: "plain", legend: "Options" };
      return { mark, row, ...(mark.late.length ? { kind: "late", legend: "Some late" } : ON_TIME) };
    });
    own.sort((a, b) => Number(b.kind === "other") - Number(a.kind === "other"));
    const inForce = front.inForce ? [{ mark: front.inForce, kind: "in-force", legend: front.inForce.name }] : [];
    return [...landmarks, ...overlays, ...live, ...inForce, ...own];
  }

  #draw() {
    const all = (this.#front ?? this.#live)?.goals ?? [];
    for (const [turn, select] of this.#axes.entries()) {
      const choices = all.map(({ key, name }) => /** @type {[string, string]} */ ([key, name]));
      offer(select, choices, all[Math.min(turn, all.length - 1)]?.key);
    }
    this.#axisChoice.hidden = all.length < 3;
    this.#contextLabel.hidden = !this.#front?.landmarks.length;
    this.#unzoom.hidden = !Object.keys(this.zoom).length;
    const goals = this.#shownGoals();
    const dots = this.#dots().filter(({ mark }) => goals.every(({ index }) => mark.values[index] !== null));
    this.#drawLegend(dots);
    this.#acrossTitle.textContent = dots.length ? `${goals[0].name} →` : "";
    const { clientWidth: width, clientHeight: height } = this.#frame;
    if (!dots.length || width < 120 || height < 80) return fill(this.#picture);
    const axes = goals.map((goal) => (this.#context.checked && goal.wide) || goal.axis);
    const values = goals.map(({ index }) => dots.map(({ mark }) => Number(mark.values[index])));
    const spans = goals.map(({ key }, turn) => this.zoom[key] ?? padded(axes[turn], values[turn]));
    const up = new Scale(axes[1].knots, spans[1], [height - 20, 20]);
    const upTicks = fittingTicks(axes[1], up, () => 22);
    const left = 12 + LETTER * Math.max(2, ...upTicks.map(({ text }) => text.length));
    const across = new Scale(axes[0].knots, spans[0], [left, width - 8]);
    this.#scales = [across, up];
    const placed = dots.map((dot, i) => ({ ...dot, x: across.pixel(values[0][i]), y: up.pixel(values[1][i]) }));
    this.#placed = placed.filter(({ x, y }) => left <= x && x <= width && up.pixels[1] <= y && y <= up.pixels[0]);
    const [x, y] = [left, up.pixels[1] - 8];
    const area = { x, y, width: width - x, height: up.pixels[0] - y };
    fill(
      this.#picture,
      ...grid(across, up, [fittingTicks(axes[0], across, (text) => LETTER * text.length + 14), upTicks], width),
      svg("text", { class: "ps-title", x: 0, y: 11 }, `↑ ${goals[1].name}`),
      svg(
        "svg",
        { ...area, viewBox: Object.values(area).join(" ") },
        ...folds(axes, across, up),
        ...(all.length === 2 ? staircases(placed) : []),
        ...this.#placed.map(symbol),
        ...this.#highlights(),
      ),
    );
  }

  /** @param {Dot[]} dots */
  #drawLegend(dots) {
    const kinds = new Map(dots.toReversed().map(({ legend, kind }) => [legend, kind]));
    const entries = [...(this.#front ? [["Recommended", "star"]] : []), ...kinds];
    const key = (/** @type {string} */ kind) => svg("svg", { width: 14, height: 14 }, symbol({ kind, x: 7, y: 7 }));
    fill(this.#legend, ...entries.map(([name, kind]) => h("span", { title: name }, key(kind), name)));
  }

  #highlights() {
    const { selected, recommended } = this.#standing;
    return this.#placed.flatMap(({ row, x, y }) => [
      ...(row === recommended ? [symbol({ kind: "star", x, y })] : []),
      ...(row === selected ? [svg("circle", { class: "ps-selected", cx: x, cy: y, r: 10 })] : []),
    ]);
  }

  /**
   * Of dots that are equally near, the one in front.
   * @param {Spot} at
   * @param {(Dot & Spot)[]} dots
   */
  #nearest(at, dots) {
    const distances = dots.map(({ x, y }) => Math.hypot(x - at.x, y - at.y));
    return dots[distances.lastIndexOf(Math.min(REACH, ...distances))];
  }

  /** @param {Spot | null} at */
  #hover(at) {
    const dot = at && this.#nearest(at, this.#placed);
    this.#frame.style.cursor = dot && dot.row !== undefined ? "pointer" : "crosshair";
    if (!dot) return this.#tooltip.hide();
    const { goals = [] } = this.#front ?? this.#live ?? {};
    const facts = goals.map(({ name }, index) => /** @type {Fact} */ ([name, dot.mark.texts[index]]));
    const point = this.#front?.points[dot.row ?? -1];
    const tip = { title: dot.mark.name, subtitle: point?.note, facts, verdict: point?.headline, tone: point?.tone };
    this.#tooltip.show(tip, inWindow(this.#frame, dot));
  }

  /** @param {Spot} at */
  #click(at) {
    const options = this.#placed.filter(({ row }) => row !== undefined);
    const row = this.#nearest(at, options)?.row;
    if (row !== undefined) this.#options.onSelect?.(row);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const rows = this.#placed.toSorted((a, b) => a.x - b.x).flatMap(({ row }) => row ?? []);
    if (!step || !rows.length) return;
    event.preventDefault();
    this.#options.onSelect?.(rows[clamp(rows.indexOf(this.#standing.selected) + step, 0, rows.length - 1)]);
  }

  /** @type {(from: Spot | null, to: Spot | null) => void} */
  #drag(from, to) {
    this.#brush.hidden = !from;
    if (!from || !to) return;
    const [left, top] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
    const sizes = { left, top, width: Math.abs(to.x - from.x), height: Math.abs(to.y - from.y) };
    for (const [name, size] of Object.entries(sizes)) this.#brush.style.setProperty(name, `${size}px`);
  }

  /** @type {(from: Spot, to: Spot) => void} */
  #drop(from, to) {
    this.#drag(null, null);
    if (!this.#placed.length || Math.abs(to.x - from.x) < 4 || Math.abs(to.y - from.y) < 4) return;
    const [across, up] = this.#scales;
    const low = [across.value(Math.min(from.x, to.x)), up.value(Math.max(from.y, to.y))];
    const high = [across.value(Math.max(from.x, to.x)), up.value(Math.min(from.y, to.y))];
    const keys = this.#shownGoals().map(({ key }) => key);
    if (this.#options.onBox) this.#options.onBox(Object.fromEntries(keys.map((key, turn) => [key, high[turn]])));
    else this.#zoomTo(Object.fromEntries(keys.map((key, turn) => [key, [low[turn], high[turn]]])));
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!event.ctrlKey || !this.#scales.length) return;
    event.preventDefault();
    const [{ left, top }, factor] = [this.#frame.getBoundingClientRect(), Math.exp(clamp(event.deltaY, -40, 40) / 120)];
    const spans = [event.clientX - left, event.clientY - top].map((at, turn) => this.#scales[turn].zoomed(at, factor));
    this.#zoomTo(Object.fromEntries(this.#shownGoals().map(({ key }, turn) => [key, spans[turn]])));
  }

  /** @param {Record<string, Span>} zoom */
  #zoomTo(zoom) {
    this.zoom = zoom;
    this.#draw();
  }
}

const ON_TIME = { kind: "on-time", legend: "All on time" };

/** @type {(axis: Axis, values: number[]) => Span} */
function padded({ knots }, values) {
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => placeOf(knots, value));
  const margin = 0.07 * (high - low) || 1;
  return [valueAt(knots, low - margin), valueAt(knots, high + margin)];
}

/**
 * The roundest ticks of which a few are in view, less any that would overlap one nearer to 0.
 * @param {Axis} axis
 * @param {Scale} scale
 * @param {(text: string) => number} room  the pixels that a label takes
 */
function fittingTicks(axis, scale, room) {
  const levels = axis.ticks.map((ticks) => {
    /** @type {{ at: number, text: string }[]} */
    const kept = [];
    const inView = ticks.filter(([value]) => scale.values[0] <= value && value <= scale.values[1]);
    for (const [value, text] of inView.sort(([a], [b]) => Math.abs(a) - Math.abs(b))) {
      const at = scale.pixel(value);
      if (kept.every((other) => Math.abs(at - other.at) >= (room(text) + room(other.text)) / 2))
        kept.push({ at, text });
    }
    return inView.length > 2 * kept.length + 1 ? [] : kept; // every third or fourth would not be round
  });
  const wanted = Math.min(4, Math.max(...levels.map((ticks) => ticks.length)));
  return levels.find((ticks) => ticks.length >= wanted) ?? [];
}

/** @type {(across: Scale, up: Scale, ticks: { at: number, text: string }[][], width: number) => SVGElement[]} */
function grid(across, up, ticks, width) {
  const [[left, right], [bottom, top]] = [across.pixels, up.pixels];
  return [
    ...ticks[0].flatMap(({ at, text }) => {
      const x = Math.min(at, width - (LETTER * text.length) / 2);
      return [
        svg("path", { class: "ps-grid", d: `M${at} ${top}V${bottom}` }),
        svg("text", { x, y: bottom + 15, "text-anchor": "middle" }, text),
      ];
    }),
    ...ticks[1].flatMap(({ at, text }) => [
      svg("path", { class: "ps-grid", d: `M${left} ${at}H${right}` }),
      svg("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, text),
    ]),
    svg("path", { class: "ps-axis", d: `M${left} ${top}V${bottom}H${right}` }),
  ];
}

/** @type {(axes: Axis[], across: Scale, up: Scale) => SVGElement[]} */
function folds(axes, across, up) {
  const [[left, right], [bottom, top]] = [across.pixels, up.pixels];
  const band = (/** @type {string} */ d) => svg("path", { class: "ps-fold", d });
  return [
    ...axes[1].folds.map(([from, to]) => band(`M${left} ${up.pixel(from)}H${right}V${up.pixel(to)}H${left}z`)),
    ...axes[0].folds.flatMap(([from, to]) => {
      const [first, last] = [across.pixel(from), across.pixel(to)];
      const turned = `translate(${(first + last) / 2 + 3} ${top + 6}) rotate(-90)`;
      const name = svg("text", { class: "ps-fold-name", transform: turned, "text-anchor": "end" }, "closed");
      return [band(`M${first} ${top}H${last}V${bottom}H${first}z`), name];
    }),
  ];
}

/**
 * A line of steps through the options, and one through each other front.
 * @param {(Dot & Spot)[]} dots
 */
function staircases(dots) {
  /** @type {Map<string, (Dot & Spot)[]>} */
  const lines = new Map();
  for (const dot of dots.filter(({ row, kind }) => row !== undefined || /live|overlay/.test(kind))) {
    const name = dot.row === undefined ? dot.legend : "";
    lines.set(name, [...(lines.get(name) ?? []), dot]);
  }
  return [...lines].map(([name, line]) => {
    const [first, ...rest] = line.sort((a, b) => a.x - b.x);
    const d = `M${first.x} ${first.y}${rest.map(({ x, y }) => `H${x}V${y}`).join("")}`;
    return svg("path", { class: `ps-steps ps-dot-${name ? first.kind : "other"}`, d });
  });
}

/** @type {Record<string, string>} paths about the origin; the rest are circles */
const SHAPES = {
  star: "M0-7.5 2.2-2.7 7.1-2.3 3.4 1.1 4.4 6.1 0 3.6-4.4 6.1-3.4 1.1-7.1-2.3-2.2-2.7z",
  vetoed: "M-3-3 3 3M-3 3 3-3",
  rule: "M0-4.5 4.5 3.5H-4.5z",
  bound: "M-5 0H5M0-5V5",
  "in-force": "M0-6 6 0 0 6-6 0z",
  "on-time": "M-4-4H4V4H-4z",
};

/** @param {Spot & { kind: string, row?: number }} dot */
function symbol({ kind, x, y, row }) {
  const shared = { class: `ps-dot ps-dot-${kind}`, transform: `translate(${x} ${y})`, "data-row": row ?? "" };
  return SHAPES[kind]
    ? svg("path", { ...shared, d: SHAPES[kind] })
    : svg("circle", { ...shared, r: RADII[kind] ?? 4.5 });
}

/** @type {Record<string, number>} */
const RADII = { other: 2.5, live: 3.5 };
