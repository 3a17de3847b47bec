// Parallel coordinates: an axis a goal, a line an option. Dragging along an axis keeps the options in that range.
/** @import { FrontData, Span } from "./types.js" */
/** @import { Standing } from "./curve.js" */
/** @import { Spot } from "./pointer.js" */
import { fill, h, svg } from "./dom.js";
import { watchPointer } from "./pointer.js";
import { clamp, Scale } from "./scale.js";

const [SIDE, TOP, BOTTOM] = [58, 36, 22];
const LEAST_GAP = 116; // pixels between axes, for their labels

export class Parallel {
  /** @type {Record<string, Span>} by goal */
  #ranges = {};
  /** @type {[FrontData, Standing] | null} */
  #shown = null;
  /** @type {{ x: number, scale: Scale }[]} */
  #axes = [];
  #picture = svg("svg", { role: "img", "aria-label": "All goals side by side" });
  #frame = h("div", { className: "ps-frame" }, this.#picture);
  #resizes = new ResizeObserver(() => this.#draw());

  /**
   * @param {HTMLElement} host
   * @param {{ onFilter: () => void }} options
   */
  constructor(host, { onFilter }) {
    const hint = h("p", { className: "ps-hint" }, "Drag along an axis to keep only those options. Click it to undo.");
    this.element = host.appendChild(h("div", { className: "ps ps-curve" }, this.#frame, hint));
    this.#resizes.observe(this.#frame);
    watchPointer(this.#frame, {
      hover: () => {},
      click: (at) => {
        this.#brush(at, null);
        onFilter();
      },
      drag: (from, to) => this.#brush(from, to),
      drop: onFilter,
      cancel: onFilter,
    });
  }

  /** @type {(front: FrontData, standing: Standing) => void} */
  show(front, standing) {
    this.#shown = [front, standing];
    this.element.style.minWidth = `${LEAST_GAP * front.goals.length}px`;
    this.#draw();
  }

  /**
   * The rows within all ranges; null if there is no range.
   * @param {FrontData} front
   */
  kept({ goals, points }) {
    if (!goals.some(({ key }) => this.#ranges[key])) return null;
    /** @type {(value: number, index: number) => boolean} */
    const isWithin = (value, index) => value === clamp(value, ...(this.#ranges[goals[index].key] ?? [value, value]));
    return [...points.keys()].filter((row) => points[row].values.every(isWithin));
  }

  destroy() {
    this.#resizes.disconnect();
    this.element.remove();
  }

  /** @type {(from: Spot, to: Spot | null) => void} */
  #brush(from, to) {
    const distances = this.#axes.map(({ x }) => Math.abs(x - from.x));
    const index = distances.indexOf(Math.min(...distances));
    const goal = this.#shown?.[0].goals[index];
    if (!goal) return;
    const { scale } = this.#axes[index];
    if (to) this.#ranges[goal.key] = [scale.value(Math.max(from.y, to.y)), scale.value(Math.min(from.y, to.y))];
    else delete this.#ranges[goal.key];
    this.#draw();
  }

  #draw() {
    const { clientWidth: width, clientHeight: height } = this.#frame;
    if (!this.#shown || !width) return;
    const [front, { selected, shown }] = this.#shown;
    const { goals, points } = front;
    const ends = goals.map((_, index) => {
      const sorted = points.toSorted((a, b) => a.values[index] - b.values[index]);
      return [sorted[0], sorted[sorted.length - 1]];
    });
    this.#axes = goals.map(({ axis }, index) => ({
      x: SIDE + (index * (width - 2 * SIDE)) / (goals.length - 1),
      scale: new Scale(
        axis.knots,
        [ends[index][0].values[index], ends[index][1].values[index]],
        [height - BOTTOM, TOP],
      ),
    }));
    const kept = this.kept(front) ?? shown;
    const isKept = (/** @type {number} */ row) => kept?.includes(row) ?? true;
    const backFirst = [...points.keys()].sort((a, b) => Number(isKept(a)) - Number(isKept(b)));
    const line = (/** @type {number} */ row) => {
      const corners = this.#axes.map(({ x, scale }, index) => `${x},${scale.pixel(points[row].values[index])}`);
      const kind = row === selected ? "selected" : isKept(row) ? "kept" : "other";
      return svg("polyline", { class: `ps-line ps-line-${kind}`, points: corners.join(" ") });
    };
    const axes = this.#axes.flatMap(({ x, scale }, index) => {
      const range = this.#ranges[goals[index].key]?.map((value) =>
        clamp(scale.pixel(value), TOP - 3, height - BOTTOM + 3),
      );
      const [best, worst] = ends[index].map(({ texts }) => texts[index]);
      return [
        svg("path", { class: "ps-axis", d: `M${x} ${TOP}V${height - BOTTOM}` }),
        range && svg("path", { class: "ps-range", d: `M${x} ${range[0]}V${range[1]}` }),
        svg("text", { class: "ps-title", x, y: 12, "text-anchor": "middle" }, goals[index].name),
        svg("text", { x, y: TOP - 7, "text-anchor": "middle" }, worst),
        svg("text", { x, y: height - 6, "text-anchor": "middle" }, best),
      ];
    });
    fill(this.#picture, ...backFirst.filter((row) => row !== selected).map(line), line(selected), ...axes);
  }
}
