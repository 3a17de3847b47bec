"""Pick one schedule of a front."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from ..decision import Choice, choose, points_of, promises, replans
from ..decision.satisfaction import preferences_of
from ..io.points import read_points
from ..io.results import read_result
from ..model import Front, NoSolutionError
from ..model.comparing import is_promise
from .arguments import PathLike, Tables


def select(
    front: Front | PathLike | Sequence[Mapping[str, float]],
    preferences: Tables | None = None,
    metric: str | None = None,
) -> Choice:
    """Pick from a front, a result folder, a CSV or frame of points or a list of ``{criterion: value}``.

    With preferences it takes the highest satisfaction. Without, or with a ``metric`` (l1, l2, linf, knee), it takes the
    most balanced point on normalised axes. By default, a replan keeps due dates first, and a promise harms no other
    order. Raises NoSolutionError if every point is vetoed.
    """
    if isinstance(front, str | os.PathLike):
        path = Path(front)
        front = read_result(path) if path.is_dir() or path.suffix == ".json" else read_points(path)
    wishes = preferences_of(preferences, front.shop if isinstance(front, Front) else None)
    if not isinstance(front, Front):
        points = points_of(front)
        return choose(points.names, points.values, wishes, metric)
    names = list(dict.fromkeys([*front.objectives, *(wishes or ())]))
    rows = [[solution.value(name) for name in names] for solution in front]
    choice = choose(names, rows, wishes, metric, front.run.get("ranges"))
    if not (wishes or metric) and (rule := _own_rule(front)):
        by_row = {assessment.index: assessment for assessment in choice.ranking}
        ranking = tuple(by_row[row] for row in rule.ranking(front))
        choice = replace(choice, **vars(ranking[0]), ranking=ranking, basis=rule.BASIS)
    return replace(choice, schedule=front[choice.index].schedule)


def _own_rule(front: Front) -> ModuleType | None:
    """The module whose ``ranking``, ``reason`` and ``BASIS`` are the default for this kind of front, if it has one."""
    if is_promise(front):
        return promises
    return replans if replans.is_replan(front) else None


def recommend(front: Front) -> int:
    """The row that suits the preferences of the search, or comes nearest to their vetoes; else the default choice."""
    try:
        return select(front, front.run.get("preferences")).index
    except NoSolutionError as error:
        return error.index


def recommendation(front: Front) -> tuple[int, str]:
    """The row of `recommend`, and its reason in a line that can follow "because"."""
    row = recommend(front)
    return row, "it comes nearest to the preferences" if front.run.get("preferences") else default_reason(front, row)


def default_reason(front: Front, row: int) -> str:
    """Why `select` takes this row when it is given no preferences and no metric."""
    if rule := _own_rule(front):
        return rule.reason(front, row)
    return "it is the most balanced between the goals" if len(front) > 1 else "no schedule found is better in any goal"
