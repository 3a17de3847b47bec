const MOST_BARS = 1500; // beyond this, bars are drawn as thick lines: a few paths instead of an element each

function hoverText(schedule, i) {
  const [index, step] = data.steps[schedule.step[i]];
  const job = data.jobs[index];
  return [
    `<b>${asText(job.name)}</b>, step ${asText(step)}`,
    asText(data.machines[schedule.machine[i]]),
    `${moment(schedule.start[i])} to ${moment(schedule.end[i])}` + (job.due === null ? "" : `; due ${dueText(job.due)}`),
    ...job.info.map((pair) => asText(pair.join(": "))),
  ].join("<br>");
}

// Each is a row, two places, and the times that they stand for.
function spans(name, rows, color, width) {
  return {
    type: "bar",
    orientation: "h",
    name,
    y: rows.map(([row]) => row),
    base: rows.map(([, from]) => from),
    x: rows.map(([, from, to]) => to - from),
    width,
    marker: { color, line: { width: 0 } },
    hovertext: rows.map(([, , , start, end]) => `${name}, ${moment(start)} to ${moment(end)}`),
    hoverinfo: name === "Closed" ? "skip" : "text",
    showlegend: rows.length > 0,
  };
}

// An operation that pauses has a bar for each piece, and its name on the longest, if it fits there.
function bars(schedule, items, scale) {
  const pieces = items.flatMap((item) => item.places.map(([from, to]) => ({ ...item, from, length: to - from })));
  const text = ({ names, places, length }) => {
    const isLongest = places.every(([from, to]) => to - from <= length);
    return isLongest ? asText(names.find((name) => 6.2 * name.length + 4 < length * scale) ?? names.at(-1)) : "";
  };
  const edge = (piece) => (piece.critical ? [INK, 1.8] : piece.late ? [ORANGE, 1.2] : ["white", 0.7]);
  return {
    type: "bar",
    orientation: "h",
    y: pieces.map((piece) => piece.row),
    base: pieces.map((piece) => piece.from),
    x: pieces.map((piece) => piece.length),
    customdata: pieces.map((piece) => piece.job),
    width: 0.72,
    showlegend: false,
    text: pieces.map(text),
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { size: 10, color: INK },
    hovertext: pieces.map((piece) => hoverText(schedule, piece.i)),
    hoverinfo: "text",
    marker: {
      color: pieces.map((piece) => piece.colour),
      line: { color: pieces.map((piece) => edge(piece)[0]), width: pieces.map((piece) => edge(piece)[1]) },
      pattern: { shape: pieces.map((piece) => (piece.late ? "/" : "")), fillmode: "overlay", fgcolor: ORANGE, fgopacity: 0.7, solidity: 0.2 },
    },
  };
}

// In place of hatching and outlines, late jobs are thinner and the critical path has a dark line through it.
function thickLines(schedule, items) {
  const traces = new Map();
  const add = (item, color, width) => {
    const blank = { x: [], y: [], hovertext: [], customdata: [], mode: "lines", hoverinfo: "text", showlegend: false };
    if (!traces.has(color + width)) traces.set(color + width, { ...blank, line: { color, width, simplify: false } });
    const [trace, text] = [traces.get(color + width), hoverText(schedule, item.i)];
    for (const [from, to] of item.places) {
      trace.x.push(from, to, null);
      trace.y.push(item.row, item.row, null);
      trace.hovertext.push(text, text, "");
      trace.customdata.push(item.job, item.job, null);
    }
  };
  for (const item of items) add(item, item.colour, item.late ? 9 : 16);
  for (const item of items.filter((each) => each.critical)) add(item, INK, 3);
  return [...traces.values()];
}

function marks(name, points, symbol, color) {
  return {
    name,
    mode: "markers",
    x: points.map(([time]) => place(time)),
    y: points.map(([, row]) => row),
    hovertext: points.map(([, , text]) => asText(text)),
    hoverinfo: "text",
    marker: { symbol, color, size: 9, line: { color: "white", width: 1 } },
    cliponaxis: false,
    showlegend: points.length > 0,
  };
}

