/** @import { Order, WhyData } from "../types.js" */
import { h } from "../dom.js";
import { factList } from "../tooltip.js";

/**
 * The contents of the panel beside the chart.
 * @param {Order} order
 * @param {WhyData | string} why  or what to say in its place
 */
export function whyPanel(order, why) {
  const verdict = h("p", { className: `ps-verdict ps-${order.late ? "bad" : "good"}` }, order.verdict);
  const [head, facts] = [order.verdict && verdict, factList(order.facts)];
  if (typeof why === "string") return [head, facts, h("p", { className: "ps-hint" }, why)];
  const times = why.times.map(({ name, share, text, detail }) =>
    h(
      "li",
      {},
      h("span", {}, name),
      h("span", { className: "ps-meter", style: `--share: ${share}` }),
      h("span", {}, text),
      detail && h("small", {}, detail),
    ),
  );
  const links = why.chain.map(({ title, text }) => h("li", {}, title, h("small", {}, text)));
  return [
    head,
    ...why.sentences.map((sentence) => h("p", {}, sentence)),
    times.length > 0 && h("h4", {}, "Where its time goes"),
    h("ul", { className: "ps-shares" }, ...times),
    links.length > 0 && h("h4", {}, "The chain that decides its end"),
    why.earlier && h("p", { className: "ps-hint" }, why.earlier),
    h("ol", { className: "ps-chain" }, ...links),
    h("h4", {}, "The order"),
    facts,
  ];
}
