"""The published methods, and every recipe in operators/."""

import runpy
import tomllib

import pytest
from helpers import EXAMPLE, ROOT, all_scores, data, shop_of, shops
from hypothesis import given, settings

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.methods import CompromiseSearch, shipped
from paretoshop.model import with_due_dates
from paretoshop.operators import CompromiseTabuMutation, SerialSptSampling
from paretoshop.operators.papers import heuristic_h
from paretoshop.problems import get_problem

RECIPES = sorted((ROOT / "operators").glob("*.toml"))
JOB_SHOP = with_due_dates(generate("job-shop", 7, 5), "vilcot")
runpy.run_path(str(ROOT / "operators" / "energy.py"))


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda path: path.stem)
def test_a_recipe_repeats_at_any_number_of_workers(recipe, flow_line):
    shop, problem = (flow_line, "flow-shop") if recipe.stem == "compromise-tabu" else (JOB_SHOP, None)
    problem = "batch-shop" if recipe.stem == "batch-tabu" else problem
    plain = recipe.stem.endswith(("plain", "energy", "sbx", "pox", "jox"))
    options = {"problem": problem, "iterations": 300 if plain else 40_000, "seed": 3}
    options["bounds"] = None if "moead" in recipe.stem else {"makespan": 10**4}
    one, two = (paretoshop.explore(shop, recipe=recipe, workers=workers, **options) for workers in (1, 2))
    assert one.solutions == two.solutions
    if recipe.stem in ("sweep", "memetic", "dispatch", "vnd") or recipe.stem.split("-")[0] in (
        "bicriteria",
        "first",
        "batch",
        "compromise",
    ):
        assert paretoshop.explore(shop, method=recipe.stem, **options).solutions == one.solutions


@pytest.mark.parametrize("path", [path for path in RECIPES if path.stem in shipped.RECIPES], ids=lambda path: path.stem)
def test_an_example_is_the_shipped_recipe_of_its_name(path):
    assert tomllib.loads(path.read_text(encoding="utf-8")) == shipped.RECIPES[path.stem][1]


def test_a_shipped_recipe_needs_no_file_and_a_file_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def points(**how):
        return paretoshop.explore(JOB_SHOP, iterations=250, **how).points

    expected = points(recipe=ROOT / "operators" / "nsga2-pox.toml")
    assert points(recipe="nsga2-pox") == points(recipe="operators/nsga2-pox.toml") == expected
    assert points(method="nsga2-pox") == expected
    (tmp_path / "nsga2-pox.toml").write_text('algorithm = "dispatch"')
    assert points(recipe="nsga2-pox.toml") == points(method="dispatch") != expected
    for recipe, message in (("nsga2-px", "Did you mean 'nsga2-pox'"), ("mine/nsga2-pox.toml", "no such file")):
        with pytest.raises(paretoshop.InputError, match=message):
            points(recipe=recipe)


@pytest.mark.parametrize("method", ["nsga2", "nsga3", "sms-emoa", "moead", "vnd"])
def test_three_objectives_beat_the_dispatching_rules(print_shop, method):
    objectives = ["makespan", "total_tardiness", "total_workload"]
    rules = paretoshop.explore(print_shop, objectives, method="dispatch")
    front = paretoshop.explore(print_shop, objectives, method=method, iterations=300_000)
    assert min(point[2] for point in front.points) < min(point[2] for point in rules.points)


def test_first_last_tabu_solves_the_papers_shops():
    for shop, optimum in ((EXAMPLE, 13), (paretoshop.read(ROOT / "problems" / "brake-drums.csv"), 5776)):
        assert paretoshop.solve(shop, method="first-last-tabu", iterations=10**7).points == [(optimum,)]


def test_the_serial_start_is_the_papers_and_la10_is_solved():
    problem = get_problem(None, EXAMPLE, ["makespan"])
    assert problem.measure(SerialSptSampling()(problem, 1)[0].X)["makespan"] == 26
    la10 = paretoshop.read(data("jobshop/la10.txt"))
    assert paretoshop.solve(la10, method="first-last-tabu", iterations=10**7).points == [(958,)]


