"""Pick one point of a front, and say why."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..model import InputError, NoSolutionError, Schedule
from ..model.errors import lookup, unknown
from ..model.shop import plain
from .aspiration import achievements, levels_of
from .compromise import METRICS, Array, distances, dominated, extents, knee_heights, normalise
from .points import Ranges
from .satisfaction import Preference, Preferences, Satisfaction

SATISFACTION, ASPIRATION = "satisfaction", "aspiration"


@dataclass(frozen=True)
class Assessment:
    """One point as the preferences see it. ``index`` is its row, from 0."""

    index: int
    values: dict[str, float]
    satisfaction: float
    deviations: dict[str, float]
    levels: dict[str, float]
    vetoed_by: tuple[str, ...]


@dataclass(frozen=True)
class Choice(Assessment):
    """The chosen point, with all points from best to worst, and its schedule if it came from a Front.

    ``basis`` is what it was chosen by: ``satisfaction``, ``aspiration`` or a metric.
    """

    ranking: tuple[Assessment, ...] = field(repr=False)
    functions: dict[str, Satisfaction] = field(repr=False)
    schedule: Schedule | None = field(default=None, repr=False)
    basis: str = field(default=SATISFACTION, repr=False)

    def neighbours(self) -> list[Assessment]:
        """For each criterion, the point that is next better in it."""
        found = {}
        for name, value in self.values.items():
            if better := [other for other in self.ranking if other.values[name] < value]:
                nearest = max(better, key=lambda other: other.values[name])
                found[nearest.index] = nearest
        return list(found.values())


def resolve(
    names: Sequence[str], points: Array, preferences: Preferences, ranges: Ranges | None = None
) -> dict[str, Satisfaction]:
    """Each preference in absolute numbers, for these points."""
    functions, front = {}, points[~dominated(points)]
    for name, preference in preferences.items():
        if name not in names:
            raise unknown("criterion in the preferences", name, names)
        column = np.array((ranges or {}).get(name) or front[:, list(names).index(name)])
        try:
            functions[name] = preference.resolve(plain(column.min()), plain(column.max()))
        except InputError as error:
            raise InputError(f"preferences, [{name}]: {error}") from None
    return functions


def assess(names: Sequence[str], points: Array, functions: dict[str, Satisfaction]) -> list[Assessment]:
    total, assessments = sum(function.weight for function in functions.values()), []
    for index, point in enumerate(points.tolist()):
        values = dict(zip(names, map(plain, point), strict=True))
        levels = {name: function(values[name]) for name, function in functions.items()}
        deviations = {name: plain(function.deviation(values[name])) for name, function in functions.items()}
        satisfaction = sum(functions[name].weight * level for name, level in levels.items()) / total
        vetoes = tuple(name for name, function in functions.items() if function.is_vetoed(values[name]))
        assessments.append(Assessment(index, values, satisfaction, deviations, levels, vetoes))
    return assessments


def veto_excess(assessment: Assessment, functions: dict[str, Satisfaction]) -> float:
    """By what share of their thresholds the vetoes are passed."""
    return sum(
        (assessment.deviations[name] - functions[name].veto) / (functions[name].veto or 1)
        for name in assessment.vetoed_by
    )


class Rule:
    """How points are ranked, under the stated weights or under others.

    A ``metric`` comes first, then aspiration levels, then satisfaction. Without preferences the metric is l2.
    """

    def __init__(
        self,
        names: Sequence[str],
        points: Array,
        preferences: Preferences | None,
        metric: str | None = None,
        ranges: Ranges | None = None,
    ) -> None:
        if metric is not None:
            lookup("metric", metric, METRICS)
        self.names, self.points, self.levels = list(names), points, levels_of(names, preferences)
        self.functions = functions = resolve(names, points, preferences or dict.fromkeys(names, Preference()), ranges)
        stated = SATISFACTION if np.isnan(self.levels).all() else ASPIRATION
        self.basis = metric or (stated if preferences else "l2")
        self.assessments = assess(names, points, functions)
        weights = np.array([functions[name].weight if name in functions else 0 for name in names], float)
        self.weights = weights / weights.sum()
        self.excess = np.array([veto_excess(assessment, functions) for assessment in self.assessments])
        self._is_dominated = dominated(points)
        self._balance = distances(normalise(points), np.ones((1, len(names))) / len(names))[0].round(12)

    @cached_property
    def _scaled(self) -> Array:
        """Each point on the axes that the weights apply to."""
        if self.basis == SATISFACTION:
            return np.array([[1 - each.levels.get(name, 1) for name in self.names] for each in self.assessments])
        best = zip(self.names, self.points.min(axis=0), strict=True)
        return normalise(
            self.points, np.array([self.functions[n].ideal if n in self.functions else b for n, b in best])
        )

    def costs(self, weights: Array) -> Array:
        """A row for each row of weights, which sum to 1, and a column for each point. Lower is better."""
        if self.basis == "knee":
            return np.tile(knee_heights(self.points), (len(weights), 1))
        if self.basis == ASPIRATION:
            return achievements(self.points, self.levels, extents(self.points), weights)
        return distances(self._scaled, weights, "l1" if self.basis == SATISFACTION else self.basis)

    def ranking(self) -> Array:
        """The rows from best to worst. Vetoed ones come last; a tie goes to the more balanced point."""
        costs = self.costs(self.weights[None])[0].round(12)
        return np.lexsort([self._balance, costs, self._is_dominated, self.excess])

    def winners(self, weights: Array) -> Array:
        """The row that would be first in the ranking, for each row of weights."""
        order = np.lexsort([self._balance, self._is_dominated, self.excess])
        first = order[0]
        rows = order[
            (self.excess[order] == self.excess[first]) & (self._is_dominated[order] == self._is_dominated[first])
        ]
        return rows[self.costs(weights)[:, rows].round(12).argmin(axis=1)]

    def choose(self) -> Choice:
        ranking = tuple(self.assessments[row] for row in self.ranking())
        if ranking[0].vetoed_by:
            raise _all_vetoed(ranking[0], self.functions)
        return Choice(**vars(ranking[0]), ranking=ranking, functions=self.functions, basis=self.basis)


def choose(
    names: Sequence[str],
    rows: Sequence[Sequence[float]] | Array,
    preferences: Preferences | None,
    metric: str | None = None,
    ranges: Ranges | None = None,
) -> Choice:
    """The highest satisfaction, the nearest to the aspiration levels, or the nearest to the ideal. Vetoes hold."""
    return Rule(names, np.array(rows, float), preferences, metric, ranges).choose()


def _all_vetoed(nearest: Assessment, functions: dict[str, Satisfaction]) -> NoSolutionError:
    values = ", ".join(f"{name} = {value}" for name, value in nearest.values.items())
    changes = " and ".join(
        f"on {name} from {functions[name].veto:g} to {nearest.deviations[name]}" for name in nearest.vetoed_by
    )
    message = f"every point is vetoed. The nearest is row {nearest.index}: {values}. Relax the veto {changes}."
    return NoSolutionError(message, nearest.values, nearest.index)
