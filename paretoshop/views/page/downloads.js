function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

function preferencesToml() {
  const tables = data.wishes.map((wish, axis) => {
    const keys = ["weight", "ideal", "shape", ...SHAPE_KEYS[wish.shape], "veto"].filter((key) => wish[key] !== null);
    return [`[${JSON.stringify(data.objectives[axis])}]`, ...keys.map((key) => `${key} = ${JSON.stringify(wish[key])}`)].join("\n");
  });
  return tables.join("\n\n") + "\n";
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
