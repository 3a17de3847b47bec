"""Pick one point of a front, and say why."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..model import InputError, NoSolutionError, Schedule
from ..model.errors import lookup, unknown
from ..model.shop import plain
from .compromise import METRICS, Array, distances, dominated
from .satisfaction import Preference, Preferences, Satisfaction

# Each criterion's best and worst value, where the points are only a part of the front that was found.
Ranges = Mapping[str, Sequence[float]]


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
    """The chosen point, with all points from best to worst, and its schedule if it came from a Front."""

    ranking: tuple[Assessment, ...] = field(repr=False)
    functions: dict[str, Satisfaction] = field(repr=False)
    schedule: Schedule | None = field(default=None, repr=False)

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


def choose(
    names: Sequence[str],
    rows: Sequence[Sequence[float]],
    preferences: Preferences | None,
    metric: str | None = None,
    ranges: Ranges | None = None,
) -> Choice:
    """The highest satisfaction, or with a ``metric`` or no preferences, the nearest to the ideal. Vetoes hold."""
    if metric is not None:
        lookup("metric", metric, METRICS)
    points = np.array(rows, float)
    functions = resolve(names, points, preferences or dict.fromkeys(names, Preference()), ranges)
    assessments = assess(names, points, functions)
    weights = np.array([functions[name].weight if name in functions else 0 for name in names], float)
    balance = distances(points, np.ones(len(names))).round(12)
    scores = distances(points, weights, metric or "l2")
    if preferences and not metric:
        scores = -np.array([assessment.satisfaction for assessment in assessments])
    excess = np.array([veto_excess(assessment, functions) for assessment in assessments])
    ranking = tuple(assessments[row] for row in np.lexsort([balance, scores.round(12), dominated(points), excess]))
    if ranking[0].vetoed_by:
        raise _all_vetoed(ranking[0], functions)
    return Choice(**vars(ranking[0]), ranking=ranking, functions=functions)


def _all_vetoed(nearest: Assessment, functions: dict[str, Satisfaction]) -> NoSolutionError:
    values = ", ".join(f"{name} = {value}" for name, value in nearest.values.items())
    changes = " and ".join(
        f"on {name} from {functions[name].veto:g} to {nearest.deviations[name]}" for name in nearest.vetoed_by
    )
    message = f"every point is vetoed. The nearest is row {nearest.index}: {values}. Relax the veto {changes}."
    return NoSolutionError(message, nearest.values, nearest.index)
