"""Limits, sizes and odd values that once gave a wrong result, or none."""

import json
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from helpers import all_scores, shop_of, shops
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import cli

import paretoshop
from paretoshop import Downtime, InputError, Job, NoSolutionError, Operation, Setup, Shop
from paretoshop.methods import results
from paretoshop.model import ShopWarning
from paretoshop.model.schedule.criteria import COMMON
from paretoshop.problems import get_problem
from paretoshop.views.dashboard import render_dashboard

FOUR_AND_SIX = Shop([Job.of("a", [{"A": 4}], due=10), Job.of("b", [{"A": 6}], due=6)])


@pytest.mark.parametrize("method", ["sweep", "exact"])
@pytest.mark.parametrize("limit", [9.99, 9.9999999999, 9.999999999999998])
def test_a_bound_just_under_the_optimum_is_not_met(method, limit):
    with pytest.raises(NoSolutionError, match="makespan = 10"):
        paretoshop.solve(FOUR_AND_SIX, bounds={"makespan": limit}, method=method, iterations=1000)


@pytest.mark.parametrize("method", ["sweep", "exact"])
def test_a_bound_that_floats_put_just_under_is_met(method):
    assert 4.35 * 100 < 435
    front = paretoshop.solve(shop_of([{"A": 4.35}]), bounds={"makespan": 4.35}, method=method, iterations=1000)
    assert front.points == [(4.35,)]


def test_an_epsilon_just_under_the_optimum_is_not_met():
    with pytest.raises(NoSolutionError):
        paretoshop.explore(FOUR_AND_SIX, epsilons=[-0.001], iterations=1000)
    with pytest.raises(InputError, match="nan"):
        paretoshop.explore(FOUR_AND_SIX, epsilons=[float("nan")], iterations=1000)


def test_the_final_check_covers_bounds():
    problem = get_problem(None, FOUR_AND_SIX, bounds=["makespan<=9.99"])
    with pytest.raises(RuntimeError, match="makespan<=9.99"):
        results.within_bounds(problem, results.checked(problem, problem.decode(problem.dispatch("spt"))))


def test_a_vetoed_schedule_is_not_the_saved_one(print_shop, tmp_path):
    front = paretoshop.explore(print_shop, preferences={"makespan": {"veto": 0}, "max_lateness": {}}, iterations=50_000)
    paretoshop.save(front, tmp_path)
    assert paretoshop.select(front).index > 0 == json.loads((tmp_path / "result.json").read_text())["recommended"]


@pytest.mark.parametrize("method", ["sweep", "exact"])
def test_weights_that_overflow_are_refused_only_where_they_count(method):
    jobs = [Job.of(name, [{"A": 100.333333}], due=due, weight=50000.333333) for name, due in (("a", 1), ("b", 0))]
    for name in ("weighted_tardiness", "family_tardiness"):
        with pytest.raises(InputError, match="too large to add up"):
            paretoshop.solve(Shop(jobs), name, method=method, iterations=1000)
    only_lpt = {"sampling": {"rules": ["lpt"], "noise": 0}, "prove": method == "exact"}
    assert paretoshop.solve(Shop(jobs), "max_lateness", recipe=only_lpt, iterations=1000).points == [(199.666666,)]
    heavy = Shop([replace(job, weight=50000) for job in jobs])
    assert paretoshop.solve(heavy, "weighted_tardiness", method=method, iterations=1000).points == [(14999999.95,)]
    with pytest.raises(InputError, match="weight 1e"):
        Shop([replace(jobs[0], weight=1e30)])


def test_numpy_values_and_numbers_as_names_are_saved(tmp_path):
    whole, steps = np.int64(3), [{0: np.int32(2), np.int64(1): np.float32(0.1)}, {"2": Decimal("1.5")}]
    jobs = [Job.of(index, steps, whole, np.uint8(1), whole, family=index) for index in np.arange(2)]
    shop = Shop(jobs, range(3), [Setup(0, 0, 1, whole)], [Downtime(0, whole, np.float64(4))], day=np.int16(5))
    assert (shop.machines, shop.jobs[0].routes[0].steps[0].options[1]) == (("0", "1", "2"), ("1", 0.1))
    shop = replace(shop, setups=(), downtime=())
    front = paretoshop.explore(shop, preferences={"makespan": {"weight": whole}}, iterations=whole, seed=whole)
    paretoshop.save(front, tmp_path)
    assert paretoshop.load(tmp_path) == front
    with pytest.raises(InputError, match="'4'; give a number"):
        Job.of("a", [{"A": "4"}])


def test_an_export_has_the_format_of_its_name(print_front, tmp_path):
    paretoshop.save(print_front, tmp_path)
    assert cli("select", tmp_path, "--export", tmp_path / "plan.XLSX").returncode == 0
    assert (tmp_path / "plan.XLSX").read_bytes().startswith(b"PK")
    assert "cannot write .ods" in cli("select", tmp_path, "--export", tmp_path / "plan.ods").stderr


def test_results_on_other_clocks_are_not_overlaid():
    def front(**clock):
        return paretoshop.explore(replace(FOUR_AND_SIX, **clock), iterations=100)

    monday = front(unit="h", start="2027-03-01 06:00:00")
    with pytest.raises(InputError, match="has the start 2027-03-02"):
        render_dashboard(monday, 0, {"other": front(unit="h", start="2027-03-02 06:00:00")})
    with pytest.raises(InputError, match="has the unit min"):
        render_dashboard(monday, 0, {"other": front(unit="min", start="2027-03-01 06:00:00")})
    with pytest.warns(ShopWarning, match="as if both"):
        render_dashboard(monday, 0, {"other": front(unit="h")})


@settings(max_examples=12)
@given(
    shops(), st.lists(st.sampled_from(COMMON), min_size=2, max_size=3, unique=True), st.sampled_from([None, "exact"])
)
def test_ranked_objectives_equal_brute_force(shop, names, method):
    front = paretoshop.solve(shop, ",".join(names), method=method, iterations=50_000 if method else 8000)
    assert front.points == [min(tuple(values[name] for name in names) for values in all_scores(shop))]
    assert front.proven or not method


def test_a_schedule_that_is_not_feasible_is_scored_with_a_warning():
    at_once = paretoshop.Schedule(FOUR_AND_SIX, [Operation("a", "1", "A", 0, 4), Operation("b", "1", "A", 0, 6)])
    with pytest.warns(ShopWarning, match="not feasible"):
        assert paretoshop.score(at_once)["makespan"] == 6


@pytest.mark.parametrize("method", ["sweep", "nsga2", "exact"])
def test_a_progress_callback_can_finish_the_search(print_shop, method):
    def watch(run):
        if len(run.points) > 1:
            run.finish()

    front = paretoshop.explore(print_shop, method=method, iterations=10**10, progress=watch)
    assert front.run["stopped"] and len(front) > 1
