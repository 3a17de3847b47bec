"""What if: small changes to a shop, and what they make of its best plan."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from ...io import time_of
from ...model import Front, InputError, Schedule, Shop, bottlenecks, due_text, late_jobs, moment_text
from ...model.events import Event, MachineAdded, MachinesDown, OrderAdded, OrderChanged, ShiftAdded, with_events
from ..suggestions import free_saturday
from .fields import text_in

Edit = dict[str, Any]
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


def _shift(shop: Shop, edit: Edit) -> tuple[Event, str]:
    (start, end, words), machines = _span(shop, edit), _machines(shop, edit)
    if not any(stop.kind == "closed" for machine in machines for stop in shop.stops(machine, start, end)):
        raise InputError("work goes on at that time already, or the machine is down; choose a time that is closed")
    return ShiftAdded(machines, start, end), f"A shift {words}"


def _stop(shop: Shop, edit: Edit) -> tuple[Event, str]:
    start, end, words = _span(shop, edit)
    return MachinesDown(_machines(shop, edit), start, end), f"A stop {words}"


def _machine(shop: Shop, edit: Edit) -> tuple[Event, str]:
    model = _named(edit, "machine", shop.machines)
    name = next(name for number in count(2) if (name := f"{model} ({number})") not in shop.machines)
    return MachineAdded(model, name), f"One more {model}"


def _rush(shop: Shop, edit: Edit) -> tuple[Event, str]:
    """Made like an existing order, and as important as any."""
    model, due = shop.jobs_by_name[_named(edit, "job", shop.jobs_by_name)], _due_in(shop, edit)
    name = next(name for number in count(1) if (name := f"Rush {number}") not in shop.jobs_by_name)
    job = replace(model, name=name, due=due, release=0, latest_end=None, weight=max(job.weight for job in shop.jobs))
    return OrderAdded(job), f"A rush order like {model.name}, due {due_text(shop, due)}"


def _due(shop: Shop, edit: Edit) -> tuple[Event, str]:
    name, due = _named(edit, "job", shop.jobs_by_name), _due_in(shop, edit)
    return OrderChanged(name, due), f"{name} due {due_text(shop, due)}"


def _due_in(shop: Shop, edit: Edit) -> float:
    return time_of("the due date", text_in(edit, "due"), shop, end_of_day=True)


_EDITS: dict[str, Callable[[Shop, Edit], tuple[Event, str]]] = {
    "shift": _shift,
    "machine": _machine,
    "stop": _stop,
    "rush": _rush,
    "due": _due,
}


def event_of(shop: Shop, edit: Edit) -> tuple[Event, str]:
    """With a name for it."""
    return _EDITS[_named(edit, "kind", _EDITS)](shop, edit)


def edited(shop: Shop, edit: Edit) -> tuple[Shop, str]:
    event, name = event_of(shop, edit)
    return with_events(shop, [event]), name


def suggestions(schedule: Schedule) -> list[dict[str, Any]]:
    """More hours on the fullest machine: its first free Saturday within the plan, and a second one."""
    shop, offers = schedule.shop, []
    for load in bottlenecks(schedule, 1, resources=False):
        if hours := free_saturday(schedule, load.machine):
            offers.append(
                {
                    "label": f"A Saturday shift on {load.machine}",
                    "edit": {"kind": "shift", "machine": load.machine} | hours,
                }
            )
        if shop.problem is None:
            offers.append({"label": f"One more {load.machine}", "edit": {"kind": "machine", "machine": load.machine}})
    return offers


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
