// The list of runs, and which view is on show.
const rootOf = (run) => (run.kind === "scenario" && runOf(run.parent) ? rootOf(runOf(run.parent)) : run);
let listedRuns = "";

// The newest first, each with its scenarios under it. It is redrawn only when it changes, which keeps the focus.
function drawRuns() {
  const roots = bench.runs.filter((run) => rootOf(run) === run).reverse();
  const runs = roots.flatMap((root) => bench.runs.filter((run) => rootOf(run) === root));
  const detail = (run) => (isLive(run) ? "Searching…" : statusOf(run) || sentence(run.headline.replaceAll("_", " ")));
  const lines = runs.map((run) => [run.key, run.kind, run.title, detail(run), run.created.slice(0, 16), run.key === route().run]);
  if (listedRuns === (listedRuns = JSON.stringify(lines))) return;
  byId("runs").replaceChildren();
  for (const [key, kind, title, text, created, ariaCurrent] of lines) {
    const anchor = element(element(byId("runs"), "li", { className: kind }), "a", { href: link({ run: key }), title: `${key}, ${created}`, ariaCurrent });
    element(anchor, "b", { textContent: title });
    element(anchor, "small", { textContent: text });
  }
}

async function showView() {
  const view = route().run ? "run" : route().file ? "file" : "start";
  for (const name of ["start", "file", "run"]) byId(`${name}-view`).hidden = name !== view || view === "file";
  shown.key = null;
  delete document.body.dataset.live;
  drawRuns();
  if (view === "file") await showFile();
  byId(`${view}-view`).hidden = false;
  byId(`${view}-view`).querySelector("h1").focus();
  if (view === "start") showStart();
  if (view === "run") await showRun();
}

function listenToServer() {
  const events = new EventSource(address("events"));
  events.onerror = () => (byId("connection").hidden = false);
  events.onmessage = (event) => {
    const isFirst = !bench.isHeard;
    Object.assign(bench, JSON.parse(event.data), { isHeard: true });
    byId("connection").hidden = true;
    drawRuns();
    (isFirst ? showView() : showRun()).catch((error) => showProblem(error.message));
  };
}

byId("problem").lastElementChild.onclick = () => showProblem("");
addEventListener("hashchange", guarded(showView));
connectFile();
connectRun();
connectScenarios();
listenToServer();
