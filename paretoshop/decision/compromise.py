"""Scores of points that need no thresholds. Lower is better, and none depends on an axis's scale."""

from __future__ import annotations

from typing import Any

import moocore
import numpy as np

Array = np.ndarray[Any, Any]

METRICS = {"l2": 2, "l1": 1, "linf": np.inf, "knee": None}


def dominated(points: Array) -> Array:
    if points.shape[1] == 1:
        return points[:, 0] > points.min()
    return ~moocore.is_nondominated(points, keep_weakly=True)


def extents(points: Array, ideal: Array | None = None) -> Array:
    """From the ideal, by default the best value, to the worst non-dominated one; 1 where that is no way at all."""
    extent = points[~dominated(points)].max(axis=0) - (points.min(axis=0) if ideal is None else ideal)
    return np.where(extent > 0, extent, 1)


def normalise(points: Array, ideal: Array | None = None) -> Array:
    """0 at the ideal or better, and 1 at the worst non-dominated value. A constant axis is 0."""
    return np.maximum(0, points - (points.min(axis=0) if ideal is None else ideal)) / extents(points, ideal)


def distances(scaled: Array, weights: Array, metric: str = "l2") -> Array:
    """Zeleny's weighted distance of each normalised point to the ideal, for each row of weights."""
    if metric == "linf":
        return np.max([np.outer(*pair) for pair in zip(weights.T, scaled.T, strict=True)], axis=0)
    return weights @ scaled.T if metric == "l1" else np.sqrt(weights**2 @ scaled.T**2)


def knee_heights(points: Array) -> Array:
    """How far each point lies behind the plane through the extremes. The knee is the lowest."""
    scaled = normalise(points)
    return scaled @ _plane_of_extremes(scaled[~dominated(points)]) - 1


def _plane_of_extremes(front: Array) -> Array:
    """The normal n of the plane n·x = 1 through the worst point on each axis; all 1 if that is degenerate."""
    extremes, ones = front[front.argmax(axis=0)], np.ones(front.shape[1])
    if np.linalg.matrix_rank(extremes) < len(ones):
        return ones
    normal = np.linalg.solve(extremes, ones)
    return normal if (normal > 0).all() else ones
