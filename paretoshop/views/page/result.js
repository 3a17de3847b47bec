// A whole result: the curve, the table of options, the selected option's Gantt chart, and the tools for deciding.
/** @import { Ask, CurveData, FrontData, Option, Point, TypedAsk, Verdict, Wishes } from "./types.js" */
/** @import { GanttOptions } from "./gantt.js" */
/** @import { Improvement } from "./result/deciding.js" */
import { mountCurve } from "./curve.js";
import { button, download, fill, h, labelled, messageOf, offer } from "./dom.js";
import { mountGantt } from "./gantt.js";
import { Parallel } from "./parallel.js";
import { firmness, tradeOffs, willItHold } from "./result/deciding.js";
import { detailCards, progressCard, sideBySide } from "./result/details.js";
import { successor } from "./result/selection.js";
import { Slot } from "./result/slot.js";
import { Tabs } from "./result/tabs.js";
import { mountTable } from "./table.js";
import { mountWishes } from "./wishes.js";

/**
 * @typedef {object} ResultOptions
 * @property {Ask} ask
 * @property {(row: number, point: Point) => void} [onSelect]  the selected option or its row has changed
 * @property {GanttOptions["onPick"]} [onPick]
 * @property {(limits: Record<string, number>) => void} [onBox]  a search within these upper limits is wanted
 * @property {(wishes: Wishes) => void} [onWishes]
 * @property {(wanted: Improvement) => void} [onImprove]
 * @property {(margin: number | null) => void} [onHold]  with it, work can be held back; null is as planned
 * @property {number | null} [hold]  the margin to open on
 * @property {boolean} [headline]  false where the page has its own
 * @property {Wishes | null} [wishes]
 * @property {number | null} [selected]  the row to open on
 */

const HOLD = "Will it hold?";

/** @type {(host: HTMLElement, options: ResultOptions) => Result} */
export const mountResult = (host, options) => new Result(host, options);

export class Result {
  /** @type {FrontData | null} */
  front = null;
  selected = 0;
  /** @type {Pick<Verdict, "row" | "vetoed">} */
  verdict = { row: 0, vetoed: [] };
  /** From a change of preferences until the planner selects something, the selection follows the recommendation. */
  #followsVerdict = false;
  /** The row that the host was last told of, the one whose plan the Gantt chart has, and the one beside it. */
  #announced = -1;
  /** @type {Option} */
  #drawn = { row: -1 };
  #compared = -1;
  #turns = { show: 0, verdict: 0, plan: 0, compare: 0 };
  #drawing = Promise.resolve();
  #pending = 0;
  #options;
  /** @type {TypedAsk} */
  #ask = (kind, question) => this.#options.ask({ kind, ...question });

  #headline = h("header", { className: "ps-headline", hidden: true });
  #summary = h("div", { ariaLive: "polite" });
  #onTime = button("", () => this.select(this.front?.onTime ?? this.selected));
  #notice = h("p", { className: "ps-notice", role: "status", hidden: true });
  #left = new Tabs();
  #right = new Tabs(() => this.#drawTool());
  #top = h("div", { className: "ps-top" }, this.#left.element, this.#right.element);
  #chart = h("section", { className: "ps-card ps-chart", hidden: true });
  #showAll = h("input", { type: "checkbox", name: "all", onchange: () => this.#drawChoice() });
  #shortlistBar = h("div", { className: "ps-toolbar ps-spread" });
  #portrait = h("span", { className: "ps-hint" });
  #showAllText = h("span");
  #holdChoice = h("select", { name: "hold", onchange: () => this.#holdChanged() });
  #wishText = h("span", { role: "status" });
  #details = new Slot();
  #progress = h("div", { className: "ps-slot" });
  #alone = h("section", { className: "ps-card", hidden: true }, h("h3", {}, HOLD));
  #compareWith = h("select", { name: "compare", onchange: () => this.#compare(Number(this.#compareWith.value)) });
  #comparison = h("div");
  #otherChart = h("div", { className: "ps-other-chart", hidden: true });
  #compareCard = h("section", { className: "ps-card ps-wide" });
  #below = h("div", { className: "ps-below", hidden: true });

