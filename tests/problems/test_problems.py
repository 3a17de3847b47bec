import numpy as np
import pytest
from helpers import shop_of

import paretoshop
from paretoshop.model import Downtime, InputError
from paretoshop.problems import FlexibleJobShop, get_problem, register_problem
from paretoshop.problems.registry import PROBLEMS
from paretoshop.problems.running.archive import Archive

CROSSED = shop_of([{"A": 1}, {"B": 2}], [{"B": 3}, {"A": 4}])


def test_bounds_are_constraints(print_shop):
    problem = get_problem(None, print_shop, ["makespan"], ["total_tardiness<=100"])
    X = np.array([problem.dispatch(rule) for rule in ("spt", "edd")])
    scores = [paretoshop.score(problem.decode(x)) for x in X]
    F, G = problem.evaluate(X)
    assert F.tolist() == [[values["makespan"]] for values in scores]
    assert G.tolist() == [[values["total_tardiness"] - 100] for values in scores]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("jobshop", CROSSED), "Did you mean 'job-shop'"),
        (("flow-shop", CROSSED), "job 'J2' visits B, A"),
        (("job-shop", shop_of([{"A": 1, "B": 1}])), "use flexible-job-shop"),
        ((None, CROSSED, ["max_lateness"]), "--due-dates"),
        ((None, CROSSED, ["speed"]), "Choose from: makespan"),
        ((None, CROSSED, ["makespan", "makespan"]), "different"),
        (("flow-shop", shop_of([{"A": 1, "B": 1}], downtime=(Downtime("A", 0, 1),))), "choice of machines"),
    ],
)
def test_misfits_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        get_problem(*arguments)


def test_a_registered_problem_is_used():
    class ByFlowTime(FlexibleJobShop):
        @classmethod
        def default_objectives(cls, shop):
            return "total_flow_time", "max_workload"

    register_problem("mine", ByFlowTime)
    with pytest.warns(UserWarning, match="no due dates"):
        assert paretoshop.explore(CROSSED, problem="mine", iterations=100).points == [(12, 5)]
    del PROBLEMS["mine"]


def test_a_full_archive_keeps_its_extremes():
    points = np.random.default_rng(1).dirichlet(np.ones(3), 300)
    archive = Archive(3, capacity=10)
    archive.add(points, points, np.zeros(300))
    assert len(archive) == 10
    assert archive.points.min(axis=0).tolist() == points.min(axis=0).tolist()
    assert np.array_equal(archive.genes, archive.points)
