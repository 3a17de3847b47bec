function drawChoice() {
  const [verdict, onTime] = [isVetoed(state.recommended) ? "Every schedule is vetoed. Nearest" : "Recommended", bestOnTime()];
  byId("recommendation").textContent = `${verdict}: schedule ${state.recommended}, with ${describe(state.recommended)}.`;
  byId("gain").textContent = describeGain();
  byId("on-time").replaceChildren();
  if (onTime !== undefined && lateJobs(state.recommended).length) {
    element(byId("on-time"), "button", { textContent: `Schedule ${onTime} is the best with no late order`, onclick: () => select(onTime) });
  }
  markTable();
  return drawFront();
}

function select(row) {
  state.selected = Math.max(0, Math.min(ROWS.length - 1, row));
  byId("selection").textContent = `Schedule ${state.selected}: ${describe(state.selected)}`;
  showComparison();
  showFindings();
  showWaiting();
  return Promise.all([drawChoice(), drawGantt(), drawDetails()]);
}

function showComparison() {
  byId("comparison").hidden = state.pinned === null;
  byId("comparison").textContent = state.pinned === null ? "" : describeComparison();
  byId("pin").textContent = state.pinned === null ? "Pin to compare" : "Unpin";
}

function preferencesChanged() {
  state.recommended = favourite();
  drawWishes();
  if (state.recommended === state.selected) drawChoice();
  else select(state.recommended);
}

function follow(job) {
  state.followed = job === undefined || job === state.followed ? null : job;
  byId("followed").selectedIndex = (state.followed ?? -1) + 1;
  showWaiting();
  drawGantt();
}

function connectControls() {
  byId("x-axis").onchange = byId("y-axis").onchange = byId("zoom").onchange = () => drawFront();
  byId("rows").onchange = byId("fold").onchange = drawGantt;
  byId("followed").onchange = ({ target }) => follow(target.selectedIndex ? target.selectedIndex - 1 : undefined);
  byId("save-preferences").onclick = () => download("preferences.toml", preferencesToml());
  byId("save-schedule").onclick = () => download(`schedule-${state.selected}.csv`, scheduleCsv());
  byId("pin").onclick = () => {
    state.pinned = state.pinned === null ? state.selected : null;
    showComparison();
  };
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step && data?.schedules && !event.target.matches("select, input:not([type=checkbox])")) select(state.selected + step);
  });
}

function offerAxes() {
  ["x-axis", "y-axis"].forEach((id, axis) => {
    byId(id).replaceChildren(...data.objectives.map((name) => new Option(label(name))));
    byId(id).selectedIndex = Math.min(axis, data.objectives.length - 1);
  });
  byId("axes").hidden = data.objectives.length < 3;
}

function arrangeCards() {
  const count = data.objectives.length;
  for (const card of byId("result").children) card.hidden = false;
  byId("parallel-card").hidden = count < 3;
  byId("front-card").hidden = byId("table-card").hidden = count < 2;
  byId("wishes-card").hidden = byId("pin").hidden = ROWS.length < 2;
  byId("lateness-card").hidden = !hasDueDates();
  byId("changes-card").hidden = data.now === null;
  byId("fold-label").hidden = !data.folds.length;
  byId("convergence-card").hidden = new Set(data.convergence.map(([, value]) => value)).size < 2;
  byId("result").classList.toggle("many", count > 3);
  byId("followed").replaceChildren(new Option("no job"), ...data.jobs.map((job) => new Option(job.name)));
}

function listen(id, event, handler) {
  byId(id).removeAllListeners(event);
  byId(id).on(event, handler);
}

async function showResult(result) {
  [data, ROWS] = [result, result.points.map((_, row) => row)];
  Object.assign(state, { selected: data.recommended, recommended: data.recommended, pinned: null, followed: null });
  loadCalendars();
  offerAxes();
  arrangeCards();
  fillTable(select);
  buildWishes(preferencesChanged);
  await Promise.all([select(state.selected), drawWishes(), drawConvergence(), data.objectives.length > 2 && drawParallel()]);
  listen("front", "plotly_click", ({ points: [point] }) => point.curveNumber === 0 && select(point.pointIndex));
  listen("gantt", "plotly_click", ({ points: [point] }) => follow(point.customdata));
  document.body.dataset.ready = "yes";
}

connectControls();
