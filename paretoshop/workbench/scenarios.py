"""What if: small changes to a shop, and what they make of its best plan."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from ..io import time_of
from ..model import (
    Downtime,
    Front,
    InputError,
    Option,
    Schedule,
    Shop,
    Step,
    bottlenecks,
    due_text,
    late_jobs,
    moment_text,
)
from .fields import text_in

Edit = dict[str, Any]
SATURDAY = 5
SHIFT_HOURS = 6, 14
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def _named(edit: Edit, key: str, names: Any) -> str:
    if (name := edit.get(key)) not in tuple(names):
        raise InputError(f"the shop has no {key} {name!r}; choose one from the list")
    return str(name)


def _machines(shop: Shop, edit: Edit) -> tuple[str, ...]:
    return (_named(edit, "machine", shop.machines),) if edit.get("machine") else shop.machines


def _span(shop: Shop, edit: Edit) -> tuple[float, float, str]:
    start, end = (time_of(f"the {key}", text_in(edit, key), shop) for key in ("start", "end"))
    if not 0 <= start < end:
        raise InputError(f"give a start from {moment_text(shop, 0)} on, and an end after it")
    return start, end, f"on {edit.get('machine') or 'all machines'} from {moment_text(shop, start)}"


def _shift(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    (first, last, words), machines, downtime = _span(shop, edit), _machines(shop, edit), []
    for stop in shop.downtime:
        if stop.machine in machines and stop.start < last and first < stop.end:
            downtime += [
                part for part in (stop._replace(end=first), stop._replace(start=last)) if part.start < part.end
            ]
        else:
            downtime.append(stop)
    if tuple(downtime) == shop.downtime:
        raise InputError("work goes on at that time already; choose a time that is closed")
    return replace(shop, downtime=tuple(downtime)), f"A shift {words}"


def _stop(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    start, end, words = _span(shop, edit)
    stops = [Downtime(machine, start, end) for machine in _machines(shop, edit)]
    return replace(shop, downtime=(*shop.downtime, *stops)), f"A stop {words}"


def _machine(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    """One more like an existing one, with its shifts and changeovers."""
    model = _named(edit, "machine", shop.machines)
    name = next(name for number in count(2) if (name := f"{model} ({number})") not in shop.machines)

    def doubled(step: Step) -> Step:
        ways = [each for way in step.ways for each in (way, way._replace(machine=name))[: 1 + (way.machine == model)]]
        _, _, setup, cost, energy = zip(*ways, strict=True)
        return replace(step, options=tuple(Option(*way[:2]) for way in ways), setup=setup, cost=cost, energy=energy)

    def copied(rows: tuple) -> tuple:
        return (*rows, *(row._replace(machine=name) for row in rows if row.machine == model))

    place, jobs = shop.machines.index(model) + 1, tuple(job.with_steps(doubled) for job in shop.jobs)
    tables: dict[str, Any] = {"setups": copied(shop.setups), "downtime": copied(shop.downtime), "problem": None}
    return replace(
        shop, jobs=jobs, machines=(*shop.machines[:place], name, *shop.machines[place:]), **tables
    ), f"One more {model}"


def _rush(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    """Made like an existing order, and as important as any."""
    model, due = shop.jobs_by_name[_named(edit, "job", shop.jobs_by_name)], _due_in(shop, edit)
    name = next(name for number in count(1) if (name := f"Rush {number}") not in shop.jobs_by_name)
    job = replace(model, name=name, due=due, release=0, latest_end=None, weight=max(job.weight for job in shop.jobs))
    return replace(shop, jobs=(*shop.jobs, job)), f"A rush order like {model.name}, due {due_text(shop, due)}"


def _due(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    name, due = _named(edit, "job", shop.jobs_by_name), _due_in(shop, edit)
    jobs = tuple(replace(job, due=due) if job.name == name else job for job in shop.jobs)
    return replace(shop, jobs=jobs), f"{name} due {due_text(shop, due)}"


def _due_in(shop: Shop, edit: Edit) -> float:
    return time_of("the due date", text_in(edit, "due"), shop, end_of_day=True)


_EDITS: dict[str, Callable[[Shop, Edit], tuple[Shop, str]]] = {
    "shift": _shift,
    "machine": _machine,
    "stop": _stop,
    "rush": _rush,
    "due": _due,
}


def edited(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    """The shop with one change, and a name for that."""
    return _EDITS[_named(edit, "kind", _EDITS)](shop, edit)


def suggestions(schedule: Schedule) -> list[dict[str, Any]]:
    """More hours on the fullest machine: its first free Saturday within the plan, and a second one."""
    shop, offers = schedule.shop, []
    for load in bottlenecks(schedule, 1):
        if hours := _free_saturday(schedule, load.machine):
            offers.append(
                {
                    "label": f"A Saturday shift on {load.machine}",
                    "edit": {"kind": "shift", "machine": load.machine} | hours,
                }
            )
        if shop.problem is None:
            offers.append({"label": f"One more {load.machine}", "edit": {"kind": "machine", "machine": load.machine}})
    return offers


def _free_saturday(schedule: Schedule, machine: str) -> dict[str, str] | None:
    shop, finish = schedule.shop, max(schedule.completions.values())
    if not shop.start:
        return None
    today = shop.date(shop.plan.now if shop.plan else 0).date()
    day = today + dt.timedelta(1 + (SATURDAY - today.weekday() - 1) % 7)
    while day < shop.date(finish).date():
        start, end = (dt.datetime.combine(day, dt.time(hour)) for hour in SHIFT_HOURS)
        if not shop.working_time(machine, time_of("the start", start, shop), time_of("the end", end, shop)):
            return {"start": start.isoformat(), "end": end.isoformat()}
        day += dt.timedelta(7)
    return None


def difference(before: Front, after: Front) -> str:
    """Between the two plans with the fewest late orders, and of those the earliest end."""
    (late, end), (new_late, new_end) = (
        min((len(late_jobs(s.schedule)), s.value("makespan")) for s in f) for f in (before, after)
    )
    shop, gap = after.shop, abs(new_late - late)
    number = _COUNTS[gap] if gap < len(_COUNTS) else str(gap)
    orders = (
        f"{number} {'fewer' if new_late < late else 'more'} late order{'s' * (gap > 1)}"
        if gap
        else "as many late orders"
        if late
        else "still no late order"
    )
    when = [f"{shop.date(time):%A %d %b, %H:%M}" if shop.start else moment_text(shop, time) for time in (new_end, end)]
    done = (
        "done at the same time"
        if new_end == end
        else f"done {'on' if shop.start else 'at'} {when[0]} instead of {when[1]}"
    )
    return f"{orders}; {done}" if shop.has_due_dates else done
