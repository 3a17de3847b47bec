"""The ways to colour a Gantt chart. Each says something, and none uses the grey of closed time."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...model import Job, Operation, Schedule
from ...model.comparing.orders import planned_ends
from ...model.explaining.margins import is_at_risk
from .. import facts

LATE, TIGHT, ON_TIME, UNDATED = "#f4998b", "#f7d070", "#a3c8ec", "#c9c2e8"
# Paul Tol's light scheme without its grey, and a violet. All carry dark text.
KINDS = ("#8db9e6", "#f2a283", "#eedd88", "#66cbad", "#ffb8c6", "#a9e2ff", "#c3d355", "#c5a9e3")
OTHERS = "#cdbba5"


def colourings(schedule: Schedule, bars: list[Operation]) -> list[dict[str, Any]]:
    """The first is the default."""
    jobs = schedule.shop.jobs
    kinds = {
        "Product": [job.product for job in jobs],
        "Customer": [job.customer for job in jobs],
        "Family": [job.family if job.family != job.name else "" for job in jobs],
        "Order": [job.name for job in jobs] if len(jobs) <= len(KINDS) else [],
    }
    found = [_by_lateness(schedule)] if schedule.shop.has_due_dates else []
    found += [_by_kind(name, values) for name, values in kinds.items() if len(set(values)) > 1]
    return [*found, _by_chain(schedule, bars)]


def _colouring(name: str, groups: list[tuple[str, str]], by: str, of: list[int]) -> dict[str, Any]:
    return {"name": name, "groups": [{"name": text, "colour": colour} for text, colour in groups], "by": by, "of": of}


def _by_lateness(schedule: Schedule) -> dict[str, Any]:
    shop, ends = schedule.shop, planned_ends(schedule)

    def group(job: Job) -> int:
        if job.due is None or job.name not in ends:
            return 3
        end, last = ends[job.name], schedule.by_job[job.name][-1:]
        return 0 if end > job.due else 1 if any(is_at_risk(shop, op.machine, end, job.due) for op in last) else 2

    groups = [("Late", LATE), ("At risk", TIGHT), ("On time", ON_TIME), ("No due date", UNDATED)]
    return _colouring("Lateness", groups, "order", list(map(group, shop.jobs)))


def _by_kind(name: str, values: list[str]) -> dict[str, Any]:
    """The commonest kinds have a colour each, and the rest share one."""
    named = sorted(value for value, _ in Counter(filter(None, values)).most_common(len(KINDS)))
    places = {value: place for place, value in enumerate(named)}
    groups = [*zip(named, KINDS, strict=False), ("Others", OTHERS)]
    return _colouring(name, groups, "order", [places.get(value, len(named)) for value in values])


def _by_chain(schedule: Schedule, bars: list[Operation]) -> dict[str, Any]:
    critical = facts.critical_path(schedule)
    groups = [("Decides the end of all work", TIGHT), ("Other work", ON_TIME)]
    return _colouring("Critical path", groups, "bar", [int(op not in critical) for op in bars])
