const byId = (id) => document.getElementById(id);
const PLOT_CONFIG = { responsive: true, displayModeBar: false };
const PLOT_FONT = { family: "system-ui, sans-serif", color: "#1c2733" };
const [BLUE, ORANGE, GREEN, INK, MUTED] = ["#0072b2", "#d55e00", "#009e73", "#1c2733", "#8794a1"];
const LEGEND = { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 11 } };
const TOLERANCE = 1e-9;

// The result on show, its rows, and what the reader has picked in it.
let data, ROWS;
const state = { selected: 0, recommended: 0, pinned: null, followed: null };
const column = (axis) => data.points.map((point) => point[axis]);

function plot(target, traces, layout) {
  const margin = { t: 10, r: 10, b: 45, l: 50 };
  return Plotly.react(target, traces, { font: PLOT_FONT, margin, hovermode: "closest", ...layout }, PLOT_CONFIG);
}

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function fillRows(table, header, rows) {
  table.replaceChildren();
  const titles = table.createTHead().insertRow();
  for (const textContent of header) element(titles, "th", { textContent });
  const body = table.createTBody();
  for (const cells of rows) {
    const line = body.insertRow();
    for (const textContent of cells) element(line, "td", { textContent });
  }
}

// Plotly reads tags and entities in any text it is given.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function namedRows(names) {
  const longest = innerWidth < 800 ? 12 : 28;
  return {
    tickvals: names.map((_, index) => index),
    ticktext: names.map((name) => asText(name.length > longest ? `${name.slice(0, longest / 2)}…${name.slice(2 - longest / 2)}` : name) + " "),
    range: [names.length - 0.5, -0.5],
    automargin: true,
    fixedrange: true,
    zeroline: false,
    showgrid: false,
  };
}

const jobOf = (schedule, i) => data.steps[schedule.step[i]][0];

// Each job's lateness in a schedule, or null where it has no due date.
function latenesses(row) {
  return data.jobs.map((job, index) => (job.due === null ? null : data.schedules[row].completions[index] - job.due));
}

function lateJobs(row) {
  const late = latenesses(row);
  return late.flatMap((by, job) => (by > TOLERANCE ? [job] : [])).sort((a, b) => late[b] - late[a]);
}

const hasDueDates = () => data.jobs.some((job) => job.due !== null);
const bestOnTime = () => (hasDueDates() ? ROWS.find((row) => !lateJobs(row).length) : undefined);
