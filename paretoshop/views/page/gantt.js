const MOST_BARS = 1500; // beyond this, bars are drawn as thick lines: a few paths instead of an element each

function hoverText(schedule, i) {
  const [index, step] = data.steps[schedule.step[i]];
  const job = data.jobs[index];
  return [
    `<b>${asText(job.name)}</b>, step ${asText(step)}`,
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

function bars(schedule, items) {
  return {
    type: "bar",
    orientation: "h",
    y: items.map((item) => item.row),
    base: schedule.start.map(position),
    x: schedule.end.map((end, i) => length(end - schedule.start[i])),
    customdata: items.map((item) => item.job),
    width: 0.75,
    showlegend: false,
    text: items.map((item) => asText(item.name)),
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { size: 10, color: INK },
    hovertext: items.map((_, i) => hoverText(schedule, i)),
    hoverinfo: "text",
    marker: {
      color: items.map((item) => item.colour),
      line: { color: items.map((item) => (item.critical ? INK : "white")), width: items.map((item) => (item.critical ? 1.8 : 0.7)) },
      pattern: { shape: items.map((item) => (item.late ? "/" : "")), fillmode: "overlay", fgcolor: INK, fgopacity: 0.3, solidity: 0.15 },
    },
  };
}

// In place of hatching and outlines, late jobs are thinner and the critical path has a dark line through it.
function thickLines(schedule, items) {
  const traces = new Map();
  const add = (i, color, width) => {
    const blank = { x: [], y: [], hovertext: [], customdata: [], mode: "lines", hoverinfo: "text", showlegend: false };
    if (!traces.has(color + width)) traces.set(color + width, { ...blank, line: { color, width, simplify: false } });
    const trace = traces.get(color + width);
    const text = hoverText(schedule, i);
    trace.x.push(position(schedule.start[i]), position(schedule.end[i]), null);
    trace.y.push(items[i].row, items[i].row, null);
    trace.hovertext.push(text, text, "");
    trace.customdata.push(items[i].job, items[i].job, null);
  };
  items.forEach((item, i) => add(i, item.colour, item.late ? 9 : 16));
  for (const i of schedule.critical) add(i, INK, 3);
  return [...traces.values()];
}

function dueMarks(items, byJob, finish) {
  const shown = data.jobs.flatMap((job, i) => (job.due !== null && job.due <= finish && (byJob || i === state.followed) ? [i] : []));
  const lastRow = (job) => items.findLast((item) => item.job === job)?.row;
  return {
    name: "Due",
    mode: "markers",
    x: shown.map((job) => position(data.jobs[job].due)),
    y: byJob ? shown : shown.map(lastRow),
    marker: { symbol: "diamond", size: 9, color: ORANGE, line: { color: "white", width: 1 } },
    hoverinfo: "x+name",
  };
}

function drawGantt() {
  const schedule = data.schedules[state.selected];
  const [late, critical, byJob] = [latenesses(state.selected), new Set(schedule.critical), byId("rows").selectedIndex === 1];
  const items = schedule.step.map((step, i) => {
    const job = data.steps[step][0];
    const faded = state.followed !== null && state.followed !== job;
    return {
      job,
      row: byJob ? job : schedule.machine[i],
      name: byJob ? data.machines[schedule.machine[i]] : data.jobs[job].name,
      colour: faded ? "#f1f3f5" : data.colours[job % data.colours.length],
      late: late[job] > 0 && !faded,
      critical: critical.has(i) && !faded,
    };
  });
  const finish = schedule.end.reduce((a, b) => Math.max(a, b), 0);
  const names = byJob ? data.jobs.map((job) => job.name) : data.machines;
  const traces = [
    ...(items.length > MOST_BARS ? thickLines(schedule, items) : [bars(schedule, items)]),
    spans("Setup", byJob ? [] : schedule.setups, { color: INK }, 0.4),
    spans("Downtime", byJob ? [] : data.downtime, { color: "#e4e8ec", opacity: 0.9 }, 1),
    dueMarks(items, byJob, finish),
  ];
  return plot("gantt", traces, {
    height: 80 + (names.length > 25 ? 20 : 30) * names.length,
    barmode: "overlay",
    showlegend: true,
    legend: LEGEND,
    uniformtext: { mode: "hide", minsize: 9 },
    xaxis: {
      type: data.clock ? "date" : "linear",
      title: { text: data.clock ? "" : data.unit ? `Time (${data.unit})` : "Time" },
      range: [position(0), position(finish * 1.01)],
      showgrid: true,
    },
    yaxis: namedRows(names),
  });
}
