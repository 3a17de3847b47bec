/** @import { Fact, Tone } from "./types.js" */
import { fill, h } from "./dom.js";
import { clamp } from "./scale.js";

/** @typedef {{ title: string, subtitle?: string, facts?: Fact[], verdict?: string, tone?: Tone }} Tip */

const GAP = 14;

export class Tooltip {
  element = h("div", { className: "ps-tooltip", role: "status", hidden: true });

  /**
   * Show it beside a point of the window, and wholly inside the window.
   * @param {Tip} tip
   * @param {{ x: number, y: number }} at
   */
  show({ title, subtitle, facts = [], verdict, tone = "neutral" }, { x, y }) {
    fill(
      this.element,
      h("strong", {}, title),
      subtitle && h("div", {}, subtitle),
      facts.length > 0 && factList(facts),
      verdict && h("div", { className: `ps-verdict ps-${tone}` }, verdict),
    );
    this.element.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const left = x + GAP + width < innerWidth ? x + GAP : x - GAP - width;
    const top = y + GAP + height < innerHeight ? y + GAP : y - GAP - height;
    this.element.style.left = `${Math.max(4, left)}px`;
    this.element.style.top = `${clamp(top, 4, innerHeight - height - 4)}px`;
  }

  hide() {
    this.element.hidden = true;
  }
}

/** @param {Fact[]} facts */
export function factList(facts) {
  return h("dl", { className: "ps-facts" }, ...facts.flatMap(([name, text]) => [h("dt", {}, name), h("dd", {}, text)]));
}
