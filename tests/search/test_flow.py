"""The flow shop kernels against slow twins."""

from itertools import permutations

import numpy as np
import pytest
from helpers import permutation_schedule, shops
from hypothesis import given, settings
from hypothesis import strategies as st
from plants import busy_plants, slow_schedule

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import score
from paretoshop.model.schedule.criteria import COMMON
from paretoshop.problems import Aim, get_problem
from paretoshop.search.finds import new_finds
from paretoshop.search.flow.annealing import anneal
from paretoshop.search.flow.beam import beam_search
from paretoshop.search.flow.insertion import neh


def after_neh(shop, names, makespan_only):
    problem = get_problem("flow-shop", shop, names)
    aim = Aim(np.eye(len(names))[0], np.full(len(names), np.inf), np.ones(len(names)))
    task = problem.task(aim, 0, 0, np.zeros(1, np.int64))
    line = problem.layout.line(np.arange(len(shop.jobs)), task.criteria)
    finds = new_finds(problem.columns, np.empty((0, len(names))), problem.n_var)
    neh(line, task.criteria, finds, makespan_only, task.stop)
    last, others = shop.jobs[-1], [shop.jobs[job] for job in line.order if job != len(shop.jobs) - 1]
    return problem, line, [score(in_order(shop, [*others[:i], last, *others[i:]])) for i in range(len(shop.jobs))]


def in_order(shop, jobs):
    if not shop.plant_features:
        return permutation_schedule(shop, jobs)
    steps = [(job, job.routes[0], step, step.options[0]) for job in jobs for step in job.routes[0].working_steps]
    return slow_schedule(shop, steps)


@settings(max_examples=50)
@given(shops(jobs=11, steps=3, flow=True) | busy_plants(jobs=11, flow=True), st.sampled_from(COMMON[:6]))
def test_lanes_score_every_place_as_the_model_does(shop, name):
    problem, line, slow = after_neh(shop, [name, "family_tardiness"], makespan_only=False)
    for index, criterion in enumerate(COMMON):
        if "workload" not in criterion:
            assert line.values[index, :11] / problem.ticks[index] == pytest.approx([row[criterion] for row in slow])
    assert problem.measure(line.order)[name] == pytest.approx(min(values[name] for values in slow))
    assert problem.measure(line.order) == pytest.approx(score(problem.decode(line.order)))


@pytest.mark.parametrize("features", [{}, {"families": 6, "shifts": "one"}], ids=["textbook", "setups and a shift"])
@pytest.mark.parametrize("seed", range(1, 7))
def test_taillards_acceleration_finds_the_best_place(seed, features):
    problem, line, slow = after_neh(generate("flow-shop", 12, 5, seed * 999, **features), ["makespan"], True)
    assert problem.layout.is_one_path
    assert problem.measure(line.order)["makespan"] == min(values["makespan"] for values in slow)


@pytest.mark.parametrize("features", [{}, {"families": 6, "shifts": "one"}], ids=["textbook", "setups and a shift"])
def test_annealing_keeps_true_values_and_beats_its_start(features):
    shop = generate("flow-shop", 80, 4, 7, due_dates="factor:6", **features)
    problem = get_problem("flow-shop", shop, ["total_tardiness"])
    task = problem.task(Aim(np.ones(1), np.full(1, np.inf), np.ones(1)), 30, 1, np.zeros(1, np.int64))
    line, finds = problem.layout.line(np.arange(80), task.criteria), new_finds(problem.columns, np.empty((0, 1)), 80)
    lowest = anneal(line, problem.layout.line(np.arange(80)), task, finds, np.zeros(line.heads.shape), 20.0, np.inf)
    start, best, last = (in_order(shop, [shop.jobs[i] for i in order]) for order in (range(80), finds.best, line.order))
    assert line.jobs["end"].tolist() == [last.completions[job.name] for job in shop.jobs]
    assert lowest == pytest.approx(score(best)["total_tardiness"]) and lowest < score(start)["total_tardiness"]
    found = [paretoshop.solve(shop, "total_tardiness", problem="flow-shop", iterations=3000, workers=n) for n in (1, 2)]
    assert found[0].points == found[1].points < [(lowest,)]


@pytest.mark.parametrize("features", [{}, {"families": 3}], ids=["textbook", "setups"])
@pytest.mark.parametrize("name", ["total_flow_time", "total_tardiness"])
def test_a_beam_that_holds_all_orders_finds_the_best(name, features):
    shop = generate("flow-shop", 5, 3, 4321, due_dates="daniels-chambers", **features)
    layout, rng = get_problem("flow-shop", shop, [name]).layout, np.random.default_rng(1)
    order = beam_search(layout, name == "total_tardiness", 120, rng, np.zeros(1, np.int64))
    values = [score(in_order(shop, jobs))[name] for jobs in permutations(shop.jobs)]
    assert score(in_order(shop, [shop.jobs[job] for job in order]))[name] == min(values) < max(values)
    assert sorted(beam_search(layout, True, 120, rng, np.ones(1, np.int64))) == list(range(5))


def test_the_beam_starts_tight_dates_better_than_insertion():
    shop = generate("flow-shop", 80, 10, 7, due_dates="daniels-chambers:0.6,0.6")
    problem = get_problem("flow-shop", shop, ["total_tardiness"])
    beam, *insertions = (
        problem.measure(problem.dispatch("edd", 0.1, seed))["total_tardiness"] for seed in (1, 0, 4, 8)
    )
    assert beam < 0.95 * min(insertions)


@pytest.mark.parametrize("features", [{}, {"families": 3, "shifts": "mixed"}], ids=["textbook", "setups and shifts"])
def test_the_end_of_one_job_is_scored_at_every_place_and_searched(features):
    shop, names = generate("flow-shop", 6, 3, 77, **features), ["end_of:J2", "makespan", "end_of:J6"]
    _, line, slow = after_neh(shop, names, makespan_only=False)
    assert line.watched_ends[:, :6].tolist() == [[values[name] for values in slow] for name in names[::2]]
    points = {tuple(score(in_order(shop, jobs))[name] for name in names[:2]) for jobs in permutations(shop.jobs)}
    best = [a for a in sorted(points) if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in points)]
    assert paretoshop.explore(shop, names[:2], problem="flow-shop", iterations=5000).points == best
