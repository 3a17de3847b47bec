// Paul Tol's light scheme, which is safe for colour-blind readers and carries dark text.
const JOB_COLOURS = ["#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#aaaa00", "#dddddd"];
const MOST_LABELLED_BARS = 600;
const LONGEST_TICK = 24;

function lateJobs(schedule) {
  const late = new Set();
  schedule.job.forEach((job, i) => {
    if (data.jobs[job].due !== null && schedule.end[i] > data.jobs[job].due) late.add(job);
  });
  return late;
}

function hoverText(schedule, i) {
  const job = data.jobs[schedule.job[i]];
  return [
    `<b>${asText(job.name)}</b>, step ${asText(schedule.step[i])}`,
    asText(data.machines[schedule.machine[i]]),
    `${moment(schedule.start[i])} to ${moment(schedule.end[i])}` + (job.due === null ? "" : `; due ${moment(job.due)}`),
  ].join("<br>");
}

function spans(name, rows, marker, width) {
  return {
    type: "bar",
    orientation: "h",
    name,
    y: rows.map(([machine]) => machine),
    base: rows.map(([, start]) => position(start)),
    x: rows.map(([, start, end]) => length(end - start)),
    width,
    marker,
    hovertext: rows.map(([, start, end]) => `${name}, ${moment(start)} to ${moment(end)}`),
    hoverinfo: "text",
    showlegend: rows.length > 0,
  };
}

function drawGantt(row) {
  const schedule = data.schedules[row];
  const late = lateJobs(schedule);
  const bars = {
    type: "bar",
    orientation: "h",
    y: schedule.machine,
    base: schedule.start.map(position),
    x: schedule.end.map((end, i) => length(end - schedule.start[i])),
    width: 0.75,
    showlegend: false,
    text: schedule.job.length > MOST_LABELLED_BARS ? [] : schedule.job.map((job) => asText(data.jobs[job].name)),
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { size: 10, color: "#1c2733" },
    hovertext: schedule.job.map((_, i) => hoverText(schedule, i)),
    hoverinfo: "text",
    marker: {
      color: schedule.job.map((job) => JOB_COLOURS[job % JOB_COLOURS.length]),
      line: { color: "white", width: 0.7 },
      pattern: { shape: schedule.job.map((job) => (late.has(job) ? "/" : "")), fillmode: "overlay", fgcolor: "#1c2733", fgopacity: 0.3 },
    },
  };
  const finish = schedule.end.reduce((a, b) => Math.max(a, b), 0);
  const stops = data.downtime.filter(([, start]) => start < finish).map(([m, a, b]) => [m, a, Math.min(b, finish)]);
  const setups = spans("Setup", schedule.setups, { color: "#1c2733" }, 0.4);
  const downtime = spans("Downtime", stops, { color: "#e4e8ec", opacity: 0.9 }, 1);
  const tick = (name) => asText(name.length > LONGEST_TICK ? name.slice(0, LONGEST_TICK - 1) + "…" : name);
  const layout = {
    height: 70 + 30 * data.machines.length,
    font: PLOT_FONT,
    margin: { t: 10, r: 10, b: 45, l: 40 },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    barmode: "overlay",
    hovermode: "closest",
    uniformtext: { mode: "hide", minsize: 9 },
    xaxis: {
      type: data.clock ? "date" : "linear",
      title: { text: data.clock ? "" : data.unit ? `Time (${data.unit})` : "Time" },
      range: [position(0), position(finish * 1.01)],
      showgrid: true,
    },
    yaxis: {
      tickvals: data.machines.map((_, index) => index),
      ticktext: data.machines.map(tick),
      range: [data.machines.length - 0.5, -0.5],
      ticksuffix: " ",
      automargin: true,
      fixedrange: true,
      zeroline: false,
    },
  };
  return Plotly.react("gantt", [bars, setups, downtime], layout, PLOT_CONFIG);
}
