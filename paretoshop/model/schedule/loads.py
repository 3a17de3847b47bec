"""What each machine does in turn, and who and what is held for it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..shop import Shop
from ..shop.jobs import Way
from ..shop.plan import Operation
from ..values import unquoted

Times = list[tuple[float, float]]


class Load(NamedTuple):
    """One turn of a machine: an operation, or in an oven all that start and end together.

    ``lead`` is its longest operation, and ``way`` that one's, with the longest setup of all. ``free`` is when the
    machine was free before it, and ``setup`` its whole setup, with the changeover to its ``family``.
    """

    operations: tuple[Operation, ...]
    lead: Operation
    way: Way
    family: str
    free: float
    setup: float


class Holding(NamedTuple):
    """So much of a resource is held in [start, end), for an operation or its setup."""

    resource: str
    start: float
    end: float
    amount: float
    operation: Operation


def loads_on(shop: Shop, machine: str, queue: list[Operation]) -> Iterator[Load]:
    free, before = 0.0, ""
    for together in _turns(queue) if machine in shop.capacities else zip(queue):
        ways = [shop.way_of(operation) for operation in together]
        lead, way = max(zip(together, ways, strict=True), key=lambda pair: pair[1].duration)
        if len(ways) > 1:
            way = way._replace(setup=max(each.setup for each in ways))
        family = shop.family_of(lead)
        setup = shop.setup(machine, before, family)
        yield Load(together, lead, way, family, free, shop.time(shop.ticks(setup + way.setup)) if way.setup else setup)
        if lead.end >= free:  # facts may overlap
            free, before = lead.end, family


def _turns(queue: list[Operation]) -> Iterator[tuple[Operation, ...]]:
    def turn(operation: Operation) -> tuple[float, float, float]:
        number = unquoted(operation.step)
        return operation.start, operation.end, math.inf if isinstance(number, str) else number

    return (tuple(load) for _, load in groupby(sorted(queue, key=turn), key=lambda op: (op.start, op.end)))


def runs_of(shop: Shop, operation: Operation) -> Times:
    names = (name for name, _ in operation.uses)
    return shop.open_times(operation.start, operation.end, operation.machine, *names)


def setup_crew(operation: Operation) -> tuple[tuple[str, float], ...]:
    return operation.uses if operation.setup_uses is None else operation.setup_uses


def is_setup_placed(shop: Shop, load: Load) -> bool:
    """A setup has a time of its own only if it needs somebody, or its operation's tool."""
    return bool(load.setup and (load.way.setup_needs or any(shop.is_tool(name) for name, _ in load.lead.uses)))


def setup_runs_of(shop: Shop, load: Load) -> Times:
    """None unless the setup is placed."""
    operation = load.lead
    if operation.setup_start is None or not is_setup_placed(shop, load):
        return []
    names = (operation.machine, *(name for name, _ in setup_crew(operation)))
    if not (calendar := shop.calendar(*names)).ever_opens:
        return shop.open_times(operation.setup_start, operation.start, *names)
    end = calendar.finish(shop.ticks(operation.setup_start), shop.ticks(load.setup))
    return shop.open_times(operation.setup_start, shop.time(end), *names)


def holdings_of(shop: Shop, load: Load) -> Iterator[Holding]:
    """People are held while work goes on, and a tool from the setup's start to the end of what needs it."""
    operation, runs, setup_runs = load.lead, runs_of(shop, load.lead), setup_runs_of(shop, load)
    whole = [(setup_runs[0][0] if setup_runs else operation.start, operation.end)]
    for name, amount in operation.uses:
        yield from (Holding(name, *span, amount, operation) for span in (whole if shop.is_tool(name) else runs))
    for name, amount in setup_crew(operation) if setup_runs else ():
        if not shop.is_tool(name):
            yield from (Holding(name, *span, amount, operation) for span in setup_runs)
        elif name not in dict(operation.uses):
            yield Holding(name, setup_runs[0][0], setup_runs[-1][1], amount, operation)
