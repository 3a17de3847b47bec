import { fill, h, messageOf } from "../dom.js";

/** A place for an answer. It keeps the last until the next has come, and drops one that comes too late. */
export class Slot {
  element = h("div", { className: "ps-slot" });
  #turn = 0;

  /**
   * @template Answer
   * @param {Promise<Answer>} asked
   * @param {(answer: Answer) => import("../dom.js").Child[]} draw
   */
  async show(asked, draw) {
    const turn = ++this.#turn;
    this.element.ariaBusy = "true";
    if (!this.element.firstChild) fill(this.element, h("p", { className: "ps-hint" }, "Working it out…"));
    const children = await asked
      .then((answer) => (turn === this.#turn ? draw(answer) : []))
      .catch((error) => [h("p", { className: "ps-hint" }, messageOf(error))]);
    if (turn !== this.#turn) return;
    fill(this.element, ...children);
    this.element.ariaBusy = null;
  }
}

/** @param {string[]} sentences */
export const paragraphs = (sentences) => sentences.map((sentence) => h("p", {}, sentence));

/** @type {(header: string[], lines: HTMLElement[]) => HTMLElement} */
export function plainTable(header, lines) {
  const titles = header.map((title) => h("th", { scope: "col" }, title));
  return h("table", { className: "ps-plain" }, h("thead", {}, h("tr", {}, ...titles)), h("tbody", {}, ...lines));
}

/** @type {(cells: string[], properties?: Record<string, unknown>) => HTMLElement} */
export const line = (cells, properties = {}) => h("tr", properties, ...cells.map((cell) => h("td", {}, cell)));

/** @type {(name: string | Node, share: number, text: string) => HTMLElement} */
export function share(name, share, text) {
  const meter = h("span", { className: "ps-meter", style: `--share: ${share}` });
  return h("li", {}, h("span", {}, name), meter, h("span", {}, text));
}
