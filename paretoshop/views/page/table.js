// The options of a front as a table to sort and select from.
/** @import { FrontData } from "./types.js" */
/** @import { Standing } from "./curve.js" */
import { fill, h } from "./dom.js";
import { clamp } from "./scale.js";

/** @typedef {{ key: string, name: string, value: (row: number) => number, text: (row: number) => string }} Column */

/** @type {(host: HTMLElement, options?: { onSelect?: (row: number) => void }) => Table} */
export const mountTable = (host, options = {}) => new Table(host, options);

export class Table {
  sort = { key: "", sign: 1 };
  /** @type {[FrontData, Standing] | null} */
  #shown = null;
  /** @type {number[]} */
  #order = [];
  #options;
  #head = h("tr");
  #body = h("tbody");
  // The focus rests on the table and not on a row, so that new rows cannot take it away.
  #table = h("table", { tabIndex: 0, role: "grid", ariaLabel: "Options" }, h("thead", {}, this.#head), this.#body);
  #resizes = new ResizeObserver(() => this.#reveal());

  /**
   * @param {HTMLElement} host
   * @param {{ onSelect?: (row: number) => void }} options
   */
  constructor(host, options) {
    this.#options = options;
    this.element = host.appendChild(h("div", { className: "ps ps-table" }, this.#table));
    this.#table.addEventListener("keydown", (event) => this.#key(event));
    this.#resizes.observe(this.element);
  }

  /** @type {(front: FrontData, standing: Standing) => void} */
  show(front, standing) {
    this.#shown = [front, standing];
    const columns = columnsOf(front);
    this.#drawHead(columns);
    const { value } = columns.find(({ key }) => key === this.sort.key) ?? columns[0];
    const rows = [...front.points.keys()].filter(
      (row) => row === standing.selected || (standing.shown?.includes(row) ?? true),
    );
    this.#order = rows.sort((a, b) => this.sort.sign * (value(a) - value(b)));
    fill(this.#body, ...this.#order.map((row) => this.#line(front, standing, columns, row)));
    this.#reveal();
  }

  destroy() {
    this.#resizes.disconnect();
    this.element.remove();
  }

  /** @param {Column[]} columns */
  #drawHead(columns) {
    if (this.#head.textContent !== columns.map(({ name }) => name).join("")) {
      const sorter = (/** @type {Column} */ { key, name }) =>
        h("button", { type: "button", onclick: () => this.#sortBy(key) }, name);
      fill(this.#head, ...columns.map((column) => h("th", { scope: "col" }, sorter(column))));
    }
    for (const [index, { key }] of columns.entries()) {
      this.#head.cells[index].ariaSort = key !== this.sort.key ? null : this.sort.sign > 0 ? "ascending" : "descending";
    }
  }

  /** @param {string} key */
  #sortBy(key) {
    this.sort = { key, sign: key === this.sort.key ? -this.sort.sign : 1 };
    if (this.#shown) this.show(...this.#shown);
  }

  /** @type {(front: FrontData, standing: Standing, columns: Column[], row: number) => HTMLElement} */
  #line(front, { selected, recommended, vetoed }, [, ...columns], row) {
    const [{ name, late }, portrait] = [front.points[row], front.shortlist.find((each) => each.row === row)];
    const star = row === recommended && h("span", { className: "ps-star", title: "Recommended" }, " ★");
    const cells = columns.map(({ key, text }) => {
      const tone = late?.length ? "bad" : "good";
      return key === LATE
        ? h("td", { title: late?.join(", ") }, h("span", { className: `ps-pill ps-${tone}` }, text(row)))
        : h("td", {}, text(row));
    });
    return h(
      "tr",
      {
        "data-row": row,
        ariaSelected: String(row === selected),
        className: vetoed.includes(row) ? "ps-vetoed" : "",
        onclick: () => this.#options.onSelect?.(row),
      },
      h(
        "td",
        { title: portrait && `${portrait.title}. ${portrait.text}` },
        name,
        star,
        portrait && h("small", {}, portrait.title),
      ),
      ...cells,
    );
  }

  #reveal() {
    const line = this.#body.querySelector("[aria-selected=true]");
    if (!(line instanceof HTMLElement)) return;
    const [box, top] = [this.element, line.offsetTop - this.#head.offsetHeight];
    const lowest = line.offsetTop + line.offsetHeight - box.clientHeight;
    const isNear = lowest - 2 * line.offsetHeight < box.scrollTop && box.scrollTop < top + 2 * line.offsetHeight;
    box.scrollTop = isNear ? clamp(box.scrollTop, lowest, top) : (lowest + top) / 2;
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1, Home: -1e9, End: 1e9 }[event.key];
    if (!step || !this.#shown) return;
    event.preventDefault();
    const turn = clamp(this.#order.indexOf(this.#shown[1].selected) + step, 0, this.#order.length - 1);
    this.#options.onSelect?.(this.#order[turn]);
  }
}

const LATE = "tardy_jobs";

/**
 * The late orders come first, where they cannot be cut off.
 * @param {FrontData} front
 * @returns {Column[]}
 */
function columnsOf({ goals, points }) {
  /** @type {Column[]} */
  const columns = goals.map(({ key, name }, index) => ({
    key,
    name,
    value: (row) => points[row].values[index],
    text: (row) => points[row].texts[index],
  }));
  const count = (/** @type {number} */ row) => points[row].late?.length ?? 0;
  return [
    { key: "", name: "Option", value: (row) => row, text: (row) => points[row].name },
    ...(points[0].late
      ? [
          {
            key: LATE,
            name: "Late orders",
            value: count,
            text: (/** @type {number} */ row) => (count(row) ? count(row).toLocaleString("en") : "none"),
          },
        ]
      : []),
    ...columns.filter(({ key }) => key !== LATE),
  ];
}
