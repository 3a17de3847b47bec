"""Setups, downtime, routes and batches, against a clock that ticks one unit at a time."""

import csv
import itertools
from dataclasses import replace

import numpy as np
import pytest
from helpers import case, pareto, shop_of
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import cli

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import Downtime, InputError, Job, Operation, Route, Schedule, Setup, Shop, Step, score, violations
from paretoshop.model.calendar import Calendar
from paretoshop.problems import get_problem
from paretoshop.problems.relaxation import relax


def working_ticks(stops, start, count):
    ticks = (t for t in itertools.count(start) if not any(a <= t < b for a, b in stops))
    return list(itertools.islice(ticks, count))


def slow_schedule(shop, sequence):
    free, last, ready, operations = {}, {}, {job.name: job.release for job in shop.jobs}, []
    for job, route, step, (machine, duration) in sequence:
        stops = [stop[1:] for stop in shop.downtime if stop.machine == machine]
        setup = working_ticks(stops, free.get(machine, 0), shop.setup(machine, last.get(machine, ""), job.family))
        work = working_ticks(stops, max(ready[job.name], setup[-1] + 1 if setup else free.get(machine, 0)), duration)
        free[machine] = ready[job.name] = work[-1] + 1
        last[machine] = job.family
        operations.append(Operation(job.name, step.name, machine, work[0], work[-1] + 1, route.name))
    return Schedule(shop, operations)


def all_scores(shop, **rules):
    for routes in itertools.product(*(job.routes for job in shop.jobs)):
        for order in set(itertools.permutations([i for i, route in enumerate(routes) for _ in route.steps])):
            steps = [iter(route.steps) for route in routes]
            items = [(shop.jobs[i], routes[i], next(steps[i])) for i in order]
            for options in itertools.product(*(item[2].options for item in items)):
                schedule = slow_schedule(shop, [(*item, option) for item, option in zip(items, options, strict=True)])
                assert not violations(schedule)
                if not violations(schedule, **rules):
                    yield score(schedule)


@st.composite
def plants(draw, flow=False):
    """Random setups, which break the triangle inequality, and stops that may overlap."""

    def number(low, high):
        return draw(st.integers(low, high))

    def routes():
        def step(name, machines):
            return Step(name, [(machine, number(1, 6)) for machine in machines])

        if flow:
            return [Route([step("1", "A"), step("2", "B")])]
        return [
            Route([step("1", "A"), step("2", draw(st.sampled_from(["B", "AB"])))], "x"),
            Route([step("1", "B")], "y"),
        ]

    facts = {family: (number(-6, 12), number(0, 4), number(1, 3), family) for family in "fg"}
    jobs = [Job(f"J{index}", routes(), *facts[family]) for index, family in enumerate("ffg")]
    setups = [Setup(m, a, b, number(0, 5)) for m in ("", "A") for a, b in (("", "f"), ("f", "g"), ("g", "f"))]
    stops = [Downtime(machine, start := number(0, 15), start + number(0, 6)) for machine in "AAB"]
    return Shop(jobs, setups=setups, downtime=stops, day=5)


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
@settings(max_examples=5)
@given(data=st.data())
def test_fronts_equal_brute_force(data, flow):
    shop = data.draw(plants(flow))
    scores, problem = list(all_scores(shop, permutation=flow)), "flow-shop" if flow else None
    for pair in (("makespan", "max_lateness"), ("family_tardiness", "total_setup_time")):
        assert paretoshop.explore(shop, pair, problem=problem, iterations=10_000).points == pareto(scores, pair)


@settings(max_examples=12)
@given(plants())
def test_the_bound_is_below_the_optimum_and_the_result_above(shop):
    optimum = min(values["family_tardiness"] for values in all_scores(shop, batches=True))
    problem = get_problem("batch-shop", shop)
    assert relax(problem, 0).bound <= optimum >= relax(problem, 60).bound
    for method in ("sweep", "batch-tabu"):
        front = paretoshop.solve(shop, "family_tardiness", problem="batch-shop", method=method, iterations=3000)
        assert front.lower_bounds["family_tardiness"] <= optimum <= front.points[0][0]


def test_the_relaxation_sees_a_queue_that_no_single_job_has():
    shop = Shop([Job.of(name, [{"A": 10}], due=10) for name in "abc"], day=10)
    assert relax(get_problem("batch-shop", shop), 60).bound == 3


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


def test_the_enumerated_front_with_setups():
    objectives, *rows = csv.reader(case("setups/small.front.csv").read_text().splitlines())
    front = paretoshop.explore(paretoshop.read(case("setups/small")), objectives, iterations=300_000)
    assert front.points == sorted(tuple(map(float, row)) for row in rows)


NIGHTS = (Downtime("A", 8, 20), Downtime("A", 15, 24), Downtime("A", 32, 48))


@pytest.mark.parametrize(
    ("shop", "times"),
    [
        (shop_of([{"A": 20}], downtime=NIGHTS), (0, 52)),
        (shop_of([{"A": 2}], downtime=NIGHTS, setups=[Setup("A", "", "J1", 10)]), (26, 28)),
        (shop_of([{"A": 2}], machines=("A", "B"), setups=[Setup("B", "", "J1", 9)]), (0, 2)),
    ],
    ids=["longer than a shift", "a setup over a night", "a setup on a machine that is not used"],
)
def test_one_operation(shop, times):
    assert paretoshop.solve(shop, iterations=100)[0].schedule.operations[0][3:5] == times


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


@pytest.mark.parametrize("method", ["vnd", "bicriteria-tabu", "first-last-tabu"])
def test_published_methods_refuse_what_they_cannot_honour(method):
    with pytest.raises(InputError, match="with downtime"):
        paretoshop.solve(shop_of([{"A": 1}], downtime=NIGHTS), method=method, iterations=1)


def test_a_plant_survives_converting_saving_and_checking(tmp_path):
    shop = generate("batch-shop", 18, 6)
    cli("generate", "batch-shop", tmp_path / "plant", "--jobs", 18, "--machines", 6)
    assert replace(paretoshop.read(tmp_path / "plant"), name="shop", problem="batch-shop") == shop
    front = paretoshop.explore(shop, iterations=5000)
    paretoshop.save(front, tmp_path)
    assert paretoshop.load(tmp_path) == front
    assert cli("check", tmp_path / "plant", tmp_path / "schedule.csv", "--problem", "batch-shop").returncode == 0
