// The preferences panel. It holds what the planner has set, as values of the goals, and judges nothing itself.
/** @import { Panel, Threshold, Wishes } from "./types.js" */
import { fill, h, offer } from "./dom.js";

/** @type {Record<Threshold, [name: string, unset: string, help: string]>} */
const THRESHOLDS = {
  enough: ["Good enough", "the best found", "Anything better than this is no more use to you"],
  poor: ["Too poor", "the worst allowed", "From here on, an option earns nothing for this goal"],
  limit: ["Never beyond", "no limit", "An option beyond this is ruled out, however good it is otherwise"],
  aim: ["Aim for", "no aim", "I would like about this. With an aim, the option that comes nearest is recommended"],
};
/** @type {Threshold[]} */
const RISING = ["enough", "poor", "limit"];

/**
 * @typedef {object} WishOptions
 * @property {(wishes: Wishes) => void} [onInput]  at each change, also while a slider moves
 * @property {(wishes: Wishes) => void} [onChange]  when a change is complete
 * @property {Wishes | null} [wishes]
 */

/** @type {(host: HTMLElement, options?: WishOptions) => WishPanel} */
export const mountWishes = (host, options = {}) => new WishPanel(host, options);

export class WishPanel {
  /** @type {Wishes | null} null until the planner sets something; new data never overwrites it */
  wishes;
  /** @type {Panel | null} */
  #panel = null;
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  #controls = new Map();
  #options;

  /**
   * @param {HTMLElement} host
   * @param {WishOptions} options
   */
  constructor(host, options) {
    this.#options = options;
    this.wishes = options.wishes && Object.keys(options.wishes).length ? options.wishes : null;
    this.element = host.appendChild(h("table", { className: "ps ps-wishes" }));
  }

  /** @param {Panel} panel */
  show(panel) {
    const outline = (/** @type {Panel | null} */ of) =>
      JSON.stringify(of?.goals.map((goal) => [goal.key, goal.thresholds]));
    if (outline(panel) !== outline(this.#panel)) this.#build(panel);
    this.#panel = panel;
    this.#draw();
  }

  /** What is set, or else what the search began with. */
  current() {
    return { ...this.#panel?.wishes, ...this.wishes };
  }

  /** @param {Wishes | null} wishes */
  set(wishes) {
    this.wishes = wishes;
    this.#draw();
  }

  destroy() {
    this.element.remove();
  }

  /** @param {Panel} panel */
  #build({ goals }) {
    this.#controls.clear();
    const weights = goals.map(({ key, name }) => this.#control(key, "weight", `Importance: ${name}`));
    const lines = /** @type {Threshold[]} */ (Object.keys(THRESHOLDS)).map((threshold) => {
      const [title, , help] = THRESHOLDS[threshold];
      const cells = goals.map(({ key, name, thresholds }) =>
        thresholds.includes(threshold) ? this.#control(key, threshold, `${title}: ${name}`) : h("td"),
      );
      return h("tr", {}, h("th", { scope: "row", title: help }, title), ...cells);
    });
    fill(
      this.element,
      h("thead", {}, h("tr", {}, h("td"), ...goals.map(({ name }) => h("th", { scope: "col" }, name)))),
      h("tbody", {}, h("tr", {}, h("th", { scope: "row" }, "Importance"), ...weights), ...lines),
    );
  }

  /** @type {(goal: string, setting: Threshold | "weight", ariaLabel: string) => HTMLElement} */
  #control(goal, setting, ariaLabel) {
    const shared = {
      name: `${setting} ${goal}`,
      ariaLabel,
      oninput: () => this.#set(goal, setting, control.value === "" ? null : Number(control.value)),
      onchange: () => this.wishes && this.#options.onChange?.(this.wishes),
    };
    /** @type {HTMLInputElement | HTMLSelectElement} */
    const control =
      setting === "weight" ? h("input", { type: "range", min: 0, max: 1, step: 0.01, ...shared }) : h("select", shared);
    this.#controls.set(shared.name, control);
    return h("td", {}, control);
  }

  /**
   * The thresholds stay in their order: one that is set pushes the others along.
   * @type {(goal: string, setting: Threshold | "weight", value: number | null) => void}
   */
  #set(goal, setting, value) {
    const wish = { ...this.current()[goal], [setting]: value };
    const own = RISING.indexOf(/** @type {Threshold} */ (setting));
    for (const [place, other] of RISING.entries()) {
      const held = wish[other];
      if (own >= 0 && value !== null && held !== null) wish[other] = (place < own ? Math.min : Math.max)(held, value);
    }
    const wishes = { ...this.current(), [goal]: wish };
    this.set(wishes);
    this.#options.onInput?.(wishes);
  }

  #draw() {
    const wishes = this.current();
    for (const { key, thresholds, stops } of this.#panel?.goals ?? []) {
      const slider = this.#controls.get(`weight ${key}`);
      if (slider) slider.value = String(wishes[key].weight);
      const choices = stops.map(([value, text]) => /** @type {[string, string]} */ ([String(value), text]));
      for (const threshold of thresholds) {
        const select = /** @type {HTMLSelectElement} */ (this.#controls.get(`${threshold} ${key}`));
        offer(select, [["", THRESHOLDS[threshold][1]], ...choices]);
        select.value = String(wishes[key][threshold] ?? "");
        select.classList.toggle("ps-unset", select.value === "");
      }
    }
  }
}
