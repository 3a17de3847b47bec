"""The toolkit as a pymoo user meets it: own objects in, checked fronts out."""

import datetime as dt

import numpy as np
import pandas
import polars
import pytest
from helpers import PRINT_SHOP, ROOT, shops
from hypothesis import given
from hypothesis import strategies as st
from plants import busy_plants, plants
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.optimize import minimize

import paretoshop
from paretoshop import InputError, NoSolutionError, Schedule
from paretoshop.methods import EpsilonSweep, Memetic, register_algorithm
from paretoshop.operators import TabuMutation
from paretoshop.problems import FlexibleJobShop, get_problem, register_problem

SHORT = TabuMutation(moves=300)


@pytest.fixture
def problem(print_shop):
    return get_problem(None, print_shop)


@pytest.mark.parametrize(
    ("name", "strategy"),
    [(None, shops() | busy_plants()), ("flow-shop", busy_plants(flow=True)), ("batch-shop", plants())],
)
@given(data=st.data())
def test_a_decoded_schedule_encodes_to_itself(name, strategy, data):
    problem = get_problem(name, data.draw(strategy))
    schedule = problem.decode(np.random.default_rng(data.draw(st.integers(0, 99))).uniform(problem.xl, problem.xu))
    assert set(problem.decode(problem.encode(schedule)).operations) == set(schedule.operations)


def test_an_infeasible_schedule_is_not_encoded(problem, print_front):
    with pytest.raises(InputError, match="is missing"):
        problem.encode(Schedule(problem.shop, print_front[0].schedule.operations[1:]))


@pytest.mark.parametrize("algorithm", [NSGA2(pop_size=10), EpsilonSweep(mutation=SHORT)], ids=["NSGA2", "sweep"])
def test_a_result_becomes_a_front_that_can_be_saved(problem, algorithm, tmp_path):
    result = minimize(problem, algorithm, ("n_gen", 3), seed=1)
    front = paretoshop.front_of(result)
    assert front.points == sorted(set(map(tuple, result.F.tolist())))
    paretoshop.save(front, tmp_path, paretoshop.select(front).index)
    assert paretoshop.load(tmp_path) == front
    hopeless = get_problem(None, problem.shop, bounds=["makespan<=1"])
    with pytest.raises(NoSolutionError, match="The nearest has"):
        paretoshop.front_of(minimize(hopeless, algorithm, ("n_gen", 2), seed=1))


def test_explore_takes_the_users_own_objects(problem):
    algorithm = NSGA2(pop_size=10)
    first, again = (paretoshop.explore(algorithm=algorithm, problem=problem, iterations=50) for _ in range(2))
    assert (first.run["method"], first.run["problem"], first.points) == ("NSGA2", "flexible-job-shop", again.points)
    for options, message in (({"objectives": ["tardy_jobs"]}, "other objectives"), ({"method": "vnd"}, "keep one")):
        with pytest.raises(InputError, match=message):
            paretoshop.explore(problem.shop, algorithm=algorithm, problem=problem, **options)


def test_a_registered_algorithm_runs_from_a_recipe(print_shop):
    class Mine(NSGA2):
        def __init__(self, label="", **kwargs):
            super().__init__(**kwargs)
            built.append((label, self.pop_size, type(self.mating.mutation).__name__))

    built = []
    register_algorithm("mine", Mine)
    recipe = {"algorithm": {"name": "mine", "label": "x", "pop_size": 6}, "mutation": "shake"}
    assert paretoshop.explore(print_shop, recipe=recipe, iterations=30).points
    assert built == [("x", 6, "ShakeMutation")]
    with pytest.raises(InputError, match="'pop_size'"):
        paretoshop.explore(print_shop, recipe={"algorithm": {"name": "mine", "popsize": 6}})


