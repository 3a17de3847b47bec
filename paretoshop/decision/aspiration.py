"""Aspiration levels: "I would like about this", by Wierzbicki's achievement function."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from .compromise import Array
from .satisfaction import Preferences
from .words import Words, joined

AUGMENTATION = 1e-6  # of the sum over criteria, so that of two equal achievements the better point wins
LEAST_WEIGHT = 1e-9


def levels_of(names: Sequence[str], preferences: Preferences | None) -> Array:
    """The level of each criterion; nan where it has none, or no weight."""
    wishes = [(preferences or {}).get(name) for name in names]
    return np.array([wish.aspiration if wish and wish.weight else None for wish in wishes], float)


def achievements(points: Array, levels: Array, extents: Array, weights: Array) -> Array:
    """Each point's worst miss of a level, as a share of that criterion's extent, for each row of weights.

    It is negative where all levels are beaten. A weight enlarges a miss and shrinks a surplus, so that more weight
    always favours its criterion. While a criterion has no level, a surplus counts for nothing, and it gets the room.
    """
    is_set = ~np.isnan(levels)
    weights = np.maximum(weights[:, is_set], LEAST_WEIGHT)
    weights = weights / weights.mean(axis=1, keepdims=True)
    misses = ((points - levels) / extents)[:, is_set]
    terms = [
        np.where(miss > 0, weight[:, None] * miss, miss / weight[:, None])
        for weight, miss in zip(weights.T, misses.T, strict=True)
    ]
    scaled = (points - points.min(axis=0)) / extents
    if is_set.all():
        return np.max(terms, axis=0) + AUGMENTATION * scaled.sum(axis=1)
    return np.maximum(0, np.max(terms, axis=0)) + AUGMENTATION * scaled[:, ~is_set].sum(axis=1)


def corner(point: Array, levels: Array, extents: Array, weights: Array) -> Array:
    """The worst value in each criterion that achieves as much as the point does; infinite where there is no level."""
    is_set = ~np.isnan(levels)
    achieved = achievements(point[None], levels, extents, weights[None])[0, 0]
    weights = np.maximum(weights / weights[is_set].mean(), LEAST_WEIGHT)
    return np.where(is_set, levels + extents * (achieved / weights if achieved > 0 else achieved * weights), np.inf)


def verdict(words: Words, values: Mapping[str, float], levels: Mapping[str, float]) -> str:
    """Which levels a point meets, and by how much it misses the others."""
    misses = {name: values[name] - level for name, level in levels.items() if values[name] > level + 1e-9}
    met = [name for name in levels if name not in misses]
    missed = joined(f"{words.name(name)} by {words.amount(name, miss)}" for name, miss in misses.items())
    if not misses:
        return "It meets every aspiration level."
    return f"It misses the level for {missed}" + (f", and meets that for {words.names(met)}." if met else ".")
