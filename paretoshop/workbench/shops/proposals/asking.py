"""Ask for a proposal. A first plan, a replan, a what-if and a promise all take this way."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ....model import InputError, Plan, Shop, moment_text
from ....model.comparing.goals import ADDED_DELAY, END_OF
from ....model.events import Event, OrderAdded, OvertimeOffered
from ....model.replanning.pins import require_pins_hold
from ...goals import checked_goals, cost_goals
from ...notes import taking_notes
from ...refusals import BadField
from ...requests import NewProposal
from ...store import timestamp
from ..forms.edited_plan import requests_in
from ..forms.form import time_in
from ..forms.kinds import events_from
from ..ledger import Ledger
from ..packing import pack_event, pack_shop
from ..situation import Situation
from .proposal import Proposal, Question

PROMISE_NAME = "When can I promise {}?"


def propose(ledger: Ledger, asked: NewProposal, edited_plan: Path | None = None) -> int:
    """Store the question with the shop that it leads to, so that what cannot be is refused at once."""
    situation = ledger.situation()
    requests = [*(requests_in(situation, edited_plan) if edited_plan else ()), *asked.trial]
    trial = events_from(situation, requests)
    tried = situation.with_trial(trial)
    freeze = _freeze_in(tried, asked.freeze)
    with taking_notes() as notes:
        shop = tried.to_plan(freeze)
        require_pins_hold(shop)
    promised = _promised_order(situation, trial) if asked.promise else None
    if promised:
        shop = shop if shop.plan else replace(shop, as_of=None, plan=Plan((), tried.now))  # all its orders have left
        goals = [END_OF + promised, ADDED_DELAY]
    else:
        goals = checked_goals(shop, asked.goals or _usual_goals(ledger, shop, trial))
    texts = [event.text(shop) for event in trial]
    question = Question(list(goals), requests, list(map(pack_event, trial)), texts, promised, asked.freeze)
    kind = "promise" if promised else "plan" if not situation.number else "what_if" if asked.trial else "replan"
    name = asked.name or _name_of(kind, shop, trial, promised)
    fields = {"kind": kind, "name": name, "basis": situation.basis, "against": situation.number}
    return store_proposal(ledger, question, pack_shop(shop), notes=json.dumps(notes), **fields)


def store_proposal(ledger: Ledger, question: Question, content: bytes, **fields: Any) -> int:
    with ledger.store.changing(ledger.id):
        fields = {"created": timestamp(), "question": json.dumps(asdict(question))} | fields
        id = ledger.store.insert("proposals", shop=ledger.id, **fields)
        ledger.store.insert("proposed", proposal=id, content=content)
    return id


def _usual_goals(ledger: Ledger, shop: Shop, trial: Sequence[Event]) -> list[str] | None:
    """Until there is a plan to keep to, those that were chosen with the shop's first file, if they still apply."""
    if any(isinstance(event, OvertimeOffered) for event in trial):
        return cost_goals(shop)
    try:
        return None if shop.plan else checked_goals(shop, json.loads(ledger.record()["goals"]))
    except BadField:
        return None


def _freeze_in(situation: Situation, given: str | None) -> float:
    freeze = time_in(situation, "freeze", given) if given else 0
    if given and freeze < situation.now:
        raise BadField("freeze", f"that is past; give {moment_text(situation.file, situation.now)} or later")
    return freeze if situation.number else 0


def _promised_order(situation: Situation, trial: Sequence[Event]) -> str:
    orders = [event.job.name for event in trial if isinstance(event, OrderAdded)]
    if len(orders) != 1:
        raise InputError("a promise is for one new order; give exactly one")
    if not situation.number:
        raise InputError("a promise is held against the plan in force; adopt a plan first")
    return orders[0]


def _name_of(kind: str, shop: Shop, trial: Sequence[Event], promised: str | None) -> str:
    titles = list(dict.fromkeys(event.title(shop) for event in trial))
    tried = "; ".join(titles[:2]) + "; and more" * bool(titles[2:])
    return {
        "plan": f"First plan ({tried})" if titles else "First plan",
        "replan": f"Replan at {moment_text(shop, shop.now)}",
        "what_if": f"What if: {tried}",
        "promise": PROMISE_NAME.format(promised),
    }[kind][:200]


def asked_again(proposal: Proposal, situation: Situation) -> NewProposal:
    """The same question. Once it has been adopted, its trial events are real, and it is a plain replan."""
    question, row = proposal.question, proposal.row
    if row["adopted_as"] or not row["basis"]:
        return NewProposal()
    is_frozen = question.freeze and time_in(situation, "freeze", question.freeze) > situation.now
    keeps_goals = not question.promised and bool(row["against"]) == bool(situation.number)
    return NewProposal(
        trial=question.requests,
        promise=bool(question.promised),
        freeze=question.freeze if is_frozen else None,
        goals=question.goals if keeps_goals else None,
        name=row["name"] if question.trial else None,
    )
