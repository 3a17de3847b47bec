"""People and tools as CP-SAT constraints, in shops where work that needs them never pauses. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...model import Operation, Shop
from ...model.shop.jobs import Way
from ...model.shop.resources import Crew
from ...model.values import decimal_scale
from .constraints import Constraints, Task


class _Staffing(NamedTuple):
    """One way to do a step. Each crew has a flag for whether it is taken."""

    crews: dict[Crew, Any]
    setup_crews: dict[Crew, Any]
    setup_start: Any


class Resources:
    def __init__(self, rules: Constraints) -> None:
        self._rules, self._model, self.shop = rules, rules.model, rules.shop
        self._held: dict[str, list[tuple[Any, float]]] = defaultdict(list)
        self._occupied: dict[str, list[Any]] = defaultdict(list)  # by machine, from the start of each setup
        self._staffings = [
            [self._add_way(task, index, way) for index, way in enumerate(task.step.ways)] for task in rules.tasks
        ]
        for intervals in self._occupied.values() if self.shop.has_setups else ():
            self._model.add_no_overlap(intervals)
        for name, held in self._held.items():
            away = [(self._fixed(start, end), count) for start, end, count in self.shop.away(name)]
            self._limit([*held, *away], self.shop.resources_by_name[name].count)

    def peak_people(self) -> Any:
        """A variable that is no less than the people at work at any time."""
        people = [resource for resource in self.shop.resources if not resource.is_tool]
        peak = self._model.new_int_var(0, 1 + int(sum(resource.count for resource in people)), "")
        self._limit([held for resource in people for held in self._held.get(resource.name, ())], peak)
        return peak

    def _fixed(self, start: float, end: float) -> Any:
        first, last = self.shop.ticks(start), self.shop.ticks(end)
        return self._model.new_fixed_size_interval_var(first, last - first, "")

    def _limit(self, held: list[tuple[Any, float]], most: Any) -> None:
        is_number = isinstance(most, int | float)
        scale = decimal_scale([*(amount for _, amount in held), most if is_number else 0])
        amounts, capacity = [round(amount * scale) for _, amount in held], most * scale
        self._model.add_cumulative([span for span, _ in held], amounts, round(capacity) if is_number else capacity)

    def _choose(self, crews: Sequence[Crew], is_needed: Any) -> dict[Crew, Any]:
        flags = {crew: self._model.new_bool_var("") for crew in crews}
        self._model.add(sum(flags.values()) == is_needed)
        return flags

    def _between(self, start: Any, end: Any, flag: Any) -> Any:
        return self._model.new_optional_interval_var(start, self._rules.new_time(), end, flag, "")

    def _add_way(self, task: Task, index: int, way: Way) -> _Staffing:
        shop, model, is_taken = self.shop, self._model, task.flags[index]
        duration = shop.ticks(way.duration)
        fitting = [crew for crew in shop.crews(way.needs) if shop.way_with(task.step, way.machine, crew) == way]
        crews, end = self._choose(fitting, is_taken), task.start + duration
        setup_crews, setup_start = dict[Crew, Any](), task.start
        if shop.has_setups and (way.setup_needs or any(_has_tool(shop, crew) for crew in crews)):
            setup_crews, setup_start = self._add_setup(task, index, way, crews)
        if shop.has_setups and not shop.calendar(way.machine).has_stops:
            self._occupied[way.machine].append(self._between(setup_start, end, is_taken))
        for crew, flag in crews.items():
            for name, amount in crew:
                if shop.is_tool(name) and setup_start is not task.start:
                    span = self._between(setup_start, end, flag)
                else:
                    span = model.new_optional_fixed_size_interval_var(task.start, duration, flag, "")
                self._held[name].append((span, amount))
        return _Staffing(crews, setup_crews, setup_start)

    def _add_setup(self, task: Task, index: int, way: Way, crews: dict[Crew, Any]) -> tuple[dict[Crew, Any], Any]:
        """Return its crews and its start, which is the step's own if it takes no time."""
        shop, model, rules = self.shop, self._model, self._rules
        start, length, end, is_needed = rules.new_time(), rules.new_time(), rules.new_time(), model.new_bool_var("")
        model.add(length == shop.ticks(way.setup) * task.flags[index] + sum(task.changeovers[index]))
        model.add(end == start + length)
        model.add(end <= task.start)
        model.add(length > 0).only_enforce_if(is_needed)
        model.add(start == task.start).only_enforce_if(~is_needed)
        setup_crews = self._choose(shop.crews(way.setup_needs), is_needed)
        for crew, flag in setup_crews.items():
            for name, amount in crew:
                # A tool that the work itself uses is held already.
                holders = [used for other, used in crews.items() if shop.is_tool(name) and name in dict(other)]
                is_held = model.new_bool_var("") if holders else flag
                if holders:
                    model.add(is_held >= flag - sum(holders))
                self._held[name].append((model.new_optional_interval_var(start, length, end, is_held, ""), amount))
        return setup_crews, start

    def fix(self, model: Any, row: int, option: int, operation: Operation) -> None:
        """Give a task the resources of an operation."""
        if (flag := self._staffings[row][option].crews.get(operation.uses)) is not None:
            model.add(flag == 1)

    def staffed(self, vector: list[int], row: int, option: int, operation: Operation) -> Operation:
        """A task's operation, with its resources in a solution."""
        crews, setup_crews, setup_start = self._staffings[row][option]
        uses, setup_uses = (
            next((c for c, flag in each.items() if vector[flag.index]), None) for each in (crews, setup_crews)
        )
        if setup_uses is None or not (setup_uses or _has_tool(self.shop, uses or ())):
            return operation._replace(uses=uses)
        return operation._replace(
            uses=uses, setup_start=self.shop.time(vector[setup_start.index]), setup_uses=setup_uses
        )


def _has_tool(shop: Shop, crew: Crew) -> bool:
    return any(shop.is_tool(name) for name, _ in crew)
