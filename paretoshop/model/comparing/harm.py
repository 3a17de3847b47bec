"""What a new order costs the others.

An order is harmed if it ends further past its due date than it would if the plan ran on. With the due dates of late
orders moved to those ends, harm is plain tardiness, which the searches know.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError
from ..schedule import Operation, Schedule
from ..schedule.feasibility import violations
from ..schedule.front import Front, Solution
from ..shop import Shop
from .goals import ADDED_DELAY
from .orders import OrderChange, difference

PROMISE, TERMS = "promise", "promise_terms"  # in a front's record of its run: the order's name, and its `Terms`


@dataclass(frozen=True)
class Terms:
    """What a promise is held against.

    ``ends`` are those of the other orders if the plan runs on as it is, and ``due`` is the date that was asked for.
    ``harmless`` is the earliest schedule that harms no order, if that is not on the front.
    """

    ends: dict[str, float]
    due: float | None = None
    harmless: Schedule | None = None

    def changes(self, schedule: Schedule) -> list[OrderChange]:
        """What becomes of each other order that has a due date, the most harmed first."""
        changes = []
        for name, was in self.ends.items():
            end, due = schedule.completions[name], schedule.shop.jobs_by_name[name].due
            if due is not None:
                changes.append(OrderChange(name, was, end, difference(was, due), difference(end, due)))
        return sorted(changes, key=lambda change: -change.harm)

    def harms_none(self, schedule: Schedule) -> bool:
        return all(change.harm <= 0 for change in self.changes(schedule))

    def forgiving(self, shop: Shop) -> Shop:
        """The shop in which an order is late only if it is harmed."""
        dues = {job.name: max(job.due, self.ends[job.name]) for job in shop.jobs if job.due is not None}
        return redated(shop, dues)

    def to_record(self) -> dict[str, Any]:
        record: dict[str, Any] = {"ends": self.ends, "due": self.due}
        if self.harmless:
            operations = [operation.to_dict() for operation in self.harmless.operations]
            record["harmless"] = {"operations": operations, "overtime": list(self.harmless.overtime)}
        return record

    @classmethod
    def of(cls, front: Front) -> Terms:
        if not is_promise(front):
            raise InputError("this front is not that of a promise; make one with paretoshop.promise")
        record = front.run[TERMS]
        return cls(record["ends"], record["due"], _restored(front.shop, record.get("harmless")))


def _restored(shop: Shop, record: dict[str, Any] | None) -> Schedule | None:
    if record is None:
        return None
    schedule = Schedule(shop.opened(()), tuple(Operation(**row) for row in record["operations"]), record["overtime"])
    if faults := violations(schedule):
        raise InputError(f"the stored harmless schedule is not feasible: {faults[0]}; restore the file or ask again")
    return schedule


def is_promise(front: Front) -> bool:
    return TERMS in front.run


def redated(shop: Shop, dues: Mapping[str, float | None]) -> Shop:
    return replace(shop, jobs=tuple(replace(job, due=dues[job.name]) if job.name in dues else job for job in shop.jobs))


def tardiness_of(shop: Shop) -> str:
    """By priority where priorities differ, unless an order of weight 0 could then be harmed for nothing."""
    weights = {job.weight for job in shop.jobs if job.due is not None}
    return "weighted_tardiness" if len(weights) > 1 and min(weights) > 0 else "total_tardiness"


def by_added_delay(front: Front, shop: Shop) -> Front:
    """A front of the forgiving shop as one of the real shop, with its tardiness under the name of what it is."""

    def name_of(name: str) -> str:
        return ADDED_DELAY if name == tardiness_of(shop) else name

    def renamed(values: Mapping[str, float]) -> dict[str, float]:
        return {name_of(name): value for name, value in values.items()}

    solutions = (Solution(renamed(each.values), replace(each.schedule, shop=shop)) for each in front)
    return replace(
        front,
        objectives=tuple(map(name_of, front.objectives)),
        solutions=tuple(solutions),
        lower_bounds=renamed(front.lower_bounds),
        run=front.run | {"bounds": renamed(front.run["bounds"])},
    )
