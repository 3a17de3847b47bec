// Step 2, 3 and 5: the curve as it grows, steering the search, and choosing a plan.
const STEERING_SECONDS = 4;
const shown = { key: null, revision: 0, overlays: [], wanted: "" };

const isLive = (run) => bench.live?.key === run.key;

function statusOf(run) {
  if (isLive(run)) return bench.live.points.length ? `Searching: ${counted(bench.live.points.length, "plan")}` : "Getting ready. A new kind of shop takes up to a minute, once.";
  if (run.searches.length) return "Waiting for another search";
  return run.revision ? "" : run.error ? "Failed" : "Stopped before it began";
}

function drawStatus(run) {
  const [isBusy, hasResult] = [run.searches.length > 0, shown.revision > 0];
  byId("run-title").textContent = run.title;
  byId("status").textContent = statusOf(run);
  byId("progress").hidden = !isLive(run);
  byId("progress").value = bench.live?.progress ?? 0;
  const visible = { stop: isBusy, longer: !isBusy, choose: hasResult && !isBusy, replan: Boolean(run.chosen), verdict: hasResult, steering: hasResult };
  for (const [id, isVisible] of Object.entries(visible)) byId(id).hidden = !isVisible;
  byId("run-error").textContent = sentence(run.error);
  byId("difference").textContent = run.kind === "scenario" && run.headline ? `Against ${runOf(run.parent)?.title}, at best: ${run.headline}.` : "";
  byId("run-notes").replaceChildren();
  for (const note of [...run.notes, ...(run.chosen ? [`chosen: ${run.chosen}`] : [])]) {
    element(byId("run-notes"), "p", { className: "note", textContent: `${sentence(note)}.` });
  }
}

// A run that has a result keeps it on show, with the search's points over it.
function drawLive(run) {
  const live = isLive(run) && bench.live.points.length ? bench.live : null;
  if (shown.revision) {
    const overlays = [...shown.overlays, ...(live ? [["Searching", live.points]] : [])];
    if (!live && overlays.length === data.overlays.length) return;
    data.overlays = overlays;
  } else {
    for (const card of byId("result").children) card.hidden = !(live && card.id === "front-card");
    if (!live) return;
    const earlier = run.kind === "scenario" && shown.parent === run.parent ? shown.curves : [];
    [data, ROWS] = [{ ...live, name: "Found so far", overlays: earlier }, live.points.map((_, row) => row)];
    if (byId("x-axis").length !== data.objectives.length || !document.body.dataset.live) offerAxes();
  }
  document.body.dataset.live = "yes";
  return drawFront();
}

async function loadResult(run) {
  const result = await call(runPath(run.key, "result"));
  if (route().run !== run.key) return;
  Object.assign(shown, { revision: result.revision, overlays: result.overlays, parent: run.key, curves: [[run.title, result.points], ...result.overlays] });
  byId("zoom").checked = true;
  await showResult({ ...result, dragmode: "select", name: result.overlays.length ? run.title : undefined });
  listen("front", "plotly_selected", (event) => event?.range && guarded(() => searchBox(event.range))());
  offerScenarios();
  drawStatus(runOf(run.key));
  document.body.dataset.shown = `${run.key} ${result.revision}`;
}

async function showRun() {
  const run = runOf(route().run);
  if (!run) return;
  if (shown.key !== run.key) Object.assign(shown, { key: run.key, revision: 0, wanted: "" });
  drawStatus(run);
  drawLive(run);
  const wanted = bench.runs.filter((each) => each === run || each.kind === "scenario").map((each) => each.revision).join();
  if (run.revision && wanted !== shown.wanted) {
    shown.wanted = wanted;
    await loadResult(run);
  }
}

const searchOn = (wishes) => call(runPath(shown.key, "search"), { seconds: STEERING_SECONDS, ...wishes });

function searchBox({ x, y }) {
  const [across, up] = ["x-axis", "y-axis"].map((id) => data.objectives[byId(id).selectedIndex]);
  Plotly.relayout("front", { selections: [] });
  return searchOn({ box: { [across]: Math.max(...x), [up]: Math.max(...y) } });
}

// The box reaches to the selected point's neighbours.
function searchAround() {
  const near = data.points.slice(Math.max(0, state.selected - 1), state.selected + 2);
  return searchOn({ box: Object.fromEntries(data.objectives.map((name, axis) => [name, Math.max(...near.map((point) => point[axis]))])) });
}

function connectRun() {
  byId("front-card").append(byId("steering"));
  byId("stop").onclick = guarded(() => call(runPath(shown.key, "stop")));
  byId("longer").onclick = guarded(() => searchOn({ seconds: seconds() }));
  byId("around").onclick = guarded(searchAround);
  byId("wishes").onchange = guarded(() => searchOn({ preferences: preferenceTables() }));
  byId("choose").onclick = guarded(async () => {
    await call(runPath(shown.key, "choose"), { row: state.selected, revision: shown.revision });
    fetchFile(runPath(shown.key, "workbook"));
  });
  byId("replan").onclick = () => goTo({ against: shown.key });
}
