// One proposal: its search, its curve of options, what the selected option means, and Adopt.
/** @import { Candidate, Found, Proposal, Screen, Shop, State } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { mountResult } from "../../../views/page/result.js";
import { offerTrials } from "../events/menus.js";
import { openDialog } from "../parts/dialog.js";
import { menuButton } from "../parts/menu.js";
import { complain, guarded, notify } from "../parts/notices.js";
import { askDeleteProposal, askProposalName, openProposal, proposalBadge } from "../parts/proposing.js";
import { banner, bullets, button, counted, empty, header, hint, redraw, redrawFor, title } from "../parts/widgets.js";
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
  #waiting = h("section", { className: "card waiting" }, empty("The Gantt chart appears here when the search ends."));
  #head = h("div", { className: "stack" }, this.#top, this.#banners, this.#verdict);
  #host = h("div");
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
    if (own?.live || !this.#isBusy) this.#result.live(own?.live ?? null);
  }

  destroy() {
    this.#resizes.disconnect();
    this.#result.destroy();
  }

  async draw() {
    const proposal = this.#proposal;
    if (proposal.front && proposal.revision !== /** @type {Partial<Proposal>} */ (this.#found)?.revision) {
      this.#foundWith.set(proposal.front, /** @type {Found} */ (proposal));
      await this.#result.show(proposal.front);
    }
    this.#waiting.hidden = Boolean(proposal.front) || !this.#isBusy;
    this.#host.hidden = !proposal.front && !this.#isBusy;
    this.#verdict.hidden = !proposal.front;
    const { name, status, outdated, adopted_as, error, trial, notes, promise, front } = proposal;
    const isOpen = !outdated && !adopted_as;
    redrawFor(this.#top, [name, status, isOpen, adopted_as, Boolean(front), notes], () => [this.#topLine(isOpen)]);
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
    this.#selected = { id, candidate: get(`${this.#path}/schedules/${id}`) };
    this.#verdict.ariaBusy = "true";
    this.#drawVerdict();
  }

  async #drawVerdict() {
    const selected = this.#selected;
    if (!selected) return;
    const candidate = await selected.candidate.catch((error) => (error instanceof Error ? error : new Error(error)));
    const { front, selected: row, verdict, wishes } = this.#result;
    if (selected !== this.#selected || !front) return;
    this.#verdict.ariaBusy = "false";
    if (candidate instanceof Error) return redraw(this.#verdict, hint(candidate.message));
    const option = {
      name: front.points[row].name,
      isRecommended: row === verdict.row && !verdict.vetoed.includes(row),
      reason: wishes ? "It suits your preferences best." : front.reason,
      follow: (/** @type {string} */ order) => this.#result.follow(order),
    };
    redraw(this.#verdict, ...verdictLines(candidate, option));
  }

  /** @param {object} wanted */
  #steer(wanted) {
    change(`${this.#path}/search`, { seconds: STEERING_SECONDS, ...wanted }).catch(complain);
  }

  /** @param {boolean} isOpen */
  #topLine(isOpen) {
    const { front, name, notes = [] } = this.#proposal;
    const adopt = async () => this.#selected && askAdopt(this.#shop, this.#proposal, await this.#selected.candidate);
    const longer = () => change(`${this.#path}/search`, { seconds: LONGER_SECONDS });
    const showNotes = () => openDialog("Notes", bullets(notes));
    const searching = [this.#progressText, this.#progress, button("Stop", () => change(`${this.#path}/stop`))];
    return header(
      [title(name), !this.#isBusy && !isOpen && proposalBadge(this.#proposal)],
      [
        notes.length > 0 && button(counted(notes.length, "note"), showNotes, { look: "quiet", icon: "plain" }),
        ...(this.#isBusy ? searching : [front && isOpen && button("Search longer", longer)]),
        menuButton("More", () => this.#moreItems()),
        front && isOpen && button("Adopt this plan", adopt, { look: "primary", icon: "check" }),
      ],
    );
  }

  /** @returns {import("../parts/menu.js").Item[]} */
  #moreItems() {
    const { shop, trial_requests: trial = [] } = this.#proposal;
    const workbook = () => download(`${this.#path}/schedules/${this.#selected?.id}/workbook`);
    const combine = () => goTo({ shop, screen: "what-if", trial: JSON.stringify(trial) });
    const leave = () => goTo({ shop, screen: "proposals" });
    /** @type {import("../parts/menu.js").Item[]} */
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
    const showAll = guarded(() => openDialog("When can I promise?", bullets(promise ?? [])));
    return [
      outdated && !adopted_as && banner("warn", [outdated], again()),
      error && banner("bad", [error], hasNothing && again()),
      hasNothing && !error && banner("plain", ["The search was stopped before it had a plan."], again()),
      answer
        ? banner(
            "plain",
            [h("b", {}, answer), ` ${more[0] ?? ""}`],
            more.length > 1 && button("All dates", showAll, { look: "small" }),
          )
        : trial.length > 0 && h("p", { className: "trial" }, h("b", {}, "Trying: "), trial.join(" ")),
    ];
  }
}
