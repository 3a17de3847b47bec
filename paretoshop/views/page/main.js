let selected = data.recommended;

function select(row) {
  selected = Math.max(0, Math.min(data.points.length - 1, row));
  byId("selection").textContent = `Schedule ${selected}: ${describe(selected)}`;
  [...byId("points").tBodies[0].rows].forEach((line, index) => line.setAttribute("aria-selected", index === selected));
  return Promise.all([drawFront(selected), drawGantt(selected)]);
}

["x-axis", "y-axis"].forEach((id, axis) => {
  for (const name of data.objectives) byId(id).add(new Option(label(name)));
  byId(id).selectedIndex = Math.min(axis, data.objectives.length - 1);
  byId(id).addEventListener("change", () => drawFront(selected));
});
byId("axes").hidden = data.objectives.length < 3;
byId("front-card").hidden = byId("table-card").hidden = data.objectives.length < 2;
byId("recommendation").textContent = `Recommended: schedule ${selected}, with ${describe(selected)}.`;
fillTable(select);
document.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && event.target.tagName !== "SELECT") select(selected + step);
});
select(selected).then(() => byId("front").on("plotly_click", (event) => select(event.points[0].pointIndex)));
