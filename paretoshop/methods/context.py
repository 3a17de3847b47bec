"""What a result records beside its front, to put it in context."""

from __future__ import annotations

import moocore
import numpy as np

from ..model.comparing.growth import LAST_PART
from ..model.shop import plain
from ..problems import ShopProblem
from ..problems.running.run import Run
from ..search.rules import RULES
from ..search.scoring import Array

MOST_SNAPSHOTS = 40


def rule_points(problem: ShopProblem) -> dict[str, list[float]]:
    """Each dispatching rule's objective values."""
    points = problem.values(np.array([problem.dispatch(rule) for rule in RULES]))[0]
    return {rule: [plain(value) for value in point] for rule, point in zip(RULES, points, strict=True)}


def snapshots(history: list[tuple[float, Array]]) -> list[tuple[float, Array]]:
    """A few moments of a run, more of them early."""
    turns = np.geomspace(1, len(history), MOST_SNAPSHOTS).round().astype(int) - 1 if history else ()
    return [history[turn] for turn in sorted(set(turns))]


def convergence(run: Run) -> list[list[float]]:
    """Seconds, and the hypervolume then as a share of the last; for one objective, its value."""
    seconds = run.elapsed
    before_the_last_part = [moment for moment in run.history if moment[0] <= (1 - LAST_PART) * seconds][-1:]
    moments = dict([*snapshots([*run.history, (seconds, run.archive.front)]), *before_the_last_part])
    history = sorted(moments.items(), key=lambda moment: moment[0])
    if run.archive.points.shape[1] == 1:
        return [[round(seconds, 3), plain(points[0, 0])] for seconds, points in history]
    corner = run.archive.points.max(axis=0) + 0.1 * run.archive.spread()
    volumes = [moocore.hypervolume(points, ref=corner) for _, points in history]
    return [[round(t, 3), round(volume / volumes[-1], 4)] for (t, _), volume in zip(history, volumes, strict=True)]
