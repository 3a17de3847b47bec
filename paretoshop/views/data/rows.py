"""The rows of a Gantt chart: machines, people and tools, orders, and levels that change over time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...model import Job, Operation, Schedule, Shop
from ...model.comparing.orders import difference, lateness_text, planned_ends
from ...model.comparing.purchases import cost_of
from ...model.explaining.findings import loads
from ...model.explaining.wording import due_text, moment_text
from ...model.schedule.loads import Holding, holdings_of
from ...model.shop.spans import levels
from ...model.values import plain
from .. import facts
from .bars import Span

Row = dict[str, Any]


def machine_rows(schedule: Schedule, bars: list[Operation], span: Span) -> list[Row]:
    shop, own = schedule.shop, defaultdict(list)
    for bar, op in enumerate(bars):
        own[op.machine].append(bar)
    shares = {load.machine: load.share for load in loads(schedule)}
    return [
        {"name": name, "note": f"{shares[name]:.0%}", "bars": own[name]} | _calendar(schedule, name, span, "is down")
        for name in shop.listed_machines
    ]


def resource_rows(schedule: Schedule, bars: list[Operation], span: Span) -> list[Row]:
    """``held`` has the times for which each bar holds the resource: its work, its setup, or both."""
    shop, places = schedule.shop, {op: bar for bar, op in enumerate(bars)} if schedule.shop.resources else {}
    held: dict[str, dict[int, list[Span]]] = {resource.name: {} for resource in shop.resources}
    for holding in sorted(_holdings(schedule), key=lambda each: each.start):
        held[holding.resource].setdefault(places[holding.operation], []).append((holding.start, holding.end))
    return [
        {"name": f"{name} ({count})" if count > 1 else name, "note": "", "bars": list(held[name]), "held": held[name]}
        | {"away": [(start, end, f"{name}: {away} of {count} away") for start, end, away in shop.away(name)]}
        | _calendar(schedule, name, span, "is away")
        for name, count in ((resource.name, resource.count) for resource in shop.resources)
    ]


def _holdings(schedule: Schedule) -> Iterator[Holding]:
    """Those of the past too."""
    for turns in schedule.loads().values() if schedule.shop.resources else ():
        yield from (holding for load in turns for holding in holdings_of(schedule.shop, load))


def _calendar(schedule: Schedule, name: str, span: Span, stopped: str) -> Row:
    shop, stops = schedule.shop, schedule.shop.stops(name, *span)
    bought = (
        (row.start, row.end, f"Overtime “{block}”, for {cost_of(shop, (block,)):,}")
        for block in schedule.overtime
        for row in shop.block(block)
        if row.machine == name
    )
    return {
        "closed": [stop[:2] for stop in stops if stop.kind == "closed"],
        "stops": [(*stop[:2], f"{name} {stopped}") for stop in stops if stop.kind == "down"],
        "overtime": list(bought),
    }


def level_rows(schedule: Schedule, span: Span) -> list[Row]:
    """The people at work and the price of energy, where the shop has them."""
    shop = schedule.shop
    prices = [(start, end, price) for start, end, price in shop.prices(*span)] if shop.has_tariffs else []
    found = {"People at work": _people(schedule), "Price of energy": prices}
    return [
        {
            "name": name,
            "note": f"≤ {max(level for _, _, level in steps):.3g}",
            "bars": [],
            "levels": [(start, end, f"{name}: {level:,}", level) for start, end, level in steps],
        }
        for name, steps in found.items()
        if steps
    ]


def _people(schedule: Schedule) -> list[tuple[float, float, float]]:
    held = (each for each in _holdings(schedule) if not schedule.shop.is_tool(each.resource))
    return [(start, end, plain(count)) for start, end, count in levels((h.start, h.end, h.amount) for h in held)]


def order_rows(schedule: Schedule, bars: list[Operation]) -> list[Row]:
    shop, own, ends = schedule.shop, defaultdict(list), planned_ends(schedule)
    for bar, op in enumerate(bars):
        own[op.job].append(bar)
    short = facts.short_names(list(shop.jobs_by_name))

    def order(job: Job) -> Row:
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
