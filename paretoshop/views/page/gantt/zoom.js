/** @import { PlanData, Span } from "../types.js" */
import { clamp, placeOf, valueAt } from "../scale.js";
import { dayOf } from "./axis.js";

const DEEPEST = 1e-5; // of the whole plan

/** The part of a plan's time that is on show. It is kept as times, so it outlasts a change of plan or of folding. */
export class Zoom {
  /** @type {Span | null} */
  span = null;
  /** Until the planner zooms, the chart shows the span that the plan opens on. After that, null is the whole plan. */
  isChosen = false;
  isFolded = true;

  /** @param {PlanData} plan */
  shown(plan) {
    return this.span ?? (this.isChosen ? plan.span : plan.opening);
  }

  /** @param {PlanData} plan */
  knots(plan) {
    return this.isFolded ? plan.folds : [];
  }

  /**
   * Show a span, moved to lie within the plan.
   * @type {(plan: PlanData, span: Span) => void}
   */
  set(plan, span) {
    const [from, to] = span.map((time) => placeOf(this.knots(plan), time));
    this.setPlaces(plan, from, to - from);
  }

  /** @type {(plan: PlanData, from: number, width: number) => void} */
  setPlaces(plan, from, width) {
    const knots = this.knots(plan);
    const [first, last] = plan.span.map((time) => placeOf(knots, time));
    const kept = Math.max(width, DEEPEST * (last - first));
    const start = clamp(from, first, last - kept);
    this.isChosen = true;
    this.span = kept < last - first ? [valueAt(knots, start), valueAt(knots, start + kept)] : null;
  }

  /**
   * Move by a share of the width, and then zoom about a share of it. A factor under 1 zooms in.
   * @type {(plan: PlanData, change: { by?: number, factor?: number, about?: number }) => void}
   */
  change(plan, { by = 0, factor = 1, about = 0.5 }) {
    const [from, to] = this.shown(plan).map((time) => placeOf(this.knots(plan), time));
    this.setPlaces(plan, from + (to - from) * (by + about * (1 - factor)), (to - from) * factor);
  }

  /**
   * Show so many days, from the one in which work goes on at a time.
   * @type {(plan: PlanData, time: number, count: number) => void}
   */
  showDays(plan, time, count) {
    if (!plan.clock) return;
    const open = valueAt(this.knots(plan), placeOf(this.knots(plan), time));
    const [midnight] = plan.clock.days[dayOf(plan.clock, open)];
    this.set(plan, [Math.max(midnight, plan.span[0]), Math.min(midnight + 24 * count * plan.clock.hour, plan.span[1])]);
  }

  /**
   * Bring a span into view, unless it is there.
   * @type {(plan: PlanData, span: Span) => void}
   */
  reveal(plan, [start, end]) {
    const shown = this.shown(plan);
    if (end > shown[0] && start < shown[1]) return;
    const [from, to, wanted] = [...shown, start].map((time) => placeOf(this.knots(plan), time));
    this.setPlaces(plan, wanted - 0.1 * (to - from), to - from);
  }
}
