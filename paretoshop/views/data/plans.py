"""A schedule as the Gantt chart draws it."""

from __future__ import annotations

import datetime as dt
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from ...model import Job, Operation, Schedule, Shop
from ...model.comparing.orders import difference, lateness_text, planned_ends
from ...model.explaining.findings import changes_to_plan, loads
from ...model.explaining.wording import due_text, length_text, moment_text
from ...model.shop.shop import SECONDS
from .. import facts
from .colours import colourings

Span = tuple[float, float]


def bars_of(schedule: Schedule) -> list[Operation]:
    """The operations that have a bar, in the order in which the page numbers them."""
    return sorted((op for op in schedule.operations if op.end > op.start), key=lambda op: op.start)


def plan_data(schedule: Schedule, now: float | None = None) -> dict[str, Any]:
    """For ``mountGantt``. ``now`` is by default the time from which the shop is planned, if it is under way."""
    shop, bars = schedule.shop, bars_of(schedule)
    now = shop.now if now is None and shop.is_under_way else now
    span = _span(schedule, bars, now)
    stops = {machine: shop.stops(machine, *span) for machine in shop.machines}
    columns = _Columns(schedule, bars)
    return {
        "clock": _clock(shop, span),
        "unit": shop.unit or "",
        "span": span,
        "opening": _opening(shop, span, now),
        "folds": _fold_knots(shop, span, bars),
        "now": now,
        "machines": _machines(schedule, bars, stops),
        "resources": [],
        "orders": _orders(schedule, bars),
        "bars": columns.places() | columns.work(stops) | columns.states(now) | {"facts": columns.facts},
        "words": list(columns.words),
        "colourings": colourings(schedule, bars),
    }


def _span(schedule: Schedule, bars: list[Operation], now: float | None) -> Span:
    """From the start to the end of all work. A line at now is in it unless it would leave little room for the work."""
    first = min(0, bars[0].start) if bars else 0
    last = max(first, *schedule.completions.values(), *(op.end for op in bars))
    if bars and bars[0].start - first > last - bars[0].start:
        first = bars[0].start - (last - bars[0].start) / 20
    length = last - first or 1
    if now is not None and first - length < now < last + length:
        first, last = min(first, now), max(last, now)
    return first, last if last > first else first + 1


def _opening(shop: Shop, span: Span, now: float | None) -> Span:
    """A long past would crowd out what is still to do. The chart then opens a day, or a little, before now."""
    first, last = span
    if now is None or not first < now < last:
        return span
    past = max((last - now) / 6, SECONDS["d"] / SECONDS[shop.unit or ""] if shop.start else 0)
    return (now - past, last) if now - first > 2 * past else span


def _clock(shop: Shop, span: Span) -> dict[str, Any] | None:
    if not shop.start:
        return None
    unit = dt.timedelta(seconds=SECONDS[shop.unit or ""])
    first, last = (dt.datetime.combine(shop.date(time), dt.time()) for time in span)
    midnights = (first + dt.timedelta(count) for count in range((last - first).days + 1))
    named = (((midnight - shop.date(0)) / unit, f"{midnight:%a %d %b}") for midnight in midnights)
    days = [(time, short, moment_text(shop, time).removesuffix(" 00:00")) for time, short in named]
    return {"start": f"{shop.start} {shop.unit}", "hour": dt.timedelta(hours=1) / unit, "days": days}


def _fold_knots(shop: Shop, span: Span, bars: list[Operation]) -> list[Span]:
    """Time in which no machine works takes no room, unless a step is reported to have begun or ended in it."""
    stopped = shop.all_stopped(*span)
    edges = sorted(time for op in bars for time in (op.start, op.end)) if stopped else []
    knots, folded = list[Span](), 0.0
    for start, end in stopped:
        is_empty = bisect_right(edges, start) == bisect_left(edges, end)
        is_down = any(stop.kind == "down" for machine in shop.machines[:1] for stop in shop.stops(machine, start, end))
        if is_empty and not is_down and (start, end) != span:
            knots += [(start, start - folded), (end, start - folded)]
            folded += end - start
    return knots


def _machines(schedule: Schedule, bars: list[Operation], stops: dict[str, Any]) -> list[dict[str, Any]]:
    own = defaultdict(list)
    for bar, op in enumerate(bars):
        own[op.machine].append(bar)
    return [
        {
            "name": load.machine,
            "note": f"{load.share:.0%}",
            "bars": own[load.machine],
            "closed": [stop[:2] for stop in stops[load.machine] if stop.kind == "closed"],
            "stops": [(*stop[:2], f"{load.machine} is down") for stop in stops[load.machine] if stop.kind == "down"],
        }
        for load in loads(schedule)
    ]


