"""The default methods against brute force, proofs and edge cases."""

import csv
import itertools

import pytest
from helpers import all_scores, case, data, pareto, shop_of, shops
from hypothesis import given, settings

import paretoshop
from paretoshop import Job, Shop
from paretoshop.methods import steering
from paretoshop.model.schedule.criteria import COMMON


@settings(max_examples=3)
@given(shops())
def test_every_pair_of_criteria_equals_brute_force(shop):
    scores = all_scores(shop)
    for pair in itertools.combinations(COMMON[:8], 2):
        assert paretoshop.explore(shop, pair, iterations=6000, workers=1).points == pareto(scores, pair), pair


@settings(max_examples=3)
@given(shops(jobs=5, steps=3, flow=True))
def test_every_pair_equals_brute_force_in_a_flow_shop(shop):
    scores = all_scores(shop, flow=True)
    for pair in itertools.combinations(COMMON[:6], 2):
        assert paretoshop.explore(shop, pair, iterations=6000, workers=1).points == pareto(scores, pair), pair


@settings(max_examples=5)
@given(shops())
def test_five_criteria_and_bounds_equal_brute_force(shop):
    scores, five = all_scores(shop), COMMON[:8:2] + COMMON[7:8]
    assert paretoshop.explore(shop, five, iterations=15_000, workers=1).points == pareto(scores, five)
    for name in COMMON[1:]:
        limit = min(values[name] for values in scores)
        best = min(values["makespan"] for values in scores if values[name] <= limit)
        assert paretoshop.solve(shop, bounds={name: limit}, iterations=5000, workers=1).points == [(best,)], name


@pytest.mark.parametrize("name", ["proven/ft06", "criteria/ft06-tardiness", "criteria/kacem1", "flow/ta001-nine-jobs"])
def test_proven_fronts(name):
    objectives, *rows = csv.reader(case(name + ".front.csv").read_text().splitlines())
    problem = "flow-shop" if name.startswith("flow") else None
    moves = 4_000_000 if "tardiness" in name else 800_000
    front = paretoshop.explore(paretoshop.read(case(name + ".csv")), objectives, problem=problem, iterations=moves)
    assert front.points == sorted(tuple(map(float, row)) for row in rows)


@pytest.mark.parametrize(
    ("shop", "makespan"),
    [
        (shop_of([{"A": 3}]), 3),
        (shop_of([{"A": 3}, {"B": 4}]), 7),
        (shop_of([{"A": 3}], [{"A": 4}], machines=("A", "unused")), 7),
        (shop_of([{"A": 4}, {"B": 0}, {"C": 5}], [{"B": 9}]), 9),
        (shop_of([{"A": 0}]), 0),
        (shop_of([{"A": 0.1}, {"B": 0.2}]), 0.3),
        (Shop([Job.of("late", [{"A": 2}], release=5), Job.of("early", [{"A": 1}])]), 7),
    ],
)
def test_small_shops_stop_at_their_lower_bound(shop, makespan):
    front = paretoshop.solve(shop, iterations=10**6)
    assert (front.points, front.proven) == ([(makespan,)], True)


def test_one_machine_has_a_front_of_one_point_and_early_jobs_negative_lateness():
    shop = Shop([Job.of("a", [{"A": 3}], due=20), Job.of("b", [{"A": 4}], due=10), Job.of("c", [{"A": 5}], due=11)])
    front = paretoshop.explore(shop, iterations=10**6)
    assert (front.points, front.proven) == ([(12, -2)], True)


def test_orb07_with_its_zero_duration():
    assert paretoshop.solve(paretoshop.read(data("jobshop/orb07.txt")), iterations=2_000_000).points == [(397,)]


def test_workers_do_not_change_the_solutions(print_shop, print_front):
    for workers in (1, 3):
        assert (
            paretoshop.explore(print_shop, iterations=200_000, seed=1, workers=workers).solutions
            == print_front.solutions
        )


def test_explicit_epsilons_get_the_best_schedule_for_each(flow_line):
    options = {"objectives": ["makespan", "total_flow_time"], "problem": "flow-shop", "iterations": 300_000}
    whole = paretoshop.explore(flow_line, **options).points
    epsilons = [whole[1][1], whole[-1][1] + 0.5]
    assert paretoshop.explore(flow_line, epsilons=epsilons, **options).points == [whole[1], whole[-1]]
    with pytest.warns(UserWarning, match="meets ε = 1$"):
        assert paretoshop.explore(flow_line, epsilons=[1, whole[0][1]], **options).points == [whole[0]]


def test_a_bound_that_nothing_meets_reports_the_nearest():
    shop = Shop([Job.of("a", [{"A": 3}], due=1), Job.of("b", [{"A": 4}], due=9)])
    with pytest.raises(paretoshop.NoSolutionError, match="max_lateness = 2") as caught:
        paretoshop.solve(shop, bounds=["max_lateness<=0"], iterations=1000)
    assert caught.value.nearest["max_lateness"] == 2


def test_an_interrupt_carries_the_front_so_far(print_shop):
    def interrupt(run):
        if run.moves > 1000:
            raise KeyboardInterrupt

    with pytest.raises(paretoshop.SearchInterrupted) as caught:
        paretoshop.explore(print_shop, iterations=10**9, progress=interrupt)
    assert caught.value.front.run["interrupted"] and len(caught.value.front)


def test_preferences_make_progress_where_satisfaction_is_flat(print_shop):
    hopeless = {name: {"ideal": 1, "nil": 1} for name in ("makespan", "total_flow_time")}
    steered = paretoshop.solve(print_shop, preferences=hopeless, iterations=200_000)
    rules = paretoshop.explore(print_shop, list(hopeless), method="dispatch")
    assert len(steered) == 1
    assert any(all(a < b for a, b in zip(steered.points[0], point, strict=True)) for point in rules.points)


@pytest.mark.parametrize(("ideal", "steers"), [({"ideal": 1}, True), ({}, False)])
def test_stated_ideals_are_not_searched_for(print_shop, monkeypatch, ideal, steers):
    asked, aims = [], steering.aims
    monkeypatch.setattr(
        steering, "aims", lambda problem, *rest: asked.append(problem.run.progress) or aims(problem, *rest)
    )
    wishes = {"makespan": {"ideal": 1}, "total_flow_time": {"weight": 1} | ideal}
    paretoshop.solve(print_shop, preferences=wishes, iterations=100_000)
    assert (asked[0] < steering.IDEALS_SHARE) == steers


def test_a_huge_shop_keeps_fewer_schedules_unless_told_otherwise(print_shop, monkeypatch):
    monkeypatch.setattr("paretoshop.methods.driver.MOST_OPERATIONS", 1)
    recipes = {"algorithm": "sweep"}, {"algorithm": {"name": "sweep", "archive_size": 12}}
    assert [len(paretoshop.explore(print_shop, recipe=recipe, iterations=300_000)) for recipe in recipes] == [10, 12]
