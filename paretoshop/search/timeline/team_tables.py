"""A shop's people and tools as arrays: the teams that can meet each need, and what is taken before any search."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...model import Schedule, Shop
from ...model.shop.resources import Crew
from ...model.values import decimal_scale
from ..scoring import NEVER, Array
from .calendar_tables import CalendarTables
from .state import BOOKING, TEAM, USE


class TeamTables:
    """It numbers teams as they are asked for. Amounts are whole: ``person`` of them are one."""

    def __init__(self, shop: Shop, calendars: CalendarTables, past: Schedule) -> None:
        self._shop, self._calendars, self._past = shop, calendars, past
        self._numbers = {resource.name: number for number, resource in enumerate(shop.resources)}
        needs = {need for step in shop.detailed_steps for need in (*step.needs, *step.setup_needs)}
        amounts = [amount for need in needs for _, amount in need] + [row.count or 0 for row in shop.absences]
        amounts += [resource.count for resource in shop.resources] + [held.amount for held in past.holdings()]
        self.person = decimal_scale(amounts)
        self.crews: list[Crew] = []  # of each team
        self._firsts: dict[tuple[int, tuple[Crew, ...]], int] = {}
        self._teams: list[tuple[int, ...]] = []
        self._uses: list[tuple[int, ...]] = []

    def first_of(self, machine: str, crews: Sequence[Crew]) -> int:
        """The first of some crews' teams on a machine. The others follow it."""
        key = self._calendars.number(machine), tuple(crews)
        if key not in self._firsts:
            self._firsts[key] = len(self._teams)
            for crew in crews:
                self._add(machine, crew)
        return self._firsts[key]

    def _add(self, machine: str, crew: Crew) -> None:
        uses = [(self._numbers[name], self._whole(amount), self._shop.is_tool(name)) for name, amount in crew]
        people, has_tool = sum(amount for _, amount, is_tool in uses if not is_tool), any(use[2] for use in uses)
        calendar = self._calendars.number(machine, *dict(crew))
        self._teams.append((calendar, len(self._uses), len(self._uses) + len(uses), has_tool, people))
        self._uses += uses
        self.crews.append(crew)

    def _whole(self, amount: float) -> int:
        return round(amount * self.person)

    def arrays(self) -> tuple[Array, Array]:
        return np.array(self._teams, TEAM), np.array(self._uses, USE)

    @property
    def capacities(self) -> list[int]:
        """The last is that of all people together."""
        return [*(self._whole(resource.count) for resource in self._shop.resources), NEVER]

    @property
    def people(self) -> int:
        return math.ceil(sum(resource.count for resource in self._shop.resources if not resource.is_tool))

    def bookings(self) -> Array:
        return np.array(list(self._bookings()), BOOKING)

    def _bookings(self) -> Iterator[tuple[int, int, int, int]]:
        shop = self._shop
        for name, number in self._numbers.items():
            for start, end, count in shop.away(name):
                if end > shop.now:
                    yield number, shop.ticks(max(start, shop.now)), shop.ticks(end), self._whole(count)
        for name, start, end, amount, _ in self._past.holdings():
            taken = shop.ticks(start), shop.ticks(end), self._whole(amount)
            if name in self._numbers:
                yield self._numbers[name], *taken
            if not shop.is_tool(name):
                yield len(self._numbers), *taken
