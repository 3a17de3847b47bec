"""The tools for deciding, each against a slow and obvious twin or a figure worked out by hand."""

import json
from itertools import combinations, product

import numpy as np
import pytest
from helpers import all_scores, pareto
from scipy.optimize import linprog

import paretoshop
from paretoshop import InputError, NoSolutionError, firmness, rates, select, shortlist
from paretoshop.decision import Classification, aspiration, portraits, shortlisting
from paretoshop.methods import Memetic
from paretoshop.operators import TabuMutation

CURVE = [(0, 8), (1, 5), (3, 3), (5, 1), (8, 0)]


def points(rows):
    return [dict(zip("abcd", row, strict=False)) for row in rows]


def sphere(count, objectives, seed):
    """Points of which none beats another, on axes of very different scales."""
    rows = np.abs(np.random.default_rng(seed).normal(size=(count, objectives)))
    return (1 - rows / np.linalg.norm(rows, axis=1, keepdims=True)) * 10.0 ** np.arange(objectives)


def scaled(rows):
    return (rows - rows.min(axis=0)) / np.ptp(rows, axis=0)


def volume(rows, reference):
    """By inclusion and exclusion."""
    subsets = (subset for size in range(1, len(rows) + 1) for subset in combinations(rows, size))
    return sum((-1) ** (len(subset) + 1) * np.prod(reference - np.max(subset, axis=0)) for subset in subsets)


@pytest.mark.parametrize(("objectives", "reference"), [(2, 1.5), (3, 2), (4, 2)])
@pytest.mark.parametrize("most_subsets", [5000, 0], ids=["all subsets", "greedy and exchanges"])
def test_the_shortlist_has_the_largest_hypervolume(objectives, reference, most_subsets, monkeypatch):
    monkeypatch.setattr(shortlisting, "MOST_SUBSETS", most_subsets)
    rows = sphere(14, objectives, objectives)
    best = max(volume(subset, reference) for subset in combinations(scaled(rows), 3))
    found = volume(scaled(rows)[[each.row for each in portraits(points(rows), 3)]], reference)
    assert found >= best * (1 - 1e-9 if most_subsets else 0.99)


def test_near_copies_do_not_crowd_the_shortlist():
    corners = np.array([(0, 9, 9, 9), (9, 0, 9, 9), (9, 9, 0, 9), (9, 9, 9, 0), (4, 4, 4, 4)])
    copies = corners[-1] + 0.2 * scaled(sphere(196, 4, 1)) - 0.1
    listed = portraits(points([*corners[:4], *copies]))
    assert [each.row for each in listed][:4] == [0, 1, 2, 3]
    assert [each.title for each in listed][:4] == [f"Best for {name}" for name in "abcd"]
    assert listed[4].title.startswith("Balanced")
    assert listed[0].text == "Good for a (0). It gives up 9 in d, 9 in c and 9 in b, against the best of these."


def test_a_shortlist_keeps_what_it_is_told_and_never_pads_with_worse_points():
    rows = points([*CURVE, (3, 3), (9, 9)])
    assert shortlist(rows, 99) == points(CURVE)
    assert shortlist(rows, 1, keep=[0]) == points(CURVE[:1])
    assert [each.row for each in portraits(rows, 2, among=[3, 4, 6])] == [3, 4]
    assert shortlist(points([(2,), (1,)])) == [{"a": 1}]
    with pytest.raises(InputError, match="a list of 0 schedules"):
        shortlist(rows, 0)


@pytest.mark.parametrize("seed", range(5))
def test_aspiration_levels_go_by_wierzbickis_function(seed):
    rows = sphere(30, 3, seed)
    levels = np.random.default_rng(seed).uniform(rows.min(axis=0), rows.max(axis=0))
    twin = min(range(30), key=lambda row: max((rows[row] - levels) / np.ptp(rows, axis=0)))
    choice = select(points(rows), {name: {"aspiration": level} for name, level in zip("abc", levels, strict=True)})
    assert (choice.index, choice.basis) == (twin, "aspiration")


def test_each_point_is_the_answer_to_its_own_values_though_no_weights_would_choose_it():
    rows = points([(0, 10), (6, 9), (9, 6), (10, 0)])
    assert [select(rows, {n: {"aspiration": v} for n, v in row.items()}).index for row in rows] == [0, 1, 2, 3]


