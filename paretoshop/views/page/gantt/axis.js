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
  const seconds = Math.round(((time - clock.days[dayOf(clock, time)][0]) * 3600) / clock.hour);
  const minutes = Math.floor(seconds / 60);
  return [Math.floor(minutes / 60) % 24, minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** @param {number} value */
const numberText = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

/** @type {(plan: PlanData, time: number) => string} */
export function timeText({ clock }, time) {
  return clock ? `${clock.days[dayOf(clock, time)][2]} ${hourText(clock, time)}` : numberText(time);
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
    return ticksEvery(
      scale,
      { from: scale.pixels[0], to: scale.pixels[1], zero: 0, step, width: NUMBER_WIDTH },
      (time) => numberText(Math.round((1000 * time) / power) * (power / 1000)),
    );
  }
  const step = MINUTE_STEPS.map((minutes) => (minutes * clock.hour) / 60).find((s) => s * scale.density >= HOUR_WIDTH);
  if (!step) return [];
  return dayBands(clock, scale).flatMap(({ x, end }) => {
    const day = { from: x, to: end - 0.8 * HOUR_WIDTH, zero: clock.days[0][0], step, width: HOUR_WIDTH };
    return ticksEvery(scale, day, (time) => hourText(clock, time));
  });
}

/**
 * A tick that falls in a fold stands for the fold's end.
 * @param {Scale} scale
 * @param {{ from: number, to: number, zero: number, step: number, width: number }} spacing  `zero` and `step` are times
 * @param {(time: number) => string} text
 */
function ticksEvery(scale, { from, to, zero, step, width }, text) {
  const ticks = [];
  for (let free = from - 0.01; ; ) {
    const x = scale.pixel(zero + Math.ceil((scale.value(free) - zero) / step) * step);
    if (!(x <= to)) return ticks;
    ticks.push({ x, text: text(scale.value(x + 1e-7)) });
    free = Math.max(free, x) + 0.8 * width;
  }
}
