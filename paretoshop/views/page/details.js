const MOST_NAMED = 40;

function drawRanking(target, names, values, colour, title) {
  const order = names.map((_, i) => i).filter((i) => values[i] !== null).sort((a, b) => values[b] - values[a]);
  const shown = order.slice(0, MOST_NAMED);
  const x = shown.map((i) => values[i]);
  const trace = { type: "bar", orientation: "h", x, y: shown.map((_, row) => row), marker: { color: x.map(colour) }, hoverinfo: "x" };
  const text = title + (shown.length < order.length ? ` (the highest ${shown.length} of ${order.length})` : "");
  return plot(target, [trace], {
    height: 70 + 18 * shown.length,
    margin: { t: 50, r: 15, b: 10, l: 50 },
    xaxis: { title: { text, font: { size: 12 } }, side: "top" },
    yaxis: namedRows(shown.map((i) => names[i])),
  });
}

function drawDetails() {
  const names = data.jobs.map((job) => job.name);
  return Promise.all([
    drawRanking("lateness", names, latenesses(state.selected), (late) => (late > 0 ? ORANGE : BLUE), "Early (−) or late (+)"),
    drawRanking("use", data.machines, data.schedules[state.selected].use, () => BLUE, "% of working time"),
  ]);
}

function drawConvergence() {
  const [x, y] = [0, 1].map((index) => data.convergence.map((entry) => entry[index]));
  const text = data.objectives.length > 1 ? "Share of final hypervolume" : label(data.objectives[0]);
  return plot("convergence", [{ x, y, line: { shape: "hv", color: BLUE } }], {
    height: 240,
    xaxis: { title: { text: "Seconds" }, rangemode: "tozero" },
    yaxis: { title: { text, font: { size: 12 } }, automargin: true },
  });
}

function changes(from, to) {
  const list = (sign) =>
    to.flatMap((value, axis) => (sign * (value - from[axis]) > 0 ? [`${amount(axis, Math.abs(value - from[axis]))} in ${words(axis)}`] : []));
  const parts = [["gains", list(-1)], ["costs", list(1)]].filter(([, items]) => items.length);
  return parts.map(([verb, items]) => `${verb} ${items.join(", ")}`).join(", and ") || "scores the same";
}

// The best rule is the one nearest the ideal, on the front's own scale.
function describeGain() {
  const [best] = Object.entries(data.rules).sort(([, a], [, b]) => distanceToIdeal(a) - distanceToIdeal(b));
  return best ? `Against the best dispatching rule, ${best[0].toUpperCase()}, it ${changes(best[1], data.points[state.recommended])}.` : "";
}

function describeComparison() {
  if (state.pinned === state.selected) return `Schedule ${state.pinned} is pinned. Select another to compare.`;
  const [before, after] = [latenesses(state.pinned), latenesses(state.selected)];
  const jobs = (a, b) => data.jobs.filter((_, i) => a[i] > 0 && b[i] <= 0).map((job) => job.name).join(", ") || "none";
  const change = changes(data.points[state.pinned], data.points[state.selected]);
  return `Against pinned schedule ${state.pinned}, this one ${change}. Now late: ${jobs(after, before)}. Now on time: ${jobs(before, after)}.`;
}
