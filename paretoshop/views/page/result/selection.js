/** @import { FrontData } from "../types.js" */

/**
 * Where an option of an earlier front is in a later one: the same values, or else the nearest option that is at least
 * as good in every goal, or else the nearest of all. Null if the goals differ.
 * @type {(before: FrontData, row: number, after: FrontData) => { row: number, notice: string } | null}
 */
export function successor(before, row, after) {
  if (after.goals.some(({ key }, index) => key !== before.goals[index]?.key)) return null;
  const { values } = before.points[row];
  const extents = values.map((_, index) => {
    const column = after.points.map((point) => point.values[index]);
    return Math.max(...column) - Math.min(...column) || 1;
  });
  const candidates = after.points.map((point, place) => ({
    row: place,
    isWorse: point.values.some((value, index) => value > values[index]),
    distance: Math.hypot(...values.map((value, index) => (point.values[index] - value) / extents[index])),
  }));
  const [best] = candidates.sort((a, b) => Number(a.isWorse) - Number(b.isWorse) || a.distance - b.distance);
  const { name } = after.points[best.row];
  if (!best.distance) return { row: best.row, notice: "" };
  const notice = best.isWorse
    ? `The option that you had selected is no longer on offer. ${name} is the nearest to it.`
    : `The search has beaten the option that you had selected. ${name} is as good or better in every goal.`;
  return { row: best.row, notice };
}
