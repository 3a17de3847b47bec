"""Aim searches at a manager's preferences."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..decision import Satisfaction
from ..decision.aspiration import achievements, corner, levels_of
from ..decision.selector import assess, resolve, veto_excess
from ..operators.common import run_of
from ..problems import Aim, ShopProblem
from ..search.scoring import Array

IDEALS_SHARE = 0.35  # of the budget
EXTENTS_SHARE = 0.15  # the same under aspiration levels, which need only a rough extent of the front
STEERED_SHARE = 0.75  # of the searches; the rest keep the front and its ideals honest
BEYOND = 0.05  # of the front's extent: how far past the best achievement so far a search aims


def ideals_share(preferences: Any) -> float:
    """The share of the budget that first looks for the ideal values; none if they are all stated."""
    if _aspires(preferences):
        return EXTENTS_SHARE
    return IDEALS_SHARE if any(preference.ideal is None for preference in preferences.values()) else 0.0


def _aspires(preferences: Any) -> bool:
    return not np.isnan(levels_of(list(preferences), preferences)).all()


def _aspiration(problem: ShopProblem, preferences: Any) -> tuple[Array, Array, Array]:
    """Each objective's level, extent and weight."""
    weights = [preferences[name].weight if name in preferences else 0 for name in problem.objectives]
    return levels_of(problem.objectives, preferences), run_of(problem).archive.spread(), np.array(weights, float)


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
    """Rows from best to worst: by bounds, vetoes and satisfaction, and where that is flat, by the relaxed aim.

    Aspiration levels take the place of satisfaction.
    """
    functions = functions_of(problem, preferences)
    assessments = assess(problem.objectives, points, functions)
    vetoes = [veto_excess(assessment, functions) for assessment in assessments]
    if _aspires(preferences):
        levels, extents, weights = _aspiration(problem, preferences)
        return np.lexsort(np.array([achievements(points, levels, extents, weights[None])[0], vetoes, excess]))
    scores = [-assessment.satisfaction for assessment in assessments]
    return np.lexsort(np.array([relaxed_aim(problem, functions).costs(points), scores, vetoes, excess]))


def aims(problem: ShopProblem, preferences: Any, count: int, rng: np.random.Generator) -> list[Aim]:
    """The relaxed aim, or one criterion of a favourite lowered while the others lose no satisfaction."""
    archive = run_of(problem).archive
    relaxed = relaxed_aim(problem, functions_of(problem, preferences))
    favourites = archive.points[rank(problem, preferences, archive.points, np.zeros(len(archive)))[:3]]
    if _aspires(preferences):
        return [_aspiring_aim(favourites[0], *_aspiration(problem, preferences), rng) for _ in range(count)]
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


def _aspiring_aim(best: Array, levels: Array, extents: Array, weights: Array, rng: np.random.Generator) -> Aim:
    """Only points inside a corner achieve more than the best one. Go for all its sides at once, or for one of them."""
    is_free, limits = np.isnan(levels), corner(best, levels, extents, weights)
    if is_free.any() and (best <= levels)[~is_free].all():  # the levels are met, and the others get the room
        return Aim(np.where(is_free, 1.0, 0.01), np.where(is_free, np.inf, levels), extents, penalty=10.0)
    if len(best) > 1 and rng.random() < 0.4:
        return Aim(np.full(len(best), 0.02), limits - BEYOND * extents, extents, penalty=1.0)
    primary = int(np.argmax((best - limits) / extents))
    limits = limits - BEYOND * rng.random() * extents
    limits[primary] = np.inf
    return Aim.single(primary, limits, extents, best[primary])
