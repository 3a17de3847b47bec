// Stops, as sorted pairs of a start and an end, and the time between them.
class Calendar {
  constructor(stops) {
    this.stops = stops;
    this.lost = [0];
    for (const [start, end] of stops) this.lost.push(this.lost.at(-1) + end - start);
  }

  // How many stops have begun before a time.
  begun(time) {
    let [low, high] = [0, this.stops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.stops[middle][0] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  workedBy(time) {
    const count = this.begun(time);
    return time - this.lost[count] + (count ? Math.max(0, this.stops[count - 1][1] - time) : 0);
  }

  working(start, end) {
    return this.workedBy(end) - this.workedBy(start);
  }

  // The open parts of a span.
  pieces(start, end) {
    const inside = this.stops.slice(Math.max(0, this.begun(start) - 1), this.begun(end)).flat();
    const edges = [start, ...inside.map((edge) => Math.min(end, Math.max(start, edge))), end];
    return edges.flatMap((edge, i) => (i % 2 === 0 && edges[i + 1] > edge ? [[edge, edges[i + 1]]] : []));
  }
}

let calendars, plantCalendar;

function loadCalendars() {
  const stops = data.machines.map(() => []);
  for (const [machine, start, end] of data.downtime) stops[machine].push([start, end]);
  [calendars, plantCalendar] = [stops.map((own) => new Calendar(own)), new Calendar(data.folds)];
}

// Where a time lies on the Gantt chart.
const place = (time) => (byId("fold").checked ? plantCalendar.workedBy(time) : time);

// The open parts of a span as places. Parts that touch across a fold are one.
function placesOf(machine, start, end) {
  const parts = [];
  for (const [from, to] of calendars[machine].pieces(start, end).map((piece) => piece.map(place))) {
    if (parts.length && from - parts.at(-1)[1] < 1e-7) parts.at(-1)[1] = to;
    else parts.push([from, to]);
  }
  return parts;
}
