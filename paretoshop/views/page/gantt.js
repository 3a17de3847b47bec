// The Gantt chart of one plan. It takes the data of `paretoshop.views.plan_data`.
/** @import { Bar, PlanData, WhyData } from "./types.js" */
/** @import { Spot } from "./pointer.js" */
/** @import { LaidRow } from "./gantt/layout.js" */
/** @import { Scene } from "./gantt/paint.js" */
import { button, fill, h, labelled, messageOf, offer } from "./dom.js";
import { Layout, withLanes } from "./gantt/layout.js";
import { legend } from "./gantt/legend.js";
import { namesWidth, Painter } from "./gantt/paint.js";
import { barTip, noteTip } from "./gantt/tips.js";
import { whyPanel } from "./gantt/why.js";
import { Zoom } from "./gantt/zoom.js";
import { inWindow, spotIn, watchPointer } from "./pointer.js";
import { clamp } from "./scale.js";
import { Tooltip } from "./tooltip.js";

/**
 * @typedef {object} GanttOptions
 * @property {(job: string) => Promise<WhyData>} [why]  with it, a followed order is explained beside the chart
 * @property {(bar: Bar, at: Spot) => void} [onPick]  a bar was clicked, at this point of the window
 * @property {(job: string | null) => void} [onFollow]
 * @property {HTMLElement} [controls]  more for the toolbar
 * @property {number} [height]  in pixels; by default the chart fills its host
 */

/** @type {(host: HTMLElement, options?: GanttOptions) => Gantt} */
export const mountGantt = (host, options = {}) => new Gantt(host, options);

