"""The first screen: the plan in force, what has happened since, and what the forms offer."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress

from ....io import time_of
from ....model import Operation, Schedule, Shop, bottlenecks, late_jobs, moment_text
from ....model.comparing import summarise
from ....model.comparing.orders import planned_ends
from ....model.events import Event, MachinesDown, OrderAdded, PeopleAway, ShiftAdded, WentAsPlanned
from ....model.explaining.wording import counted
from ....model.replanning.clock import on_clock_of
from ...goals import cost_goals, default_goals, goals_of, has_priorities
from ...store import Row
from ...suggestions import LONGER_HOURS, free_saturday, longer_days
from ...words import Json, message, moment, sentence, stamp_text
from ..forms.orders import next_order_name
from ..packing import Unreadable, kind_of, unpack_event
from ..situation import Entry, Situation, is_confirmation
from .misfits import misfits
from .orders import Orders


def tone_of(tone: str) -> str:
    return "plain" if tone == "neutral" else tone


def orders_of(situation: Situation) -> Orders:
    ends = planned_ends(situation.plan) if situation.plan else {}
    spans = [Operation(name, "", "", end, end) for name, end in ends.items()]
    planned = on_clock_of(situation.file, situation.plan.shop, spans) if situation.plan else []
    return Orders(situation.shop, situation.expected, {span.job: span.end for span in planned})


def plan_view(row: Row, shop: Shop, in_force: int | None) -> Json:
    return {
        "number": row["number"],
        "title": f"Plan {row['number']}",
        "name": row["name"],
        "adopted": stamp_text(row["adopted"]),
        "now": moment(shop, row["now"]),
        "text": sentence(row["text"]),
        "tone": tone_of(row["tone"]),
        "in_force": row["number"] == in_force,
    }


def standing_text(situation: Situation) -> str:
    """A shop in a list of shops."""
    if not situation.number:
        return "No plan yet"
    schedule, unplanned = situation.expected, len(situation.course.unplanned)
    late = sum(schedule.completions[each.job.name] > situation.now for each in late_jobs(schedule)) if schedule else 0
    parts = [
        f"Plan {situation.number}",
        *[f"{late:,} late"] * bool(late),
        *[f"{unplanned:,} not planned"] * bool(unplanned),
    ]
    return " · ".join(parts if parts[1:] or not situation.file.has_due_dates else [*parts, "all on time"])


def today_view(situation: Situation) -> Json:
    shop, reasons, orders = situation.shop, misfits(situation), orders_of(situation).rows()
    by_slack = sorted(orders, key=lambda order: order["slack"] or 0)
    return {
        "dated": bool(shop.start),
        "unit": shop.unit,
        "now": moment(shop, situation.now),
        "earliest_now": moment(shop, situation.earliest_now),
        "clock_now": moment(shop, _clock_now(situation)),
        "verdict": _verdict(situation),
        "overtime": list(map(sentence, summarise(situation.expected).overtime))
        if situation.expected and shop.has_overtime
        else [],
        "fits": not reasons,
        "misfits": reasons,
        "assumed": _assumed(situation),
        "late": [order for order in by_slack if order["status"] == "late"],
        "at_risk": [order for order in by_slack if order["status"] == "at_risk"],
        "events": [_event_view(situation, entry) for entry in reversed(situation.entries)],
        "suggestions": _suggestions(situation.expected) if situation.expected else [],
        "choices": _choices(situation, orders),
    }


def _clock_now(situation: Situation) -> float | None:
    shop, clock = situation.file, dt.datetime.now().replace(second=0, microsecond=0)
    return time_of("now", clock, shop) if shop.start and clock > shop.date(situation.now) else None


def _verdict(situation: Situation) -> Json | None:
    if not situation.number:
        return None
    summary = summarise(situation.expected) if situation.expected else None
    parts, tone = [summary.headline] if summary else [], tone_of(summary.tone) if summary else "plain"
    if unplanned := len(situation.course.unplanned):
        parts.append(f"{counted(unplanned, 'order')} {'is' if unplanned == 1 else 'are'} not planned yet")
        tone = "bad" if tone == "bad" else "warn"
    return {"text": " ".join(map(sentence, parts)), "tone": tone}


def _assumed(situation: Situation) -> str:
    """Of the steps that have begun or ended since the planner last said that all went as planned."""
    said = [event.until for event in situation.events.values() if isinstance(event, WentAsPlanned)]
    since = max([situation.known_until, *said])
    rows = [row for row in situation.as_planned.progress if (row.start or 0) >= since or (row.end or 0) > since]
    if not rows:
        return ""
    steps = "1 step without a report counts" if len(rows) == 1 else f"{len(rows):,} steps without a report count"
    return f"Up to {moment_text(situation.file, situation.now)}, {steps} as gone as planned."


def _event_view(situation: Situation, entry: Entry) -> Json:
    view = {"id": entry.id, "kind": "", "text": sentence(entry.text), "entered": stamp_text(entry.entered)}
    view |= {"is_new": entry.plan is None, "is_past": False, "order": None}
    with suppress(Unreadable):
        event = unpack_event(entry.content)
        order = event.job.name if isinstance(event, OrderAdded) else getattr(event, "job", None)
        view |= {"kind": kind_of(event), "order": order, "is_past": bool(entry.plan) and _is_past(event, situation)}
    problem = situation.problems.get(entry, "").partition(" Choose from:")[0]
    return view | {"problem": problem and f"Left out: {message(problem)}"}


def _is_past(event: Event, situation: Situation) -> bool:
    if isinstance(event, MachinesDown | ShiftAdded | PeopleAway):
        return event.end <= situation.now
    return bool(event.reported_at) or is_confirmation(event)


def _suggestions(schedule: Schedule) -> list[Json]:
    """More hours on the fullest machine; and first one more person or tool, if those are fuller still."""
    offers: list[tuple[str, list[Json]]] = []
    for name, *_ in bottlenecks(schedule, 1):
        for member in [each for each in schedule.shop.resources if name in (each.name, *each.groups)][:1]:
            offers.append((f"One more {name}", [{"kind": "person", "like": member.name}]))
    for machine, *_ in bottlenecks(schedule, 1, resources=False):
        shift = {"kind": "shift", "machines": [machine]}
        if days := longer_days(schedule, machine):
            label = f"{LONGER_HOURS} more hours on {machine}, for {counted(len(days), 'day')}"
            offers.append((label, [shift | hours for hours in days]))
        if hours := free_saturday(schedule, machine):
            offers.append((f"A Saturday shift on {machine}", [shift | hours]))
        offers.append((f"One more {machine}", [{"kind": "machine", "like": machine}]))
    return [{"label": label, "events": requests} for label, requests in offers]


def _choices(situation: Situation, orders: list[Json]) -> Json:
    shop = situation.expected.shop if situation.expected else situation.shop
    jobs = situation.shop.jobs
    return {
        "machines": list(shop.machines),
        "people": [resource._asdict() for resource in shop.resources],
        "skills": sorted({group for resource in shop.resources for group in resource.groups}),
        "has_overtime": shop.has_overtime,
        "orders": [order["name"] for order in orders],
        "products": sorted({job.product for job in jobs} - {""}),
        "customers": sorted({job.customer for job in jobs} - {""}),
        "priorities": sorted({job.weight for job in jobs}),
        "has_priorities": has_priorities(shop),
        "goals": goals_of(shop),
        "cost_goals": cost_goals(shop) if shop.has_overtime else None,
        "default_goals": default_goals(shop),
        "next_order": next_order_name(situation),
    }
