"""The batch shop's annealing and its bound, against whole simulations and enumerated answers."""

from dataclasses import replace

import numpy as np
import pytest
from plants import all_scores

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import Downtime, Job, Setup, Shop, score, violations
from paretoshop.problems import Aim, get_problem
from paretoshop.problems.batch_bounds.days_bound import tardiness_bound
from paretoshop.problems.batch_bounds.relaxation import relax
from paretoshop.search.batch.annealing import anneal, new_walk
from paretoshop.search.finds import new_finds

NAMES = ["family_tardiness", "total_setup_time", "total_flow_time", "total_workload"]


@pytest.mark.parametrize("machines", [2, 8], ids=["few machines", "a choice of machines"])
def test_trials_from_checkpoints_score_as_the_model_does(machines):
    problem = get_problem("batch-shop", generate("batch-shop", 36, machines), NAMES)
    task = problem.task(Aim(np.ones(4), np.full(4, np.inf), np.array([5, 300, 9000, 900])), 3000, 1, np.zeros(1, int))
    tables, finds = problem.layout.tables(), new_finds(problem.columns, np.empty((0, 4)), problem.n_var)
    anneal(tables, task, finds, new_walk(tables, problem.layout.state(problem.dispatch("lpt"))), 0.5, 0.5)
    assert finds.is_new.sum() > 5
    for point, genes in zip(finds.points[finds.is_new], finds.genes[finds.is_new], strict=True):
        schedule = problem.decode(genes)
        assert not violations(schedule, batches=True)
        assert point.tolist() == [score(schedule)[name] for name in NAMES]


def test_the_long_annealing_beats_the_rules_and_repeats_at_any_number_of_workers():
    shop = generate("batch-shop", 48, 8)
    one, two = (paretoshop.solve(shop, "family_tardiness", iterations=30_000, workers=count) for count in (1, 2))
    assert one[0].schedule == two[0].schedule
    assert one.lower_bounds["family_tardiness"] <= one.points[0][0] < min(one.run["rules"].values())[0]


def test_the_bound_counts_heads_and_tails():
    """The day holds both jobs on either machine, but the second cannot be through in it."""
    problem = get_problem("batch-shop", Shop([Job.of(name, [{"A": 5}, {"B": 5}], due=10) for name in "ab"], day=10))
    assert (relax(problem, 60).bound, tardiness_bound(problem, 60, 60)) == (0, 1)


def test_the_bound_counts_changeovers():
    setups = [Setup("", a, b, 1) for a, b in ("ab", "ba")]
    shop = Shop([Job.of(name, [{"A": 5}], due=10) for name in "ab"], setups=setups, day=10)
    assert [tardiness_bound(get_problem("batch-shop", s), 60, 60) for s in (shop, replace(shop, setups=()))] == [1, 0]


def crowded(seed):
    """Five operations on two machines, with days so short that most orders are late."""
    rng = np.random.default_rng(seed)

    def draw(low, high):
        return int(rng.integers(low, high))

    def step():
        return {str(machine): draw(1, 7) for machine in rng.permutation(["A", "B"])[: draw(1, 3)]}

    dates = {family: {"release": draw(0, 4), "due": draw(0, 9), "weight": draw(1, 4)} for family in "fgh"}
    sizes = ("f", 2), ("f", 1), ("g", 1), ("h", 1)
    jobs = [
        replace(Job.of(f"J{n}", [step() for _ in range(size)], **dates[family]), family=family)
        for n, (family, size) in enumerate(sizes)
    ]
    setups = [Setup("", a, b, draw(0, 5)) for a in ("", *"fgh") for b in "fgh" if a != b]
    return Shop(jobs, ("A", "B"), setups=setups, downtime=[Downtime("A", 4, draw(5, 9))], day=draw(1, 5))


@pytest.mark.parametrize("most_dates", [40, 3], ids=["each day", "several days apart"])
def test_the_bound_never_passes_the_optimum(monkeypatch, most_dates):
    monkeypatch.setattr("paretoshop.problems.batch_bounds.days_bound.MOST_DATES", most_dates)
    shops = [crowded(seed) for seed in range(12)]
    bounds = np.array([tardiness_bound(get_problem("batch-shop", shop), 60, 60) for shop in shops])
    optima = np.array([min(row["family_tardiness"] for row in all_scores(shop, batches=True)) for shop in shops])
    assert (bounds <= optima).all() and bounds.sum() > 0.4 * optima.sum()


def test_the_end_of_one_job_is_searched():
    shop = crowded(1)
    least = min(values["end_of:J0"] for values in all_scores(shop, batches=True))
    assert paretoshop.solve(shop, "end_of:J0", problem="batch-shop", iterations=3000).points == [(least,)]
