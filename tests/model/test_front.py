"""A front as a Python value."""

import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import EXAMPLE, pareto, shop_of

import paretoshop
from paretoshop.model import Front, InputError, Schedule, Solution


def front_of(points, shop=EXAMPLE, names=("a", "b"), **keywords):
    return Front(names, [Solution(dict(zip(names, p, strict=True)), Schedule(shop, ())) for p in points], **keywords)


FRONT = front_of([(0, 8), (1, 5), (3, 3), (8, 0)], proven=True)


def test_parts():
    mask = FRONT["a"] > 0
    for part in (FRONT[1:], FRONT[mask], FRONT[list(mask)], FRONT[[1, 2, -1]], FRONT[FRONT.to_dataframe()["b"] < 8]):
        assert (type(part), part.points, part.proven) == (Front, FRONT.points[1:], False)
    assert FRONT[:] == FRONT and FRONT[np.int64(1)] == FRONT[np.array(1)] == FRONT.solutions[1]
    assert FRONT.within(["a<=3", "b<=5"]).points == FRONT.within({"a": 3, "b": 5}).points == [(1, 5), (3, 3)]
    with pytest.raises(IndexError, match="the mask has 2 entries"):
        FRONT[[True, False]]


def test_a_slice_does_what_a_tuple_did():
    assert FRONT[:2] == FRONT.solutions[:2] == FRONT[:1] + (FRONT[1],) == (FRONT[0],) + FRONT[1:2]
    assert (FRONT[::-1][0], FRONT[1:].index(FRONT[2]), FRONT[:2].count(FRONT[2])) == (FRONT[3], 1, 0)
    assert (FRONT[-1:] + FRONT[:1]).points == [(8, 0), (0, 8)]
    assert random.Random(1).choice(FRONT[:1]) in FRONT[:1]
    assert replace(FRONT, solutions=FRONT[:2]).solutions == FRONT.solutions[:2]
    assert FRONT[9:] == () and not FRONT[9:]


def test_an_empty_part_says_so(tmp_path):
    empty = FRONT.within("a<=-1")
    assert (repr(empty), empty.hypervolume(), (empty + FRONT).points) == ("Front(empty, a, b)", 0, FRONT.points)
    for use in (paretoshop.select, paretoshop.shortlist, lambda part: paretoshop.save(part, tmp_path)):
        with pytest.raises(InputError, match="empty"):
            use(empty)


@pytest.mark.parametrize("objectives", ["a", "ab", "abc"])
def test_a_union_is_the_best_of_all(objectives):
    rng, names = np.random.default_rng(1), tuple(objectives)
    fronts = [front_of(rng.integers(0, 9, (6, len(names))).tolist(), names=names) for _ in range(3)]
    assert sum(fronts).points == pareto([each.values for front in fronts for each in front], names)


def test_what_a_union_keeps_and_refuses():
    assert FRONT + FRONT == FRONT
    other = front_of([(2, 2)], names=("b", "a"), run={"bounds": {"a": 2}}, proven=True)
    assert ((FRONT + other).points, (FRONT + other).proven) == ([(0, 8), (1, 5), (2, 2), (8, 0)], False)
    with pytest.raises(InputError, match="same objectives"):
        FRONT + front_of([(1,)], names=("a",))
    with pytest.raises(InputError, match="different shops"):
        FRONT + front_of([(1, 1)], shop_of([{"A": 1}]))


def test_the_hypervolume_counts_the_squares_that_are_beaten():
    squares = sum(any(a <= x and b <= y for a, b in FRONT.points) for x in range(10) for y in range(9))
    assert FRONT.hypervolume([10, 9]) == FRONT.hypervolume({"b": 9, "a": 10}) == squares
    assert FRONT.hypervolume() == FRONT.hypervolume([8.8, 8.8])
    assert front_of([(3,)], names=("a",)).hypervolume([5]) == 2
    with pytest.raises(InputError, match="a value for each of a, b"):
        FRONT.hypervolume([10])


def test_the_repr():
    assert repr(FRONT) == "Front('shop', 4 schedules, a 0 to 8, b 0 to 8, proven)"


def test_a_part_is_saved_and_started_from(print_front, tmp_path):
    paretoshop.save(print_front[:2], tmp_path, brief=True)
    assert paretoshop.load(tmp_path).points == print_front.points[:2]
    assert (
        paretoshop.explore(print_front.shop, start_from=print_front[:1], iterations=10).points[0]
        <= print_front.points[0]
    )
