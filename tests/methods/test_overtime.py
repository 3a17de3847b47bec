"""Overtime as a decision of the search."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT, case, pareto
from programs import cli, script
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import paretoshop
from paretoshop import Downtime, Job, Operation, Overtime, Resource, Schedule, Setup, Shop, WeeklyOvertime
from paretoshop.io.points import read_points
from paretoshop.model import Shifts, score, violations
from paretoshop.model.comparing import purchases
from paretoshop.problems import get_problem

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")
GOALS = ("total_tardiness", "overtime_cost")


def made_up(seed, jobs=3, **more):
    """Two machines that work 6 in each 12, with evenings to buy for each and one for both."""
    rng = random.Random(seed)

    def steps():
        return [{machine: rng.randint(2, 5)} for machine in rng.sample("AB", 2)]

    nights = [Downtime(machine, day + 6, day + 12) for machine in "AB" for day in range(0, 120, 12)]
    blocks = [Overtime(f"{machine} evening", machine, 6, 10, rng.randint(1, 9) / 2) for machine in "AB"]
    blocks += [Overtime("Both", machine, 18, 23, rng.randint(1, 4)) for machine in "AB"]
    orders = [Job.of(f"J{index}", steps(), due=rng.randint(6, 20)) for index in range(jobs)]
    return Shop(orders, downtime=nights, overtime=blocks, **more)


def tick_by_tick(shop, blocks, turns):
    """The criteria when the jobs take these turns, and a machine works only in the ticks that are open."""

    def is_open(machine, time):
        rows = (row for row in shop.overtime if row.name in blocks and row.machine == machine)
        return time % 12 < 6 or any(row.start <= time < row.end for row in rows)

    free, ready, left = {"A": 0, "B": 0}, {}, {job: iter(job.routes[0].steps) for job in shop.jobs}
    for job in turns:
        machine, work = next(left[job]).options[0]
        time = max(free[machine], ready.get(job, 0))
        while work:
            work, time = work - is_open(machine, time), time + 1
        free[machine] = ready[job] = time
    return {
        "makespan": max(ready.values()),
        "total_tardiness": sum(max(0, end - job.due) for job, end in ready.items()),
        "overtime_cost": sum(row.cost for row in shop.overtime if row.name in blocks),
    }


@pytest.mark.parametrize("seed", range(3))
def test_fronts_equal_brute_force(seed):
    shop = made_up(seed)
    choices = [blocks for size in range(4) for blocks in itertools.combinations(shop.blocks, size)]
    orders = set(itertools.permutations(shop.jobs * 2))
    scores = [tick_by_tick(shop, blocks, turns) for blocks in choices for turns in orders]
    for names in (GOALS, ("overtime_cost", "makespan")):
        assert paretoshop.explore(shop, names, iterations=15_000).points == pareto(scores, names)
    best = min(each["total_tardiness"] for each in scores if each["overtime_cost"] <= 5)
    assert paretoshop.solve(shop, GOALS[0], bounds=["overtime_cost<=5"], iterations=8000).points == [(best,)]
    assert not paretoshop.solve(shop, GOALS[0], iterations=500)[0].schedule.overtime


def under_way(shop, seed):
    plan = get_problem(None, shop, GOALS)
    plan = plan.decode(np.random.default_rng(seed).uniform(plan.xl, plan.xu))
    return paretoshop.with_plan(shop, plan, now=3 + 2 * (seed % 3), freeze=14 * (seed % 2))


def with_a_person(shop):
    jobs = [job.with_steps(lambda step: replace(step, needs="Ann")) for job in shop.jobs]
    away, late = [("Ann", 6, 12)], Overtime("Ann stays", "Ann", 6, 9, 1)
    return replace(shop, jobs=jobs, resources=[Resource("Ann")], absences=away, overtime=[*shop.overtime, late])


def weekly(shop):
    hour, saturday = 3600, 5 * 86_400
    week = tuple((day * 86_400 + 6 * hour, day * 86_400 + 8 * hour) for day in range(5))
    blocks = [WeeklyOvertime("Saturday", machine, saturday + 6 * hour, saturday + 14 * hour, 4) for machine in "AB"]
    tables = {"shifts": [Shifts(machine, week) for machine in "AB"], "weekly_overtime": blocks, "overtime": ()}
    return replace(shop, unit="h", start="2027-03-01 06:00", downtime=[Downtime("A", 121, 123)], **tables)


KINDS = {
    "changeovers": lambda shop, _: replace(shop, setups=[Setup("", "J0", "J1", 2), Setup("", "", "J2", 1)]),
    "under way": under_way,
    "a person": lambda shop, _: with_a_person(shop),
    "a person who is always there": lambda shop, _: replace(with_a_person(shop), absences=(), overtime=shop.overtime),
    "weekly, with a breakdown": lambda shop, _: weekly(shop),
}


@pytest.mark.parametrize("kind", KINDS)
def test_any_genes_give_a_feasible_schedule_with_the_values_that_were_measured(kind):
    for seed in range(6):
        problem = get_problem(None, KINDS[kind](made_up(seed, jobs=5), seed), GOALS)
        for genes in np.random.default_rng(seed).uniform(problem.xl, problem.xu, (5, problem.n_var)):
            schedule = problem.decode(genes)
            assert not violations(schedule)
            assert problem.values(genes[None])[0][0].tolist() == [score(schedule)[name] for name in GOALS]
            assert problem.decode(problem.encode(schedule)).overtime == schedule.overtime


@pytest.mark.parametrize("kind", KINDS)
def test_no_schedule_pays_for_a_block_that_it_can_do_without(kind):
    shop = KINDS[kind](made_up(3, jobs=5), 3)
    front = paretoshop.explore(shop, "makespan", bounds=["overtime_cost<=99"], iterations=3000)
    problem, schedule = get_problem(None, shop, "makespan,overtime_cost"), front[0].schedule
    assert schedule.overtime
    for block in set(schedule.overtime) - set(problem.shop.bought):
        fewer = Schedule(problem.shop, schedule.operations, tuple(set(schedule.overtime) - {block}))
        assert problem.measure(problem.genes_like(fewer))["makespan"] > front.points[0][0]


ONE = Shop(
    [Job.of("a", [{"M": 8}], due=8), Job.of("b", [{"M": 2}], due=40)],
    downtime=[Downtime("M", 6, 12)],
    overtime=[Overtime("Evening", "M", 6, 10, 50)],
)
PLAN = Schedule(ONE, [Operation("a", "1", "M", 0, 8), Operation("b", "1", "M", 8, 10)], ["Evening"])


def test_each_row_says_what_it_buys_and_whom_that_saves():
    front = paretoshop.explore(ONE, GOALS, iterations=500)
    assert [each.text for each in purchases(front)] == ["1 shift of overtime for 50; saves 1 order: a", "No overtime"]
    assert paretoshop.summarise(front[0].schedule).overtime == ("Evening: M from 6 to 10, for 50",)
    assert "1 shift of overtime given up (Evening)" in paretoshop.summarise(front[1].schedule, PLAN).against


def test_a_replan_keeps_the_plans_overtime_while_it_is_needed_or_has_begun():
    def bought(shop, now):
        return paretoshop.replan(shop, PLAN, now, iterations=500)[0].schedule.overtime

    relaxed = replace(ONE, jobs=[replace(job, due=40) for job in ONE.jobs])
    assert (bought(ONE, 2), bought(relaxed, 2), bought(relaxed, 7)) == (("Evening",), (), ("Evening",))


def test_a_start_with_overtime_is_no_free_gift():
    assert paretoshop.solve(ONE, GOALS[0], start_from=PLAN, iterations=500).points == [(6,)]


def test_a_promise_counts_on_the_plans_overtime():
    today = replace(ONE, jobs=[*ONE.jobs, Job.of("n", [{"M": 1}])])
    for by_harm in (False, True):
        offer = paretoshop.offers(paretoshop.promise(today, "n", PLAN, 2, by_harm=by_harm, iterations=1000)).harmless
        assert (offer.end, offer.schedule.overtime) == (9, ("Evening",))


@pytest.mark.parametrize("recipe", ["nsga2-tabu", "nsga2-pox", None])
def test_other_algorithms_buy_overtime_too(recipe):
    if recipe:
        front = paretoshop.explore(ONE, GOALS, recipe=recipe, iterations=2000)
    else:
        front = paretoshop.front_of(minimize(get_problem(None, ONE, GOALS), NSGA2(20), ("n_gen", 3), seed=1))
    assert front.points == [(0, 50), (6, 0)]


def test_the_proven_front_from_the_command_line(tmp_path):
    shop = case("floor/overtime")
    done = cli("explore", shop, "--objectives", ",".join(GOALS), "--iterations", 20_000, "--out", tmp_path)
    assert "orders saved" in done.stdout, done.stderr
    assert paretoshop.load(tmp_path).to_records() == read_points(case("floor/overtime.front.csv"))
    assert "Feasible" in cli("check", shop, tmp_path / "schedule.csv").stdout


def test_overtime_that_opens_nothing_or_is_over_is_not_bought():
    for shop, now in ((replace(ONE, downtime=()), None), (ONE, 20)):
        front = paretoshop.explore(shop, GOALS, now=now, iterations=500)
        assert [each.values["overtime_cost"] for each in front] == [0]


def test_the_benchmark(tmp_path):
    cli("generate", "machine-shop", tmp_path, "--shifts", "one", "--due-dates", "factor:1", "--with", "overtime")
    said = script(ROOT / "experiments" / "overtime.py", tmp_path, "--seconds", 0.2, "--patience", 1, one_core=True)
    assert "of the baseline's" in said
