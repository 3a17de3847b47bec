"""The result of a search: schedules of which none beats another in every objective."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import compress
from typing import Any, SupportsIndex, TypeGuard, overload

from ..errors import InputError
from ..shop import Shop, plain
from ..values import settle
from .criteria import get_criterion
from .limits import Bounds, parse_bounds
from .schedule import Schedule


@dataclass(frozen=True)
class Solution:
    """A checked schedule and its value in each objective and bounded criterion.

    The exact method sets ``status`` to "optimal" where it proved that no schedule dominates this one, else to
    "feasible". No schedule that is as good in the other objectives is below ``bound`` in the first.
    """

    values: dict[str, float]
    schedule: Schedule = field(repr=False)
    status: str | None = field(default=None, repr=False)
    bound: float | None = field(default=None, repr=False)

    def value(self, name: str) -> float:
        """The value in any criterion, whether or not it was searched for."""
        if name in self.values:
            return self.values[name]
        return get_criterion(name, self.schedule.shop).function(self.schedule)


@dataclass(frozen=True, eq=False)
class Front(Sequence[Solution]):
    """Solutions sorted by the first objective.

    ``front[3]`` is a solution, and ``front["makespan"]`` an array of that criterion. A slice, a mask or a list of rows
    gives a part, which is a Front too, and ``a + b`` is the best of both.

    ``proven`` says that the front is complete and optimal. ``run`` records how it was found.
    """

    objectives: tuple[str, ...]
    solutions: tuple[Solution, ...]
    lower_bounds: dict[str, float] = field(default_factory=dict)
    proven: bool = False
    run: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        settle(self, objectives=tuple(self.objectives), solutions=tuple(self.solutions))
        if not self.solutions or not self.objectives:
            raise InputError("a front needs at least one objective and one solution")
        for solution in self.solutions:
            if missing := set(self.objectives) - solution.values.keys():
                raise InputError(f"a solution has no value for {min(missing)}")

    @property
    def shop(self) -> Shop:
        if not self.solutions:
            raise InputError("this part of the front is empty; widen the slice, mask or bounds that gave it")
        return self.solutions[0].schedule.shop

    @property
    def points(self) -> list[tuple[float, ...]]:
        """Each solution's objective values."""
        return [tuple(solution.values[name] for name in self.objectives) for solution in self.solutions]

    @property
    def gaps(self) -> dict[str, float]:
        """How far each objective's best value lies above its lower bound."""
        bests = {name: min(solution.values[name] for solution in self) for name in self.lower_bounds if self}
        return {name: plain(round(best - self.lower_bounds[name], 9)) for name, best in bests.items()}

    def within(self, bounds: Bounds) -> Front:
        """The part that meets bounds such as ``"makespan<=60"`` or ``{"makespan": 60}``, on any criteria."""
        limits = parse_bounds(bounds).items()
        return self._part(each for each in self if all(each.value(name) <= limit for name, limit in limits))

    def hypervolume(self, reference: Sequence[float] | Mapping[str, float] | None = None) -> float:
        """The volume between the front and a reference point, in the objectives' own units. More is better.

        By default that point lies a tenth of the front's extent beyond its worst values, or 1 where it has no extent.
        To compare fronts, give them all the same one, such as ``(a + b).reference_point()``.
        """
        import moocore

        if not self.solutions:
            return 0.0
        corner: Any = self.reference_point() if reference is None else reference
        names = list(corner) if isinstance(corner, Mapping) else self.objectives
        if len(corner) != len(self.objectives) or set(names) != set(self.objectives):
            raise InputError(f"the reference is {reference}; give a value for each of {', '.join(self.objectives)}")
        corner = [corner[name] for name in self.objectives] if isinstance(corner, Mapping) else corner
        return float(moocore.hypervolume(self.points, ref=corner))

    def reference_point(self) -> dict[str, float]:
        """The default reference point of `hypervolume`."""
        spans = {name: (min(column), max(column)) for name, column in self._columns().items()}
        return {name: plain(round(worst + ((worst - best) / 10 or 1), 9)) for name, (best, worst) in spans.items()}

    def to_records(self) -> list[dict[str, float]]:
        """A mapping a solution, from criteria to values. pandas and Polars make a frame of it."""
        return [dict(solution.values) for solution in self.solutions]

    def to_dataframe(self) -> Any:
        """A row a solution, a column a criterion. It needs pandas."""
        import pandas

        return pandas.DataFrame(self.to_records(), columns=None if self else list(self.objectives))

    def __len__(self) -> int:
        return len(self.solutions)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Solution: ...
    @overload
    def __getitem__(self, index: str) -> Any: ...
    @overload
    def __getitem__(self, index: slice | Iterable[Any]) -> Front: ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self._part(self.solutions[index])
        if isinstance(index, str):
            import numpy

            return numpy.array([solution.value(index) for solution in self.solutions])
        if isinstance(index, Iterable) and getattr(index, "ndim", None) != 0:
            return self._part(self.solutions[row] for row in self._rows(list(index)))
        return self.solutions[index]

    def _rows(self, index: list[Any]) -> list[int]:
        """Those of a mask, or those that are listed."""
        items = [item.item() if hasattr(item, "item") else item for item in index]
        if not items or not all(isinstance(item, bool) for item in items):
            return items
        if len(items) != len(self):
            raise IndexError(f"the mask has {len(items)} entries, but the front has {len(self)} solutions")
        return [row for row, is_kept in enumerate(items) if is_kept]

    def _part(self, solutions: Iterable[Solution]) -> Front:
        """Unlike the result of a search, a part may be empty."""
        part, kept = copy.copy(self), tuple(solutions)
        settle(part, solutions=kept, proven=self.proven and set(map(id, kept)) == set(map(id, self)))
        return part

    def __add__(self, other: Front | Sequence[Solution]) -> Front:
        """The solutions of both that none of either beats, each point once. Parts of one front keep their order."""
        if not isinstance(other, Front):
            return self._unbeaten([*self, *other]) if _are_solutions(other) else NotImplemented
        if set(self.objectives) != set(other.objectives):
            mine, theirs = (", ".join(front.objectives) for front in (self, other))
            raise InputError(f"cannot join a front of {mine} and one of {theirs}; search for the same objectives")
        if self.run is other.run:
            return self._unbeaten([*self, *other])
        union = self._unbeaten(sorted([*self, *other], key=lambda each: [each.values[n] for n in self.objectives]))
        # A lower bound, or a proof, may hold only under the bounds of the search that found it.
        floors = {n: min(low, other.lower_bounds[n]) for n, low in self.lower_bounds.items() if n in other.lower_bounds}
        run = {key: value for key, value in self.run.items() if key == "rules" or other.run.get(key) == value}
        is_alike = all(self.run.get(key) == other.run.get(key) for key in ("problem", "bounds"))
        settle(union, lower_bounds=floors, run=run, proven=is_alike and (self.proven or other.proven))
        return union

    def __radd__(self, other: Sequence[Solution] | int) -> Front:
        """For a tuple of solutions, and for the 0 that `sum` begins with."""
        if isinstance(other, int):
            return self if other == 0 else NotImplemented
        return self._unbeaten([*other, *self]) if _are_solutions(other) else NotImplemented

    def _unbeaten(self, solutions: list[Solution]) -> Front:
        import moocore

        shops = list({id(each.schedule.shop): each.schedule.shop for each in solutions}.values())
        if any(shop != shops[0] for shop in shops[1:]):
            raise InputError("cannot join fronts of different shops; compare their points, or draw them in one figure")
        firsts: dict[tuple[float, ...], Solution] = {}
        for solution in solutions:
            firsts.setdefault(tuple(solution.values[name] for name in self.objectives), solution)
        padded = [(*point, 0) for point in firsts]  # moocore needs two objectives
        return self._part(compress(firsts.values(), moocore.is_nondominated(padded) if padded else ()))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, tuple):
            return self.solutions == other
        return vars(self) == vars(other) if isinstance(other, Front) else NotImplemented

    def _columns(self) -> dict[str, list[float]]:
        return {name: [solution.values[name] for solution in self] for name in self.objectives if self}

    def __repr__(self) -> str:
        if not self.solutions:
            return f"Front(empty, {', '.join(self.objectives)})"
        ends = {name: dict.fromkeys([min(column), max(column)]) for name, column in self._columns().items()}
        spans = [f"{name} {' to '.join(map(str, values))}" for name, values in ends.items()]
        size = f"{len(self)} schedule{'s' * (len(self) > 1)}"
        return f"Front({', '.join([repr(self.shop.name), size, *spans, *['proven'] * self.proven])})"

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[object]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

        rows = "".join(line("td", (row, *point)) for row, point in enumerate(self.points))
        caption = escape(self.shop.name) if self else "Empty"
        return f"<table><caption>{caption}</caption>{line('th', ('', *self.objectives))}{rows}</table>"


def _are_solutions(items: object) -> TypeGuard[Sequence[Solution]]:
    return isinstance(items, list | tuple) and all(isinstance(item, Solution) for item in items)


class NoSolutionError(Exception):
    """Nothing found meets the bounds or vetoes. ``nearest`` came closest; among points, it is row ``index``."""

    def __init__(self, message: str, nearest: dict[str, float] | None = None, index: int = 0) -> None:
        super().__init__(message)
        self.nearest = nearest or {}
        self.index = index


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. ``front`` holds what it had found."""

    def __init__(self, front: Front) -> None:
        super().__init__()
        self.front = front
