"""Criteria that are written in Python, lower limits, and budgets in evaluations."""

from itertools import count

import pytest
from helpers import EXAMPLE, all_schedules, data, pareto, shop_of

import paretoshop
from paretoshop import InputError, Job, NoSolutionError, Operation, Shop
from paretoshop.model import score
from paretoshop.model.schedule import criteria
from paretoshop.model.schedule.criteria import CRITERIA
from paretoshop.problems import get_problem

FOUR_AND_SIX = Shop([Job.of("a", [{"A": 4}], due=10), Job.of("b", [{"A": 6}], due=6)])
THREE = shop_of([{"A": 2, "B": 4}, {"B": 3}], [{"A": 5}, {"A": 1, "B": 2}], [{"B": 2}, {"A": 3}])


@pytest.fixture(autouse=True)
def forget_criteria():
    known = set(CRITERIA)
    yield
    for name in CRITERIA.keys() - known:
        del CRITERIA[name]


def squares(schedule):
    return sum(end**2 for end in schedule.completions.values())


def total_workload(schedule):
    return criteria.total_workload(schedule)


def test_a_function_is_an_objective(tmp_path):
    scores = [score(schedule) | {"squares": squares(schedule)} for schedule in all_schedules(THREE)]
    front = paretoshop.explore(THREE, ["total_workload", squares], iterations=30_000)
    assert (front.objectives, front.points) == (("total_workload", "squares"), pareto(scores, front.objectives))
    assert paretoshop.solve(THREE, squares, iterations=30_000).points == [(front.points[-1][1],)]
    assert paretoshop.solve(THREE, bounds={squares: 10**6}, iterations=100)[0].values.keys() == {"makespan", "squares"}
    paretoshop.save(front, tmp_path, brief=True)
    assert paretoshop.load(tmp_path).points == front.points


def test_functions_never_take_the_name_of_another_criterion():
    functions = [total_workload, criteria.makespan, lambda _: 1, lambda _: 2]
    problem = get_problem(None, THREE, functions)
    assert problem.objectives == ("total_workload_2", "makespan", "criterion", "criterion_2")
    assert get_problem(None, THREE, functions).objectives == problem.objectives
    assert problem.values([problem.dispatch("spt")])[0][0, 2:].tolist() == [1, 2]


def test_a_lower_limit_equals_brute_force():
    scores = [each for each in map(score, all_schedules(THREE)) if each["total_workload"] >= 18]
    front = paretoshop.explore(THREE, "makespan,total_flow_time", bounds="total_workload>=18", iterations=40_000)
    assert front.points == pareto(scores, front.objectives)
    assert all(each.values["total_workload"] == score(each.schedule)["total_workload"] for each in front)
    assert (len(front.within("total_workload >= 18")), len(front.within("makespan≥99"))) == (len(front), 0)
    with pytest.raises(NoSolutionError, match="meets total_workload>=99. The nearest has .* total_workload = 19"):
        paretoshop.solve(THREE, bounds=["total_workload>=99"], iterations=5000)


@pytest.mark.parametrize("method", ["sweep", "nsga2"])
def test_evaluations_are_the_calls_and_repeat_at_any_workers(method):
    calls = []

    def counted(schedule):
        calls.append(1)
        return squares(schedule)

    fronts = []
    for workers in (1, 2):
        calls.clear()
        fronts.append(
            paretoshop.explore(EXAMPLE, ["makespan", counted], method=method, evaluations=600, workers=workers)
        )
        assert 600 <= fronts[-1].run["evaluations"] == len(calls) < 700
    assert fronts[0].solutions == fronts[1].solutions
    with pytest.raises(InputError, match="both iterations and evaluations"):
        paretoshop.explore(FOUR_AND_SIX, iterations=1, evaluations=1)


def test_the_kernels_scout_for_a_copy_of_a_built_in_criterion():
    shop = paretoshop.read(data("flexible/brandimarte/mk01.txt"))
    front = paretoshop.explore(shop, ["makespan", total_workload], iterations=1_000_000, seed=1)
    assert front.run["relatives"] == {"total_workload_2": "total_workload"}
    assert len({(40, 162), (41, 160), (42, 156), (43, 154), (45, 153)} & set(front.points)) >= 4


@pytest.mark.parametrize("bounds", [None, ["earliness<=0"]])
def test_a_start_that_waits_on_purpose_stays_in_the_front(bounds):
    paretoshop.register_criterion("earliness", lambda schedule: max(0, 14 - schedule.completions["a"]))
    waiting = paretoshop.Schedule(FOUR_AND_SIX, [Operation("b", "1", "A", 0, 6), Operation("a", "1", "A", 10, 14)])
    front = paretoshop.explore(FOUR_AND_SIX, "makespan,earliness", bounds=bounds, start_from=waiting, iterations=500)
    assert front.points == [(10, 4), (14, 0)][bool(bounds) :]
    assert front[-1].schedule == waiting


@pytest.mark.parametrize("steady_calls", [0, 20])
@pytest.mark.parametrize("options", [{"objectives": "makespan,noisy"}, {"bounds": ["noisy<=0.5"]}])
def test_a_criterion_that_is_not_deterministic_is_named(steady_calls, options):
    calls = count(1)
    paretoshop.register_criterion("noisy", lambda _: max(0, next(calls) - steady_calls))
    with pytest.raises(InputError, match="the criterion noisy gave .* for the same schedule"):
        paretoshop.explore(FOUR_AND_SIX, **options, iterations=5000)
    assert steady_calls or next(calls) == 3
