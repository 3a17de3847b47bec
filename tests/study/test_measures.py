"""Indicators and statistics against figures worked out by hand."""

import math

import numpy as np
import pytest
from paretoshop.io.markup import Strong, format_latex, format_markdown

from paretoshop.study.indicators import Scale, coverage
from paretoshop.study.statistics import compare, holm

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


def test_names_stay_text():
    rows = [["[a]_b & \\input{x}\n50%", Strong("1|2")]]
    assert r"{[}a{]}\_b \& \textbackslash{}input\{x\} 50\% & \textbf{1\textbar{}2} \\" in format_latex("xy", rows)
    assert r"| \[a\]\_b \& \\input{x} 50% | **1\|2** |" in format_markdown("xy", rows)
