// Step 1 and 2: a file, how it was read, the questions about it, and the goals.
const MEANINGS = { job: "order", unit_time: "time a piece", weight: "importance", due: "due date" };

function showStart() {
  const against = runOf(route().against);
  byId("start-title").textContent = against ? "Replan: load today's file" : "Plan a shop";
  byId("start-hint").textContent = against
    ? `It is held against the plan that you chose in ${against.title}. Add new orders and stops to it first.`
    : "From your orders to the best trade-offs between finishing early and keeping due dates.";
  byId("sample").textContent = against ? "Take the same file again" : "Take a made-up sample";
}

const openFile = (key) => goTo({ file: key, against: route().against });
const uploadOf = (run) => run.source.upload ?? uploadOf(runOf(run.parent));

async function answer(body) {
  drawReading(await call(`uploads/${route().file}/answer`, body));
  (document.querySelector("#questions button, #goals-card:not([hidden]) .primary") ?? byId("file-name")).focus();
}

function drawQuestions(reading) {
  const box = byId("questions");
  box.replaceChildren();
  for (const fault of reading.faults) element(element(box, "div", { className: "question blocks" }), "p", { textContent: fault });
  const asksStart = (question) => question.choices[0]?.option === "start";
  const urgent = reading.questions.flatMap((question) => (question.blocks ? question.choices : []));
  const isAsked = ({ option, value }) => urgent.some((choice) => choice.option === option && choice.value === value);
  for (const question of reading.questions.filter(({ blocks, choices }) => blocks || !choices.some(isAsked))) {
    const card = element(box, "div", { className: `question${question.blocks ? " blocks" : ""}` });
    element(card, "p", { textContent: question.text + (asksStart(question) ? ": set it below." : ".") });
    const choices = element(card, "p", { className: "controls" });
    for (const { option, value, label: meant } of question.choices.filter((choice) => choice.option !== "start")) {
      const textContent = meant === "as now" ? "That is right" : meant ? sentence(meant) : value.replace("=", ": ");
      element(choices, "button", { textContent, onclick: guarded(() => answer({ option, value })) });
    }
  }
  if (!box.children.length) element(box, "p", { className: "hint", textContent: "None. Everything in it is clear." });
  byId("start-label").parentElement.hidden = Boolean(route().against) || !(reading.start || reading.questions.some(asksStart));
  byId("plan-start").value = reading.start ?? "";
  const kept = Object.entries(reading.answers).flatMap(([key, given]) => {
    if (key === "start" || !given) return [];
    return typeof given === "string" ? [`${key} ${given}`] : Object.entries(given).map(([name, texts]) => `${name}: ${texts}`);
  });
  byId("kept").hidden = !kept.length;
  byId("kept").firstChild.textContent = `Kept for next time: ${kept.join("; ")}.`;
}

function drawTables(reading) {
  const box = byId("tables");
  box.replaceChildren();
  byId("remarks").textContent = reading.remarks.length ? `${sentence(reading.remarks.join("; "))}.` : "";
  for (const { name, role, columns, first_rows: rows, rows: count } of reading.tables) {
    element(box, "h3", { textContent: role ? `${name === role ? name : `${name}, as ${role}`} · ${counted(count, "row")}` : `${name} · not read` });
    if (!role) continue;
    const table = element(element(box, "div", { className: "sideways", tabIndex: 0 }), "table", { className: "plain" });
    fillRows(table, columns.map(([title]) => title), rows.slice(0, 4));
    columns.forEach(([, meaning], index) => {
      const cell = table.rows[0].cells[index];
      cell.classList.toggle("unused", !meaning);
      element(cell, "small", { textContent: MEANINGS[meaning] ?? (meaning.replaceAll("_", " ") || "not used") });
    });
  }
}

function drawGoals(goals) {
  byId("goals").replaceChildren();
  Object.entries(goals ?? {}).forEach(([value, text], index) => {
    const line = element(byId("goals"), "label");
    element(line, "input", { type: "checkbox", value, checked: index < 2 });
    line.append(` ${text}`);
  });
}

function drawReading(reading) {
  const against = runOf(route().against);
  byId("file-name").textContent = reading.name;
  byId("summary").textContent = reading.goals ? `${reading.summary.join("; ").replace(/^Read .*?: (?=\d)/, "")}.` : "It cannot be planned until what is marked red is settled.";
  drawQuestions(reading);
  drawTables(reading);
  drawGoals(reading.goals);
  byId("goals-card").hidden = !reading.goals || Boolean(against);
  byId("replan-card").hidden = !reading.goals || !against;
  byId("replan-against").textContent = against ? `Against the plan chosen in ${against.title}: ${against.chosen}.` : "";
  for (const id of ["now", "freeze"]) byId(id).type = reading.start ? "datetime-local" : "text";
}

// Today's file counts from the start of the plan that it is held against.
async function showFile() {
  const against = runOf(route().against);
  const start = against && sourceStart(against);
  const path = `uploads/${route().file}`;
  drawReading(await (start ? call(`${path}/answer`, { option: "start", value: start }) : call(`${path}/reading`)));
}

const sourceStart = (run) => (run.kind === "scenario" ? sourceStart(runOf(run.parent)) : run.source.start);
const seconds = () => Number(byId("seconds").value);

function connectFile() {
  const take = guarded(async ({ target, dataTransfer }) => {
    const files = [...(dataTransfer ?? target).files];
    byId("files").value = "";
    if (files.length) openFile(await upload(files));
  });
  byId("browse").onclick = () => byId("files").click();
  byId("files").onchange = take;
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") take(event);
    });
  }
  byId("sample").onclick = guarded(async () => openFile(route().against ? uploadOf(runOf(route().against)) : (await call("sample")).key));
  byId("template").onclick = () => fetchFile("template");
  byId("set-start").onclick = guarded(() => answer({ option: "start", value: byId("plan-start").value }));
  byId("plan-start").addEventListener("keydown", ({ key }) => key === "Enter" && byId("set-start").click());
  byId("forget").onclick = guarded(() => answer({ afresh: true }));
  byId("goals-form").onsubmit = guarded(async () => {
    const goals = [...document.querySelectorAll("#goals :checked")].map((box) => box.value);
    goTo({ run: (await call(`uploads/${route().file}/plan`, { goals, seconds: seconds() })).key });
  });
  byId("replan-form").onsubmit = guarded(async () => {
    const plan = byId("edited-plan").files.length ? await upload(byId("edited-plan").files) : null;
    const body = { upload: route().file, plan, now: byId("now").value, freeze: byId("freeze").value, seconds: seconds() };
    goTo({ run: (await call(runPath(route().against, "replan"), body)).key });
  });
}
