function drawFront(selected) {
  const [across, up] = [byId("x-axis").selectedIndex, byId("y-axis").selectedIndex];
  const at = (rows) => ({
    x: rows.map((row) => data.points[row][across]),
    y: rows.map((row) => data.points[row][up]),
  });
  const all = data.points.map((_, row) => row);
  const mark = (row, name, marker) => ({ ...at([row]), name, marker, mode: "markers", hoverinfo: "skip" });
  const traces = [
    {
      ...at(all),
      name: "Schedules",
      mode: data.objectives.length === 2 ? "lines+markers" : "markers",
      line: { shape: "hv", width: 1.5, color: "#0072b2" },
      marker: { size: 9, color: "#0072b2" },
      hovertext: all.map((row) => `Schedule ${row}: ${describe(row)}`),
      hoverinfo: "text",
    },
    mark(data.recommended, "Recommended", { symbol: "star", size: 16, color: "#d55e00" }),
    mark(selected, "Selected", { symbol: "circle-open", size: 22, color: "#1c2733", line: { width: 2 } }),
  ];
  const axis = (index) => ({ title: { text: label(data.objectives[index]) }, zeroline: false, automargin: true });
  const layout = {
    height: 330,
    font: PLOT_FONT,
    margin: { t: 10, r: 10, b: 45, l: 60 },
    xaxis: axis(across),
    yaxis: axis(up),
    hovermode: "closest",
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom", itemclick: false },
  };
  return Plotly.react("front", traces, layout, PLOT_CONFIG);
}

function fillTable(select) {
  const table = byId("points");
  const header = table.tHead.insertRow();
  for (const title of ["Row", ...data.objectives.map(label)]) {
    header.appendChild(document.createElement("th")).textContent = title;
  }
  data.points.forEach((point, row) => {
    const line = table.tBodies[0].insertRow();
    line.insertCell().textContent = row === data.recommended ? `★ ${row}` : row;
    for (const value of point) line.insertCell().textContent = number(value);
    line.addEventListener("click", () => select(row));
  });
}
