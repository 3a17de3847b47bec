"""The graph kernels against slow twins."""

import graphlib
import itertools

import numba
import numpy as np
import pytest
from helpers import place, shop_of, shops
from hypothesis import given
from hypothesis import strategies as st

from paretoshop.io.generators import generate
from paretoshop.model import score, violations, with_due_dates
from paretoshop.problems import get_problem
from paretoshop.search.graph.estimates import (
    best_insertion,
    estimate_earlier,
    estimate_later,
    least_earlier,
    least_later,
)
from paretoshop.search.graph.first_last_tabu import block_end_swaps
from paretoshop.search.graph.moves import MOVE, relocate
from paretoshop.search.graph.paths import evaluate, update_heads, update_tails
from paretoshop.search.rules import RULES
from paretoshop.search.scoring import CRITERIA_COUNT, CRITERION

EXAMPLE = shop_of(
    *[
        [{f"M{m}": t} for m, t in job]
        for job in (
            [(1, 2), (2, 3), (3, 4)],
            [(3, 4), (2, 4), (1, 1)],
            [(2, 2), (3, 2), (1, 3)],
            [(1, 3), (3, 3), (2, 1)],
        )
    ]
)


@numba.njit
def move(graph, x, option, after):
    first, last = relocate(graph, x, option, after)
    if first >= 0:
        update_heads(graph.nodes, graph.order, first)
        update_tails(graph.nodes, graph.order, last)
    return first >= 0


@numba.njit
def insertion(nodes, x, machine):
    return best_insertion(nodes, x, machine)


@numba.njit
def bounds_and_estimates(nodes, a, b):
    return (least_later(nodes, a, b), estimate_later(nodes, a, b)), (
        least_earlier(nodes, b, a),
        estimate_earlier(nodes, b, a),
    )


def built(problem, genes):
    graph, criteria = problem.layout.graph(np.array(genes, float)), np.zeros(CRITERIA_COUNT, CRITERION)
    evaluate(graph, criteria, np.empty(problem.n_var, np.int64))
    return graph, criteria


def queues_of(graph):
    queues = {machine: [] for machine in range(len(graph.order), len(graph.nodes))}
    for x in graph.order.tolist():
        queues[graph.nodes["machine"][x]].append(x)
    return queues


def slow_times(graph, queues):
    """Each operation's end and tail, or None if the queues close a cycle."""
    nodes, size = graph.nodes, len(graph.order)
    arcs = [(x, int(nodes["job_next"][x])) for x in range(size) if nodes["job_next"][x] < size]
    arcs += [arc for queue in queues.values() for arc in itertools.pairwise(queue)]
    try:
        order = list(
            graphlib.TopologicalSorter({x: [a for a, b in arcs if b == x] for x in range(size)}).static_order()
        )
    except graphlib.CycleError:
        return None
    ends, tails = [0] * size, [0] * size
    for x in order:
        ends[x] = max([nodes["release"][x], *(ends[a] for a, b in arcs if b == x)]) + nodes["duration"][x]
    for x in reversed(order):
        tails[x] = max([0, *(tails[b] for a, b in arcs if a == x)]) + nodes["duration"][x]
    return ends, tails


@given(shops(jobs=4, steps=4), st.integers(0, 999))
def test_any_genes_decode_to_a_feasible_schedule_that_the_model_scores_alike(shop, seed):
    problem = get_problem(None, shop)
    genes = np.random.default_rng(seed).normal(0, 3, problem.n_var)
    schedule = problem.decode(genes)
    assert not violations(schedule)
    assert list(problem.measure(genes).values()) == pytest.approx(list(score(schedule).values())[:8])
    assert problem.decode(problem.canonical(genes)) == schedule


