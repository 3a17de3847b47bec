// The marks of the time axis. Python names the days; the hours between them depend on the zoom.
/** @import { Clock, PlanData } from "../types.js" */
/** @import { Scale } from "../scale.js" */
import { countUpTo } from "../scale.js";

const MINUTE_STEPS = [1, 5, 15, 30, 60, 120, 240, 360];
const HOUR_WIDTH = 46; // pixels for a label
const NUMBER_WIDTH = 80;

/** @typedef {{ x: number, text: string }} Tick */

/** @type {(clock: Clock, time: number) => number} */
export const dayOf = (clock, time) => Math.max(0, countUpTo(clock.days, ([start]) => start, time + 1e-9) - 1);

/** @type {(clock: Clock, time: number) => string} */
function hourText(clock, time) {
  const minutes = Math.floor(((time - clock.days[dayOf(clock, time)][0]) * 60) / clock.hour + 1e-3);
  return [Math.floor(minutes / 60) % 24, minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {number} value */
const numberText = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

/** @type {(plan: PlanData, time: number) => string} */
export function timeText({ clock }, time) {
  return clock ? `${clock.days[dayOf(clock, time)][1]} ${hourText(clock, time)}` : numberText(time);
}

/**
 * The days that have any width on the scale.
 * @param {Clock} clock
 * @param {Scale} scale
 */
export function dayBands(clock, scale) {
  const [left, right] = scale.pixels;
  return clock.days
    .slice(dayOf(clock, scale.values[0]), dayOf(clock, scale.values[1]) + 1)
    .map(([start, text]) => ({
      text,
      x: Math.max(left, scale.pixel(start)),
      end: Math.min(right, scale.pixel(start + 24 * clock.hour)),
    }))
    .filter(({ x, end }) => end - x > 0.01);
}

/**
 * Round hours, if there is room for them; or round numbers, in a shop without dates.
 * @param {PlanData} plan
 * @param {Scale} scale
 * @returns {Tick[]}
 */
export function fineTicks({ clock }, scale) {
  if (!clock) {
    const power = 10 ** Math.floor(Math.log10(NUMBER_WIDTH / scale.density));
    const step = power * ([1, 2, 5].find((factor) => factor * power * scale.density >= NUMBER_WIDTH) ?? 10);
    return ticksEvery(scale, 0, step, NUMBER_WIDTH, numberText);
  }
  const step = MINUTE_STEPS.map((minutes) => (minutes * clock.hour) / 60).find((s) => s * scale.density >= HOUR_WIDTH);
  return step ? ticksEvery(scale, clock.days[0][0], step, HOUR_WIDTH, (time) => hourText(clock, time)) : [];
}

/**
 * A tick that falls in a fold stands for the fold's end.
 * @param {Scale} scale
 * @param {number} zero
 * @param {number} step
 * @param {number} width
 * @param {(time: number) => string} text
 */
function ticksEvery(scale, zero, step, width, text) {
  const ticks = [];
  for (let from = scale.pixels[0] - 0.01; ; ) {
    const x = scale.pixel(zero + Math.ceil((scale.value(from) - zero) / step) * step);
    if (!(x <= scale.pixels[1])) return ticks;
    const time = scale.value(x + 1e-7);
    ticks.push({ x, text: text(Math.abs(time) < 1e-6 ? 0 : Number(time.toPrecision(8))) });
    from = Math.max(from, x) + 0.8 * width;
  }
}
