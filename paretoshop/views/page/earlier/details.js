const MOST_NAMED = 40;

function drawRanking(target, names, values, colour, title, text) {
  const order = names.map((_, i) => i).filter((i) => values[i] !== null).sort((a, b) => values[b] - values[a]);
  const shown = order.slice(0, MOST_NAMED);
  const x = shown.map((i) => values[i]);
  const trace = { type: "bar", orientation: "h", x, y: shown.map((_, row) => row), marker: { color: x.map(colour) }, hovertext: x.map(text ?? number), hoverinfo: "text" };
  const heading = title + (shown.length < order.length ? ` (the highest ${shown.length} of ${order.length})` : "");
  return plot(target, [trace], {
    height: 70 + 18 * shown.length,
    margin: { t: 50, r: 15, b: 10, l: 50 },
    xaxis: { title: { text: heading, font: { size: 12 } }, side: "top", ...(text && roundTicks([0, ...x], text)) },
    yaxis: namedRows(shown.map((i) => names[i])),
  });
}

function drawDetails() {
  const names = data.jobs.map((job) => job.name);
  return Promise.all([
    drawRanking("lateness", names, latenesses(state.selected), (late) => (late > 0 ? ORANGE : BLUE), "Early (−) or late (+)", (value) => lengthText(value)),
    drawRanking("use", data.machines, data.schedules[state.selected].use, () => BLUE, "Work and setups, as % of the time that it is open"),
  ]);
}

function showFindings() {
  const [schedule, late] = [data.schedules[state.selected], lateJobs(state.selected)];
  const names = late.map((job, turn) => (turn < 5 ? `${data.jobs[job].name} by ${lateText(schedule, job)}` : ""));
  const lateness = late.length ? `${counted(late.length, "order")} late: ${listed(names, 5)}. ` : hasDueDates() ? "No order is late. " : "";
  const full = [...schedule.use.keys()].sort((a, b) => schedule.use[b] - schedule.use[a]).slice(0, 3);
  const loads = full.map((machine) => `${data.machines[machine]} ${Math.round(schedule.use[machine])}%`).join(", ");
  byId("findings").textContent = `${lateness}Bottlenecks: ${loads}.`;
  const rows = schedule.changed.map(([i, machine, start]) => {
    const [job, step] = data.steps[schedule.step[i]];
    const now = data.machines[schedule.machine[i]];
    return [machine ?? now, data.jobs[job].name, step, machine === undefined ? "new" : moment(start), now, moment(schedule.start[i])];
  });
  rows.sort(([a], [b]) => a.localeCompare(b));
  fillRows(byId("changes"), rows.length ? ["Machine", "Job", "Step", "Was to start", "Now on", "Starts"] : ["Every operation keeps its machine and its turn."], rows);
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
    to.flatMap((value, axis) => (sign * (value - from[axis]) > 0 ? [`${difference(axis, Math.abs(value - from[axis]))} in ${words(axis)}`] : []));
  const parts = [["gains", list(-1)], ["costs", list(1)]].filter(([, items]) => items.length);
  return parts.map(([verb, items]) => `${verb} ${items.join(", ")}`).join(", and ") || "scores the same";
}

// The best rule is the one nearest the ideal, on the front's own scale.
function describeGain() {
  const [best] = Object.entries(data.rules).sort(([, a], [, b]) => distanceToIdeal(a) - distanceToIdeal(b));
  return best && data.now === null ? `Against the best dispatching rule, ${best[0].toUpperCase()}, it ${changes(best[1], data.points[state.recommended])}.` : "";
}

function describeComparison() {
  if (state.pinned === state.selected) return `Schedule ${state.pinned} is pinned. Select another to compare.`;
  const [before, after] = [latenesses(state.pinned), latenesses(state.selected)];
  const jobs = (a, b) => data.jobs.filter((_, i) => a[i] > 0 && b[i] <= 0).map((job) => job.name).join(", ") || "none";
  const change = changes(data.points[state.pinned], data.points[state.selected]);
  return `Against pinned schedule ${state.pinned}, this one ${change}. Now late: ${jobs(after, before)}. Now on time: ${jobs(before, after)}.`;
}
