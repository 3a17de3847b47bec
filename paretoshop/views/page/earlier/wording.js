// Times and criteria in the planner's terms, as paretoshop.model.wording has them.
const label = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const listed = (names, most) => names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
const words = (axis) => label(data.objectives[axis]).toLowerCase();
const isMoment = (axis) => data.kinds.moments.includes(data.objectives[axis]);
const isTime = (axis) => isMoment(axis) || data.kinds.lengths.includes(data.objectives[axis]);

// Dates are the shop's local ones. They are held as UTC, so that the reader's time zone cannot shift them.
const origin = () => Date.parse(data.clock.start.replace(" ", "T") + "Z");
const dateOf = (time) => new Date(origin() + Math.round(time * data.clock.seconds) * 1000);
const timeOf = (date) => (date - origin()) / 1000 / data.clock.seconds;
const stamp = (time) => dateOf(time).toISOString().slice(0, 19).replace("T", " ");
const dayText = (date) => date.toUTCString().slice(0, 11).replace(",", "");
const moment = (time) => (data.clock ? `${dayText(dateOf(time))} ${stamp(time).slice(11, 16)}` : number(time));

// A due date at midnight is the day that ends then, as it was typed.
const dueText = (time) => (data.clock && stamp(time).endsWith("00:00:00") ? dayText(new Date(dateOf(time) - 1)) : moment(time));

function lengthText(length, inDays = true) {
  if (!data.clock) return number(length) + (data.unit ? ` ${data.unit}` : "");
  const minutes = Math.round((Math.abs(length) * data.clock.seconds) / 60);
  const days = inDays ? Math.floor(minutes / 1440) : 0;
  const parts = [[days, "d"], [Math.floor(minutes / 60) - 24 * days, "h"], [minutes % 60, "min"]].filter(([count]) => count);
  return (length < 0 && minutes ? "−" : "") + (parts.map(([count, unit]) => `${number(count)} ${unit}`).join(" ") || "0");
}

const difference = (axis, value) => (isTime(axis) ? lengthText(value, !data.kinds.working.includes(data.objectives[axis])) : number(value));
const amount = (axis, value) => (data.clock && isMoment(axis) ? moment(value) : difference(axis, value));
const describe = (row) => data.points[row].map((value, axis) => `${words(axis)} ${amount(axis, value)}`).join(", ");

// Ticks at round dates, or at round days and hours.
function roundTicks(values, text, atDates = false) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (!data.clock || !Number.isFinite(high - low)) return {};
  const minute = 60 / data.clock.seconds;
  const steps = [1, 5, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 7200, 14400].map((minutes) => minutes * minute);
  const step = steps.find((each) => high - low <= 6 * each) ?? Math.ceil((high - low) / 6 / steps.at(-1)) * steps.at(-1);
  const zero = atDates ? timeOf(Date.parse(stamp(0).slice(0, 10))) : 0;
  const tickvals = Array.from({ length: 9 }, (_, turn) => zero + (Math.floor((low - zero) / step) + turn) * step);
  return { tickvals, ticktext: tickvals.map(text) };
}

function criterionTicks(axis, values) {
  const text = (value) => (isMoment(axis) ? moment(value).replace(/ (?=\S+$)/, "<br>") : difference(axis, value));
  if (isTime(axis) && data.clock) return roundTicks(values, text, isMoment(axis));
  return values.every(Number.isInteger) && Math.max(...values) - Math.min(...values) < 6 ? { dtick: 1 } : {};
}
