"""What people, tools and the price of energy add to the lower bounds. Times are in ticks."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..shop import Shop, Step
from ..shop.chains import Chain
from ..shop.resources import Resource
from ..values import TOLERANCE


def resource_ends(shop: Shop, tasks: Sequence[tuple[int, int, Step]]) -> Iterator[tuple[int, int]]:
    """Pairs of a time and a tail: some step with at least that tail ends no earlier.

    ``tasks`` has each step with its head and tail. A set of resources needs the time to do all that only it can do.
    """
    by_needs = defaultdict(list)
    for task in tasks:
        by_needs[task[2].needs].append(task)
    named = {name for options in by_needs for needs in options for name, _ in needs}
    sets = {frozenset(shop.members[name]) for name in named}
    people = frozenset(resource for members in sets for resource in members if not resource.is_tool)
    for members in filter(None, sets | {people}):
        within = {name for name in named if members.issuperset(shop.members[name])}
        works = []
        for options, alike in by_needs.items():
            counts = [sum(amount for name, amount in needs if name in within) for needs in options]
            if counts and all(counts):
                works += [(head, tail, _least_work(shop, step, counts)) for head, tail, step in alike]
        if works:
            heads, tails, amounts = zip(*works, strict=True)
            yield _time_for(shop, list(members), min(heads), math.fsum(amounts)), min(tails)


def _least_work(shop: Shop, step: Step, counts: list[float]) -> float:
    return min(shop.ticks(option.duration) * count for option, count in zip(step.options, counts, strict=True))


def _time_for(shop: Shop, members: list[Resource], start: int, work: float) -> int:
    def done_by(time: int) -> float:
        return sum(each.count * shop.calendar(each.name).working_time(start, time) for each in members)

    alone = shop.calendar(members[0].name).finish(start, math.ceil(work / members[0].count))
    return bisect_left(range(alone + 1), work * (1 - 1e-12), start, key=done_by)


def fewest_people(shop: Shop, chains: dict[str, list[Chain]]) -> int:
    """The most that any one step needs."""

    def people(step: Step) -> float:
        persons = ([n for name, n in needs if not any(r.is_tool for r in shop.members[name])] for needs in step.needs)
        return min(map(sum, persons), default=0) if shop.capacities.keys().isdisjoint(step.machines) else 0

    most = (min(max(map(people, chain.steps), default=0) for chain in routes) for routes in chains.values())
    return math.ceil(max(most) - TOLERANCE)


def least_energy_cost(shop: Shop) -> float:
    """All at the lowest price."""
    price = shop.price_list.lowest

    def least(step: Step) -> float:
        return min(price * energy for energy in (*step.energy, *[0] * (not step.energy or shop.is_under_way)))

    costs = (min(sum(map(least, route.working_steps)) for route in job.routes) for job in shop.jobs)
    return math.floor(math.fsum(costs) * 1e6) / 1e6
