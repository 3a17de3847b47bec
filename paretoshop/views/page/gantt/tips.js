/** @import { Fact, Note, PlanData } from "../types.js" */
/** @import { Tip } from "../tooltip.js" */
import { timeText } from "./axis.js";

/** @type {(plan: PlanData, start: number, end: number) => Fact[]} */
const fromTo = (plan, start, end) => [
  ["From", timeText(plan, start)],
  ["To", timeText(plan, end)],
];

/** @type {(plan: PlanData, bar: number) => Tip} */
export function barTip(plan, bar) {
  const { bars, words } = plan;
  const order = plan.orders[bars.order[bar]];
  return {
    title: order.name,
    subtitle: `${words[bars.title[bar]]} on ${plan.machines[bars.machine[bar]].name}`,
    facts: [
      ...fromTo(plan, bars.start[bar], bars.end[bar]),
      ["Work", words[bars.work[bar]]],
      ...(bars.facts[bar] ?? []),
      ...order.facts,
    ],
    verdict: order.verdict,
    tone: order.late ? "bad" : "good",
  };
}

/** @type {(plan: PlanData, note: Note) => Tip} */
export const noteTip = (plan, [start, end, title]) => ({ title, facts: fromTo(plan, start, end) });