def _orders(schedule: Schedule, bars: list[Operation]) -> list[dict[str, Any]]:
    shop, own, ends = schedule.shop, defaultdict(list), planned_ends(schedule)
    for bar, op in enumerate(bars):
        own[op.job].append(bar)
    short = facts.short_names(list(shop.jobs_by_name))

    def order(job: Job) -> dict[str, Any]:
        lateness = difference(ends[job.name], job.due) if job.due is not None and job.name in ends else None
        return {
            "name": job.name,
            "short": short[job.name],
            "note": "",
            "bars": own[job.name],
            "due": job.due,
            "late": (lateness or 0) > 0,
            "verdict": "" if lateness is None else lateness_text(shop, lateness),
            "facts": _order_facts(shop, job, ends.get(job.name)),
        }

    return list(map(order, shop.jobs))


def _order_facts(shop: Shop, job: Job, end: float | None) -> list[tuple[str, str]]:
    described = {"Customer": job.customer, "Product": job.product, "Quantity": job.quantity and f"{job.quantity:,}"}
    dates = {
        "Order ends": "not planned yet" if end is None else moment_text(shop, end),
        "Due": job.due is not None and due_text(shop, job.due),
    }
    known = {title: text for title, text in (described | dates).items() if text}
    return [*known.items(), *((title, text) for title, text in job.info if text and title.capitalize() not in known)]


class _Columns:
    """The bars as columns. Texts recur, so each is sent once, in ``words``."""

    def __init__(self, schedule: Schedule, bars: list[Operation]) -> None:
        self.schedule, self.shop, self.bars = schedule, schedule.shop, bars
        self.words: dict[str, int] = {}
        self.facts: dict[int, list[tuple[str, str]]] = defaultdict(list)
        self.length_text = cache(lambda length: length_text(self.shop, length, in_days=False))

    def word(self, text: str) -> int:
        return self.words.setdefault(text, len(self.words))

    def places(self) -> dict[str, Any]:
        shop, bars = self.shop, self.bars
        orders = {job.name: place for place, job in enumerate(shop.jobs)}
        machines = {machine: place for place, machine in enumerate(shop.machines)}
        return {
            "order": [orders[op.job] for op in bars],
            "machine": [machines[op.machine] for op in bars],
            "start": [op.start for op in bars],
            "end": [op.end for op in bars],
            "step": [self.word(op.step) for op in bars],
            "route": [self.word(op.route) for op in bars],
            "title": [self.word(step_title(shop, op)) for op in bars],
        }

    def work(self, stops: dict[str, Any]) -> dict[str, Any]:
        """How long each is worked on, where it pauses, and its setup."""
        pauses, work, setups, spans = {}, [], {}, facts.setups_of(self.schedule)
        for bar, op in enumerate(self.bars):
            if within := _within(stops[op.machine], op):
                pauses[bar] = within
            length = difference(op.end - op.start, sum(end - start for start, end in within))
            work.append(self.word(self.length_text(length)))
            if (setup := spans.get(op)) and setup.end > setup.start:
                setups[bar] = _open_parts(self.shop, *setup)
                self.facts[bar].append(("Setup", self.length_text(self.shop.working_time(*setup))))
        return {"pauses": pauses, "work": work, "setups": setups}

    def states(self, now: float | None) -> dict[str, list[int]]:
        shop, states = self.shop, {name: list[int]() for name in ("done", "running", "pinned", "changed")}
        changes = {change.becomes: change.was for change in changes_to_plan(self.schedule)}
        for bar, op in enumerate(self.bars if now is not None or shop.pins else ()):
            if state := _state(shop, op, now):
                states[state].append(bar)
                self.facts[bar].append(("State", state))
            elif op.key in shop.open_pins:
                states["pinned"].append(bar)
                self.facts[bar].append(("State", "pinned"))
            if op in changes:
                states["changed"].append(bar)
                was = changes[op]
                place = f"on {was.machine}, {moment_text(shop, was.start)}" if was else "not planned"
                self.facts[bar].append(("Was", place))
        return states


def step_title(shop: Shop, op: Operation) -> str:
    step = shop.step_of(op)
    return step.description if step and step.description else f"Step {op.step}"


def _state(shop: Shop, op: Operation, now: float | None) -> str:
    """Reported progress alone says what has happened. Without any, the plan is taken to have been followed."""
    if shop.progress is not None:
        return "done" if shop.history.has_finished(op.key) else "running" * shop.history.has_begun(op)
    return "" if now is None or op.start >= now else "done" if op.end <= now else "running"


def _open_parts(shop: Shop, machine: str, start: float, end: float) -> list[Span]:
    edges = [start, *(edge for stop in shop.stops(machine, start, end) for edge in (stop.start, stop.end)), end]
    return [(first, last) for first, last in zip(edges[::2], edges[1::2], strict=True) if last > first]


def _within(stops: Sequence[Any], op: Operation) -> list[Span]:
    """The stops over which an operation pauses. Work reported to begin or end in a stop did not pause for it."""
    if not stops:
        return []
    first, last = (bisect_left(stops, time, key=lambda stop: stop.start) for time in (op.start, op.end))
    return [(stop.start, stop.end) for stop in stops[first:last] if stop.end <= op.end]
