// The same rules as paretoshop.decision; a browser test holds the two together.
const SLIDERS = { weight: "Weight", indifference: "Fine up to", nil: "Worthless at", veto: "Veto beyond" };
const SHAPE_KEYS = {
  linear: ["indifference", "nil"],
  strict: [],
  step: ["indifference"],
  v: ["nil"],
  staircase: ["indifference", "nil"],
  gaussian: ["indifference", "sigma"],
  curve: ["points"],
};
const rounded = (value, digits) => Number(value.toFixed(digits));
const deviation = (wish, value) => Math.max(0, rounded(value - wish.ideal, 9));

function level(wish, value) {
  const off = deviation(wish, value);
  if (wish.shape === "curve") {
    const next = wish.points.findIndex(([at]) => at > off);
    if (next <= 0) return wish.points.at(next)[1];
    const [[x0, y0], [x1, y1]] = wish.points.slice(next - 1);
    return y0 + ((y1 - y0) * (off - x0)) / (x1 - x0);
  }
  const beyond = off - wish.indifference;
  if (beyond <= TOLERANCE) return 1;
  if (wish.shape === "gaussian") return wish.sigma ? Math.exp(-((beyond / wish.sigma) ** 2) / 2) : 0;
  if (!SHAPE_KEYS[wish.shape].includes("nil") || off > wish.nil + TOLERANCE) return 0;
  return wish.shape === "staircase" ? 0.5 : Math.max(0, 1 - beyond / (wish.nil - wish.indifference));
}

function vetoExcess(row) {
  return data.wishes.reduce((sum, wish, axis) => {
    const over = wish.veto === null ? 0 : deviation(wish, data.points[row][axis]) - wish.veto;
    return sum + (over > TOLERANCE ? over / (wish.veto || 1) : 0);
  }, 0);
}
const isVetoed = (row) => vetoExcess(row) > 0;

let RANGES, REACHES;
const distanceToIdeal = (point) =>
  Math.hypot(...RANGES.map(([low, high], axis) => (point[axis] - low) / (high - low || 1) / point.length));

function favourite() {
  const total = data.wishes.reduce((sum, wish) => sum + wish.weight, 0) || 1;
  const satisfaction = (point) => data.wishes.reduce((sum, wish, axis) => sum + wish.weight * level(wish, point[axis]), 0) / total;
  const keys = data.points.map((point, row) => [vetoExcess(row), -rounded(satisfaction(point), 12), rounded(distanceToIdeal(point), 12)]);
  return [...ROWS].sort((a, b) => keys[a][0] - keys[b][0] || keys[a][1] - keys[b][1] || keys[a][2] - keys[b][2])[0];
}

// Keeps indifference <= nil <= veto by pushing the others along.
function setWish(axis, key, value) {
  const wish = data.wishes[axis];
  const order = ["indifference", "nil", "veto"];
  wish[key] = key === "veto" && value >= REACHES[axis] ? null : value;
  if (key === "weight" || wish[key] === null) return;
  order.forEach((other, index) => {
    if (wish[other] !== null) wish[other] = (index < order.indexOf(key) ? Math.min : Math.max)(wish[other], value);
  });
}

function buildWishes(changed) {
  RANGES = data.objectives.map((_, axis) => [Math.min(...column(axis)), Math.max(...column(axis))]);
  REACHES = data.wishes.map((wish, axis) => Math.ceil(1.1 * Math.max(RANGES[axis][1] - wish.ideal, wish.nil, wish.veto, 1)));
  byId("wishes").replaceChildren();
  data.wishes.forEach((wish, axis) => {
    const box = element(byId("wishes"), "fieldset");
    element(box, "legend", { textContent: label(data.objectives[axis]) });
    for (const [key, textContent] of Object.entries(SLIDERS)) {
      if (!["weight", "veto", ...SHAPE_KEYS[wish.shape]].includes(key)) continue;
      const line = element(box, "label", { textContent });
      const max = key === "weight" ? 2 * Math.max(...data.wishes.map((other) => other.weight), 0.5) : REACHES[axis];
      const step = key === "weight" ? 0.01 : max > 50 ? 1 : 0.1;
      element(line, "input", { type: "range", id: `${key}-${axis}`, min: 0, max, step }).oninput = (event) => {
        setWish(axis, key, event.target.valueAsNumber);
        changed();
      };
      element(line, "output");
    }
    element(box, "div", { id: `curve-${axis}` });
  });
}

function drawWishes() {
  byId("save-preferences").disabled = !data.wishes.some((wish) => wish.weight);
  return Promise.all(data.wishes.map((wish, axis) => {
    for (const key of Object.keys(SLIDERS).filter((name) => byId(`${name}-${axis}`))) {
      byId(`${key}-${axis}`).value = wish[key] ?? REACHES[axis];
      byId(`${key}-${axis}`).nextSibling.value = wish[key] === null ? "off" : key === "weight" ? number(wish[key]) : difference(axis, rounded(wish[key], 2));
    }
    const on = (x, more) => ({ x, y: x.map((value) => level(wish, value)), hoverinfo: "x+y", mode: "markers", ...more });
    const grid = Array.from({ length: 201 }, (_, i) => wish.ideal + (i * REACHES[axis]) / 200);
    const marker = { color: ROWS.map((row) => (isVetoed(row) ? MUTED : BLUE)), symbol: ROWS.map((row) => (isVetoed(row) ? "x" : "circle")) };
    const traces = [
      on(grid, { mode: "lines", line: { color: INK, width: 1 }, hoverinfo: "skip" }),
      on(column(axis), { marker }),
      on([data.points[state.recommended][axis]], { marker: { symbol: "star", size: 15, color: ORANGE } }),
    ];
    const yaxis = { title: { text: "Satisfaction", font: { size: 12 } }, range: [-0.1, 1.1] };
    return plot(`curve-${axis}`, traces, { height: 160, showlegend: false, margin: { t: 8, r: 8, b: 40, l: 50 }, xaxis: { zeroline: false, ...criterionTicks(axis, grid) }, yaxis });
  }));
}
