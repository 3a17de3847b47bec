"""The priced annealing against the model's own check and scores, and against brute force."""

from dataclasses import replace

import numpy as np
import pytest
import routings
from plants import all_scores

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.methods import EpsilonSweep
from paretoshop.model import Job, Pin, Setup, Shop, score, violations
from paretoshop.problems import Aim, get_problem
from paretoshop.search.finds import new_finds
from paretoshop.search.graph.priced.search import anneal_priced

GOALS = [
    ("makespan", "max_lateness"),
    ("total_tardiness", "total_setup_time"),
    ("tardy_jobs", "total_cost", "total_flow_time"),
    ("end_of:J1", "weighted_tardiness"),
]


def annealed(problem, aim, moves, seed=1):
    finds = new_finds(problem.columns, np.empty((0, problem.n_obj)), problem.n_var)
    task = problem.task(aim, moves, seed, np.zeros(1, np.int64))
    anneal_priced(problem.layout, problem.canonical(problem.dispatch("lpt")), task, finds, heat=1.0)
    return finds


def lowering(problem, axis=0, others=np.inf):
    limits = np.where(np.arange(problem.n_obj) == axis, np.inf, others)
    return Aim.single(axis, limits, np.full(problem.n_obj, 10.0))


def week(jobs=50):
    return generate("machine-shop", jobs, 10, seed=2, due_dates="vilcot", families=6, shifts="mixed")


def without_deadlines(shop):
    return replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs])


@pytest.mark.parametrize("seed", range(16))
def test_every_find_is_feasible_and_has_the_values_that_the_search_saw(seed):
    shop, goals = without_deadlines(routings.made_up(seed, jobs=7, steps=4)), GOALS[seed % len(GOALS)]
    problem = get_problem("flexible-job-shop", shop, goals)
    finds = annealed(problem, lowering(problem, seed // 8), 3000, seed)
    assert finds.is_new.any()
    for genes, point in zip(finds.genes[finds.is_new], problem.from_ticks(finds.points[finds.is_new]), strict=True):
        schedule = problem.decode(genes)
        assert not violations(schedule)
        assert [score(schedule)[name] for name in goals] == pytest.approx(point)


def test_it_reaches_the_optima_of_a_tiny_shop():
    steps = [{"A": 4, "B": 6}, {"B": 3}], [{"B": 5}, {"A": 2}], [{"A": 3}, {"B": 4}], [{"A": 7}]
    jobs = [Job.of(f"J{n}", each, due=6 + 3 * n, family="xy"[n % 2]) for n, each in enumerate(steps)]
    shop = Shop(jobs, setups=[Setup("", "x", "y", 3), Setup("", "y", "x", 5)])
    every = list(all_scores(shop))
    for goal in ("makespan", "max_lateness", "total_tardiness", "tardy_jobs", "total_setup_time"):
        problem = get_problem("flexible-job-shop", shop, [goal])
        finds = annealed(problem, lowering(problem), 3000)
        assert score(problem.decode(finds.genes[finds.points.argmin()]))[goal] == min(each[goal] for each in every)


def test_it_keeps_a_limit_on_a_sum():
    problem = get_problem("flexible-job-shop", week(), ["total_setup_time", "total_tardiness"])
    free, urgent = (
        problem.values(annealed(problem, lowering(problem, axis), 10_000).best[None])[0][0] for axis in (0, 1)
    )
    limit = (free[1] + urgent[1]) / 2
    aim = replace(lowering(problem, 0, limit), spread=np.abs(free - urgent))
    held = problem.values(annealed(problem, aim, 10_000).best[None])[0][0]
    assert held[1] <= 1.02 * limit < free[1] and held[0] < urgent[0]


def test_a_week_keeps_its_pins_and_deadlines():
    shop = week()
    plan = paretoshop.solve(shop, "total_tardiness", iterations=10_000, seed=1)[0].schedule
    pins = [Pin(op.job, op.step, op.machine, op.start) for op in plan.operations[::50]]
    end = max(op.end for op in plan.operations if op.job == "J7")
    jobs = [replace(job, latest_end=end) if job.name == "J7" else job for job in shop.jobs]
    front = paretoshop.explore(replace(shop, jobs=jobs, pins=pins), GOALS[1], iterations=40_000, seed=2)
    for solution in front:
        assert set(pins) <= {Pin(op.job, op.step, op.machine, op.start) for op in solution.schedule.operations}
        assert max(op.end for op in solution.schedule.operations if op.job == "J7") <= end


def test_rounds_do_not_depend_on_the_workers():
    goals = ["makespan", "total_tardiness", "total_setup_time"]
    one, three = (paretoshop.explore(week(), goals, iterations=30_000, seed=1, workers=count) for count in (1, 3))
    assert one.points == three.points


def test_rounds_find_fewer_setups_than_breeding():
    def least(algorithm):
        return paretoshop.solve(week(), "total_setup_time", algorithm=algorithm, iterations=40_000, seed=1).points[0]

    assert least(EpsilonSweep()) < least(EpsilonSweep(pop_size=10))
