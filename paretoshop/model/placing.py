"""Turn an order of steps into a schedule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .schedule import Operation
from .shop import Job, Option, Route, Shop, Step


def place_in_order(shop: Shop, steps: Iterable[tuple[Job, Route, Step, Option]]) -> Iterator[Operation]:
    """Start each step as early as its job, and its machine's earlier steps, setups and stops allow."""
    ready = {job.name: shop.ticks(job.release) for job in shop.jobs}
    free, last = dict.fromkeys(shop.machines, 0), dict.fromkeys(shop.machines, "")
    for job, route, step, (machine, duration) in steps:
        calendar = shop.calendar(machine)
        prepared = calendar.finish(free[machine], shop.ticks(shop.setup(machine, last[machine], job.family)))
        start = calendar.finish(max(ready[job.name], prepared), 1) - 1
        ready[job.name] = free[machine] = end = calendar.finish(start, shop.ticks(duration))
        last[machine], named = job.family, route.name if len(job.routes) > 1 else ""
        yield Operation(job.name, step.name, machine, shop.time(start), shop.time(end), named)
