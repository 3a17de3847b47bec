import copy
import pickle

import numpy as np
import pytest
from helpers import shop_of
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.optimize import minimize

from paretoshop import InputError, score, violations
from paretoshop.io.generators import generate
from paretoshop.methods import EpsilonSweep, Memetic
from paretoshop.model import with_due_dates
from paretoshop.model.schedule.criteria import COMMON
from paretoshop.operators import DispatchSampling, PathRelinkingCrossover, TabuMutation, VNDMutation
from paretoshop.problems import get_problem


def nsga2(mutation):
    return NSGA2(pop_size=8, sampling=DispatchSampling(), crossover=PathRelinkingCrossover(), mutation=mutation)


ALGORITHMS = {
    "tabu": lambda: nsga2(TabuMutation(moves=200)),
    "vnd": lambda: nsga2(VNDMutation(moves=500)),
    "floats": lambda: NSGA2(pop_size=8),
    "sweep": lambda: EpsilonSweep(mutation=TabuMutation(moves=200)),
    "memetic": lambda: Memetic(mutation=TabuMutation(moves=200)),
}


@pytest.fixture(params=["flexible-job-shop", "flow-shop"])
def problem(request, print_shop, flow_line):
    return get_problem(request.param, flow_line if request.param == "flow-shop" else print_shop)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_minimize_gives_true_schedules_and_survives_copying(problem, name):
    algorithm = ALGORITHMS[name]()
    result = minimize(problem, algorithm, ("n_gen", 4), seed=1)
    for x, point in zip(result.X, result.F, strict=True):
        schedule = problem.decode(x)
        assert not violations(schedule, problem.is_permutation)
        assert [score(schedule)[objective] for objective in problem.objectives] == point.tolist()
    twin = pickle.loads(pickle.dumps(copy.deepcopy((problem, algorithm, result.algorithm))))
    assert np.array_equal(minimize(*twin[:2], ("n_gen", 4), seed=1, save_history=True).F, result.F)


@pytest.mark.parametrize("mutation", [TabuMutation(moves=3000), VNDMutation()])
@pytest.mark.parametrize("name", COMMON[:8])
def test_local_search_lowers_the_criterion_it_is_given(print_shop, mutation, name):
    problem = get_problem(None, print_shop, [name])
    start = np.random.default_rng(1).uniform(problem.xl, problem.xu, (1, problem.n_var))
    improved = mutation(problem, Population.new(X=start), random_state=np.random.default_rng(1)).get("X")
    assert problem.evaluate(improved) < problem.evaluate(start)


def test_rows_left_out_by_the_probability_stay(problem):
    start = np.array([problem.dispatch("lpt")])
    assert np.array_equal(TabuMutation(prob=0)(problem, Population.new(X=start)).get("X"), start)


@pytest.mark.parametrize("name", ["job-shop", "flow-shop"])
def test_a_population_larger_than_the_number_of_schedules(name):
    problem = get_problem(name, shop_of([{"A": 1}], [{"A": 2}]))
    assert minimize(problem, nsga2(TabuMutation()), ("n_gen", 3), seed=1).F.tolist() == [[3, 4]]


def test_decoding_nothing_is_a_clear_error(problem):
    with pytest.raises(InputError, match="result.X is None"):
        problem.decode(None)


@pytest.mark.parametrize("caps", [False, True])
def test_the_rules_between_end_at_most_work_and_at_least_slack(print_shop, caps):
    problem = get_problem(None, print_shop)
    assert np.array_equal(problem.dispatch_between(0, caps), problem.dispatch("mwkr"))
    assert np.array_equal(problem.dispatch_between(1, caps), problem.dispatch("slack"))


def test_sampling_a_large_shop_beats_least_slack():
    problem = get_problem(None, with_due_dates(generate("job-shop", 100, 30), "vilcot"))
    points = problem.values(DispatchSampling()(problem, 16, random_state=np.random.default_rng(1)).get("X"))[0]
    assert (points < problem.values(problem.dispatch("slack")[None])[0]).all(axis=1).any()
