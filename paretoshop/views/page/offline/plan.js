// plan.html: one plan that opens from disk.
import { h } from "../dom.js";
import { mountGantt } from "../gantt.js";
import { detailCards } from "../result/details.js";
import { storedAnswers } from "./store.js";

const [chart, below, script] = [".ps-chart", ".ps-below", "#answers"].map(
  (selector) => /** @type {HTMLElement} */ (document.querySelector(selector)),
);
const ask = storedAnswers(script);
const gantt = mountGantt(chart, { why: (job) => ask({ kind: "why", row: 0, job }) });
await gantt.show(await ask({ kind: "plan", row: 0 }));
const cards = detailCards(await ask({ kind: "details", row: 0 }), (job) => {
  chart.scrollIntoView({ block: "nearest" });
  gantt.follow(job);
});
below.append(h("div", { className: "ps-slot" }, ...cards));
document.body.dataset.ready = "yes";
