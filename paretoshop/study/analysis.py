"""A study's records, scored and compared."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import moocore
import numpy as np

from ..search.scoring import Array
from .indicators import HIGHER_IS_BETTER, Scale, coverage
from .plan import Place, Study
from .statistics import Comparison, Sign, compare, sign_against
from .trials import CRASHED, DONE, EMPTY, Record


@dataclass(frozen=True)
class Group:
    """Contenders, and the shops on which all of them have fronts. ``comparisons`` are by indicator."""

    contenders: list[str]
    shops: list[str]
    comparisons: dict[str, Comparison]


class Analysis:
    """``scores`` holds an array for each indicator, by shop, contender and seed. The first is the headline.

    A score is nan where a rival has no front for a shop. The first of the ``groups`` is the one that is ranked.
    """

    def __init__(self, study: Study, records: Mapping[Place, Record]) -> None:
        self.study, self.contenders, self.seeds = study, study.contenders, study.seeds
        self.shops = [entry.name for entry in study.entries]
        self.records = dict(records) | {place: _guest_record(points) for place, points in study.guests.items()}
        self.scales = {}
        for entry in study.entries:
            fronts = [front for name in self.contenders for front in self.fronts(entry.name, name)]
            self.scales[entry.name] = Scale(fronts, len(study.objectives), entry.best_known.get(study.objectives[0]))
        scored = {place: self.scales[place[0]].scores(self.records[place]["points"]) for place in self.places()}
        grid = [scored.get(place, {}) for place in product(self.shops, self.contenders, self.seeds)]
        shape, indicators = (len(self.shops), len(self.contenders), len(self.seeds)), next(iter(scored.values()))
        self.scores = {name: np.reshape([row.get(name, np.nan) for row in grid], shape) for name in indicators}
        self.headline = next(iter(self.scores))
        self.groups = self._groups()
        self.comparisons = self.groups[0].comparisons

    def _groups(self) -> list[Group]:
        """All contenders; then those that have every shop, with each other one in turn, and alone."""
        whole = [name for name in self.contenders if self.shops_of(name) == self.shops]
        partial = [[name] for name in self.contenders if name not in whole]
        sets = [self.contenders] * bool(self.shops_of(*self.contenders)) + [whole]
        sets += [[name for name in self.contenders if name in whole + own] for own in partial]
        return [self._group(list(names)) for names in dict.fromkeys(map(tuple, sets))]

    def _group(self, names: list[str]) -> Group:
        shops = self.shops_of(*names)
        tested = (indicator for indicator in self.scores if indicator != "coverage")
        return Group(names, shops, {each: compare(self.costs(each)[self.cells(shops, names)]) for each in tested})

    def cells(self, shops: list[str], contenders: list[str]) -> Any:
        """The index of their part of the scores."""
        return np.ix_(list(map(self.shops.index, shops)), list(map(self.contenders.index, contenders)))

    def shops_of(self, *contenders: str) -> list[str]:
        """The shops that they have in common."""
        return [shop for shop in self.shops if all((shop, name, self.seeds[0]) in self.records for name in contenders)]

    def places(self) -> list[Place]:
        return [place for place in product(self.shops, self.contenders, self.seeds) if place in self.records]

    def fronts(self, shop: str, contender: str) -> list[list[list[float]]]:
        """One for each seed; none where a rival lacks the shop."""
        places = ((shop, contender, seed) for seed in self.seeds)
        return [self.records[place]["points"] for place in places if place in self.records]

    def costs(self, indicator: str) -> Array:
        return -self.scores[indicator] if indicator in HIGHER_IS_BETTER else self.scores[indicator]

    def sign(self, indicator: str, shop: str, contender: str) -> Sign | None:
        """How a contender's runs on a shop compare with the baseline's; None for the baseline, or a missing shop."""
        names = [contender, self.study.baseline]
        if contender == self.study.baseline or shop not in self.shops_of(*names):
            return None
        costs = self.costs(indicator)[self.cells([shop], names)][0]
        own, base = (row[:1] if name in self.study.unseeded else row for name, row in zip(names, costs, strict=True))
        return sign_against(own, base)

    def coverage(self, contender: str, other: str) -> float:
        """The mean share of the other's points that the contender equals or beats with the same seed."""
        shops = self.shops_of(contender, other)
        pairs = (zip(self.fronts(shop, contender), self.fronts(shop, other), strict=True) for shop in shops)
        return float(np.mean([coverage(*pair) for of_shop in pairs for pair in of_shop] or np.nan))

    @property
    def clock(self) -> str:
        """What anytime curves run in: ``moves`` under iterations, unless a stored run lacks them; else ``seconds``."""
        runs = (r for (_, name, _), r in self.records.items() if name in self.study.recipes and r["status"] != CRASHED)
        return "moves" if "iterations" in self.study.options and all("history_moves" in r for r in runs) else "seconds"

    def anytime(self, contender: str, times: Array) -> Array:
        """The mean headline score at each time on the `clock`."""
        curves, clock = [], self.clock
        for shop, seed in product(self.shops, self.seeds):
            record, scale = self.records[shop, contender, seed], self.scales[shop]
            history = record.get("history", [])
            moments = record.get("history_moves", []) if clock == "moves" else [seconds for seconds, _ in history]
            scores = [scale.headline([]) if self.headline == "hypervolume" else np.nan]
            scores += [scale.headline(points) for _, points in history] + [scale.headline(record["points"])]
            curves.append(np.array(scores)[np.searchsorted(sorted([*moments, record.get(clock, 0)]), times, "right")])
        return np.mean(curves, axis=0)


def _guest_record(points: list[list[float]]) -> Record:
    if not points:
        return {"status": EMPTY, "points": []}
    best = [min(points)] if len(points[0]) == 1 else moocore.filter_dominated(np.array(points, float)).tolist()
    return {"status": DONE, "points": sorted(best)}
