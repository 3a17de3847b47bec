"""Aim searches at a manager's preferences."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..decision import Satisfaction
from ..decision.selector import assess, resolve, veto_excess
from ..operators.common import run_of
from ..problems import Aim, ShopProblem
from ..search.scoring import Array

IDEALS_SHARE = 0.35  # of the budget
STEERED_SHARE = 0.75  # of the searches; the rest keep the front and its ideals honest


def ideals_share(preferences: Any) -> float:
    """The share of the budget that first looks for the ideal values; none if they are all stated."""
    return IDEALS_SHARE if any(preference.ideal is None for preference in preferences.values()) else 0.0


def functions_of(problem: ShopProblem, preferences: Any) -> dict[str, Satisfaction]:
    return resolve(problem.objectives, run_of(problem).archive.points, preferences)


def relaxed_aim(problem: ShopProblem, functions: dict[str, Satisfaction]) -> Aim:
    """Satisfaction with each falling slope carried on below 0, so that there is a way down from anywhere."""
    spread, limits = run_of(problem).archive.spread(), np.full(problem.n_obj, np.inf)
    total = sum(function.weight for function in functions.values())
    for name, function in functions.items():
        axis = problem.objectives.index(name)
        limits[axis] = function.ideal + function.indifference
        width = max(function.nil - function.indifference, 0.05 * spread[axis])
        spread[axis] = width / max(function.weight / total, 0.01)
    return Aim(np.full(problem.n_obj, 0.02), limits, spread, penalty=1.0)


def rank(problem: ShopProblem, preferences: Any, points: Array, excess: Array) -> Array:
    """Rows from best to worst: by bounds, vetoes and satisfaction, and where that is flat, by the relaxed aim."""
    functions = functions_of(problem, preferences)
    assessments = assess(problem.objectives, points, functions)
    vetoes = [veto_excess(assessment, functions) for assessment in assessments]
    scores = [-assessment.satisfaction for assessment in assessments]
    return np.lexsort(np.array([relaxed_aim(problem, functions).costs(points), scores, vetoes, excess]))


def aims(problem: ShopProblem, preferences: Any, count: int, rng: np.random.Generator) -> list[Aim]:
    """The relaxed aim, or one criterion of a favourite lowered while the others lose no satisfaction."""
    archive = run_of(problem).archive
    relaxed = relaxed_aim(problem, functions_of(problem, preferences))
    favourites = archive.points[rank(problem, preferences, archive.points, np.zeros(len(archive)))[:3]]
    chosen = []
    for _ in range(count):
        point = favourites[rng.integers(len(favourites))]
        wanting = np.flatnonzero(point > relaxed.limits)
        if not len(wanting) or rng.random() < 0.4:
            chosen.append(relaxed)
            continue
        primary, limits = int(rng.choice(wanting)), np.maximum(point, relaxed.limits)
        limits[primary] = np.inf
        chosen.append(Aim.single(primary, limits, archive.spread(), point[primary]))
    return chosen
