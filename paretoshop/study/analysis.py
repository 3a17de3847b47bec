"""A study's records, scored and compared."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

import moocore
import numpy as np

from ..search.scoring import Array
from .indicators import HIGHER_IS_BETTER, Scale, coverage
from .plan import Place, Study
from .statistics import compare
from .trials import DONE, EMPTY, Record


class Analysis:
    """``scores`` holds an array for each indicator, by shop, contender and seed. The first is the headline."""

    def __init__(self, study: Study, records: Mapping[Place, Record]) -> None:
        self.study, self.contenders, self.seeds = study, study.contenders, study.seeds
        self.shops = [entry.name for entry in study.entries]
        self.records = dict(records) | {place: _guest_record(points) for place, points in study.guests.items()}
        self.scales = {}
        for entry in study.entries:
            fronts = [front for name in self.contenders for front in self.fronts(entry.name, name)]
            self.scales[entry.name] = Scale(fronts, len(study.objectives), entry.best_known.get(study.objectives[0]))
        scored = [self.scales[place[0]].scores(self.records[place]["points"]) for place in self.places()]
        shape = len(self.shops), len(self.contenders), len(self.seeds)
        self.scores = {name: np.reshape([row[name] for row in scored], shape) for name in scored[0]}
        self.headline = next(iter(self.scores))
        self.comparisons = {name: compare(self.costs(name)) for name in self.scores if name != "coverage"}

    def places(self) -> list[Place]:
        return list(product(self.shops, self.contenders, self.seeds))

    def fronts(self, shop: str, contender: str) -> list[list[list[float]]]:
        return [self.records[shop, contender, seed]["points"] for seed in self.seeds]

    def costs(self, indicator: str) -> Array:
        return -self.scores[indicator] if indicator in HIGHER_IS_BETTER else self.scores[indicator]

    def coverage(self, contender: str, other: str) -> float:
        """The mean share of the other's points that the contender equals or beats with the same seed."""
        pairs = (zip(self.fronts(shop, contender), self.fronts(shop, other), strict=True) for shop in self.shops)
        return float(np.mean([coverage(*pair) for of_shop in pairs for pair in of_shop]))

    def anytime(self, contender: str, times: Array) -> Array:
        """The mean headline score at each time."""
        curves = []
        for shop, seed in product(self.shops, self.seeds):
            record, scale = self.records[shop, contender, seed], self.scales[shop]
            history = [*record.get("history", ()), (record.get("seconds", 0), record["points"])]
            scores = [scale.headline([]) if self.headline == "hypervolume" else np.nan]
            scores += [scale.headline(points) for _, points in history]
            curves.append(np.array(scores)[np.searchsorted(sorted(seconds for seconds, _ in history), times, "right")])
        return np.mean(curves, axis=0)


def _guest_record(points: list[list[float]]) -> Record:
    if not points:
        return {"status": EMPTY, "points": []}
    best = [min(points)] if len(points[0]) == 1 else moocore.filter_dominated(np.array(points, float)).tolist()
    return {"status": DONE, "points": sorted(best)}
