"""Friedman's test, then paired Wilcoxon tests with Holm's correction."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import stats

from ..search.scoring import Array

ALPHA = 0.05
DECIMALS = 12  # float noise must not break ties


class Pair(NamedTuple):
    better: int
    worse: int
    p: float
    p_holm: float
    effect: float  # matched-pairs rank-biserial correlation: 0 is none, 1 is a win in each block that differs
    differs: bool


@dataclass(frozen=True)
class Comparison:
    by_shop: bool  # whether a block is a shop's mean over seeds, or one shop and seed
    blocks: int
    needed: int  # blocks, for any difference to be able to reach significance
    ranks: Array  # 1 is best
    friedman: float | None  # its p; there is none for fewer than three contenders
    pairs: list[Pair]

    @property
    def is_conclusive(self) -> bool:
        return self.blocks >= self.needed

    def groups(self) -> list[list[int]]:
        """The longest runs of contenders, by rank, among which no two are shown to differ."""
        order, apart = (
            np.argsort(self.ranks, kind="stable").tolist(),
            {frozenset(p[:2]) for p in self.pairs if p.differs},
        )
        groups: list[list[int]] = []
        for start in range(len(order)):
            runs = (order[start:end] for end in range(len(order), start, -1))
            run = next(run for run in runs if apart.isdisjoint(map(frozenset, combinations(run, 2))))
            if len(run) > 1 and not (groups and run[-1] == groups[-1][-1]):
                groups.append(run)
        return groups


def compare(costs: Array) -> Comparison:
    """``costs`` are by shop, contender and seed; lower is better. Shops are the blocks if there are enough of them."""
    shops, count, _ = costs.shape
    needed = math.ceil(math.log2(2 * max(1, math.comb(count, 2)) / ALPHA))  # the least p of n blocks is 2 / 2^n
    by_shop = shops >= needed
    table = (costs.mean(axis=2) if by_shop else costs.transpose(0, 2, 1).reshape(-1, count)).round(DECIMALS)
    friedman = None
    if count > 2:
        friedman = float(stats.friedmanchisquare(*table.T).pvalue) if np.ptp(table, axis=1).any() else 1.0
    couples = list(combinations(range(count), 2))
    tests = [_wilcoxon((table[:, b] - table[:, a]).round(DECIMALS)) for a, b in couples]
    may_differ = len(table) >= needed and (friedman is None or friedman <= ALPHA)
    pairs = []
    for (a, b), (p, effect), p_holm in zip(couples, tests, holm([p for p, _ in tests]), strict=True):
        better, worse = (a, b) if effect >= 0 else (b, a)
        pairs.append(Pair(better, worse, p, p_holm, abs(effect), may_differ and p_holm <= ALPHA))
    return Comparison(by_shop, len(table), needed, stats.rankdata(table, axis=1).mean(axis=0), friedman, pairs)


def holm(p_values: list[float]) -> list[float]:
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(p_values), 0, -1))
    return np.minimum(adjusted, 1).tolist()


def _wilcoxon(differences: Array) -> tuple[float, float]:
    """The two-sided p and the signed effect size. Ties between the two contenders are dropped."""
    differences = differences[differences != 0]
    if not len(differences):
        return 1.0, 0.0
    ranks = stats.rankdata(np.abs(differences))
    return float(stats.wilcoxon(differences).pvalue), float(ranks @ np.sign(differences) / ranks.sum())
