"""Tell from a table of operations, which need not say so, what overtime they work."""

from __future__ import annotations

from collections.abc import Sequence

from ..shop import Shop
from ..shop.overtime import Overtime, blocks_between
from .feasibility import violations
from .schedule import Operation, Schedule


def overtime_worked(shop: Shop, operations: Sequence[Operation]) -> tuple[str, ...]:
    """The blocks that operations start or end in, and those others without which their times would fit less well."""
    if not (shop.has_overtime and operations):
        return ()
    shop = shop.opened(())
    blocks = blocks_between(shop, min(op.start for op in operations), max(op.end for op in operations))
    kept, faults = list(blocks), None
    for name in sorted(blocks, key=lambda name: -sum(row.cost for row in blocks[name])):
        if not any(_holds_an_edge(shop, row, op) for row in blocks[name] for op in operations):
            faults = faults or _faults(shop, operations, kept)
            fewer = [other for other in kept if other != name]
            if (without := _faults(shop, operations, fewer)) <= faults:
                kept, faults = fewer, without
    return tuple(kept)


def _holds_an_edge(shop: Shop, row: Overtime, op: Operation) -> bool:
    if op.start == op.end or (row.machine != op.machine and row.machine not in dict(op.uses)):
        return False
    edges = shop.ticks(op.start), shop.ticks(op.end) - 1
    first, last, calendar = shop.ticks(row.start), shop.ticks(row.end), shop.calendar(row.machine)
    return any(first <= edge < last and not calendar.is_open(edge) for edge in edges)


def _faults(shop: Shop, operations: Sequence[Operation], names: list[str]) -> tuple[float, int]:
    """By how much the working times miss the durations, and how many rules are broken."""
    schedule = Schedule(shop, tuple(operations), tuple(names))
    leads = (load for loads in schedule.loads().values() for load in loads)
    misses = (sum(end - start for start, end in schedule.runs(load.lead)) - load.way.duration for load in leads)
    return round(sum(map(abs, misses)), 6), len(violations(schedule))
