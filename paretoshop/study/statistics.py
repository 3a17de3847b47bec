"""Over all shops, Friedman's test and then paired Wilcoxon tests with Holm's correction. On one, a rank-sum test."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import stats

from ..search.scoring import Array

ALPHA = 0.05
DECIMALS = 12  # float noise must not break ties
MOST_SPLITS = 13_000  # of the runs into two sets, for an exact p: up to eight seeds
MARKS = {"+": "better", "=": "not shown to differ", "−": "worse"}


class Sign(NamedTuple):
    mark: str
    p: float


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
        """Sets of contenders among which no two are shown to differ, by rank. Every such pair is in one of them.

        A set need not be neighbours in rank: the first may differ from the second, and not from the third.
        """
        order, apart = (
            np.argsort(self.ranks, kind="stable").tolist(),
            {frozenset(p[:2]) for p in self.pairs if p.differs},
        )
        groups: list[list[int]] = []
        for pair in combinations(order, 2):
            if frozenset(pair) not in apart and not any(set(pair) <= set(group) for group in groups):
                members = list(pair)
                for other in order:
                    if other not in members and apart.isdisjoint(frozenset((other, each)) for each in members):
                        members.append(other)
                groups.append(sorted(members, key=order.index))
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


def sign_against(costs: Array, baseline: Array) -> Sign:
    """Wilcoxon's rank-sum test of two sets of runs on one shop; against a single value, his signed-rank test."""
    costs, baseline = costs.round(DECIMALS), baseline.round(DECIMALS)
    if min(len(costs), len(baseline)) == 1:
        p, effect = _wilcoxon((baseline - costs).round(DECIMALS))
    elif np.ptp(np.r_[costs, baseline]) == 0:
        p, effect = 1.0, 0.0
    else:
        p, effect = _rank_sum(costs, baseline)
    return Sign("=" if p > ALPHA else "+" if effect > 0 else "−", p)


def _rank_sum(costs: Array, baseline: Array) -> tuple[float, float]:
    """The two-sided p, and how far the costs' ranks lie below what is expected.

    Runs often tie, and few tied runs would look significant under the normal law. So those get the exact p.
    """
    ranks, count = stats.rankdata(np.r_[costs, baseline]), len(costs)
    expected = count * ranks.mean()
    effect = float(expected - ranks[:count].sum())
    if math.comb(len(ranks), count) > MOST_SPLITS:
        return float(stats.mannwhitneyu(costs, baseline).pvalue), effect
    sums = ranks[_splits(len(ranks), count)].sum(axis=1)
    return float((np.abs(sums - expected) >= abs(effect)).mean()), effect


@cache
def _splits(total: int, count: int) -> Array:
    return np.array(list(combinations(range(total), count)))


def least_seeds(against_one_value: bool) -> int:
    """The fewest with which `sign_against` can find a difference."""
    return next(n for n in range(1, 99) if 2 / (2**n if against_one_value else math.comb(2 * n, n)) <= ALPHA)