def test_allouches_second_step_starts_from_the_first(flow_line):
    class Watched(CompromiseTabuMutation):
        def improve(self, problem, X, aims, rng):
            steps.append((X.tolist(), (best := super().improve(problem, X, aims, rng)).tolist()))
            return best

    steps, algorithm = [], CompromiseSearch(mutation=Watched(idle_limit=5))
    paretoshop.explore(flow_line, problem="flow-shop", algorithm=algorithm, iterations=10**6)
    assert steps[1][0][0] in steps[0][1]


def test_vnd_reaches_the_papers_result_on_mk01():
    shop = paretoshop.read(data("flexible/brandimarte/mk01.txt"))
    assert paretoshop.solve(shop, method="vnd", iterations=8_000_000).points == [(40,)]


def test_heuristic_h_loads_the_least_flexible_and_longest_first():
    problem = get_problem(None, shop_of([{"A": 2, "B": 2}], [{"A": 5, "B": 5}], [{"A": 4}]))
    assert [operation.machine for operation in problem.decode(heuristic_h(problem)).operations] == ["A", "B", "A"]


def test_bicriteria_tabu_meets_delta_and_says_when():
    shop = with_due_dates(generate("flexible-job-shop", 10, 5), "factor:1.3")
    problem = get_problem(None, shop)
    start = paretoshop.score(problem.decode(heuristic_h(problem)))
    front = paretoshop.solve(shop, method="bicriteria-tabu", delta=0.7, iterations=10**7)
    assert front[0].values["max_lateness"] <= 0.7 * start["max_lateness"]
    assert front[0].values["makespan"] < start["makespan"]
    assert front.run["epsilon_met_at_iteration"] > 0


@settings(max_examples=5)
@given(shops(jobs=5, steps=3, flow=True))
def test_compromise_tabu_finds_the_highest_satisfaction(shop):
    wishes = {"makespan": {"indifference": 1, "nil": 6}, "total_flow_time": {"shape": "gaussian", "sigma": 4}}
    front = paretoshop.explore(shop, method="compromise-tabu", preferences=wishes, iterations=10**6)
    best = paretoshop.select(all_scores(shop, flow=True), wishes)
    assert paretoshop.select(front, wishes).satisfaction == pytest.approx(best.satisfaction)


def test_a_python_criterion_is_searched_for_and_can_be_bounded():
    rules = paretoshop.solve(JOB_SHOP, "standby_energy", method="dispatch").points[0][0]
    found = (paretoshop.solve(JOB_SHOP, "standby_energy", iterations=100_000, seed=seed) for seed in range(3))
    assert any(front.points[0][0] < rules for front in found)  # about one seed in four stays at the rule's value
    front = paretoshop.solve(JOB_SHOP, bounds={"standby_energy": rules - 0.01}, iterations=200_000)
    assert front[0].values["standby_energy"] <= rules - 0.01


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "tabu"}, "Choose from: sweep, memetic"),
        ({"method": "first-last-tabu"}, "cannot choose machines"),
        ({"method": "compromise-tabu"}, "does not fit.*bicriteria-tabu"),
        ({"method": "bicriteria-tabu", "objectives": ["makespan", "tardy_jobs"]}, "not tardy_jobs"),
        ({"method": "sweep", "objectives": ["makespan", "tardy_jobs", "max_workload"]}, "memetic"),
        ({"method": "moead", "bounds": ["makespan<=9999"]}, "no bounds"),
        ({"recipe": {"mutations": "tabu"}}, "Choose from: algorithm, sampling"),
        ({"recipe": tomllib.loads("[mutation]\nmove = 3")}, "Choose from: name, prob, moves"),
        ({"recipe": {"mutation": {"moves": "many"}}}, "whole number"),
        ({"workers": 0}, "workers is 0"),
        ({"time_limit": 1}, "keep one"),
        ({"preferences": {"max_lateness": {"nil": "5%"}}}, "0 or negative"),
    ],
)
def test_misuse_says_what_is_valid(print_shop, options, message):
    with pytest.raises(paretoshop.InputError, match=message):
        paretoshop.explore(print_shop, iterations=10, **options)
