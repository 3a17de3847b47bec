// What a job waited for. The same rules as paretoshop.model.waiting; a browser test holds the two together.
const CAUSES = {
  machine: "when the machine was free and set up",
  step: "after its step before",
  part: "when its last part was complete",
  material: "when its material was there",
  now: "as soon as it could after now",
  start: "at the start",
};
const MOST_LINKS = 10;

class Waiting {
  constructor(schedule) {
    this.schedule = schedule;
    this.ofJob = data.jobs.map(() => []);
    this.queues = data.machines.map(() => []);
    this.setups = new Map(schedule.setups.map(([i, ...span]) => [i, span]));
    for (const i of [...schedule.step.keys()].sort((a, b) => schedule.start[a] - schedule.start[b])) {
      this.ofJob[jobOf(schedule, i)].push(i);
      this.queues[schedule.machine[i]].push(i);
    }
  }

  // When the step before ends, then its lag, the wait for material, and that for parts.
  readiness(i) {
    const { schedule } = this;
    const [job, , , lag = 0, , earliest = 0, parts = []] = data.steps[schedule.step[i]];
    const before = this.ofJob[job][this.ofJob[job].indexOf(i) - 1];
    const step = before === undefined ? 0 : schedule.end[before];
    const material = Math.max(step + lag, earliest, before === undefined ? data.jobs[job].release : 0);
    const [lastPart] = parts.filter((part) => schedule.completions[part] > material).sort((a, b) => schedule.completions[b] - schedule.completions[a]);
    const times = [step, step + lag, material, schedule.completions[lastPart] ?? material];
    return { before, lastPart, times: times.map((time) => Math.min(time, schedule.start[i])) };
  }

  cause(i) {
    const { schedule } = this;
    const { before, lastPart, times: [step, lag, material, parts] } = this.readiness(i);
    const [calendar, queue, start] = [calendars[schedule.machine[i]], this.queues[schedule.machine[i]], schedule.start[i]];
    if (start < data.now) return ["start"];
    if (parts && calendar.working(parts, start) < 1e-7) {
      if (lastPart !== undefined) return ["part", this.ofJob[lastPart].at(-1)];
      return step && material - lag < 1e-7 ? ["step", before] : ["material"];
    }
    const ahead = queue[queue.indexOf(i) - 1];
    const setup = this.setups.has(i) ? calendar.working(...this.setups.get(i)) : 0;
    if (ahead !== undefined && calendar.working(schedule.end[ahead], start) <= setup + 1e-7) return ["machine", ahead];
    return [data.now === null ? "start" : "now"];
  }

  chain(job) {
    const links = [];
    for (let i = this.ofJob[job].at(-1); i !== undefined; ) {
      const [cause, before] = this.cause(i);
      links.unshift([i, cause]);
      i = before;
    }
    return links;
  }

  split(job) {
    const { schedule } = this;
    const times = { work: 0, "machine busy": 0, changeover: 0, closed: 0, material: 0, assembly: 0, lag: 0 };
    const busyWith = new Map();
    for (const i of this.ofJob[job]) {
      const [[step, lag, material, parts], calendar] = [this.readiness(i).times, calendars[schedule.machine[i]]];
      times.lag += lag - step;
      times.material += material - lag;
      times.assembly += parts - material;
      times.work += calendar.working(schedule.start[i], schedule.end[i]);
      times.closed += schedule.end[i] - parts - calendar.working(parts, schedule.end[i]);
      times.changeover += this.shareOut(i, parts, busyWith);
    }
    const last = this.ofJob[job].at(-1);
    const lag = data.steps[schedule.step[last]]?.[4] ?? 0;
    times.lag += lag;
    times.material += schedule.completions[job] - (schedule.end[last] ?? 0) - lag;
    for (const time of busyWith.values()) times["machine busy"] += time;
    return { times, busyWith: [...busyWith].filter(([, time]) => time > 1e-7).sort((a, b) => b[1] - a[1]) };
  }

  shareOut(i, ready, busyWith) {
    const { schedule } = this;
    const [calendar, queue] = [calendars[schedule.machine[i]], this.queues[schedule.machine[i]]];
    let [since, changeovers] = [ready, 0];
    for (const other of queue.slice(0, queue.indexOf(i) + 1).filter((each) => schedule.end[each] > ready)) {
      const setup = calendar.working(...(this.setups.get(other) ?? [0, 0]).map((time) => Math.max(time, since)));
      const [until, job] = [other === i ? schedule.start[i] : schedule.end[other], jobOf(schedule, other)];
      busyWith.set(job, (busyWith.get(job) ?? 0) + calendar.working(since, until) - setup);
      [since, changeovers] = [until, changeovers + setup];
    }
    return changeovers;
  }
}

function lateText(schedule, job) {
  const [due, end] = [data.jobs[job].due, schedule.completions[job]];
  const last = [...schedule.step.keys()].filter((i) => jobOf(schedule, i) === job).sort((a, b) => schedule.end[b] - schedule.end[a])[0];
  const working = last === undefined ? end - due : calendars[schedule.machine[last]].working(due, end);
  return lengthText(end - due) + (end - due - working > 1e-7 ? ` (${lengthText(working, false)} of working time)` : "");
}

function verdictOn(schedule, index) {
  const [job, end] = [data.jobs[index], schedule.completions[index]];
  const due = job.due === null ? "" : ` It is due ${dueText(job.due)}, so it is ${end > job.due ? `late by ${lateText(schedule, index)}` : "on time"}.`;
  const alone = job.due !== null && job.alone > job.due ? ` It could not be on time even alone in the shop, where it would end at ${moment(job.alone)} at best.` : "";
  return `It is complete at ${moment(end)}.${due}${alone}`;
}

function showWaiting() {
  const [box, schedule, job] = [byId("why"), data.schedules[state.selected], state.followed];
  box.replaceChildren();
  box.hidden = job === null;
  if (job === null) return;
  const [waiting, left, right] = [new Waiting(schedule), element(box, "div"), element(box, "div")];
  const { times, busyWith } = waiting.split(job);
  const others = listed(busyWith.map(([other, time]) => `${data.jobs[other].name} ${lengthText(time, false)}`), 3);
  element(left, "h3", { textContent: [data.jobs[job].name, ...data.jobs[job].info.map((pair) => pair.join(" "))].join(" · ") });
  element(left, "p", { textContent: verdictOn(schedule, job) });
  const spent = Object.entries(times).filter(([, time]) => time > 1e-7);
  const rows = spent.map(([kind, time]) => [label(kind), lengthText(time, false), kind === "machine busy" ? `with ${others}` : ""]);
  fillRows(element(left, "table", { className: "plain" }), ["Its time goes on", "", ""], rows);
  const chain = waiting.chain(job);
  element(right, "h3", { textContent: "The chain that decides its end" + (chain.length > MOST_LINKS ? ` (the last ${MOST_LINKS} of ${chain.length})` : "") });
  const links = chain.slice(-MOST_LINKS).map(([i, cause]) => [
    data.jobs[jobOf(schedule, i)].name,
    data.machines[schedule.machine[i]],
    moment(schedule.start[i]),
    schedule.start[i] < data.now ? "under way" : CAUSES[cause],
  ]);
  fillRows(element(right, "table", { className: "plain" }), ["Job", "Machine", "Starts", ""], links);
}
