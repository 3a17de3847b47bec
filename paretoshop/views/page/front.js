function drawFront() {
  const [across, up] = [byId("x-axis").selectedIndex, byId("y-axis").selectedIndex];
  const dots = (name, points, marker, more = {}) => ({
    x: points.map((point) => point[across]),
    y: points.map((point) => point[up]),
    name,
    marker,
    mode: "markers",
    hoverinfo: "x+y+name",
    ...more,
  });
  const curve = { mode: data.objectives.length === 2 ? "lines+markers" : "markers", line: { shape: "hv", width: 1.5 } };
  const vetoed = ROWS.map(isVetoed);
  const marker = { size: 8, color: vetoed.map((v) => (v ? MUTED : BLUE)), symbol: vetoed.map((v) => (v ? "x" : "circle")) };
  const context = { visible: !byId("zoom").checked };
  const traces = [
    dots("Schedules", data.points, marker, {
      ...curve,
      line: { ...curve.line, color: BLUE },
      hovertext: ROWS.map((row) => `Schedule ${row}: ${describe(row)}`),
      hoverinfo: "text",
    }),
    dots("Recommended", [data.points[state.recommended]], { symbol: "star", size: 16, color: ORANGE }, { hoverinfo: "skip" }),
    dots("Selected", [data.points[state.selected]], { symbol: "circle-open", size: 22, color: INK }, { hoverinfo: "skip" }),
    dots("Ideal", [data.objectives.map((_, axis) => Math.min(...column(axis)))], { symbol: "diamond-open", size: 9, color: INK }),
    dots("Lower bounds", [data.bounds], { symbol: "cross", size: 9, color: MUTED }, context),
    dots("Dispatching rules", Object.values(data.rules), { symbol: "triangle-up", size: 9, color: "#009e73" }, {
      ...context,
      hovertext: Object.keys(data.rules).map((rule) => rule.toUpperCase()),
      hoverinfo: "x+y+text",
    }),
    ...data.overlays.map(([name, points], index) => {
      const sorted = [...points].sort((a, b) => a[across] - b[across]);
      return dots(asText(name), sorted, { symbol: ["square-open", "triangle-down-open", "hexagon-open"][index % 3] }, curve);
    }),
  ];
  const axis = (index) => ({
    title: { text: label(data.objectives[index]) + (data.unit && isTime(index) ? ` (${data.unit})` : "") },
    zeroline: false,
    automargin: true,
  });
  return plot("front", traces, { height: 340, xaxis: axis(across), yaxis: axis(up), legend: LEGEND });
}

function fillTable(select) {
  const table = byId("points");
  const lines = ROWS.map((row) => {
    const line = element(table.tBodies[0], "tr", { id: `row-${row}`, onclick: () => select(row) });
    for (const value of [row, ...data.points[row]]) element(line, "td", { textContent: number(value) });
    return line;
  });
  const header = table.tHead.insertRow();
  ["Row", ...data.objectives.map(label)].forEach((title, index) => {
    const cell = element(header, "th");
    const key = (row) => (index ? data.points[row][index - 1] : row);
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
  chart.on("plotly_restyle", () => {
    const brushes = chart.data[0].dimensions.map((dimension) => dimension.constraintrange);
    const axes = chart.data[0].dimensions.map((dimension) => data.objectives.map(label).indexOf(dimension.label));
    for (const row of ROWS) byId(`row-${row}`).hidden = !axes.every((axis, i) => inside(data.points[row][axis], brushes[i]));
  });
}
