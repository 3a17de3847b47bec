const OVERLAY_COLOURS = ["#cc79a7", "#e69f00", "#56b4e9", "#6b5b95", "#8c6d31"];

function dots(name, points, marker, more = {}) {
  const [x, y] = ["x-axis", "y-axis"].map((id) => points.map((point) => point[byId(id).selectedIndex]));
  const hovertext = points.map((point) => `${name}: ${point.map((value, axis) => (value === null ? "" : amount(axis, value))).join(", ")}`);
  return { x, y, name, marker, mode: "markers", hoverinfo: "text", hovertext, ...more };
}

function curve(name, points, marker, color, more = {}) {
  const mode = data.objectives.length === 2 ? "lines+markers" : "markers";
  return dots(name, points, marker, { mode, line: { shape: "hv", width: 1.5, color }, ...more });
}

// What a finished result shows beside its curve.
function landmarks() {
  const [context, onTime] = [{ visible: !byId("zoom").checked }, bestOnTime()];
  const mark = (name, row, marker) => dots(name, row === undefined ? [] : [data.points[row]], marker, { hoverinfo: "skip" });
  return [
    mark("Recommended", state.recommended, { symbol: "star", size: 16, color: ORANGE }),
    mark("Selected", state.selected, { symbol: "circle-open", size: 22, color: INK }),
    mark("Best with none late", onTime, { symbol: "square-open", size: 15, color: GREEN, line: { width: 2 } }),
    dots("Ideal", [data.objectives.map((_, axis) => Math.min(...column(axis)))], { symbol: "diamond-open", size: 9, color: INK }, context),
    dots("Lower bounds", [data.bounds], { symbol: "cross", size: 9, color: MUTED }, context),
    dots("Dispatching rules", Object.values(data.rules), { symbol: "triangle-up", size: 9, color: GREEN }, {
      ...context,
      hovertext: Object.keys(data.rules).map((rule) => rule.toUpperCase()),
    }),
  ];
}

// While a search runs, there are points but no schedules yet.
function drawFront() {
  const vetoed = ROWS.map((row) => data.schedules && isVetoed(row));
  const marker = { size: 8, color: vetoed.map((v) => (v ? MUTED : BLUE)), symbol: vetoed.map((v) => (v ? "x" : "circle")) };
  const overlays = data.overlays.map(([name, points], index) => {
    const sorted = [...points].sort((a, b) => a[byId("x-axis").selectedIndex] - b[byId("x-axis").selectedIndex]);
    const color = OVERLAY_COLOURS[index % OVERLAY_COLOURS.length];
    return curve(asText(name), sorted, { symbol: ["square-open", "triangle-down-open", "hexagon-open"][index % 3], color }, color);
  });
  const hovertext = ROWS.map((row) => `Schedule ${row}: ${describe(row)}`);
  const own = curve(asText(data.name ?? "Schedules"), data.points, marker, BLUE, { hovertext, unselected: { marker: { opacity: 1 } } });
  const traces = [own, ...(data.schedules ? landmarks() : []), ...overlays];
  const axis = (key) => {
    const index = byId(`${key}-axis`).selectedIndex;
    const values = traces.flatMap((trace) => (trace.visible === false ? [] : trace[key])).filter((value) => value !== null);
    const unit = data.unit && !data.clock && isTime(index) ? ` (${data.unit})` : "";
    return { title: { text: label(data.objectives[index]) + unit }, zeroline: false, automargin: true, ...criterionTicks(index, values) };
  };
  return plot("front", traces, { height: 360, xaxis: axis("x"), yaxis: axis("y"), legend: LEGEND, showlegend: true, dragmode: data.dragmode });
}

function fillTable(select) {
  const [table, late] = [byId("points"), hasDueDates() ? ROWS.map(lateJobs) : null];
  table.tHead.replaceChildren();
  table.tBodies[0].replaceChildren();
  const lines = ROWS.map((row) => {
    const line = element(table.tBodies[0], "tr", { id: `row-${row}`, onclick: () => select(row) });
    const values = data.points[row].map((value, axis) => (data.clock ? amount(axis, value) : number(value)));
    for (const textContent of [row, ...values]) element(line, "td", { textContent });
    if (late) element(line, "td", { textContent: late[row].length || "none", title: late[row].map((job) => data.jobs[job].name).join(", ") });
    return line;
  });
  const header = table.tHead.insertRow();
  ["Row", ...data.objectives.map(label), ...(late ? ["Late orders"] : [])].forEach((title, index) => {
    const cell = element(header, "th");
    const key = (row) => [row, ...data.points[row], late?.[row].length][index];
    element(cell, "button", { textContent: title }).onclick = () => {
      const sign = cell.ariaSort === "ascending" ? -1 : 1;
      for (const other of header.cells) other.ariaSort = null;
      cell.ariaSort = sign > 0 ? "ascending" : "descending";
      table.tBodies[0].append(...[...ROWS].sort((a, b) => sign * (key(a) - key(b))).map((row) => lines[row]));
    };
  });
}

function markTable() {
  for (const row of ROWS) {
    const line = byId(`row-${row}`);
    line.ariaSelected = row === state.selected;
    line.classList.toggle("vetoed", isVetoed(row));
    line.cells[0].textContent = row === state.recommended ? `★ ${row}` : row;
  }
  const [line, box] = [byId(`row-${state.selected}`), byId("points").parentElement];
  if (line.offsetTop < box.scrollTop + 40 || line.offsetTop > box.scrollTop + box.clientHeight - 30) {
    box.scrollTop = line.offsetTop - box.clientHeight / 2;
  }
}

async function drawParallel() {
  const dimensions = data.objectives.map((name, axis) => ({ label: label(name), values: column(axis) }));
  const layout = { height: 280, margin: { t: 50, r: 70, b: 25, l: 70 } };
  const chart = await plot("parallel", [{ type: "parcoords", dimensions, line: { color: BLUE } }], layout);
  const inside = (value, brush) =>
    !brush || (Array.isArray(brush[0]) ? brush : [brush]).some(([low, high]) => low <= value && value <= high);
  listen("parallel", "plotly_restyle", () => {
    const brushes = chart.data[0].dimensions.map((dimension) => dimension.constraintrange);
    const axes = chart.data[0].dimensions.map((dimension) => data.objectives.map(label).indexOf(dimension.label));
    for (const row of ROWS) byId(`row-${row}`).hidden = !axes.every((axis, i) => inside(data.points[row][axis], brushes[i]));
  });
}
