// Step 4: scenarios.
async function tryScenario(edit, name) {
  goTo({ run: (await call(runPath(shown.key, "scenario"), { edit, name, seconds: seconds() })).key });
}

function showFields() {
  const kind = byId("kind").value;
  for (const field of document.querySelectorAll("[data-kinds]")) {
    field.hidden = field.lastElementChild.disabled = !field.dataset.kinds.includes(kind);
  }
  byId("machine-word").textContent = kind === "machine" ? "like" : "on";
  byId("job-word").textContent = kind === "rush" ? "made like" : "for";
  byId("machine").options[0].disabled = kind === "machine";
  if (kind === "machine" && !byId("machine").value) byId("machine").selectedIndex = 1;
}

function offerScenarios() {
  byId("suggestions").replaceChildren();
  if (data.suggestions.length) element(byId("suggestions"), "span", { textContent: "The bottleneck suggests:" });
  for (const { label: textContent, edit } of data.suggestions) {
    element(byId("suggestions"), "button", { textContent, onclick: guarded(() => tryScenario(edit, textContent)) });
  }
  byId("machine").replaceChildren(new Option("all machines", ""), ...data.machines.map((name) => new Option(name, name)));
  byId("job").replaceChildren(...data.jobs.map(({ name }) => new Option(name, name)));
  for (const id of ["start", "end"]) {
    byId(id).type = data.clock ? "datetime-local" : "text";
    byId(id).value = data.suggestions[0]?.edit[id]?.slice(0, 16) ?? "";
  }
  byId("due").type = data.clock ? "date" : "text";
  showFields();
}

function connectScenarios() {
  byId("schedule-card").after(byId("what-if-card"));
  byId("kind").onchange = showFields;
  byId("what-if").onsubmit = guarded(() => {
    const edit = Object.fromEntries(["kind", "machine", "job", "start", "end", "due"].map((id) => [id, byId(id).value]));
    return tryScenario(edit, byId("scenario-name").value);
  });
}
