"""Who stays in the population: near the front, and far from each other."""

from __future__ import annotations

import numpy as np

from ..problems.running.archive import Archive
from ..search.scoring import Array


def shortfalls(points: Array, archive: Archive) -> Array:
    """How far each point is behind the front: the step in all objectives at once that would bring it level."""
    behind = (points[:, None, :] - archive.points[None, :, :]) / archive.spread()
    farthest = behind[np.arange(len(points)), behind.min(axis=2).argmax(axis=1)]
    return farthest.min(axis=1) + 0.05 * np.maximum(farthest, 0).mean(axis=1)  # the second term breaks ties


def select_survivors(ranking: Array, distances: Array, spacing: float, count: int) -> list[int]:
    """The best ranked that are more than ``spacing`` from all chosen before; failing that, the most distant."""
    chosen: list[int] = []
    nearest = np.full(len(ranking), np.inf)
    for _ in range(min(count, len(ranking))):
        apart = ranking[nearest[ranking] > spacing]
        chosen.append(int(apart[0] if len(apart) else nearest.argmax()))
        np.minimum(nearest, distances[chosen[-1]], out=nearest)
        nearest[chosen[-1]] = -1
    return chosen