export class Gantt {
  /** @type {PlanData | null} */
  plan = null;
  /** @type {string | null} */
  followed = null;
  zoom = new Zoom();
  /** @type {Set<string> | null} */
  #only = null;
  /** @type {LaidRow[]} */
  #rows = [];
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Layout | null} */
  #layout = null;
  #namesWidth = 0;
  #asked = 0;
  #options;
  #tooltip = new Tooltip();
  #canvas = h("canvas", {
    tabIndex: 0,
    role: "application",
    ariaLabel: "Gantt chart. Arrow keys go from step to step.",
  });
  #sheet = h("div", {}, this.#canvas);
  #scroller = h("div", { className: "ps-gantt-rows", onscroll: () => this.#draw() }, this.#sheet);
  #why = h("div", { ariaLive: "polite" });
  #whyTitle = h("h3");
  #panel = h(
    "aside",
    { className: "ps-why", hidden: true },
    h(
      "header",
      {},
      this.#whyTitle,
      button("×", () => this.#userFollows(null), "Close"),
    ),
    this.#why,
  );
  #legend = h("div", { className: "ps-legend" });
  #rowsBy = h("select", { name: "rows", onchange: () => this.#arrange() });
  #colourBy = h("select", { name: "colour", onchange: () => this.#arrange() });
  #find = h("select", { name: "order", onchange: () => this.#userFollows(this.#find.value || null) });
  #fold = h("input", { type: "checkbox", name: "fold", checked: true, onchange: () => this.#arrange() });
  #foldLabel = h("label", {}, this.#fold, "Fold closed time");
  #dayButtons = [button("Day", () => this.#showDays(1)), button("Week", () => this.#showDays(7))];
  #resizes = new ResizeObserver(() => this.#draw());

  /**
   * @param {HTMLElement} host
   * @param {GanttOptions} options
   */
  constructor(host, options) {
    this.#options = options;
    this.element = h(
      "div",
      { className: "ps ps-gantt", style: options.height ? `height: ${options.height}px` : undefined, component: this },
      this.#toolbar(),
      h("div", { className: "ps-gantt-body" }, h("div", { className: "ps-frame" }, this.#scroller), this.#panel),
      this.#legend,
      this.#tooltip.element,
    );
    host.append(this.element);
    this.#resizes.observe(this.#scroller);
    this.#listen();
  }

  /**
   * Draw a plan. The zoom, the rows, the colours and the followed order stay as they were.
   * @param {PlanData} plan
   */
  show(plan) {
    if (plan.clock?.start !== this.plan?.clock?.start) this.zoom = new Zoom();
    this.plan = plan;
    if (this.zoom.span && (this.zoom.span[0] >= plan.span[1] || this.zoom.span[1] <= plan.span[0])) {
      this.zoom.set(plan, this.zoom.span);
    }
    if (!plan.orders.some(({ name }) => name === this.followed)) this.followed = null;
    /** @type {(names: string[]) => [string, string][]} */
    const choices = (names) => names.map((name) => [name, name]);
    offer(this.#rowsBy, choices(["Machines", "Orders", ...(plan.resources.length ? ["People and tools"] : [])]));
    offer(this.#colourBy, choices(plan.colourings.map(({ name }) => name)));
    offer(this.#find, [["", "Find an order…"], ...choices(plan.orders.map(({ name }) => name))]);
    this.#foldLabel.hidden = !plan.folds.length;
    for (const each of this.#dayButtons) each.hidden = !plan.clock;
    this.#scene = null;
    this.#tooltip.hide();
    this.#arrange();
    return this.#explain();
  }

  /**
   * Pick out an order's steps, bring them into view, and say why it ends when it does.
   * @param {string | null} job
   */
  follow(job) {
    this.followed = job;
    this.#scene = null;
    this.#arrange();
    const bars = this.plan?.orders.find(({ name }) => name === job)?.bars ?? [];
    if (!bars.some((bar) => this.#spotOf(bar))) this.#reveal(bars[0]);
    return this.#explain();
  }

  /**
   * Leave out all other orders; null shows all again.
   * @param {string[] | null} jobs
   */
  only(jobs) {
    this.#only = jobs && new Set(jobs);
    this.#arrange();
  }

  /**
   * The point of the window at which a step's bar lies, if it is in view.
   * @type {(job: string, step: string) => Spot | null}
   */
  locate(job, step) {
    const { plan } = this;
    const bar = plan?.orders.find(({ name }) => name === job)?.bars.find((i) => plan.words[plan.bars.step[i]] === step);
    const spot = bar === undefined ? null : this.#spotOf(bar);
    return spot && inWindow(this.#canvas, spot);
  }

  destroy() {
    this.#resizes.disconnect();
    this.element.remove();
  }

  #toolbar() {
    const zooms = h(
      "span",
      { className: "ps-buttons", role: "group", ariaLabel: "Zoom" },
      button("‹", () => this.#move({ by: -1 }), "Earlier"),
      button("›", () => this.#move({ by: 1 }), "Later"),
      button("−", () => this.#move({ factor: 2 }), "Zoom out"),
      button("+", () => this.#move({ factor: 0.5 }), "Zoom in, or drag across the chart"),
      ...this.#dayButtons,
      button("All", () => this.#move({ factor: 1e9 })),
    );
    this.#find.ariaLabel = "Order to explain";
    const choices = [labelled("Rows", this.#rowsBy), labelled("Colour", this.#colourBy), this.#find, this.#foldLabel];
    return h("div", { className: "ps-toolbar" }, ...choices, this.#options.controls, zooms);
  }

  #listen() {
    watchPointer(this.#canvas, {
      hover: (at) => this.#hover(at),
      click: (at) => this.#click(at),
      drag: (from, to) => this.#brush([from.x, to.x]),
      drop: (from, to) => this.#zoomTo(from.x, to.x),
      cancel: () => this.#brush(null),
    });
    this.#canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.#canvas.addEventListener("keydown", (event) => this.#key(event));
    this.#canvas.addEventListener("blur", () => this.#hover(null));
  }

  /** Work out the rows and colours from the controls. */
  #arrange() {
    const { plan } = this;
    if (!plan) return;
    const [isByOrder, isByMachine] = ["Orders", "Machines"].map((name) => this.#rowsBy.value === name);
    /** @param {number} bar */
    const isKept = (bar) => this.#only?.has(plan.orders[plan.bars.order[bar]].name) ?? true;
    const all = isByOrder ? plan.orders : isByMachine ? plan.machines : plan.resources;
    const loads = isByMachine ? plan.bars.loads : [];
    const rows = [...plan.levels, ...all].map((row) =>
      withLanes({ ...row, bars: row.bars.filter(isKept) }, plan.bars, loads),
    );
    this.#rows = isByOrder ? rows.filter((row) => row.bars.length || row.levels) : rows;
    this.#namesWidth = 0;
    const { done, running, pinned, changed } = plan.bars;
    const followed = plan.orders.findIndex(({ name }) => name === this.followed);
    this.#scene = {
      colouring: plan.colourings[this.#colourBy.selectedIndex],
      marked: { done: new Set(done), running: new Set(running), pinned: new Set(pinned), changed: new Set(changed) },
      isByOrder,
      showsSetups: isByMachine,
      followed: followed < 0 ? null : followed,
      chain: this.#scene?.chain ?? new Set(),
      pointed: null,
      brush: null,
    };
    this.zoom.isFolded = this.#fold.checked;
    this.#find.value = this.followed ?? "";
    this.#panel.hidden = followed < 0 || !this.#options.why;
    fill(
      this.#legend,
      ...legend(plan, this.#scene.colouring, {
        rows: this.#rows,
        hasSetups: isByMachine,
        isByOrder,
        isFollowing: !this.#panel.hidden,
      }),
    );
    this.#draw();
  }

  #draw() {
    const { clientWidth: width, clientHeight: height, scrollTop: scroll } = this.#scroller;
    if (!this.plan || !this.#scene || width < 50 || height < 40) return;
    this.#namesWidth ||= namesWidth(this.#canvas, this.#rows); // only a chart that is on the page has its font
    const [names, span] = [Math.min(this.#namesWidth, 0.3 * width), this.zoom.shown(this.plan)];
    const view = { width, height, scroll, names, span, isFolded: this.zoom.isFolded };
    this.#layout = new Layout(this.plan, this.#rows, view);
    this.#sheet.style.height = `${Math.max(height, this.#layout.fullHeight)}px`;
    new Painter(this.#canvas, this.#layout, this.#scene).paint();
  }

  async #explain() {
    const [turn, order] = [++this.#asked, this.plan?.orders.find(({ name }) => name === this.followed)];
    if (!order || !this.#options.why) return;
    if (this.#whyTitle.textContent !== order.name) fill(this.#why, ...whyPanel(order, ""));
    this.#whyTitle.textContent = order.name;
    const why = await this.#options.why(order.name).catch(messageOf);
    if (turn !== this.#asked || !this.#scene) return;
    fill(this.#why, ...whyPanel(order, why));
    this.#scene.chain = new Set(typeof why === "string" ? [] : why.bars);
    this.#draw();
  }

  /** @param {string | null} job */
  #userFollows(job) {
    this.follow(job);
    this.#options.onFollow?.(job);
  }

  /** @param {number} bar */
  #rowOf(bar) {
    return this.#rows.findIndex((row) => row.bars.includes(bar));
  }

  /**
   * The middle of the part of a bar that is in view.
   * @param {number} bar
   */
  #spotOf(bar) {
    const [layout, row] = [this.#layout, this.#rowOf(bar)];
    if (!layout || row < 0) return null;
    const box = layout.box(row, bar);
    const [from, to] = [Math.max(box.x, layout.left), Math.min(box.x + box.width, layout.width)];
    const y = box.y + box.height / 2;
    return from <= to && layout.top < y && y < layout.height ? { x: (from + to) / 2, y } : null;
  }

  /** @param {number} bar */
  #reveal(bar) {
    const [{ plan }, layout, row] = [this, this.#layout, this.#rowOf(bar)];
    if (!plan || !layout || row < 0) return;
    this.zoom.reveal(plan, [plan.bars.start[bar], plan.bars.end[bar]]);
    const [lowest, highest] = [layout.edges[row + 1] + layout.top - layout.height, layout.edges[row]];
    this.#scroller.scrollTop = clamp(this.#scroller.scrollTop, lowest, highest);
    this.#draw();
  }

  /** @param {Spot | null} at */
  #hover(at) {
    const [{ plan }, layout] = [this, this.#layout];
    if (!plan || !layout) return;
    const [bar, note] = at ? [layout.barAt(at), layout.noteAt(at)] : [null];
    const name = at && at.x < layout.left && at.y > layout.top && this.#rows[layout.rowAt(at.y)]?.name;
    const tip = bar !== null ? barTip(plan, bar) : note ? noteTip(plan, note) : name && { title: name };
    if (at && tip) this.#tooltip.show(tip, inWindow(this.#canvas, at));
    else this.#tooltip.hide();
    this.#canvas.style.cursor = bar !== null ? "pointer" : at && at.y < layout.top && plan.clock ? "zoom-in" : "";
    this.#point(bar);
  }

  /** @param {number | null} bar */
  #point(bar) {
    if (!this.#scene || this.#scene.pointed === bar) return;
    this.#scene.pointed = bar;
    this.#draw();
  }

  /** @param {Spot} at */
  #click(at) {
    const layout = this.#layout;
    if (!layout) return;
    const bar = layout.barAt(at);
    if (bar !== null) this.#pick(bar, at);
    else if (at.y < layout.top && at.x > layout.left) this.#showDays(1, layout.scale.value(at.x));
    else if (this.followed !== null) this.#userFollows(null);
  }

  /** @type {(bar: number, at: Spot) => void} */
  #pick(bar, at) {
    if (!this.plan || !this.#scene) return;
    const [{ bars, words, orders, machines }, { marked }] = [this.plan, this.#scene];
    /** @type {Bar} */
    const picked = {
      job: orders[bars.order[bar]].name,
      step: words[bars.step[bar]],
      route: words[bars.route[bar]],
      machine: machines[bars.machine[bar]].name,
      start: bars.start[bar],
      end: bars.end[bar],
      state: marked.done.has(bar) ? "done" : marked.running.has(bar) ? "running" : "planned",
      pinned: marked.pinned.has(bar),
    };
    this.#tooltip.hide();
    this.#userFollows(picked.job);
    this.#point(bar);
    this.#options.onPick?.(picked, inWindow(this.#canvas, at));
  }

  /** @param {[number, number] | null} pixels */
  #brush(pixels) {
    if (this.#scene) this.#scene.brush = pixels;
    this.#draw();
  }

  /** @type {(from: number, to: number) => void} */
  #zoomTo(from, to) {
    const scale = this.#layout?.scale;
    if (this.plan && scale && Math.abs(to - from) > 4) {
      const [first, last] = [Math.min(from, to), Math.max(from, to)].map((x) => scale.value(clamp(x, ...scale.pixels)));
      if (last > first) this.zoom.set(this.plan, [first, last]);
    }
    this.#brush(null);
  }

  /** @param {{ by?: number, factor?: number, about?: number }} change */
  #move(change) {
    if (this.plan) this.zoom.change(this.plan, change);
    this.#draw();
  }

  /** @type {(count: number, time?: number) => void} */
  #showDays(count, time) {
    if (!this.plan) return;
    const [{ now }, [first, last]] = [this.plan, this.zoom.shown(this.plan)];
    this.zoom.showDays(this.plan, time ?? (now !== null && first <= now && now < last ? now : first), count);
    this.#draw();
  }

  /**
   * With Ctrl it zooms, and sideways it moves. Otherwise it scrolls the rows, as it would anywhere.
   * @param {WheelEvent} event
   */
  #wheel(event) {
    if (!this.#layout) return;
    const [left, right] = this.#layout.scale.pixels;
    if (event.ctrlKey) {
      const about = clamp((spotIn(this.#canvas, event).x - left) / (right - left), 0, 1);
      this.#move({ factor: Math.exp(clamp(event.deltaY, -40, 40) / 120), about });
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.#move({ by: (event.deltaX || event.deltaY) / (right - left) });
    } else return;
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const pointed = this.#scene?.pointed ?? null;
    if (event.key === "Escape" && this.followed !== null) this.#userFollows(null);
    else if (event.key === "Enter" && pointed !== null) this.#pick(pointed, this.#spotOf(pointed) ?? { x: 0, y: 0 });
    else if (event.key.startsWith("Arrow") && this.plan && this.#layout) {
      const bar = this.#layout.neighbour(pointed, event.key);
      if (bar === undefined) return;
      this.#reveal(bar);
      this.#point(bar);
      this.#tooltip.show(barTip(this.plan, bar), inWindow(this.#canvas, this.#spotOf(bar) ?? { x: 0, y: 0 }));
    } else return;
    event.preventDefault();
  }
}
