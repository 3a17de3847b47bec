"""Dispatching with foresight, and the stages of a long search."""

import threading
import time

import numpy as np
import pytest

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import Job, Shop, score, violations
from paretoshop.problems import get_problem
from paretoshop.problems.running.archive import Archive
from paretoshop.problems.running.run import Run
from paretoshop.search.graph.starts.dispatch import Policy, dispatch
from paretoshop.search.graph.starts.lookahead import Foresight
from paretoshop.search.graph.starts.queues import new_queues
from paretoshop.search.rules import SLACK
from paretoshop.search.scoring import Task
from paretoshop.search.stages import stages


@pytest.mark.parametrize(("next_price", "first"), [(0.0, "urgent"), (1.0, "feeds")])
def test_a_job_that_feeds_an_idle_machine_goes_first(next_price, first):
    jobs = [
        Job.of("urgent", [{"Saw": 5}, {"Mill": 5}], due=20),
        Job.of("feeds", [{"Saw": 5}, {"Lathe": 30}], due=50),
        Job.of("blocks", [{"Mill": 30}], due=99),
    ]
    problem = get_problem(None, Shop(jobs))
    genes, foresight = np.zeros(problem.n_var, np.int64), Foresight(0.0, 0.0, next_price, 0.0, 20.0, 100.0)
    graph = problem.layout.graph(genes)
    dispatch(graph, new_queues(graph), Policy(SLACK, 0.0, False, 0.0, 0.0, foresight), 1.0, 0, genes)
    assert problem.decode(genes).queues["Saw"][0].job == first


@pytest.mark.parametrize("name", ["max_lateness", "total_tardiness"])
def test_tuning_beats_the_plain_rule(name):
    problem = get_problem(None, generate("job-shop", 40, 15, due_dates="vilcot"), [name])
    problem = problem.with_run(Run(Archive(1), iterations=4000))
    plain, tuned = (problem.decode(problem.dispatch_between(1, False, 1, effort)) for effort in (0, 1))
    assert not violations(tuned) and score(tuned)[name] < 0.95 * score(plain)[name]


def test_tuned_starts_repeat_at_any_number_of_workers():
    shop = generate("job-shop", 100, 20, due_dates="vilcot")
    one, two = (paretoshop.explore(shop, iterations=20_000, workers=count) for count in (1, 2))
    assert one.points == two.points


def test_results_are_collected_while_slower_work_goes_on():
    collected, first_is_in = [], threading.Event()
    work = [lambda: "quick", lambda: first_is_in.wait(20)]
    Run(Archive(1), workers=2).map(work, lambda result: (collected.append(result), first_is_in.set()))
    assert collected == ["quick", True]


def test_stages_follow_the_moves_or_the_clock():
    task = Task(np.zeros(0), 0, 0, 25, 7, np.zeros(1, np.int64))
    assert [(stage.moves, done) for stage, done in stages(task, 10)] == [(10, 0), (10, 0.4), (5, 0.8)]
    assert len({stage.seed for stage, _ in stages(task, 10)}) == 3
    assert len(list(stages(task._replace(until=time.perf_counter()), 10))) == 1
