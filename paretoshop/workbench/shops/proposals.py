"""Proposals: one search of file, events and trial events, from now, against the plan in force. And their adoption."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ...decision import hold_back
from ...io import time_of
from ...model import Front, InputError, Plan, Schedule, Shop, Solution, moment_text
from ...model.comparing.goals import ADDED_DELAY, END_OF
from ...model.events import Event, OrderAdded, OrderChanged, OvertimeOffered
from ...model.replanning.pins import require_pins_hold
from ..goals import checked_goals
from ..notes import taking_notes
from ..refusals import BadField, Gone, Stale
from ..requests import NewProposal
from ..store import Row, Store, timestamp
from .edited_plan import requests_in
from .forms import events_from, time_in
from .ledger import Ledger
from .packing import pack_event, pack_shop, unpack_event, unpack_front, unpack_shop
from .situation import Situation


@dataclass(frozen=True)
class Question:
    """What a proposal was asked. ``requests`` are its trial events as typed, and ``trial`` the same as stored."""

    goals: list[str]
    requests: list[dict[str, Any]] = field(default_factory=list)
    trial: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    promised: str | None = None  # the order
    freeze: str | None = None


@dataclass(frozen=True)
class Proposal:
    """A stored proposal, as it was when it was read."""

    row: Row

    @classmethod
    def read(cls, store: Store, id: int) -> Proposal:
        """With its shop or result."""
        if row := store.first("SELECT * FROM proposals JOIN proposed ON proposal = id WHERE id = ?", id):
            return cls(row)
        raise Gone("that proposal is not here; it may have been deleted in another tab")

    @property
    def question(self) -> Question:
        return Question(**json.loads(self.row["question"]))

    @property
    def wishes(self) -> dict[str, Any] | None:
        return json.loads(self.row["wishes"] or "null")

    @property
    def shop(self) -> Shop:
        return self.front.shop if self.row["revision"] else unpack_shop(self.row["content"])

    @property
    def front(self) -> Front:
        if not self.row["revision"]:
            raise InputError("this proposal has no result yet; wait for its search")
        return unpack_front(self.row["content"])

    def row_of(self, schedule: str) -> int:
        ids = [id_of(self.front, solution) for solution in self.front]
        if schedule not in ids:
            raise Stale("the search has since found a better plan than the one selected; look at the selection again")
        return ids.index(schedule)

    def why_outdated(self, situation: Situation) -> str:
        if self.row["adopted_as"]:
            return f"It has been adopted as Plan {self.row['adopted_as']}."
        if not self.row["basis"]:
            return "It was made by an earlier version of the workbench."
        if self.row["against"] != situation.number:
            return f"Plan {situation.number} has been adopted since it was made."
        if self.row["basis"] != situation.basis:
            return "The shop's events, file or time have changed since it was made."
        return ""


def id_of(front: Front, solution: Solution) -> str:
    """A schedule is named by its values. A further search never replaces it with another of the same."""
    return "_".join(f"{solution.values[goal]:.6f}".rstrip("0").rstrip(".") for goal in front.objectives)


def values_in(id: str) -> list[float]:
    try:
        return [float(part) for part in id.split("_")]
    except ValueError:
        return []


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
        goals = checked_goals(
            shop, asked.goals or (None if shop.plan or _offers_overtime(trial) else _first_goals(ledger, shop))
        )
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


def _offers_overtime(trial: Sequence[Event]) -> bool:
    return any(isinstance(event, OvertimeOffered) for event in trial)


def _first_goals(ledger: Ledger, shop: Shop) -> list[str] | None:
    """Those that were chosen with the shop's first file, if they still apply."""
    try:
        return checked_goals(shop, json.loads(ledger.record()["goals"]))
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
        "promise": f"When can I promise {promised}?",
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


def schedule_of(proposal: Proposal, row: int, hold: float | None = None) -> Schedule:
    """A promised order is searched without a due date. Here it has the one asked for, or else the promised day."""
    schedule, name = proposal.front[row].schedule, proposal.question.promised
    schedule = schedule if hold is None else hold_back(schedule, hold)
    if name is None:
        return schedule
    shop, due = schedule.shop, _asked_due(proposal)
    due = _end_of_day(shop, schedule.completions[name]) if due is None else due
    jobs = tuple(replace(job, due=due) if job.name == name else job for job in shop.jobs)
    return replace(schedule, shop=replace(shop, jobs=jobs))


def promised_date(proposal: Proposal, schedule: Schedule) -> list[Event]:
    """Adopting a promise gives an order without a due date the promised one, or later plans would push it out."""
    name = proposal.question.promised
    if name is None or _asked_due(proposal) is not None:
        return []
    return [OrderChanged(name, schedule.shop.jobs_by_name[name].due)]


def _asked_due(proposal: Proposal) -> float | None:
    trial = map(unpack_event, proposal.question.trial)
    return next(event.job.due for event in trial if isinstance(event, OrderAdded))


def _end_of_day(shop: Shop, time: float) -> float:
    if not shop.start:
        return time
    day = (shop.date(time) - dt.timedelta(seconds=1)).date()
    return max(time, time_of("the promised day", day, shop, end_of_day=True))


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
        name = proposal.row["name"].removeprefix("What if: ")
        name = (
            f"With {question.promised}" if name == _name_of("promise", schedule.shop, [], question.promised) else name
        )
        store.update(
            "proposals",
            id,
            adopted_as=ledger.add_plan(schedule, name + ", held back" * (hold is not None), tried.now),
            adopted=schedule_id,
        )
    return ledger