  /**
   * @param {HTMLElement} host
   * @param {ResultOptions} options
   */
  constructor(host, options) {
    this.#options = options;
    const onSelect = (/** @type {number} */ row) => this.select(row);
    const first = h("div", { className: "ps-first" }, this.#headline, this.#notice, this.#top, this.#chart);
    this.element = host.appendChild(h("div", { className: "ps ps-result", component: this }, first, this.#below));
    this.curve = mountCurve(this.#left.add("Best trade-offs"), { onSelect, onBox: options.onBox });
    this.parallel = new Parallel(this.#left.add("All goals"), { onFilter: () => this.#drawChoice() });
    this.#left.offer("All goals", false);
    const optionsPage = this.#right.add("Options");
    this.table = mountTable(optionsPage, { onSelect });
    const wishPage = this.#right.add("Preferences");
    this.panel = mountWishes(wishPage.appendChild(h("div", { className: "ps-scroll" })), {
      wishes: options.wishes,
      onInput: () => this.#wishesChanged(),
      onChange: (wishes) => Object.values(wishes).some(({ weight }) => weight) && options.onWishes?.(wishes),
    });
    const toolHost = { ask: this.#ask, select: onSelect };
    /** @type {Record<string, ReturnType<typeof firmness> & { page?: HTMLElement }>} */
    this.tools = {
      "Give and take": tradeOffs(toolHost, options.onImprove),
      "How firm?": firmness(toolHost),
      [HOLD]: willItHold(toolHost),
    };
    for (const [name, tool] of Object.entries(this.tools)) tool.page = this.#right.add(name, tool.element);
    this.gantt = mountGantt(this.#chart, {
      why: (job) => this.#ask("why", { ...this.#drawn, job }),
      onPick: options.onPick,
      controls: options.onHold && labelled("Start", this.#holdChoice),
    });
    this.otherGantt = mountGantt(this.#otherChart, { why: (job) => this.#ask("why", { row: this.#compared, job }) });
    this.#addControls(optionsPage, wishPage);
  }

  /** @type {(optionsPage: HTMLElement, wishPage: HTMLElement) => void} */
  #addControls(optionsPage, wishPage) {
    const near = this.#options.onBox && button("Search near this one", () => this.#searchNear());
    const showAll = h("label", {}, this.#showAll, this.#showAllText);
    fill(this.#shortlistBar, this.#portrait, showAll, near);
    optionsPage.append(this.#shortlistBar);
    const saveWishes = button("Download", () => this.#downloadWishes(), "Download these preferences");
    wishPage.append(h("div", { className: "ps-toolbar ps-spread" }, this.#wishText, saveWishes));
    fill(
      this.#headline,
      this.#summary,
      this.#onTime,
      button("Download this plan", () => this.#downloadPlan()),
    );
    const choice = h("div", { className: "ps-toolbar" }, h("h3", {}, "Compare"), labelled("with", this.#compareWith));
    fill(this.#compareCard, choice, this.#comparison, this.#otherChart);
    fill(this.#below, this.#compareCard, this.#details.element, this.#alone, this.#progress);
    this.#right.element.hidden = true;
  }

  /** What the planner has set in the preferences; null if nothing. */
  get wishes() {
    return this.panel.wishes;
  }

  /** The safety margin with which work is held back; null if it starts as planned. */
  get hold() {
    return this.#holdChoice.value === "" ? null : Number(this.#holdChoice.value);
  }

  /**
   * Show a result, or a newer state of the same one. The selection, sort, zoom, focus and preferences stay.
   * @param {FrontData} front
   */
  async show(front) {
    const [turn, { wishes }] = [++this.#turns.show, this];
    const asked = wishes && Promise.all([this.#ask("panel", { wishes }), this.#ask("verdict", { wishes })]);
    const [panel, verdict] = (await asked?.catch(() => null)) ?? [null, null];
    if (turn !== this.#turns.show) return;
    const [before, isFollowing] = [this.front, this.#followsVerdict];
    const kept = before && !isFollowing ? successor(before, this.selected, front) : null;
    const compared = before && this.#compared >= 0 ? successor(before, this.#compared, front) : null;
    this.front = front;
    this.#turns.verdict++;
    this.verdict = verdict ?? { row: wishes ? -1 : front.recommended, vetoed: front.panel.vetoed };
    this.panel.show(panel ?? front.panel);
    this.#arrange(front);
    const opening = (before ? null : this.#options.selected) ?? verdict?.row ?? front.recommended;
    this.#announced = -1;
    this.#compared = compared?.row ?? -1;
    await Promise.all([this.#select(kept?.row ?? opening, kept?.notice), this.#compare(this.#compared)]);
    if (this.wishes && (this.wishes !== wishes || !verdict)) await this.#judge();
  }

  /**
   * The points of a search that is running; null when it has ended.
   * @param {CurveData | null} live
   */
  live(live) {
    this.curve.live(live);
  }

  /** @param {number} row */
  select(row) {
    this.#followsVerdict = false;
    return this.#select(row);
  }

  /** @param {string | null} job */
  follow(job) {
    this.#chart.scrollIntoView({ block: "nearest" });
    return this.gantt.follow(job);
  }

  destroy() {
    this.#turns = { show: -1, verdict: -1, plan: -1, compare: -1 };
    for (const part of [this.curve, this.parallel, this.table, this.gantt, this.otherGantt]) part.destroy();
    this.element.remove();
  }

  /**
   * Show the parts that this result has any use for.
   * @param {FrontData} front
   */
  #arrange({ goals, points, overlays, shortlist, margins, progress }) {
    const isChoice = points.length > 1;
    this.#top.hidden = goals.length < 2 || !(isChoice || overlays.length || this.#options.onBox);
    this.#top.classList.toggle("ps-many", goals.length > 2);
    this.#right.element.hidden = this.#chart.hidden = this.#below.hidden = false;
    this.#headline.hidden = this.#options.headline === false;
    this.#left.offer("All goals", goals.length > 2 && isChoice);
    for (const name of ["Preferences", "Give and take", "How firm?"]) this.#right.offer(name, isChoice);
    this.#alone.hidden = !this.#top.hidden;
    const home = this.#top.hidden ? this.#alone : this.tools[HOLD].page;
    if (this.tools[HOLD].element.parentElement !== home) home?.append(this.tools[HOLD].element);
    this.#compareCard.hidden = !isChoice;
    /** @type {[string, string][]} */
    const others = points.map(({ name, headline }, row) => [String(row), `${name}: ${headline}`]);
    offer(this.#compareWith, [["-1", "another option…"], ...others]);
    Object.assign(this.#showAll.parentElement ?? {}, { hidden: !shortlist.length });
    this.#shortlistBar.hidden = !(shortlist.length || this.#options.onBox || points.some(({ note }) => note));
    this.#showAllText.textContent = `Show all ${points.length}`;
    /** @type {[string, string][]} */
    const starts = margins.map(([margin, text]) => [String(margin), text]);
    const opening = starts.find(([margin]) => margin === String(this.#options.hold));
    offer(this.#holdChoice, [["", "as planned"], ...starts], opening?.[0]);
    fill(this.#progress, progress && progressCard(progress));
  }

  /** @type {(row: number, notice?: string) => Promise<void>} */
  async #select(row, notice = "") {
    if (!this.front) return;
    this.selected = this.front.points[row] ? row : this.front.recommended;
    this.#say(notice);
    this.#drawChoice();
    if (this.selected !== this.#announced) {
      this.#announced = this.selected;
      this.#options.onSelect?.(this.selected, this.front.points[this.selected]);
      this.#drawTool();
      this.#drawing = this.#drawPlan();
    }
    await this.#busy(this.#drawing);
  }

  async #drawPlan() {
    const [turn, option] = [++this.#turns.plan, { row: this.selected, hold: this.hold }];
    this.#details.show(this.#ask("details", option), (details) => detailCards(details, (job) => this.follow(job)));
    const plan = await this.#ask("plan", option).catch(messageOf);
    if (turn !== this.#turns.plan) return;
    // A chart of another option must not pass for this one's.
    this.gantt.element.classList.toggle("ps-stale", typeof plan === "string");
    if (typeof plan === "string") {
      this.#announced = -1;
      return this.#say(plan);
    }
    this.#drawn = option;
    await this.gantt.show(plan);
  }

  /**
   * Mark the result as busy until this and all other such work is done.
   * @param {Promise<unknown>} work
   */
  async #busy(work) {
    this.element.ariaBusy = String(++this.#pending > 0);
    await work.finally(() => (this.element.ariaBusy = String(--this.#pending > 0)));
  }

  /** @param {string} text */
  #say(text) {
    this.#notice.textContent = text;
    this.#notice.hidden = !text;
  }

  /** Draw all that depends on the selection and the recommendation, and needs no question. */
  #drawChoice() {
    const { front, selected, verdict } = this;
    if (!front) return;
    const isShort = front.shortlist.length > 0 && !this.#showAll.checked;
    const shown =
      this.parallel.kept(front) ?? (isShort ? [verdict.row, ...front.shortlist.map(({ row }) => row)] : null);
    const standing = { selected, recommended: verdict.row, vetoed: verdict.vetoed, shown };
    for (const part of [this.curve, this.parallel, this.table]) part.show(front, standing);
    this.#portrait.textContent = [
      front.points[selected].note,
      front.shortlist.find(({ row }) => row === selected)?.text,
    ]
      .filter(Boolean)
      .join(". ");
    this.#portrait.title = this.#portrait.textContent;
    this.#drawHeadline(front);
    const pair = this.#compared >= 0 && [selected, this.#compared];
    fill(this.#comparison, pair && sideBySide(front, pair));
  }

  /** @param {FrontData} front */
  #drawHeadline({ goals, points, reason, onTime }) {
    const [{ name, headline, tone }, { row, vetoed }] = [points[this.selected], this.verdict];
    const isRuledOut = vetoed.includes(this.selected);
    const nothingFits = vetoed.includes(row) && `No option is within your limits. ${points[row].name} comes nearest.`;
    const advice = nothingFits || (points[row] ? `${points[row].name} is recommended.` : "");
    const why =
      row === this.selected && !nothingFits ? (this.wishes ? "It suits your preferences best." : reason) : advice;
    const values = goals.map((goal, index) => `${goal.name}: ${points[this.selected].texts[index]}.`).join(" ");
    const badge = isRuledOut ? "beyond a limit" : row === this.selected && "recommended";
    const label = points.length > 1 && h("span", { className: "ps-pill" }, name, badge && `, ${badge}`);
    fill(
      this.#summary,
      h("h2", { className: `ps-${tone}` }, headline),
      label,
      h("p", { className: "ps-hint", title: why }, this.#top.hidden ? values : why),
    );
    this.#onTime.hidden = onTime === null || !points[this.selected].late?.length;
    this.#onTime.textContent = onTime === null ? "" : `${points[onTime].name} has none late`;
    this.#wishText.textContent = nothingFits || (points[row] ? `★ ${points[row].name}: ${points[row].headline}` : "");
  }

  #drawTool() {
    const tool = this.tools[this.#top.hidden ? HOLD : this.#right.current];
    if (this.front) tool?.show({ front: this.front, row: this.selected, wishes: this.wishes });
  }

  #holdChanged() {
    this.#options.onHold?.(this.hold);
    this.#announced = -1;
    return this.#select(this.selected);
  }

  #wishesChanged() {
    this.#followsVerdict = true;
    return this.#busy(this.#judge());
  }

  async #judge() {
    const turn = ++this.#turns.verdict;
    const verdict = await this.#ask("verdict", { wishes: this.panel.current() }).catch(messageOf);
    if (turn !== this.#turns.verdict) return;
    this.verdict = typeof verdict === "string" ? { row: -1, vetoed: this.verdict.vetoed } : verdict;
    await this.#select(this.#followsVerdict && this.verdict.row >= 0 ? this.verdict.row : this.selected);
    if (typeof verdict === "string" && turn === this.#turns.verdict) this.#wishText.textContent = verdict;
  }

  /** @param {number} row  or -1 for none */
  async #compare(row) {
    const turn = ++this.#turns.compare;
    [this.#compared, this.#compareWith.value, this.#otherChart.hidden] = [row, String(row), row < 0];
    this.#drawChoice();
    const plan = row >= 0 && (await this.#ask("plan", { row }).catch(messageOf));
    if (!plan || turn !== this.#turns.compare) return;
    this.#otherChart.hidden = typeof plan === "string";
    if (typeof plan === "string") this.#say(plan);
    else await this.otherGantt.show(plan);
  }

  /** The box reaches to the next worse option in each goal. */
  #searchNear() {
    const { goals = [], points = [] } = this.front ?? {};
    const limits = goals.map(({ key }, index) => {
      const own = points[this.selected].values[index];
      const worse = points.map(({ values }) => values[index]).filter((value) => value > own);
      return [key, worse.length ? Math.min(...worse) : own];
    });
    this.#options.onBox?.(Object.fromEntries(limits));
  }

  #downloadPlan() {
    const name = `${this.front?.points[this.selected].name.toLowerCase().replace(" ", "-")}.csv`;
    const asked = this.#ask("csv", { row: this.selected, hold: this.hold });
    return asked.then(({ text }) => download(name, text)).catch((error) => this.#say(messageOf(error)));
  }

  #downloadWishes() {
    const asked = this.#ask("verdict", { wishes: this.panel.current() });
    return asked.then(({ file }) => download("preferences.toml", file)).catch((error) => this.#say(messageOf(error)));
  }
}
