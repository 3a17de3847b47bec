// One proposal: its search, its curve of options, what the selected option means, and Adopt.
/** @import { Candidate, Found, Proposal, Screen, Shop, State } from "../types.js" */
/** @import { FrontData } from "../../../views/page/types.js" */
/** @import { Item } from "../parts/menu.js" */
/** @import { Standing } from "../proposal/verdict.js" */
import { h } from "../../../views/page/dom.js";
import { mountResult } from "../../../views/page/result.js";
import { offerTrials } from "../events/menus.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icons.js";
import { menuButton } from "../parts/menu.js";
import { complain, notify } from "../parts/notices.js";
import { askDeleteProposal, askProposalName, openProposal, proposalBadge } from "../parts/proposing.js";
import { banner, bullets, button, counted, header, hint, redraw, redrawFor, title } from "../parts/widgets.js";
import { goTo } from "../place.js";
import { askAdopt, verdictLines } from "../proposal/verdict.js";
import { download, get, post } from "../server.js";
import { change } from "../watch.js";

const STEERING_SECONDS = 4;
const LONGER_SECONDS = 30;

/**
 * @param {Shop} shop
 * @param {string} id
 * @returns {Promise<Screen>}
 */
export async function proposalScreen(shop, id) {
  const screen = new ProposalScreen(shop, await get(`proposals/${encodeURIComponent(id)}`, lastSelection(id)));
  await screen.draw();
  return screen;
}

/**
 * The option that this tab had selected, for when the planner comes back.
 * @param {string} id
 * @returns {Record<string, string>}
 */
function lastSelection(id) {
  const schedule = sessionStorage.getItem(`selected in ${id}`);
  return schedule ? { schedule } : {};
}