@pytest.mark.parametrize("key", ["F", "G", None])
def test_an_own_evaluate_is_refused_if_it_changes_scores(print_shop, key):
    class Mine(FlexibleJobShop):
        def _evaluate(self, X, out, *args, **kwargs):
            super()._evaluate(X, out, *args, **kwargs)
            out[key or "note"] = out["F"] + 1

    register_problem("mine", Mine)
    if key is None:
        assert paretoshop.explore(print_shop, problem="mine", iterations=100).run["problem"] == "mine"
        return
    with pytest.raises(InputError, match=f"changes {key}.*register_criterion"):
        paretoshop.explore(print_shop, problem="mine", iterations=100)
    with pytest.raises(InputError, match=f"changes {key}"):
        minimize(Mine(print_shop), Memetic(), ("n_gen", 1))


def test_minimize_honours_epsilons(problem, print_front):
    limits = [print_front.points[len(print_front) // 2][1], 10**6]
    result = minimize(problem, EpsilonSweep(epsilons=limits, mutation=SHORT), ("n_gen", 6), seed=1)
    found = result.algorithm.found.points
    assert result.F.tolist() == [found[0].tolist(), found[found[:, 1] <= limits[0]][0].tolist()]
    assert len(found) > 2
    assert minimize(problem, EpsilonSweep(epsilons=[-(10**6)], mutation=SHORT), ("n_gen", 2), seed=1).X is None


@pytest.mark.parametrize("wrap", [np.array, lambda rows: Population.new(X=np.array(rows))])
def test_a_sampling_may_be_given_schedules(problem, print_front, wrap):
    starts = wrap([problem.encode(solution.schedule) for solution in print_front])
    result = minimize(problem, EpsilonSweep(sampling=starts, mutation=SHORT), ("n_gen", 3), seed=1)
    assert all((point >= result.F).all(axis=1).any() for point in print_front.points)


def test_callbacks_and_ask_and_tell_see_the_archive(problem):
    seen = []

    def look(algorithm):
        seen.append(np.array_equal(algorithm.opt.get("F"), algorithm.found.points))

    minimize(problem, EpsilonSweep(mutation=SHORT), ("n_gen", 3), seed=1, callback=look)
    algorithm = EpsilonSweep(sampling=np.zeros(problem.n_var), mutation=SHORT).setup(problem, seed=1)
    for _ in range(3):
        algorithm.tell(infills=algorithm.evaluator.eval(problem, algorithm.ask()))
        look(algorithm)
    assert seen == [True] * 6


@pytest.mark.parametrize("library", [pandas, polars])
def test_frames_read_as_their_files_do(library, print_front):
    assert paretoshop.read(library.read_csv(PRINT_SHOP)).jobs == print_front.shop.jobs
    folder = ROOT / "problems" / "lamp-plant"
    shop, stored = (
        paretoshop.read({path.stem: library.read_csv(path) for path in folder.iterdir()}),
        paretoshop.read(folder),
    )
    assert (shop.jobs, shop.setups, shop.downtime) == (stored.jobs, stored.setups, stored.downtime)
    assert list(library.DataFrame(print_front.to_records())["makespan"]) == [point[0] for point in print_front.points]
    assert library.DataFrame(print_front[0].schedule.to_records()).shape == (len(print_front[0].schedule.operations), 5)


@pytest.mark.parametrize("library", [pandas, polars])
def test_a_frames_dates_gaps_and_faults(library):
    rows = {"job": [0, 1], "machine": ["A", "A"], "duration": [1.5, 2.0], "due": [dt.datetime(2027, 3, 1), None]}
    shop = paretoshop.read(library.DataFrame(rows), unit="h", start="2027-03-01 06:00")
    assert [(job.name, job.work, job.due) for job in shop.jobs] == [("0", 1.5, 18), ("1", 2, None)]
    with pytest.raises(InputError, match="the frame operations, row 1"):
        paretoshop.read(library.DataFrame(rows | {"duration": [1.5, -2.0], "due": [1, 2]}))
    with pytest.raises(InputError, match="unknown table 'stops'"):
        paretoshop.read({"stops": library.DataFrame(rows)})
    with pytest.raises(InputError, match="cannot read a int"):
        paretoshop.read(5)


def test_a_named_index_is_a_column():
    frame = pandas.read_csv(PRINT_SHOP)
    assert paretoshop.read(frame.set_index("job")) == paretoshop.read(frame)
