function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

function preferenceTables() {
  const table = (wish) => ["weight", "ideal", "shape", ...SHAPE_KEYS[wish.shape], "veto"].flatMap((key) => (wish[key] === null ? [] : [[key, wish[key]]]));
  return Object.fromEntries(data.wishes.map((wish, axis) => [data.objectives[axis], Object.fromEntries(table(wish))]));
}

function preferencesToml() {
  const lines = (table) => Object.entries(table).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  return Object.entries(preferenceTables()).map(([name, table]) => `[${JSON.stringify(name)}]\n${lines(table).join("")}`).join("\n");
}

function scheduleCsv() {
  const schedule = data.schedules[state.selected];
  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const quoted = (text) => `"${(/^'*[=+\-@]/.test(text) ? "'" + text : text).replaceAll('"', '""')}"`;
  const titles = data.titles;
  const rows = schedule.step.map((index, i) => {
    const [job, step, route] = data.steps[index];
    const names = [data.jobs[job].name, step, data.machines[schedule.machine[i]]].map(quoted);
    const times = [schedule.start[i], schedule.end[i]];
    const info = titles.map((title) => quoted(Object.fromEntries(data.jobs[job].info)[title] ?? ""));
    return [...names, ...times, quoted(route), ...(data.clock ? times.map(stamp) : []), ...info].join(",");
  });
  return ["job,step,machine,start,end,route" + (data.clock ? ",start_time,end_time" : "") + titles.map((title) => `,${quoted(title)}`).join(""), ...rows].join("\n") + "\n";
}
