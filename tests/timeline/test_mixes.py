"""The timeline search on tiny shops that mix every feature, held against the model's own check and scores."""

import random
from dataclasses import replace

import pytest
from mixes import HOUR, mixed, random_genes, with_oven, with_people, with_shifts

import paretoshop
from paretoshop.io.results import format_result, parse_result
from paretoshop.model import score, violations
from paretoshop.model.schedule.criteria import FIRM, scored_criteria
from paretoshop.problems import get_problem

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")


def two_criteria(shop, seed):
    return random.Random(seed).sample([name for name in scored_criteria(shop, waiting=True) if name not in FIRM], 2)


def test_any_genes_give_a_feasible_schedule_with_the_measured_values():
    features = set()
    for seed in range(60):
        shop = mixed(seed)
        problem = get_problem(None, shop, two_criteria(shop, seed))
        features |= {*shop.features, *problem.objectives, *["frozen"] * bool(shop.frozen)}
        for genes in (problem.dispatch("atc"), random_genes(problem, seed), random_genes(problem, seed + 1)):
            schedule, measured = problem.decode(genes), problem.measure(genes)
            values = score(schedule)
            assert not violations(schedule, deadlines=False), seed
            for name in (*problem.objectives, "makespan", "total_setup_time", "total_workload"):
                assert measured[name] == pytest.approx(values[name]), (seed, name)
                assert problem.lower_bounds[name] <= values[name] + 1e-6, (seed, name)
            assert problem.decode(problem.canonical(genes)) == schedule, seed
    assert features >= {"resources", "ovens", "lots", "max_wait", "pins", "progress", "frozen", "energy_cost"}


def test_every_jobs_times_add_up_to_its_completion():
    for seed in range(30):
        problem = get_problem(None, mixed(seed), ["makespan", "earliness_tardiness"])
        schedule = problem.decode(random_genes(problem, seed))
        for job, end in schedule.completions.items():
            times = paretoshop.explain(schedule, job).times
            assert (sum(times.values()), min(times.values()) >= 0) == (pytest.approx(end), True), seed


def test_a_search_gives_a_front_that_can_be_stored():
    for seed in range(100, 120):
        shop = mixed(seed)
        front = paretoshop.explore(shop, two_criteria(shop, seed), iterations=1000, seed=seed)
        stored = parse_result(format_result(front, 0))  # which checks each schedule
        assert [each.schedule for each in stored] == [each.schedule for each in front], seed


def test_encoding_keeps_idle_time_that_an_objective_rewards():
    waits = 0
    for seed in range(25):
        shop = mixed(seed, features=())
        problem = get_problem(None, shop, ["total_tardiness", "total_earliness"])
        schedule = problem.decode(random_genes(problem, seed))
        again = problem.decode(problem.encode(schedule))
        assert {op[:5] for op in again.operations} == {op[:5] for op in schedule.operations}, seed
        waits += any("held back" in paretoshop.explain(schedule, job.name).times for job in shop.jobs)
    assert waits > 5


def test_a_plan_that_buys_overtime_can_be_stored_and_replanned():
    names, bought = ["total_tardiness", "overtime_cost"], 0
    for seed in range(6):
        shop = mixed(seed, features=(with_people, with_oven, with_shifts))
        if shop.shifts:
            shop = replace(shop, weekly_overtime=[("Night", machine, 18 * HOUR, 26 * HOUR, 5) for machine in "AB"])
        else:
            shop = replace(shop, overtime=[(f"Block {number}", *stop, 3) for number, stop in enumerate(shop.downtime)])
        plan = paretoshop.explore(shop, names, iterations=1000)[0].schedule
        front = paretoshop.replan(shop, plan, 12, objectives=names, iterations=500)
        begun = {name for name in plan.overtime if shop.block(name)[0].start < 12 < shop.block(name)[0].end}
        assert all(begun <= set(each.schedule.overtime) for each in parse_result(format_result(front, 0))), seed
        bought += len(plan.overtime)
    assert bought