/** @implements {Screen} */
class ProposalScreen {
  /** Of each front that was given to the charts: which schedule each row is. @type {WeakMap<object, Found>} */
  #foundWith = new WeakMap();
  /** @type {{ id: string, candidate: Promise<Candidate> } | null} */
  #selected = null;
  #top = h("div");
  #banners = h("div", { className: "stack" });
  #verdict = h("section", { className: "card verdict", "aria-label": "The selected option", "aria-live": "polite" });
  #progress = h("progress", { "aria-label": "Progress of the search" });
  #progressText = h("span", { className: "hint" });
  #waitingText = hint();
  #waiting = h(
    "section",
    { className: "card placeholder" },
    icon("curve"),
    h("h2", {}, "Looking for the best plans"),
    this.#waitingText,
  );
  #head = h("div", { className: "stack" }, this.#top, this.#banners, this.#verdict);
  #host = h("div", { hidden: true });
  element = h("div", { className: "stack proposal" }, this.#head, this.#host, this.#waiting);
  #resizes = new ResizeObserver(() => this.#host.style.setProperty("--ps-above", `${this.#head.offsetHeight + 36}px`));
  #shop;
  #proposal;
  #result;

  /**
   * @param {Shop} shop
   * @param {Proposal & Partial<Found>} proposal
   */
  constructor(shop, proposal) {
    this.#shop = shop;
    this.#proposal = proposal;
    this.#result = mountResult(this.#host, {
      headline: false,
      selected: proposal.selected,
      wishes: proposal.wishes,
      ask: (question) => post(`${this.#path}/ask`, { revision: this.#proposal.revision, question }),
      onSelect: (row) => this.#select(row),
      onPick: (bar, spot) => offerTrials(this.#shop, this.#proposal.trial_requests ?? [], bar, spot),
      onHold: () => this.#select(this.#result.selected),
      onBox: (box) => this.#steer({ box }),
      onWishes: (wishes) => this.#steer({ wishes }),
      onImprove: ({ row, ...wanted }) => this.#steer({ improve: { ...wanted, schedule: this.#idOf(row) } }),
    });
    this.#resizes.observe(this.#head);
    if (proposal.selection_note) notify(proposal.selection_note, "plain");
  }

  get #path() {
    return `proposals/${this.#proposal.id}`;
  }

  get #isBusy() {
    return ["waiting", "searching"].includes(this.#proposal.status);
  }

  /** The margin with which the planner holds work back, as a query. @returns {Record<string, string>} */
  get #holding() {
    return this.#result.hold === null ? {} : { hold: `${this.#result.hold}` };
  }

  get #found() {
    return this.#result.front ? this.#foundWith.get(this.#result.front) : undefined;
  }

  /** @param {Shop} shop */
  async refresh(shop) {
    const proposal = await get(this.#path);
    this.#shop = shop;
    this.#proposal = proposal;
    await this.draw();
  }

  /** @param {State} state */
  tick({ searching, compiling }) {
    const own = searching?.proposal === this.#proposal.id ? searching : null;
    const queued = searching ? "Waiting for another search to end" : "Starting";
    this.#progressText.textContent = own?.live ? own.text : (compiling?.text ?? own?.text ?? queued);
    if (own?.live) this.#progress.value = own.progress;
    else this.#progress.removeAttribute("value");
    if (own?.live) this.#host.hidden = false;
    if (own?.live || !this.#isBusy) this.#result.live(own?.live ?? null);
    this.#waitingText.textContent = own?.live
      ? "Each point is a plan. When the search ends, you can look at them and choose."
      : `${compiling ? "The search is getting ready, which it does only once. " : ""}You can go on working meanwhile.`;
  }

  destroy() {
    this.#resizes.disconnect();
    this.#result.destroy();
  }

  async draw() {
    const proposal = this.#proposal;
    if (proposal.front && proposal.revision !== /** @type {Partial<Proposal>} */ (this.#found)?.revision) {
      this.#foundWith.set(proposal.front, /** @type {Found} */ (proposal));
      this.#host.hidden = false;
      await this.#result.show(proposal.front);
    }
    this.#waiting.hidden = Boolean(proposal.front) || !this.#isBusy;
    if (!proposal.front && !this.#isBusy) this.#host.hidden = true;
    this.#verdict.hidden = !proposal.front;
    const { name, status, outdated, adopted_as, error, trial, notes, promise, front } = proposal;
    const isOpen = !outdated && !adopted_as;
    redrawFor(this.#top, [name, status, isOpen, adopted_as, Boolean(front), notes, proposal.more_time], () => [
      this.#topLine(isOpen),
    ]);
    redrawFor(this.#banners, [status, outdated, adopted_as, error, trial, promise], () => this.#bannerLines());
    await this.#drawVerdict();
  }

  /** @param {number} row */
  #idOf(row) {
    return this.#found?.schedules[row].id ?? "";
  }

  /** @param {number} row */
  #select(row) {
    const id = this.#idOf(row);
    sessionStorage.setItem(`selected in ${this.#proposal.id}`, id);
    this.#selected = { id, candidate: get(`${this.#path}/schedules/${id}`, this.#holding) };
    this.#verdict.ariaBusy = "true";
    this.#drawVerdict();
  }

  async #drawVerdict() {
    const selected = this.#selected;
    if (!selected) return;
    const candidate = await selected.candidate.catch((error) => (error instanceof Error ? error : new Error(error)));
    const { front } = this.#result;
    if (selected !== this.#selected || !front) return;
    this.#verdict.ariaBusy = "false";
    if (candidate instanceof Error) return redraw(this.#verdict, hint(candidate.message));
    redraw(this.#verdict, ...verdictLines(candidate, this.#standing(front)));
  }

  /**
   * @param {FrontData} front
   * @returns {Standing}
   */
  #standing({ points, reason, onTime }) {
    const { selected, verdict, wishes } = this.#result;
    /** @type {[string, boolean][]} */
    const marks = [
      ["adopted", selected === this.#proposal.adopted_row],
      ["beyond your limits", verdict.vetoed.includes(selected)],
      ["recommended", selected === verdict.row],
    ];
    const [mark] = marks.find(([, holds]) => holds) ?? [""];
    const isOffered = onTime !== null && points[selected].late?.length;
    return {
      name: points[selected].name,
      mark,
      reason: mark !== "recommended" ? "" : wishes ? "It suits your preferences best." : reason,
      follow: (order) => this.#result.follow(order),
      onTime: isOffered ? { name: points[onTime].name, select: () => this.#result.select(onTime) } : null,
    };
  }

  /** @param {object} wanted */
  #steer(wanted) {
    change(`${this.#path}/search`, { seconds: STEERING_SECONDS, ...wanted }).catch(complain);
  }

  /** @param {boolean} isOpen */
  #topLine(isOpen) {
    const { front, name, notes = [], more_time } = this.#proposal;
    const adopt = async () =>
      this.#selected && askAdopt(this.#shop, this.#proposal, await this.#selected.candidate, this.#result.hold);
    const longer = () => change(`${this.#path}/search`, { seconds: LONGER_SECONDS });
    const offerLonger = Object.assign(button("Search longer", longer), { title: more_time ?? "" });
    const showNotes = () => openDialog("Notes", bullets(notes));
    const searching = [this.#progressText, this.#progress, button("Stop", () => change(`${this.#path}/stop`))];
    return header(
      [
        Object.assign(title(name), { className: "clipped", title: name }),
        !this.#isBusy && !isOpen && proposalBadge(this.#proposal),
      ],
      [
        notes.length > 0 && button(counted(notes.length, "note"), showNotes, { look: "quiet", icon: "plain" }),
        ...(this.#isBusy
          ? searching
          : front && isOpen
            ? [more_time && hint("More time would probably pay."), offerLonger]
            : []),
        menuButton("More", () => this.#moreItems()),
        front && isOpen && button("Adopt this plan", adopt, { look: "primary", icon: "check" }),
      ],
    );
  }

  /** @returns {Item[]} */
  #moreItems() {
    const { shop, trial_requests: trial = [] } = this.#proposal;
    const workbook = () => download(`${this.#path}/schedules/${this.#selected?.id}/workbook`, this.#holding);
    const combine = () => goTo({ shop, screen: "what-if", trial: JSON.stringify(trial) });
    const leave = () => goTo({ shop, screen: "proposals" });
    /** @type {Item[]} */
    const withResult = [
      { text: "Download this option as a workbook", icon: "download", action: workbook },
      { text: trial.length ? "Combine with another change" : "What if…", icon: "fork", action: combine },
    ];
    return [
      ...(this.#selected ? withResult : []),
      { text: "Rename", icon: "edit", action: () => askProposalName(this.#proposal) },
      { text: "Delete", icon: "close", action: () => askDeleteProposal(this.#proposal, leave) },
    ];
  }

  #bannerLines() {
    const { shop, outdated, adopted_as, error, trial, promise, front } = this.#proposal;
    const again = () =>
      button("Ask again, as things stand", () => openProposal(`${this.#path}/again`, {}, shop), { look: "small" });
    const hasNothing = !front && !this.#isBusy;
    const [answer, ...more] = promise ?? [];
    const showAll = () => openDialog("When can I promise?", bullets(promise ?? []));
    return [
      outdated && !adopted_as && banner("warn", [outdated], again()),
      error && banner("bad", [error], hasNothing && again()),
      hasNothing && !error && banner("plain", ["The search was stopped before it had a plan."], again()),
      answer
        ? h(
            "p",
            { className: "trial" },
            answer,
            " ",
            more.length > 0 && button("See all dates", showAll, { look: "link" }),
          )
        : trial.length > 0 && h("p", { className: "trial" }, h("b", {}, "Trying: "), trial.join(" ")),
    ];
  }
}