def test_a_criterion_without_a_level_gets_the_room_and_weights_and_vetoes_hold():
    assert select(points(CURVE), {"a": {"aspiration": 4}}).index == 2
    assert select(points(CURVE), {"a": {"aspiration": 4, "veto": 2}}).index == 1
    for level in (0, 8):  # both out of reach, and both easily met
        assert select(points(CURVE), {"a": {"aspiration": level, "weight": 3}, "b": {"aspiration": level}}).index == 1


@pytest.mark.parametrize("level", [-1, 0.9])
def test_a_steered_search_aims_at_just_the_points_that_achieve_more(level):
    rows, weights = scaled(sphere(200, 3, 1)), np.array([1.0, 2, 3])
    levels, extents = np.full(3, level), np.ones(3)
    achieved = aspiration.achievements(rows, levels, extents, weights[None])[0]
    for row in range(0, 200, 20):
        inside = (rows < aspiration.corner(rows[row], levels, extents, weights)).all(axis=1)
        is_clear = np.abs(achieved - achieved[row]) > 1e-5
        assert (inside == (achieved < achieved[row]))[is_clear].all()


def test_aspiration_levels_draw_the_search_to_their_part_of_the_front(print_shop):
    """One search aspires to a short makespan, and the other to little tardiness."""

    def aimed_at(makespan, tardiness):
        class Watched(TabuMutation):
            def improve(self, problem, X, aims, rng):
                best = super().improve(problem, X, aims, rng)
                found.extend(problem.values(best)[0][:, 0])
                return best

        found, wishes = [], {"makespan": {"aspiration": makespan}, "total_tardiness": {"aspiration": tardiness}}
        paretoshop.explore(print_shop, algorithm=Memetic(mutation=Watched()), preferences=wishes, iterations=200_000)
        return np.median(found[len(found) // 2 :])

    assert aimed_at(800, 5000) + 50 < aimed_at(1500, -500)


def test_rates_and_bends():
    rows = points([(0, 40), (1, 20), (2, 10), (7, 5), (12, 0)])
    here = rates(rows, 2)
    assert [(rate.row, rate.prices) for rate in here.rates] == [(1, {"b": 10}), (3, {"a": 1})]
    assert here.rates[0].text == "Each unit gained in a costs 10 in b here; the next step gains 1."
    assert [(bend.row, bend.before, bend.beyond) for bend in here.bends] == [(2, 1, 15)]
    assert here.bends[0].row == select(rows, metric="knee").index
    assert [rate.criterion for rate in rates(rows, 0).rates] == ["b"]
    assert rates(points([(0, 2), (1, 1), (2, 0)]), 1).bends == rates(points([(1, 1)]), 0).rates == ()
    with pytest.raises(InputError, match="no row 5; the rows are 0 to 4"):
        rates(rows, 5)


def test_firmness_by_hand():
    """With a weight w on a, the three points cost 1 - w, 0.3 and w."""
    firm = firmness(points([(0, 10), (3, 3), (10, 0)]), {"a": {"weight": 0.6}, "b": {"weight": 0.4}})
    assert firm.shares == pytest.approx({1: 0.4, 0: 0.3, 2: 0.3}, abs=0.002)
    assert (firm.winner, firm.rival, firm.moved) == (1, 0, pytest.approx(0.1, abs=1e-4))
    assert "that of a from 60% to 70% and that of b from 40% to 30%" in firm.sentences()[1]
    assert firmness(points([(0, 10), (3, 3), (10, 0)]), {"a": {"veto": 5}, "b": {"veto": 5}}).shares == {1: 1}
    assert firmness(points([(1,), (2,)])).sentences() == ["It wins whatever the weights are."]


@pytest.mark.parametrize("seed", range(4))
def test_the_least_change_of_weights_is_that_of_a_linear_programme(seed):
    rows, weights = sphere(40, 4, seed), np.random.default_rng(seed).dirichlet(np.full(4, 4))
    firm = firmness(points(rows), {name: {"weight": weight} for name, weight in zip("abcd", weights, strict=True)})

    def least(gap):  # the variables are what each weight gains and what it loses
        bounds = [(0, None)] * 4 + [(0, weight) for weight in weights]
        done = linprog([0.5] * 8, [np.r_[gap, -gap]], [-gap @ weights], [[1] * 4 + [-1] * 4], [0], bounds)
        return done.fun if done.success else 1

    gaps = np.delete(scaled(rows) - scaled(rows)[firm.winner], firm.winner, axis=0)
    assert firm.moved == pytest.approx(min(map(least, gaps)), abs=1e-3)
    assert select(points(rows), {n: {"weight": w} for n, w in firm.tipping_weights.items()}).index == firm.rival


@pytest.mark.parametrize(("metric", "order"), [(None, 2), ("linf", np.inf)])
def test_firmness_of_a_distance_is_that_of_a_fine_grid(metric, order):
    rows = sphere(8, 3, 7)
    grid = np.array([(a + 1 / 3, b + 1 / 3, 300 - a - b - 2 / 3) for a in range(300) for b in range(300 - a)]) / 300
    winners = np.linalg.norm(grid[:, None] * scaled(rows), order, axis=2).argmin(axis=1)
    firm = firmness(points(rows), metric=metric)
    assert [firm.shares.get(row, 0) for row in range(8)] == pytest.approx(
        np.bincount(winners, minlength=8) / len(grid), abs=0.01
    )
    assert firm.moved == pytest.approx(np.abs(grid[winners != firm.winner] - 1 / 3).sum(axis=1).min() / 2, abs=0.005)


def test_the_answers_to_a_classification_keep_it_and_include_nimbuss_own():
    rows = sphere(60, 4, 3)
    for row, (better, suffers) in product(range(0, 60, 7), [(0, 1), (2, 3), (3, 0)]):
        held = [axis for axis in range(4) if axis != suffers]
        allowed = [r for r in range(60) if (rows[r, held] <= rows[row, held]).all() and r != row]
        answers = Classification(points(rows), row, "abcd"[better], ["abcd"[suffers]]).answers()
        assert set(answers) <= set(allowed) and len(answers) == min(3, len(allowed))
        assert answers[-1:] == sorted(allowed, key=lambda r: rows[r, better])[:1]


def test_a_classification_with_values():
    assert Classification(points(CURVE), 4, {"a": 3}, "b").answers(most=1) == [2]
    assert Classification(points(CURVE), 4, "a", {"b": 3}).answers() == [3, 2]
    assert Classification(points(CURVE), 4, "a", "b").describe({"a": 3, "b": 3}) == "Gains 5 in a, for 3 in b."
    for better, suffers, message in [
        ([], "a", "name an objective"),
        ("a", "a", "keep one"),
        ("z", "a", "unknown objective 'z'"),
        ({"a": 3}, "b", "a is 3 already"),
        ("a", {"b": 2}, "give a limit above"),
    ]:
        with pytest.raises(InputError, match=message):
            Classification(points(CURVE), 2, better, suffers)


def test_improve_finds_what_brute_force_does_from_one_schedule():
    jobs = [([{"A": 3, "B": 4}, {"A": 2, "B": 3}], 5), ([{"A": 2}, {"A": 3, "B": 5}], 9), ([{"A": 4, "B": 7}], 4)]
    shop = paretoshop.Shop([paretoshop.Job.of(f"J{n}", steps, due) for n, (steps, due) in enumerate(jobs)])
    names = ["makespan", "total_tardiness", "total_workload"]
    truth, front = pareto(all_scores(shop), names), paretoshop.explore(shop, names, iterations=20_000)
    row = int(front["total_workload"].argmin())
    expected = [point for point in truth if point[0] < front.points[row][0]]
    found = paretoshop.improve(front[[row]], 0, "makespan", names[1:], answers=9, iterations=20_000)
    assert found.points == expected != []
    assert found.run["bounds"] == {} and "preferences" not in found.run
    with pytest.raises(NoSolutionError, match="better in end of all work and keeps .*machine time"):
        paretoshop.improve(front, front[row], "makespan", iterations=2000)


def test_the_tools_take_a_front_or_its_frame_and_give_json(print_front):
    few, choice = shortlist(print_front, 3), select(print_front)
    assert isinstance(few, paretoshop.Front) and few.to_records() == shortlist(print_front.to_dataframe(), 3)
    assert rates(print_front, choice) == rates(print_front, choice.index) == rates(print_front, choice.schedule)
    assert firmness(print_front).winner == choice.index
    for result in (rates(print_front, choice), firmness(print_front), *portraits(print_front)):
        assert json.loads(json.dumps(result.to_dict())) and all(text.endswith(".") for text in result.sentences())
