// The recommendation without Python. Python has scored every option for every threshold that the panel offers, goal by
// goal; only the weights are applied here. A browser test holds the outcome to that of `select`.
/** @import { Verdict, Wish, Wishes } from "../types.js" */

/**
 * Lists have an entry for each option. Keys are places in `stops`, with -1 for a threshold that is not set.
 * @typedef {object} GoalTable
 * @property {string} key
 * @property {number[]} stops
 * @property {Record<string, number[]>} shortfalls  of satisfaction, by where it begins to fall and where it has run out
 * @property {Record<string, number[]>} excess  over a limit
 * @property {Record<string, number[]>} misses  of an aim
 * @property {number[]} scaled  from 0 at the best value to 1 at the worst
 * @property {string} head  of its table in the preferences' file
 * @property {Record<string, Record<string, string>>} lines  of that table, by threshold
 * @typedef {{ goals: GoalTable[], dominated: boolean[], balance: number[], augmentation: number, noWeight: string }} Tables
 */

/** @type {(values: number[]) => number} */
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** @type {(tables: Tables, wishes: Wishes) => Verdict} */
export function lookUpVerdict(tables, wishes) {
  const goals = tables.goals.map((table) => lookUp(table, wishes[table.key]));
  const total = sum(goals.map(({ weight }) => weight));
  if (!total) throw new Error(tables.noWeight);
  const ranks = tables.balance.map((balance, row) => {
    const shortfall = sum(goals.map((goal) => goal.weight * goal.shortfalls[row])) / total;
    const cost = goals.some((goal) => goal.misses) ? worstMiss(goals, row, tables.augmentation) : shortfall;
    const excess = sum(goals.map((goal) => goal.excess?.[row] ?? 0));
    return [excess, Number(tables.dominated[row]), Math.round(cost * 1e12), balance, row];
  });
  const vetoed = [...ranks.keys()].filter((row) => ranks[row][0] > 0);
  const [first] = ranks.sort((a, b) => a.map((key, index) => key - b[index]).find(Boolean) ?? 0);
  return { row: first[4], vetoed, file: goals.map(({ text }) => text).join("\n") };
}

/**
 * @param {GoalTable} table
 * @param {Wish} wish
 */
function lookUp({ stops, shortfalls, excess, misses, scaled, head, lines }, wish) {
  const place = (/** @type {number | null} */ value) => (value === null ? -1 : stops.indexOf(value));
  const { weight, enough, poor, limit, aim } = wish;
  const stated = Object.entries({ enough, poor, limit, aim }).map(([name, value]) => lines[name]?.[place(value)] ?? "");
  return {
    weight,
    scaled,
    shortfalls: shortfalls[`${place(enough)} ${place(poor ?? limit)}`],
    excess: excess[place(limit)],
    misses: weight ? misses[place(aim)] : undefined,
    text: `${head}weight = ${weight}\n${stated.join("")}`,
  };
}

/** @type {(goals: ReturnType<typeof lookUp>[], row: number, augmentation: number) => number} */
function worstMiss(goals, row, augmentation) {
  const [aimed, free] = [goals.filter(({ misses }) => misses), goals.filter(({ misses }) => !misses)];
  const mean = sum(aimed.map(({ weight }) => weight)) / aimed.length;
  const weighted = aimed.map(({ misses = [], weight }) => misses[row] * (weight / mean) ** Math.sign(misses[row]));
  const rest = sum((free.length ? free : goals).map(({ scaled }) => scaled[row]));
  return Math.max(...weighted, free.length ? 0 : -Infinity) + augmentation * rest;
}
