function drawChoice() {
  const verdict = isVetoed(state.recommended) ? "Every schedule is vetoed. Nearest" : "Recommended";
  byId("recommendation").textContent = `${verdict}: schedule ${state.recommended}, with ${describe(state.recommended)}.`;
  byId("gain").textContent = describeGain();
  markTable();
  return drawFront();
}

function select(row) {
  state.selected = Math.max(0, Math.min(ROWS.length - 1, row));
  byId("selection").textContent = `Schedule ${state.selected}: ${describe(state.selected)}`;
  showComparison();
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
  drawGantt();
}

function connectControls() {
  ["x-axis", "y-axis"].forEach((id, axis) => {
    for (const name of data.objectives) byId(id).add(new Option(label(name)));
    byId(id).selectedIndex = Math.min(axis, data.objectives.length - 1);
  });
  byId("x-axis").onchange = byId("y-axis").onchange = byId("zoom").onchange = drawFront;
  byId("rows").onchange = drawGantt;
  byId("save-preferences").onclick = () => download("preferences.toml", preferencesToml());
  byId("save-schedule").onclick = () => download(`schedule-${state.selected}.csv`, scheduleCsv());
  byId("pin").onclick = () => {
    state.pinned = state.pinned === null ? state.selected : null;
    showComparison();
  };
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step && !event.target.matches("select, input[type=range]")) select(state.selected + step);
  });
}

async function start() {
  const count = data.objectives.length;
  byId("axes").hidden = byId("parallel-card").hidden = count < 3;
  byId("front-card").hidden = byId("table-card").hidden = count < 2;
  byId("wishes-card").hidden = byId("pin").hidden = ROWS.length < 2;
  byId("lateness-card").hidden = data.jobs.every((job) => job.due === null);
  byId("convergence-card").hidden = new Set(data.convergence.map(([, value]) => value)).size < 2;
  document.querySelector("main").classList.toggle("many", count > 3);
  connectControls();
  fillTable(select);
  buildWishes(preferencesChanged);
  await Promise.all([select(state.selected), drawWishes(), drawConvergence(), count > 2 && drawParallel()]);
  byId("front").on("plotly_click", ({ points: [point] }) => point.curveNumber === 0 && select(point.pointIndex));
  byId("gantt").on("plotly_click", ({ points: [point] }) => follow(point.customdata));
  document.body.dataset.ready = "yes";
}

start();
