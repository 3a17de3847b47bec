"""The stock operators: by hand, against their definitions, and beside pymoo's own defaults."""

import numpy as np
import pytest
from crewed import crewed_shop
from helpers import EXAMPLE, all_scores, pareto, shop_of
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.optimize import minimize
from routings import made_up

import paretoshop
from paretoshop.methods import recipes, shipped
from paretoshop.operators import JOXCrossover, POXCrossover, RandomSequenceSampling, SwapMutation
from paretoshop.operators.sequences import SequenceGenes
from paretoshop.problems import get_problem


def test_pox_by_hand():
    first, second = np.array([2, 1, 1, 2, 0, 0, 1, 2, 0]), np.array([0, 0, 2, 1, 1, 0, 1, 2, 2])
    is_kept = np.array([False, True, False])
    assert POXCrossover().cross(first, second, is_kept, None).tolist() == [0, 1, 1, 0, 2, 0, 1, 2, 2]
    assert POXCrossover().cross(second, first, is_kept, None).tolist() == [2, 2, 0, 1, 1, 0, 1, 2, 0]


def test_jox_crosses_each_machines_sequence_wherever_those_can_be_kept():
    problem, rng, kept_whole = get_problem(None, EXAMPLE, ["makespan"]), np.random.default_rng(1), 0
    code, names = SequenceGenes(problem), [job.name for job in EXAMPLE.jobs]

    def queues(genes):
        return {machine: [op.job for op in queue] for machine, queue in problem.decode(genes).queues.items()}

    for _ in range(60):
        a, b = RandomSequenceSampling()(problem, 2, random_state=rng).get("X")
        is_kept = rng.random(4) < 0.5
        kept, expected = {name for name, flag in zip(names, is_kept, strict=True) if flag}, {}
        for machine, queue in queues(a).items():
            rest = (job for job in queues(b)[machine] if job not in kept)
            expected[machine] = [job if job in kept else next(rest) for job in queue]
        child = queues(JOXCrossover().child(code, a, b, is_kept, np.zeros(0, bool)))
        try:
            paretoshop.schedule_of(EXAMPLE, expected)
        except paretoshop.InputError:
            assert child != expected
        else:
            assert child == expected
            kept_whole += 1
    assert 20 < kept_whole < 60


@pytest.mark.parametrize("crossover", [POXCrossover, JOXCrossover])
def test_the_children_share_out_their_parents_machines(crossover):
    shop = shop_of(*[[{"A": 1, "B": 2, "C": 3}] * 4] * 5)
    problem, rng = get_problem(None, shop, ["makespan"]), np.random.default_rng(2)
    parents = RandomSequenceSampling()(problem, 2, random_state=rng)
    children = crossover(prob=1)(problem, [parents], random_state=rng).get("X")[:, 20:]
    assert np.array_equal(np.sort(children, axis=0), np.sort(parents.get("X")[:, 20:], axis=0))
    assert not any(np.array_equal(child, parent[20:]) for child in children for parent in parents.get("X"))
    drawn = RandomSequenceSampling()(problem, 300, random_state=rng).get("X")[:, 20:]
    assert np.bincount(drawn.ravel()) / drawn.size == pytest.approx([1 / 3] * 3, abs=0.03)


def test_a_swap_changes_two_places_and_one_choice_at_most(print_shop):
    problem, rng = get_problem(None, print_shop), np.random.default_rng(3)
    code, before = SequenceGenes(problem), RandomSequenceSampling()(problem, 50, random_state=rng).get("X")
    after = SwapMutation(prob=1)(problem, Population.new(X=before.copy()), random_state=rng).get("X")
    assert {int((code.sequence(a) != code.sequence(b)).sum()) for a, b in zip(before, after, strict=True)} == {0, 2}
    assert set((before != after)[:, code.size :].sum(axis=1)) == {0, 1}


def test_the_sbx_recipe_is_pymoos_nsga2_as_it_comes(print_shop):
    problem = get_problem(None, print_shop)
    ours = recipes.build_algorithm(recipes.method_recipe("nsga2-sbx"), problem)
    one, other = (minimize(problem, algorithm, ("n_gen", 3), seed=1) for algorithm in (ours, NSGA2()))
    assert np.array_equal(one.pop.get("X"), other.pop.get("X"))


@pytest.mark.parametrize("operators", ["sbx", "pox", "jox"])
def test_a_baseline_finds_a_tiny_front_and_runs_on_every_kind_of_shop(operators, flow_line):
    shop = shop_of([{"A": 3, "B": 4}, {"A": 2, "B": 3}], [{"A": 2}, {"A": 3, "B": 5}], [{"A": 4, "B": 7}])
    names = ["makespan", "total_workload"]
    front = paretoshop.explore(shop, names, recipe=f"nsga2-{operators}", iterations=600)
    assert front.points == pareto(all_scores(shop), names)
    for algorithm, shop, problem in (("nsga3", made_up(1, 4, 3), None), ("moead", flow_line, "flow-shop")):
        assert paretoshop.explore(shop, problem=problem, recipe=f"{algorithm}-{operators}", iterations=250)


def test_the_baselines_run_on_a_shop_with_people_and_an_oven():
    for operators in ("sbx", "pox", "jox"):
        front = paretoshop.explore(crewed_shop(1), recipe=f"nsga2-{operators}", iterations=200)
        assert not paretoshop.violations(front[0].schedule)


def test_every_shipped_recipe_builds_and_a_batch_shop_refuses_sequences():
    for _, recipe in shipped.RECIPES.values():
        recipes.build_algorithm(recipe, get_problem(None, EXAMPLE))
    with pytest.raises(paretoshop.InputError, match="BatchShop has no sequence"):
        paretoshop.explore(EXAMPLE, ["makespan"], problem="batch-shop", recipe="nsga2-pox", iterations=10)
