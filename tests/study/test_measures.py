"""Indicators and statistics against figures worked out by hand."""

import math
from itertools import combinations

import numpy as np
import pytest
from paretoshop.io.markup import Strong, format_latex, format_markdown
from scipy import stats

from paretoshop.study.indicators import Scale, coverage
from paretoshop.study.statistics import Comparison, Pair, compare, holm, least_seeds, sign_against

BEST, WEAK = [[10, 50], [20, 30]], [[30, 70]]  # normalised: (0, 0.5), (0.5, 0) and (1, 1)


def test_indicators():
    scale = Scale([BEST, WEAK, []], 2)
    assert scale.reference.tolist() == pytest.approx([32, 74])
    assert scale.scores(BEST) == {"hypervolume": 1, "IGD+": 0, "epsilon": 0, "coverage": 1}
    weak = {"hypervolume": 0.01 / (1.21 - 0.25), "IGD+": math.hypot(1, 0.5), "epsilon": 1, "coverage": 0}
    assert scale.scores(WEAK) == pytest.approx(weak)
    assert scale.scores(BEST[:1]) == pytest.approx(
        {"hypervolume": 0.66 / 0.96, "IGD+": 0.25, "epsilon": 0.5, "coverage": 0.5}
    )


@pytest.mark.parametrize("fronts", [[BEST, WEAK], [BEST], [WEAK], [[[1, 2, 3], [3, 2, 1]]]])
def test_an_empty_front_scores_worst_and_any_other_has_volume(fronts):
    scale = Scale(fronts, len(fronts[0][0]))
    empty, worst = scale.scores([]), scale.scores(fronts[-1])
    assert worst["hypervolume"] > empty["hypervolume"] == 0
    assert worst["IGD+"] < empty["IGD+"]
    assert worst["epsilon"] < empty["epsilon"]


def test_gaps():
    assert Scale([[[110]], [[120]]], 1, best_known=100).scores([[110]]) == {"gap": 10}
    assert Scale([[[-20]], [[-10]]], 1).scores([[-10]]) == {"gap": 50}
    assert Scale([[[0]], [[3]]], 1).scores([]) == {"gap": pytest.approx(330)}


def test_coverage():
    assert (coverage(BEST, WEAK + BEST + [[5, 90]]), coverage(WEAK, BEST)) == (0.75, 0)
    assert (coverage(BEST, []), coverage([], BEST), coverage([], [])) == (1, 0, 0)


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005, 0.9]) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.9])


def ladder(blocks):
    """Three contenders that come in the same order on each shop."""
    return (np.arange(1, blocks + 1)[:, None] * np.array([2, 1, 3]))[:, :, None].astype(float)


def test_a_clear_order():
    comparison = compare(ladder(8))
    assert comparison.by_shop
    assert comparison.ranks.tolist() == [2, 1, 3]
    assert comparison.friedman == pytest.approx(math.exp(-8))  # χ² is 16, with two degrees of freedom
    assert comparison.pairs[0] == (1, 0, 2 / 2**8, 6 / 2**8, 1, True)
    assert comparison.groups() == []


def test_too_few_runs_conclude_nothing():
    comparison = compare(ladder(6))  # 3 · 2 / 2^6 is above 0.05
    assert (comparison.needed, comparison.is_conclusive) == (7, False)
    assert comparison.groups() == [[1, 0, 2]]
    assert compare(ladder(6).repeat(2, axis=2)).blocks == 12


def test_ties_and_effect_size():
    assert [(pair.p, pair.differs) for pair in compare(np.ones((9, 3, 1))).pairs] == [(1, False)] * 3
    costs = np.array([[0, 1], [0, 2], [0, -3], [0, 4], [0, 0]], float)[:, :, None]
    assert compare(costs).pairs[0].effect == pytest.approx((7 - 3) / 10)


def comparison_of(count, apart):
    pairs = [Pair(a, b, 0, 0, 0, (a, b) in apart) for a, b in combinations(range(count), 2)]
    return Comparison(True, 9, 9, np.arange(1.0, count + 1), 0, pairs)


def test_the_first_is_joined_to_the_third_though_it_differs_from_the_second():
    assert comparison_of(3, {(0, 1)}).groups() == [[0, 2], [1, 2]]
    assert comparison_of(4, {(0, 2), (0, 3), (1, 3)}).groups() == [[0, 1], [1, 2], [2, 3]]


@pytest.mark.parametrize("seed", range(10))
def test_two_contenders_share_a_bar_just_when_they_are_not_told_apart(seed):
    rng, pairs = np.random.default_rng(seed), set(combinations(range(7), 2))
    apart = {pair for pair in sorted(pairs) if rng.random() < 0.4}
    assert {pair for group in comparison_of(7, apart).groups() for pair in combinations(group, 2)} == pairs - apart


def test_signs_on_one_shop():
    low, high = np.arange(4.0), np.arange(4.0) + 9
    assert (sign_against(low, high), sign_against(high, low)) == (("+", 2 / 70), ("−", 2 / 70))
    assert sign_against(low, low) == sign_against(np.ones(5), np.ones(5)) == ("=", 1)
    assert sign_against(np.zeros(3), np.ones(3)) == ("=", 2 / 20)  # the normal law would give 0.047
    assert sign_against(np.arange(6.0), np.array([9.0])) == ("+", 2 / 64)
    assert (least_seeds(False), least_seeds(True)) == (4, 6)


@pytest.mark.parametrize("seeds", [5, 8, 30])
def test_the_rank_sum_test_is_scipys(seeds):
    a, b = np.random.default_rng(seeds).normal([[0], [0.8]], 1, (2, seeds))
    assert sign_against(a, b).p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)


def test_names_stay_text():
    rows = [["[a]_b & \\input{x}\n50%", Strong("1|2")]]
    assert r"{[}a{]}\_b \& \textbackslash{}input\{x\} 50\% & \textbf{1\textbar{}2} \\" in format_latex("xy", rows)
    assert r"| \[a\]\_b \& \\input{x} 50% | **1\|2** |" in format_markdown("xy", rows)
