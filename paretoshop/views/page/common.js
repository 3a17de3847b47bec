const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PLOT_CONFIG = { responsive: true, displayModeBar: false };
const PLOT_FONT = { family: "system-ui, sans-serif", color: "#1c2733" };

const label = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
const words = (axis) => label(data.objectives[axis]).toLowerCase();
const isTime = (axis) => /makespan|lateness|_time|workload|(total|weighted)_tardiness/.test(data.objectives[axis]);
const amount = (axis, value) => number(value) + (data.unit && isTime(axis) ? ` ${data.unit}` : "");
const describe = (row) => data.points[row].map((value, axis) => `${words(axis)} ${amount(axis, value)}`).join(", ");
const column = (axis) => data.points.map((point) => point[axis]);
const ROWS = data.points.map((_, row) => row);
const [BLUE, ORANGE, INK, MUTED] = ["#0072b2", "#d55e00", "#1c2733", "#8794a1"];
const LEGEND = { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 11 } };
const state = { selected: data.recommended, recommended: data.recommended, pinned: null, followed: null };

function plot(target, traces, layout) {
  const margin = { t: 10, r: 10, b: 45, l: 50 };
  return Plotly.react(target, traces, { font: PLOT_FONT, margin, hovermode: "closest", ...layout }, PLOT_CONFIG);
}

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Plotly reads tags and entities in any text it is given.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Dates are the shop's local ones. They are held as UTC, so that the reader's time zone cannot shift them.
const length = (time) => (data.clock ? time * data.clock.seconds * 1000 : time);
const date = (time) => new Date(Date.parse(data.clock.start.replace(" ", "T") + "Z") + length(time)).toISOString();
const position = (time) => (data.clock ? date(time).slice(0, -1) : time);
const moment = (time) => (data.clock ? date(time).slice(0, 16).replace("T", " ") : number(time));

function namedRows(names) {
  const longest = innerWidth < 800 ? 12 : 24;
  return {
    tickvals: names.map((_, index) => index),
    ticktext: names.map((name) => asText(name.length > longest ? `${name.slice(0, longest - 4)}…${name.slice(-3)}` : name) + " "),
    range: [names.length - 0.5, -0.5],
    automargin: true,
    fixedrange: true,
    zeroline: false,
    showgrid: false,
  };
}

// Each job's lateness in a schedule, or null where it has no due date.
function latenesses(row) {
  const schedule = data.schedules[row];
  const ends = data.jobs.map((job) => job.release);
  schedule.step.forEach((step, i) => (ends[data.steps[step][0]] = Math.max(ends[data.steps[step][0]], schedule.end[i])));
  return data.jobs.map((job, index) => (job.due === null ? null : ends[index] - job.due));
}
