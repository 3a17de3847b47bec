"""The flow shop kernels against slow twins."""

import numpy as np
import pytest
from helpers import permutation_schedule, shops
from hypothesis import given
from hypothesis import strategies as st

from paretoshop.io.generators import generate
from paretoshop.model import score
from paretoshop.model.criteria import BUILT_IN
from paretoshop.problems import Aim, get_problem
from paretoshop.search.finds import new_finds
from paretoshop.search.flow.insertion import neh


def after_neh(shop, name, makespan_only):
    problem = get_problem("flow-shop", shop, [name])
    line = problem.layout.line(np.arange(len(shop.jobs)))
    task = problem.task(Aim.single(0, np.array([np.inf]), np.ones(1)), 0, 0, np.zeros(1, np.int64))
    neh(line, task.criteria, new_finds(problem.columns, np.empty((0, 1)), problem.n_var), makespan_only, task.stop)
    last, others = shop.jobs[-1], [shop.jobs[job] for job in line.order if job != len(shop.jobs) - 1]
    slow = [score(permutation_schedule(shop, [*others[:i], last, *others[i:]])) for i in range(len(shop.jobs))]
    return problem, line, slow


@given(shops(jobs=11, steps=3, flow=True), st.sampled_from(BUILT_IN[:6]))
def test_lanes_score_every_place_as_the_model_does(shop, name):
    problem, line, slow = after_neh(shop, name, makespan_only=False)
    for index, criterion in enumerate(BUILT_IN[:6]):
        assert line.values[index, :11] / problem.ticks[index] == pytest.approx([values[criterion] for values in slow])
    assert problem.measure(line.order)[name] == pytest.approx(min(values[name] for values in slow))
    assert list(problem.measure(line.order).values()) == pytest.approx(
        list(score(problem.decode(line.order)).values())[:8]
    )


@pytest.mark.parametrize("seed", range(1, 9))
def test_taillards_acceleration_finds_the_best_place(seed):
    problem, line, slow = after_neh(generate("flow-shop", 12, 5, seed * 999), "makespan", makespan_only=True)
    assert problem.measure(line.order)["makespan"] == min(values["makespan"] for values in slow)
