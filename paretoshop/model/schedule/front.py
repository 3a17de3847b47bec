"""The result of a search: schedules of which none beats another in every objective."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from ..errors import InputError
from ..shop import Shop, plain
from .criteria import get_criterion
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


@dataclass(frozen=True)
class Front:
    """Solutions sorted by the first objective.

    ``proven`` says that the front is complete and optimal. ``run`` records how it was found.
    """

    objectives: tuple[str, ...]
    solutions: tuple[Solution, ...] = field(repr=False)
    lower_bounds: dict[str, float] = field(default_factory=dict)
    proven: bool = False
    run: dict[str, Any] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if not self.solutions or not self.objectives:
            raise InputError("a front needs at least one objective and one solution")
        for solution in self.solutions:
            if missing := set(self.objectives) - solution.values.keys():
                raise InputError(f"a solution has no value for {min(missing)}")

    @property
    def shop(self) -> Shop:
        return self.solutions[0].schedule.shop

    @property
    def points(self) -> list[tuple[float, ...]]:
        """Each solution's objective values."""
        return [tuple(solution.values[name] for name in self.objectives) for solution in self.solutions]

    @property
    def gaps(self) -> dict[str, float]:
        """How far each objective's best value lies above its lower bound."""
        bests = {name: min(solution.values[name] for solution in self) for name in self.lower_bounds}
        return {name: plain(round(best - self.lower_bounds[name], 9)) for name, best in bests.items()}

    def to_records(self) -> list[dict[str, float]]:
        """A mapping a solution, from criteria to values. pandas and Polars make a frame of it."""
        return [dict(solution.values) for solution in self.solutions]

    def to_dataframe(self) -> Any:
        """A row a solution, a column a criterion. It needs pandas."""
        import pandas

        return pandas.DataFrame(self.to_records())

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[object]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

        rows = "".join(line("td", (row, *point)) for row, point in enumerate(self.points))
        return f"<table><caption>{escape(self.shop.name)}</caption>{line('th', ('', *self.objectives))}{rows}</table>"

    def __len__(self) -> int:
        return len(self.solutions)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __getitem__(self, index: int) -> Solution:
        return self.solutions[index]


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