// By machine, only late jobs and the one that is followed show their due dates: in the row of their last step.
function dueMarks(schedule, items, byJob, finish) {
  const lasts = new Map([...items].sort((a, b) => schedule.end[a.i] - schedule.end[b.i]).map((item) => [item.job, item]));
  const shown = [...lasts.values()].filter(({ job, late }) => data.jobs[job].due !== null && (byJob || late || job === state.followed));
  const points = shown.map(({ job, row }) => [data.jobs[job].due, byJob ? row : row - 0.4, `${data.jobs[job].name} is due ${dueText(data.jobs[job].due)}`]);
  return marks("Due", points.filter(([due]) => due >= 0 && due <= finish), "diamond", ORANGE);
}

function changeMarks(schedule, items) {
  const text = (machine, start) => (machine === undefined ? "New" : `It was on ${machine} at ${moment(start)}`);
  return marks("Changed", schedule.changed.map(([i, ...was]) => [schedule.start[i], items[i].row - 0.4, text(...was)]), "triangle-down", INK);
}

function ganttItems(schedule, byJob) {
  const late = new Set(lateJobs(state.selected));
  const critical = new Set(state.followed === null ? schedule.critical : new Waiting(schedule).chain(state.followed).map(([i]) => i));
  return schedule.step.map((_, i) => {
    const [job, machine] = [jobOf(schedule, i), schedule.machine[i]];
    const faded = state.followed !== null && state.followed !== job;
    return {
      i,
      job,
      row: byJob ? job : machine,
      places: placesOf(machine, schedule.start[i], schedule.end[i]),
      names: byJob ? [data.machines[machine]] : [data.jobs[job].name, data.jobs[job].short],
      colour: faded ? "#dde3e9" : data.colours[job % data.colours.length],
      late: late.has(job) && !faded,
      critical: critical.has(i),
    };
  });
}

function timeAxis(finish) {
  const ticks = data.ticks[byId("fold").checked ? "folded" : "plain"];
  return {
    title: { text: data.clock ? "" : data.unit ? `Time (${data.unit})` : "Time" },
    range: [0, place(finish) * 1.01],
    showgrid: true,
    gridcolor: ticks ? "#b8c2cc" : undefined,
    zeroline: false,
    ...(ticks && { tickvals: ticks.map(([at]) => at), ticktext: ticks.map(([, text]) => text), ticklabelposition: "outside right" }),
  };
}

function drawGantt() {
  const [schedule, byJob] = [data.schedules[state.selected], byId("rows").selectedIndex === 1];
  const [items, finish] = [ganttItems(schedule, byJob), schedule.completions.reduce((a, b) => Math.max(a, b), 0)];
  const names = byJob ? data.jobs.map((job) => [job.name, ...job.info.filter(([title]) => title === "product").map(([, text]) => text)].join(" ")) : data.machines;
  const setups = schedule.setups.flatMap(([i, ...span]) => placesOf(schedule.machine[i], ...span).map((piece) => [schedule.machine[i], ...piece, ...span]));
  const closed = data.downtime.map(([machine, ...span]) => [machine, ...span.map(place), ...span]).filter(([, from, to]) => to > from);
  const traces = [
    ...(items.length > MOST_BARS ? thickLines(schedule, items) : [bars(schedule, items, (byId("gantt").clientWidth - 120) / place(finish))]),
    spans("Setup", byJob ? [] : setups, INK, 0.3),
    spans("Closed", byJob ? [] : closed, "rgba(135, 148, 161, 0.16)", 1),
    dueMarks(schedule, items, byJob, finish),
    changeMarks(schedule, items),
  ];
  const now = { type: "line", x0: place(data.now), x1: place(data.now), yref: "paper", y0: 0, y1: 1, line: { color: INK, dash: "dash", width: 1.5 } };
  const scrolls = names.length > 25; // the dates then stand above, where they are seen first
  return plot("gantt", traces, {
    height: 80 + (scrolls ? 20 : 34) * names.length,
    barmode: "overlay",
    showlegend: true,
    legend: scrolls ? { ...LEGEND, yref: "container", yanchor: "top", bgcolor: "rgba(0, 0, 0, 0)" } : LEGEND,
    uniformtext: { mode: "hide", minsize: 9 },
    shapes: data.now === null ? [] : [{ ...now, name: "Now", showlegend: true }],
    xaxis: { ...timeAxis(finish), side: scrolls ? "top" : "bottom" },
    yaxis: namedRows(names),
  });
}
