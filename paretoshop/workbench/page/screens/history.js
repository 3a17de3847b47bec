// The plans that have been in force: compare any two, or go back to one.
/** @import { Comparison, Plan, Screen, Shop, StoredPlan } from "../types.js" */
import { fill, h, offer } from "../../../views/page/dom.js";
import { mountGantt } from "../../../views/page/gantt.js";
import { openForm } from "../parts/dialog.js";
import { guarded, notify } from "../parts/notices.js";
import { comparisonColumns, downloadsButton } from "../parts/plans.js";
import { badge, button, card, empty, header, hint, redraw, title } from "../parts/widgets.js";
import { get } from "../server.js";
import { changePlan } from "../watch.js";

/** @typedef {Plan & { events: string[] }} Listed */
const EVENTS_SHOWN = 3;

/**
 * @param {Shop} shop
 * @param {Plan} plan
 */
function askRestore(shop, { number }) {
  const submit = async () => {
    const { plan } = await changePlan(`shops/${shop.id}/plans/${number}/restore`, { replaces: shop.plan?.number });
    notify(`Plan ${number} is in force again, as plan ${plan?.number}.`);
  };
  const help = `It takes the place of plan ${shop.plan?.number}, under a new number. What has happened since stays on record.`;
  openForm({ heading: `Go back to plan ${number}?`, help, verb: "Go back", submit });
}

/**
 * @param {Shop} shop
 * @returns {Promise<Screen>}
 */
export async function historyScreen(shop) {
  /** @type {Listed[]} */
  let plans = [];
  const list = h("ol", { className: "lines roomy" });
  const differences = h("div", { className: "stack" });
  const before = h("select", { "aria-label": "Earlier plan", onchange: guarded(compare) });
  const after = h("select", { "aria-label": "Later plan", onchange: guarded(compare) });
  const comparison = card("Compare", [before, "with", after], differences);
  const chartTitle = h("h2");
  const chart = h("div", { className: "chart" });
  const chartCard = h("section", { className: "card" }, chartTitle, chart);
  const gantt = mountGantt(chart, {});

  /** @param {number} number */
  function look(number) {
    [before.value, after.value] = [`${Math.max(1, number - 1)}`, `${number}`];
    return compare();
  }

  /** @param {Listed} plan */
  function line(plan) {
    const { number, events } = plan;
    const more = events.length > EVENTS_SHOWN && hint(`and ${events.length - EVENTS_SHOWN} more`);
    return h(
      "li",
      { ariaCurrent: `${number}` === after.value ? "true" : null },
      h(
        "div",
        { className: "grow" },
        button(`${plan.title} · ${plan.name}`, () => look(number), { look: "link" }),
        h("p", { className: plan.tone }, plan.text),
        ...events.slice(0, EVENTS_SHOWN).map((text) => hint(text)),
        more,
      ),
      hint(`Adopted ${plan.adopted}`),
      h(
        "span",
        { className: "state" },
        plan.in_force
          ? badge("In force", "good")
          : button("Go back to it", () => askRestore(shop, plan), {
              look: "small",
              label: `Go back to plan ${number}`,
            }),
      ),
      downloadsButton(shop, plan, "small"),
    );
  }

  async function compare() {
    const pair = { before: before.value, after: after.value };
    /** @type {[StoredPlan, Comparison | false]} */
    const [plan, found] = await Promise.all([
      get(`shops/${shop.id}/plans/${pair.after}`),
      pair.before !== pair.after && get(`shops/${shop.id}/compare`, pair),
    ]);
    if (pair.before !== before.value || pair.after !== after.value) return;
    redraw(list, ...plans.map(line));
    if (found)
      fill(differences, h("div", {}, ...found.sentences.map((text) => h("p", {}, text))), comparisonColumns(found));
    else fill(differences, hint("Choose two different plans."));
    chartTitle.textContent = `${plan.title}, as it was adopted`;
    gantt.show(plan.chart);
  }

  /** @param {Shop} changed */
  async function refresh(changed) {
    const count = plans.length;
    ({ plans } = await get(`shops/${changed.id}/plans`));
    shop = changed;
    [comparison.hidden, chartCard.hidden] = [plans.length < 2, !plans.length];
    if (!plans.length) return fill(list, empty("Each plan that you adopt is kept here."));
    for (const select of [before, after]) {
      offer(
        select,
        plans.map((plan) => [`${plan.number}`, plan.title]),
      );
    }
    await (plans.length === count ? compare() : look(plans[0].number));
  }

  await refresh(shop);
  const element = h(
    "div",
    { className: "stack history" },
    header([title("History"), hint("A plan never changes once it is adopted.")]),
    h("section", { className: "card", "aria-label": "Plans" }, list),
    comparison,
    chartCard,
  );
  return { element, refresh, destroy: () => gantt.destroy() };
}
