"""Make a proposed schedule the plan in force."""

from __future__ import annotations

from ...refusals import Stale
from ...store import Store
from ..ledger import Ledger
from ..packing import unpack_event
from .asking import PROMISE_NAME
from .proposal import Proposal, promised_date, schedule_of


def adopt(store: Store, id: int, schedule_id: str, replaces: int | None, hold: float | None = None) -> Ledger:
    """One transaction: the trial events become real, what was assumed goes on record, and the next plan is in force."""
    with store.changing():
        proposal = Proposal.read(store, id)
        ledger, question = Ledger(store, proposal.row["shop"]), proposal.question
        ledger.require_in_force(replaces)
        situation = ledger.situation()
        if reason := proposal.why_outdated(situation):
            raise Stale(f"this proposal cannot be adopted. {reason} Ask it again, as things stand now")
        schedule = schedule_of(proposal, proposal.row_of(schedule_id), hold)
        trial = list(map(unpack_event, question.trial))
        tried = situation.with_trial(trial)
        ledger.add_events([*trial, *promised_date(proposal, schedule)], schedule.shop)
        ledger.put_on_record(tried.as_planned)
        number = ledger.add_plan(schedule, _plan_name(proposal) + ", held back" * (hold is not None), tried.now)
        store.update("proposals", id, adopted_as=number, adopted=schedule_id)
    return ledger


def _plan_name(proposal: Proposal) -> str:
    """It is no longer a question."""
    name, promised = proposal.row["name"], proposal.question.promised
    return f"With {promised}" if name == PROMISE_NAME.format(promised) else name.removeprefix("What if: ")
