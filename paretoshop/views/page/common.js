const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PLOT_CONFIG = { responsive: true, displayModeBar: false };
const PLOT_FONT = { family: "system-ui, sans-serif", color: "#1c2733" };

const label = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
const describe = (row) =>
  data.objectives.map((name, axis) => `${label(name).toLowerCase()} ${number(data.points[row][axis])}`).join(", ");

// Plotly reads tags and entities in any text it is given.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Dates are the shop's local ones. They are held as UTC, so that the reader's time zone cannot shift them.
const length = (time) => (data.clock ? time * data.clock.seconds * 1000 : time);
const date = (time) => new Date(Date.parse(data.clock.start.replace(" ", "T") + "Z") + length(time)).toISOString();
const position = (time) => (data.clock ? date(time).slice(0, -1) : time);
const moment = (time) => (data.clock ? date(time).slice(0, 16).replace("T", " ") : number(time));
