import { h } from "../dom.js";

/** Named pages of which one is on show. */
export class Tabs {
  current = "";
  /** @type {Map<string, { tab: HTMLElement, page: HTMLElement }>} */
  #pages = new Map();
  #bar = h("div", { className: "ps-tabs", role: "tablist" });
  element = h("section", { className: "ps-card" }, this.#bar);
  #onOpen;

  /** @param {() => void} [onOpen] */
  constructor(onOpen = () => {}) {
    this.#onOpen = onOpen;
  }

  /** @type {(name: string, ...contents: Node[]) => HTMLElement} the page */
  add(name, ...contents) {
    const onclick = () => {
      this.#open(name);
      this.#onOpen();
    };
    const tab = this.#bar.appendChild(h("button", { type: "button", role: "tab", onclick }, name));
    const page = this.element.appendChild(
      h("div", { className: "ps-page", role: "tabpanel", ariaLabel: name }, ...contents),
    );
    this.#pages.set(name, { tab, page });
    this.#open(this.current || name);
    return page;
  }

  /** @type {(name: string, isOffered: boolean) => void} */
  offer(name, isOffered) {
    const own = this.#pages.get(name);
    if (own) own.tab.hidden = !isOffered;
    const offered = [...this.#pages].filter(([, { tab }]) => !tab.hidden).map(([each]) => each);
    if (!offered.includes(this.current)) this.#open(offered[0]);
  }

  /** @param {string} name */
  #open(name) {
    this.current = name;
    for (const [each, { tab, page }] of this.#pages)
      [tab.ariaSelected, page.hidden] = [String(each === name), each !== name];
  }
}
