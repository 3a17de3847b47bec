"""Setups, downtime, routes and batches, against a clock that ticks one unit at a time."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from helpers import UNAIDED, case, pareto, shop_of
from hypothesis import given, settings
from hypothesis import strategies as st
from plants import all_scores, busy_plants, complete, plants, slow_schedule, working_ticks
from programs import cli

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import (
    Downtime,
    InputError,
    Job,
    Operation,
    Schedule,
    Setup,
    Shop,
    lower_bounds,
    score,
    violations,
)
from paretoshop.model.shop.calendar import Calendar
from paretoshop.problems import BatchShop, FlexibleJobShop, PlantShop, get_problem
from paretoshop.problems.batch_bounds.days_bound import tardiness_bound
from paretoshop.problems.batch_bounds.relaxation import relax

PAIRS = ("makespan", "max_lateness"), ("family_tardiness", "total_setup_time"), ("total_tardiness", "max_workload")


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), max_size=4), st.integers(0, 20), st.integers(1, 20))
def test_a_calendar_agrees_with_the_ticking_clock(stops, start, work):
    calendar = Calendar(stop for stop in stops if stop[0] <= stop[1])
    end = working_ticks(stops, start, work)[-1] + 1
    assert (calendar.finish(start, work), calendar.working_time(start, end)) == (end, work)


@given(plants(), st.sampled_from(["flexible-job-shop", "batch-shop"]), st.integers(0, 99))
def test_any_genes_give_a_feasible_schedule_that_the_model_scores_alike(shop, name, seed):
    problem = get_problem(name, shop)
    genes = np.random.default_rng(seed).uniform(problem.xl, problem.xu)
    schedule = problem.decode(genes)
    assert not violations(schedule, batches=name == "batch-shop")
    assert problem.measure(genes) == pytest.approx(score(schedule))


@pytest.mark.parametrize("flow", [False, True])
@settings(max_examples=3)
@given(data=st.data())
def test_fronts_equal_brute_force(data, flow):
    shop = data.draw(plants(flow))
    scores, problem = list(all_scores(shop, permutation=flow)), "flow-shop" if flow else None
    for pair in PAIRS:
        assert paretoshop.explore(shop, pair, problem=problem, iterations=10_000, workers=1).points == pareto(
            scores, pair
        )
    for name, bound in lower_bounds(shop).items():
        assert bound <= min(values[name] for values in scores), name
    for names in (*PAIRS[:2], ("makespan", "total_tardiness", "total_setup_time")):
        front = paretoshop.explore(shop, names, problem=problem, recipe=UNAIDED, iterations=10**7)
        assert (front.points, front.proven) == (pareto(scores, names), True)


@pytest.mark.parametrize("flow", [False, True])
@given(data=st.data())
def test_schedules_are_those_of_the_ticking_clock(data, flow):
    shop = data.draw(busy_plants(flow=flow))
    problem, jobs = get_problem("flow-shop" if flow else None, shop), {job.name: job for job in shop.jobs}
    genes = np.random.default_rng(data.draw(st.integers(0, 99))).uniform(problem.xl, problem.xu)
    for row in (genes, problem.dispatch("atc"), problem.dispatch("slack", 0.5)):
        schedule, sequence = problem.decode(row), []
        for op in sorted(schedule.operations, key=lambda op: op.start):
            route = next(route for route in jobs[op.job].routes if op.route in ("", route.name))
            step = next(step for step in route.steps if step.name == op.step)
            sequence.append((jobs[op.job], route, step, (op.machine, dict(step.options)[op.machine])))
        assert {op[:5] for op in schedule.operations} == {op[:5] for op in slow_schedule(shop, sequence).operations}
        assert not violations(schedule, permutation=flow)
        assert problem.measure(row) == pytest.approx(score(schedule))
        assert problem.decode(problem.canonical(row)) == schedule
        assert all(bound <= score(schedule)[name] for name, bound in problem.floors.items())


@settings(max_examples=15)
@given(busy_plants(), st.sampled_from([*PAIRS, ("total_workload", "total_flow_time")]))
def test_searches_return_checked_schedules_no_worse_than_the_rules(shop, pair):
    front = paretoshop.explore(shop, pair, iterations=3000)
    assert all((np.array(front.points) <= point).all(axis=1).any() for point in front.run["rules"].values())


@settings(max_examples=6)
@given(plants())
def test_the_bound_is_below_the_optimum_and_the_result_above(shop):
    optimum = min(values["family_tardiness"] for values in all_scores(shop, batches=True))
    problem = get_problem("batch-shop", shop)
    assert relax(problem, 0).bound <= optimum >= relax(problem, 60).bound
    assert tardiness_bound(problem, 60, 60) <= optimum
    for method in ("sweep", "batch-tabu"):
        front = paretoshop.solve(shop, "family_tardiness", problem="batch-shop", method=method, iterations=3000)
        assert front.lower_bounds["family_tardiness"] <= optimum <= front.points[0][0]


def test_the_relaxation_sees_a_queue_that_no_single_job_has():
    shop = Shop([Job.of(name, [{"A": 10}], due=10) for name in "abc"], day=10)
    assert relax(get_problem("batch-shop", shop), 60).bound == 3


def test_splitting_can_move_a_job_from_the_middle():
    jobs = [Job.of(f"J{i}", [{"A": size, "B": 3 * size}], due=9, family="f") for i, size in enumerate((1, 3, 4, 4))]
    recipe = {"algorithm": {"name": "multi-start", "repeat": False}, "sampling": "dispatch", "mutation": "batch-tabu"}
    front = paretoshop.solve(Shop(jobs), "family_tardiness", problem="batch-shop", recipe=recipe, iterations=500)
    assert (front.points, [op.job for op in front[0].schedule.queues["B"]]) == ([(0,)], ["J1"])


def test_greedy_insertion_tries_each_place():
    shop = Shop([Job.of(name, [{"A": 10}], due=due) for name, due in (("a", 30), ("b", 10), ("c", 20))], day=10)
    problem = get_problem("batch-shop", shop)
    assert [op.job for op in problem.decode(problem.insert_greedily(np.zeros(problem.n_var))).queues["A"]] == list(
        "bca"
    )


def test_splitting_uses_the_second_machine():
    jobs = [replace(Job.of(name, [{"A": 5, "B": 5}], due=5), family="f") for name in "ab"]
    options = {"objective": "family_tardiness", "problem": "batch-shop", "iterations": 500}
    for split_after, days in ((0, 1), (2, 0)):
        recipe = {
            "algorithm": {"name": "multi-start", "repeat": False},
            "sampling": "dispatch",
            "mutation": {"name": "batch-tabu", "split_after": split_after},
        }
        assert paretoshop.solve(Shop(jobs), recipe=recipe, **options).points == [(days,)]


def test_the_enumerated_front_with_setups_is_found_and_proven(monkeypatch):
    objectives, *rows = csv.reader(case("setups/small.front.csv").read_text().splitlines())
    shop, points = complete(paretoshop.read(case("setups/small"))), sorted(tuple(map(float, row)) for row in rows)
    assert paretoshop.explore(shop, objectives, iterations=300_000).points == points
    monkeypatch.setattr("paretoshop.methods.exact.proof.HEURISTIC_SHARE", 1e-4)
    front = paretoshop.explore(shop, objectives, method="exact", iterations=10**8)
    assert (front.points, front.proven) == (points, True)


NIGHTS = (Downtime("A", 8, 20), Downtime("A", 15, 24), Downtime("A", 32, 48))


@pytest.mark.parametrize(
    ("shop", "times"),
    [
        (shop_of([{"A": 20}], downtime=NIGHTS), (0, 52)),
        (shop_of([{"A": 2}], downtime=NIGHTS, setups=[Setup("A", "", "J1", 10)]), (26, 28)),
        (shop_of([{"A": 2}], machines=("A", "B"), setups=[Setup("B", "", "J1", 9)]), (0, 2)),
        (shop_of([{"A": 8}], downtime=NIGHTS), (0, 8)),
        (shop_of([{"A": 2}], downtime=NIGHTS, setups=[Setup("A", "", "J1", 8)]), (24, 26)),
        (Shop([Job.of("J1", [{"A": 2}], release=24)], downtime=NIGHTS), (24, 26)),
        (Shop([Job.of("J1", [{"A": 2}], release=8)], downtime=NIGHTS), (24, 26)),
    ],
    ids=[
        "longer than a shift",
        "a setup over a night",
        "a setup on a machine that is not used",
        "it ends as a stop begins",
        "its setup ends as a stop begins",
        "it is released as a stop ends",
        "it is released as a stop begins",
    ],
)
def test_one_operation(shop, times):
    assert paretoshop.solve(complete(shop), iterations=100)[0].schedule.operations[0][3:5] == times


def test_the_check_knows_setups_downtime_and_batches():
    jobs = [replace(Job.of(name, [{"A": 2}]), family=name[0]) for name in ("f1", "g1", "f2")]
    shop = Shop(jobs, setups=[Setup("", "f", "g", 1)], downtime=[Downtime("A", 5, 6)])
    rows = [Operation(job.name, "1", "A", 2 * i, 2 * i + 2) for i, job in enumerate(jobs)]
    found = " | ".join(violations(Schedule(shop, rows), batches=True))
    assert all(part in found for part in ("1 of working time", "a setup of 1 before g1", "family f in 2 parts"))


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("setups", "machine,from,to,duration\nPres,,a,1\n", "setups.csv, row 2: unknown machine 'Pres'"),
        ("setups", "machine,from,to,duration\n,b,a,1\n", "row 2: unknown family 'b'"),
        ("downtime", "machine,start,end\nPres,1,2\n", "downtime.csv, row 2: unknown machine"),
        ("downtime", "machine,start,end\nPress,0,inf\n", "Press is never available"),
    ],
)
def test_bad_tables_are_named(tmp_path, table, text, message):
    (tmp_path / "operations.csv").write_text("job,step,machine,quantity,rate\na,1,Press,10,3\n")
    assert paretoshop.read(tmp_path).jobs[0].work == 3.34
    (tmp_path / f"{table}.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        paretoshop.read(tmp_path)


def test_a_detour_through_a_third_family_is_found():
    """The setups break the triangle inequality."""
    setups = [Setup("", a, b, 1 if a + b in ("ab", "bc") else 50) for a in "abc" for b in "abc" if a != b]
    shop = Shop([Job.of(name, [{"A": 2}]) for name in "cab"], setups=setups)
    front = paretoshop.solve(complete(shop), iterations=2000)
    assert (front.points, [op.job for op in front[0].schedule.queues["A"]]) == ([(8,)], list("abc"))


@pytest.mark.parametrize("method", ["vnd", "bicriteria-tabu", "first-last-tabu"])
def test_the_papers_methods_improve_on_their_starts_in_a_plant(method):
    shop = generate("job-shop", 10, 6, 3, due_dates="vilcot", families=3, shifts="mixed")
    shop = complete(shop)
    start, end = (paretoshop.solve(shop, method=method, iterations=count).points[0] for count in (1, 20_000))
    assert end < start


@pytest.mark.parametrize("features", [{"families": 3}, {"shifts": "mixed"}], ids=["setups", "shifts"])
def test_one_feature_alone_gives_the_schedules_of_the_full_engine(features):
    shop = generate("flexible-job-shop", 10, 6, due_dates="vilcot", **features)
    alone, full = get_problem(None, shop), get_problem(None, complete(shop))
    genes = np.random.default_rng(1).uniform(full.xl, full.xu)
    assert alone.measure(genes[: alone.n_var]) == full.measure(genes) == score(alone.decode(genes[: alone.n_var]))


def test_bounds_count_nights_and_changeovers():
    jobs = [Job.of(name, [{"A": 4}], due=0) for name in "abc"]
    setups = [Setup("", a, b, 2 if a else 1) for a in ("", *"abc") for b in "abc" if a != b]
    shop = Shop(jobs, setups=setups, downtime=NIGHTS)
    bounds = lower_bounds(shop)
    assert (bounds["total_setup_time"], bounds["makespan"], bounds["max_lateness"]) == (5, 49, 49)
    assert paretoshop.solve(complete(shop), iterations=100).points == [(49,)]


def test_the_released_names_stand_for_the_one_job_shop():
    shop = complete(shop_of([{"A": 20}], downtime=NIGHTS))
    assert isinstance(get_problem(None, shop), PlantShop)
    for kind in (PlantShop, FlexibleJobShop, BatchShop):
        problem = kind(shop, ["makespan"])
        assert problem.decode(problem.dispatch("spt")).operations[0].end == 52


def test_a_plant_survives_converting_saving_and_checking(tmp_path):
    shop = generate("batch-shop", 18, 6)
    cli("generate", "batch-shop", tmp_path / "plant", "--jobs", 18, "--machines", 6)
    assert replace(paretoshop.read(tmp_path / "plant"), name="shop", problem="batch-shop") == shop
    front = paretoshop.explore(shop, iterations=5000)
    paretoshop.save(front, tmp_path)
    assert paretoshop.load(tmp_path) == front
    assert cli("check", tmp_path / "plant", tmp_path / "schedule.csv", "--problem", "batch-shop").returncode == 0
