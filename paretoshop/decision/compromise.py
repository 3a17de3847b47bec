"""Scores of points that need no thresholds. Lower is better, and none depends on an axis's scale."""

from __future__ import annotations

from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]

METRICS = {"l2": 2, "l1": 1, "linf": np.inf, "knee": None}


def dominated(points: Array) -> Array:
    return np.array([((points <= point).all(axis=1) & (points < point).any(axis=1)).any() for point in points])


def normalise(points: Array) -> Array:
    """0 at the ideal and 1 at the worst non-dominated value. A constant axis is 0."""
    extent = np.ptp(points[~dominated(points)], axis=0)
    return (points - points.min(axis=0)) / np.where(extent > 0, extent, 1)


def distances(points: Array, weights: Array, metric: str = "l2") -> Array:
    """Zeleny's weighted distance to the ideal point; for ``knee``, the signed one to the plane of the extremes."""
    scaled = normalise(points)
    if metric == "knee":
        return scaled @ _plane_of_extremes(scaled[~dominated(points)]) - 1
    return np.linalg.norm(scaled * weights / weights.sum(), ord=METRICS[metric], axis=1)


def _plane_of_extremes(front: Array) -> Array:
    """The normal n of the plane n·x = 1 through the worst point on each axis; all 1 if that is degenerate."""
    extremes, ones = front[front.argmax(axis=0)], np.ones(front.shape[1])
    if np.linalg.matrix_rank(extremes) < len(ones):
        return ones
    normal = np.linalg.solve(extremes, ones)
    return normal if (normal > 0).all() else ones
