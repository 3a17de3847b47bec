"""A stored proposal, and its schedules as they would be adopted."""

from __future__ import annotations

import datetime as dt
import json
from dataclasses import dataclass, field, replace
from typing import Any

from ....decision import hold_back
from ....io import time_of
from ....model import Front, InputError, Schedule, Shop, Solution
from ....model.events import Event, OrderAdded, OrderChanged
from ...refusals import Gone, Stale
from ...store import Row, Store
from ..packing import unpack_event, unpack_front, unpack_shop
from ..situation import Situation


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
        return self.front.shop.opened(()) if self.row["revision"] else unpack_shop(self.row["content"])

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
