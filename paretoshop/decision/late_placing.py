"""The latest place for a load among its machine's stops, people, tools and prices. Times are in ticks."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from ..model import Operation, Schedule, Shop
from ..model.schedule.loads import Holding, Load, holdings_of, is_setup_placed, runs_of, setup_crew
from ..model.shop.calendar import Calendar

TOLERANCE = 1e-7
PEOPLE = ""  # all of them, as one pool


def latest_start(calendar: Calendar, worked: int) -> int:
    """The last time by which only so much is worked."""
    return calendar.time_of(worked + 1) - 1


class _Level:
    """How much of a resource is held over time: each level lasts from its time to the next."""

    def __init__(self) -> None:
        self.times, self.levels = [-math.inf], [0.0]

    def add(self, start: float, end: float, amount: float) -> None:
        for index in range(self._split(start), self._split(end)):
            self.levels[index] += amount

    def _split(self, time: float) -> int:
        index = bisect_left(self.times, time)
        if self.times[index : index + 1] != [time]:
            self.times.insert(index, time)
            self.levels.insert(index, self.levels[index - 1])
        return index

    def excesses(self, start: float, end: float, most: float) -> Iterator[float]:
        """When, within a span, a level above the most begins."""
        for index in range(bisect_right(self.times, start) - 1, bisect_left(self.times, end)):
            if self.levels[index] > most + TOLERANCE:
                yield max(start, self.times[index])


class LatePlacement:
    """Takes the loads of a schedule from the last to the first. One that finds no later place keeps its own.

    If ``peak_people`` or ``energy_cost`` is among the ``criteria``, no move raises it.
    """

    def __init__(self, schedule: Schedule, criteria: Collection[str]) -> None:
        self.shop = shop = schedule.shop
        self._minds_prices = "energy_cost" in criteria and shop.has_tariffs
        self._needed_from: dict[str, int] = {}  # each machine, by the load or setup that was placed last
        self._levels: dict[str, _Level] = defaultdict(_Level)
        self._counts: dict[str, float] = {name: each.count for name, each in shop.resources_by_name.items()}
        self._hold((each for loads in schedule.loads().values() for load in loads for each in self._holdings(load)), 1)
        peak = math.ceil(max(self._levels[PEOPLE].levels) - TOLERANCE)
        self._counts[PEOPLE] = peak if "peak_people" in criteria else math.inf
        for name in shop.resources_by_name:
            for span in shop.away(name):
                self._levels[name].add(*span)

    def place(self, load: Load, latest: int | None) -> tuple[Operation, ...]:
        """The load's operations, started by ``latest`` and before the machine's next load; without one, as they are."""
        shop, was = self.shop, load.lead
        self._hold(self._holdings(load), -1)
        lead = was if latest is None else self._latest_fit(load, latest)
        self._hold(self._holdings(load._replace(lead=lead)), 1)
        needed, calendar = shop.ticks(lead.start), shop.calendar(lead.machine)
        if lead.setup_start is not None and is_setup_placed(shop, load):
            needed = shop.ticks(lead.setup_start)
        elif load.setup:
            needed = latest_start(calendar, calendar.worked_by(needed) - shop.ticks(load.setup))
        self._needed_from[lead.machine] = needed
        setup = {} if lead.setup_start == was.setup_start else {"setup_start": lead.setup_start}
        times = {"start": lead.start, "end": lead.end}
        return tuple(op._replace(**times | (setup if op.setup_start is not None else {})) for op in load.operations)

    def _latest_fit(self, load: Load, latest: int) -> Operation:
        shop, was = self.shop, load.lead
        calendar, first = shop.calendar(was.machine, *dict(was.uses)), shop.ticks(was.start)
        work = calendar.working_time(first, shop.ticks(was.end))
        by = min(calendar.finish(max(latest, first), work), self._needed_from.get(was.machine, math.inf))
        while first < (start := latest_start(calendar, calendar.worked_by(int(by)) - work)):
            if start > latest:  # that lies in a stop
                by = calendar.finish(start, work) - 1
                continue
            end = calendar.finish(start, work)
            moved = self._with_latest_setup(load, was._replace(start=shop.time(start), end=shop.time(end)))
            if (obstacle := self._obstacle(load, moved, calendar, work)) is None:
                return moved
            by = min(obstacle, end - 1)
        return self._with_latest_setup(load, was)

    def _obstacle(self, load: Load, moved: Operation, calendar: Calendar, work: int) -> int | None:
        """None if the load can be there; else the end to try next."""
        shop, step = self.shop, self.shop.step_of(moved)
        start, end = shop.ticks(moved.start), shop.ticks(moved.end)
        if end - start > work and (moved.machine in shop.capacities or (step and not step.may_pause)):
            return calendar.between(start, end)[-1][0]
        if (shortage := self._shortage(self._holdings(load._replace(lead=moved)))) is not None:
            return shortage
        draws_energy = self._minds_prices and any(shop.way_of(op).energy for op in load.operations)
        if draws_energy and _priced_time(shop, moved) > _priced_time(shop, load.lead) + TOLERANCE:
            changes = [shop.ticks(time) for time, _, _ in shop.prices(load.lead.start, moved.end)]
            return max([changes[-1], *(calendar.finish(time, work) for time in changes if time < start)])
        return None

    def _with_latest_setup(self, load: Load, operation: Operation) -> Operation:
        """A setup that needs somebody comes as late before its operation as they are free."""
        shop = self.shop
        if operation.setup_start is None or not is_setup_placed(shop, load):
            return operation
        calendar, by = shop.calendar(operation.machine, *dict(setup_crew(operation))), shop.ticks(operation.start)
        work = shop.ticks(load.setup)
        while shop.ticks(operation.setup_start) < (start := latest_start(calendar, calendar.worked_by(by) - work)):
            moved = operation._replace(setup_start=shop.time(start))
            held = [each for each in self._holdings(load._replace(lead=moved)) if each.end <= moved.start]
            if (shortage := self._shortage(held)) is None:
                return moved
            by = shortage
        return operation

    def _holdings(self, load: Load) -> list[Holding]:
        shop = self.shop
        held = [each for each in holdings_of(shop, load) if each.end > shop.now] if shop.resources else []
        held = [each._replace(start=max(each.start, shop.now)) for each in held]
        return held + [each._replace(resource=PEOPLE) for each in held if not shop.is_tool(each.resource)]

    def _hold(self, holdings: Iterable[Holding], sign: int) -> None:
        for each in holdings:
            self._levels[each.resource].add(each.start, each.end, sign * each.amount)

    def _shortage(self, holdings: list[Holding]) -> int | None:
        """The first time at which these would take more than is there."""
        self._hold(holdings, 1)
        levels = [(self._levels[each.resource], each) for each in holdings]
        times = [t for level, each in levels for t in level.excesses(each.start, each.end, self._counts[each.resource])]
        self._hold(holdings, -1)
        return self.shop.ticks(min(times)) if times else None


def _priced_time(shop: Shop, operation: Operation) -> float:
    return sum((end - start) * price for run in runs_of(shop, operation) for start, end, price in shop.prices(*run))