@given(shops(jobs=4, steps=4), st.integers(0, 999))
def test_moves_repair_heads_and_tails_and_refuse_exactly_the_cycles(shop, seed):
    problem, rng = get_problem(None, shop), np.random.default_rng(seed)
    graph, _ = built(problem, rng.random(problem.n_var))
    nodes, size = graph.nodes, len(graph.order)
    for _ in range(30 if size else 0):
        x = int(rng.integers(size))
        option = int(rng.integers(nodes["first_option"][x], nodes["end_option"][x]))
        machine = size + graph.options["machine"][option]
        queues = {key: [y for y in queue if y != x] for key, queue in queues_of(graph).items()}
        if machine != nodes["machine"][x]:
            after, length = insertion(nodes, x, machine)
            assert move(graph, x, option, after)
            assert nodes["end"][x] - 2 * nodes["duration"][x] + nodes["tail"][x] <= length
        spot = int(rng.integers(len(queues[machine]) + 1))
        after = [machine, *queues[machine]][spot]
        queues[machine].insert(spot, x)
        assert move(graph, x, option, int(after)) == (slow_times(graph, queues) is not None)
        assert slow_times(graph, queues_of(graph)) == (nodes["end"][:size].tolist(), nodes["tail"][:size].tolist())


@given(shops(jobs=5, steps=3), st.integers(0, 999))
def test_the_quick_bounds_never_rule_out_a_better_move(shop, seed):
    problem = get_problem(None, shop)
    graph, _ = built(problem, np.random.default_rng(seed).random(problem.n_var))
    ends, durations = graph.nodes["end"], graph.nodes["duration"]
    for queue in queues_of(graph).values():
        for i, j in itertools.combinations(range(len(queue)), 2):
            if ends[queue[j]] - ends[queue[i]] == durations[queue[i + 1 : j + 1]].sum():
                assert all(bound <= exact for bound, exact in bounds_and_estimates(graph.nodes, queue[i], queue[j]))


def test_velmurugans_example():
    problem = get_problem("job-shop", EXAMPLE, ["makespan"])
    genes = np.argsort([1, 7, 8, 9, 10, 11, 2, 3, 4, 12, 5, 6])

    def swapped(graph, later, earlier):
        assert move(graph, earlier - 1, earlier - 1, later - 1)
        return graph.nodes["end"].max()

    graph, criteria = built(problem, genes)
    moves = np.zeros(12, MOVE)
    swaps = [(int(m["after"]) + 1, int(m["operation"]) + 1) for m in moves[: block_end_swaps(graph, criteria, moves)]]
    assert criteria["value"][0] == 26
    assert {swap: swapped(built(problem, genes)[0], *swap) for swap in swaps} == {(10, 9): 21, (3, 11): 22, (4, 3): 22}
    table = [(10, 9), (4, 3), (10, 1), (11, 8), (4, 8), (4, 11), (5, 12)]
    assert [swapped(graph, *swap) for swap in table] == [21, 17, 16, 17, 16, 14, 13]


def slow_dispatch(shop, rule):
    left, sequence = {job: list(job.routes[0].steps) for job in shop.jobs}, []
    mean = np.mean([step.shortest for step in shop.steps()])
    while any(left.values()):
        schedule = place(shop, sequence)

        def rank(job, schedule=schedule):
            (machine, duration), work = left[job][0].options[0], sum(step.shortest for step in left[job])
            now = max([schedule.completions[job.name], *(op.end for op in schedule.queues[machine])])
            slack = job.due - now - work
            atc = -job.weight / duration * np.exp(-max(slack, 0) / (2 * mean))
            keys = {"spt": duration, "lpt": -duration, "edd": job.due, "slack": slack, "mwkr": -work, "atc": atc}
            return now, keys.get(rule, schedule.completions[job.name])

        job = min((job for job in shop.jobs if left[job]), key=rank)
        step = left[job].pop(0)
        sequence.append((job, step, step.options[0]))
    return place(shop, sequence)


@pytest.mark.parametrize("rule", RULES)
def test_dispatching_rules(rule):
    shop = with_due_dates(generate("job-shop", 8, 4), "vilcot")
    problem = get_problem(None, shop)
    assert set(problem.decode(problem.dispatch(rule)).operations) == set(slow_dispatch(shop, rule).operations)
