// A shop's proposals, newest first.
/** @import { Proposal, Screen, Shop } from "../types.js" */
import { h } from "../../../views/page/dom.js";
import { openForm } from "../parts/dialog.js";
import { askDeleteProposal, askProposalName, proposalBadge, propose } from "../parts/proposing.js";
import { button, empty, header, hint, redraw, title } from "../parts/widgets.js";
import { link } from "../place.js";
import { post } from "../server.js";
import { sync } from "../watch.js";

const KIND_NAMES = { plan: "First plan", replan: "Replan", what_if: "What if", promise: "Promise" };

/** @param {Proposal} proposal */
function line(proposal) {
  const { id, shop, name, kind, against, created, text, error } = proposal;
  const origin = `${KIND_NAMES[kind]}${against ? ` against plan ${against}` : ""} · ${created}`;
  return h(
    "li",
    {},
    h(
      "div",
      { className: "grow" },
      h("a", { href: link({ shop, proposal: id }) }, name),
      h("p", {}, error || text),
      hint(origin),
    ),
    proposalBadge(proposal),
    button("Rename", () => askProposalName(proposal), { look: "quiet small", label: `Rename ${name}` }),
    button("Delete", () => askDeleteProposal(proposal), { look: "quiet small", label: `Delete ${name}` }),
  );
}

/** @param {Proposal[]} proposals */
function askDeleteAll(proposals) {
  async function submit() {
    for (const { id } of proposals) await post(`proposals/${id}/delete`);
    await sync();
  }
  const help = "None of them can be adopted any more. The plans that came from them stay in History.";
  openForm({ heading: `Delete ${proposals.length} proposals?`, help, verb: "Delete", look: "danger", submit });
}

/**
 * @param {Shop} first
 * @returns {Screen}
 */
export function proposalsScreen(first) {
  const element = h("div", { className: "stack" });
  /** @param {Shop} shop */
  function refresh(shop) {
    const replan = button(shop.plan ? "Replan" : "Find the best plans", () => propose(shop), {
      look: "primary",
      icon: "again",
    });
    const stale = shop.proposals.filter(({ outdated, adopted_as }) => outdated || adopted_as);
    const list = shop.proposals.length
      ? h("ul", { className: "lines roomy" }, ...shop.proposals.map(line))
      : empty("Replans, what-ifs and promises are kept here.");
    redraw(
      element,
      header(
        [title("Proposals"), hint("A proposal changes nothing until you adopt one of its plans.")],
        [
          stale.length > 1 && button(`Delete the ${stale.length} that are out of date`, () => askDeleteAll(stale)),
          replan,
        ],
      ),
      h("section", { className: "card" }, list),
    );
  }
  refresh(first);
  return { element, refresh };
}
