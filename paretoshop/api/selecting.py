"""Pick one schedule of a front."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..decision import Choice, choose
from ..io.points import read_points
from ..io.results import read_result
from ..model import Front, InputError, NoSolutionError
from .arguments import PathLike, Tables, preferences_of


def select(
    front: Front | PathLike | Sequence[Mapping[str, float]],
    preferences: Tables | None = None,
    metric: str | None = None,
) -> Choice:
    """Pick from a front, a result folder, a CSV of points or a list of ``{criterion: value}``, without searching.

    With preferences it takes the highest satisfaction. Without, or with a ``metric`` (l1, l2, linf, knee), it takes the
    most balanced point on normalised axes. Raises NoSolutionError if every point is vetoed.
    """
    if isinstance(front, str | os.PathLike):
        path = Path(front)
        front = read_result(path) if path.is_dir() or path.suffix == ".json" else read_points(path)
    wishes = preferences_of(preferences, front.shop if isinstance(front, Front) else None)
    if not isinstance(front, Front):
        names = list(front[0]) if len(front) else []
        if not names or any(set(row) != set(names) or not all(map(math.isfinite, row.values())) for row in front):
            raise InputError("every point needs a finite value for each of the same criteria")
        return choose(names, [[row[name] for name in names] for row in front], wishes, metric)
    names = list(dict.fromkeys([*front.objectives, *(wishes or ())]))
    rows = [[solution.value(name) for name in names] for solution in front]
    choice = choose(names, rows, wishes, metric, front.run.get("ranges"))
    return replace(choice, schedule=front[choice.index].schedule)


def recommend(front: Front) -> int:
    """The row that suits the preferences of the search, or comes nearest to their vetoes; else the most balanced."""
    try:
        return select(front, front.run.get("preferences")).index
    except NoSolutionError as error:
        return error.index
