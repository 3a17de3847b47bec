"""The graph kernels against slow twins."""

import graphlib
import itertools

import numpy as np
import pytest
from helpers import EXAMPLE, place, shops
from hypothesis import given, settings
from hypothesis import strategies as st
from plants import busy_plants

from paretoshop.io.generators import generate
from paretoshop.model import score, violations, with_due_dates
from paretoshop.problems import get_problem
from paretoshop.search.graph.core.arcs import real_start, real_window, to_real, window_on
from paretoshop.search.graph.core.estimates import best_insertion, estimate_exchange, least_exchange
from paretoshop.search.graph.core.moves import MOVE, relocate
from paretoshop.search.graph.core.paths import evaluate, set_deadlines, update_heads, update_tails
from paretoshop.search.graph.papers.first_last_tabu import block_end_swaps
from paretoshop.search.jit import kernel
from paretoshop.search.rules import RULES

DEADLINE, LATENESS = 45, 12  # in ticks


@kernel
def move(graph, x, option, after):
    first, last = relocate(graph, x, option, after)
    if first >= 0:
        update_heads(graph, first)
        update_tails(graph, last)
    return first >= 0


@kernel
def insertion(graph, x, option, machine):
    return best_insertion(graph, x, option, window_on(graph, machine, real_window(graph, x)), 0.0)


@kernel
def bound_and_estimate(graph, first, middle, last):
    return least_exchange(graph, first, middle, last), estimate_exchange(graph, first, middle, last)


@kernel
def aim(graph, makespan, lateness):
    set_deadlines(graph, makespan, lateness)


@kernel
def end_and_latest_start(graph, x):
    return to_real(graph, x, graph.nodes[x].end), real_start(graph, x, -graph.nodes[x].tail)


def built(problem, genes):
    graph, criteria = problem.layout.graph(np.array(genes, float)), problem.table.blank()
    evaluate(graph, criteria, np.empty(problem.n_var, np.int64))
    aim(graph, DEADLINE, LATENESS)
    return graph, criteria


def queues_of(graph):
    queues = {machine: [] for machine in range(len(graph.order), len(graph.nodes))}
    for x in graph.order.tolist():
        queues[graph.nodes["machine"][x]].append(x)
    return queues


def tick(calendar, time, work, step):
    """The time after so many open ticks, forwards or backwards."""
    while work:
        work -= not any(start <= min(time, time + step) < end for start, end in calendar.stops)
        time += step
    return time


def slow_times(problem, graph, queues):
    """Each operation's end and latest start in real time, or None if the queues close a cycle."""
    shop, nodes, size = problem.shop, graph.nodes, len(graph.order)
    jobs = [shop.jobs[job] for job in problem.layout.job_of]
    names = dict(zip(queues, ["", *shop.machines], strict=True))
    calendars = [shop.calendar(names[machine]) for machine in nodes["machine"][:size]]
    arcs = [(x, x + 1, 0) for x in range(size - 1) if jobs[x] is jobs[x + 1]]
    ends = [shop.ticks(job.release) for job in jobs]
    for machine, queue in list(queues.items())[1:]:
        for a, b in itertools.pairwise([None, *queue]):
            setup = shop.ticks(shop.setup(names[machine], "" if a is None else jobs[a].family, jobs[b].family))
            if a is None:
                ends[b] = max(ends[b], tick(calendars[b], 0, setup, 1))
            else:
                arcs.append((a, b, setup))
    sorter = graphlib.TopologicalSorter({x: [a for a, b, _ in arcs if b == x] for x in range(size)})
    try:
        order = list(sorter.static_order())
    except graphlib.CycleError:
        return None
    for x in order:
        ready = [tick(calendars[x], ends[a], setup, 1) for a, b, setup in arcs if b == x]
        ends[x] = tick(calendars[x], max([ends[x], *ready]), nodes["duration"][x], 1)
    starts = [DEADLINE if job.due is None else min(DEADLINE, shop.ticks(job.due) + LATENESS) for job in jobs]
    for x in reversed(order):
        due = [tick(calendars[x], starts[b], setup, -1) for a, b, setup in arcs if a == x]
        starts[x] = tick(calendars[x], min([starts[x], *due]), nodes["duration"][x], -1)
    return list(zip(ends, starts, strict=True))


@given(shops(jobs=4, steps=4), st.integers(0, 999))
def test_any_genes_decode_to_a_feasible_schedule_that_the_model_scores_alike(shop, seed):
    problem = get_problem(None, shop)
    genes = np.random.default_rng(seed).normal(0, 3, problem.n_var)
    schedule = problem.decode(genes)
    assert not violations(schedule)
    assert list(problem.measure(genes).values()) == pytest.approx(list(score(schedule).values()))
    assert problem.decode(problem.canonical(genes)) == schedule


@settings(max_examples=60)
@given(shops(jobs=4, steps=4) | busy_plants(), st.integers(0, 999))
def test_moves_repair_heads_and_tails_and_refuse_exactly_the_cycles(shop, seed):
    problem, rng = get_problem(None, shop), np.random.default_rng(seed)
    graph, _ = built(problem, rng.random(problem.n_var))
    nodes, size = graph.nodes, len(graph.order)
    working = np.flatnonzero(nodes["duration"])
    for x in rng.choice(working, 20 if len(working) else 0).tolist():
        option = int(rng.integers(nodes["first_option"][x], nodes["end_option"][x]))
        machine = size + graph.options["machine"][option]
        queues = {key: [y for y in queue if y != x] for key, queue in queues_of(graph).items()}
        if machine != nodes["machine"][x]:
            after, length = insertion(graph, x, option, machine)
            assert move(graph, x, option, after)
            assert shop.setups or nodes["end"][x] - 2 * nodes["duration"][x] + nodes["tail"][x] <= length
        spot = int(rng.integers(len(queues[machine]) + 1))
        after = [machine, *queues[machine]][spot]
        queues[machine].insert(spot, x)
        assert move(graph, x, option, int(after)) == (slow_times(problem, graph, queues) is not None)
        assert slow_times(problem, graph, queues_of(graph)) == [end_and_latest_start(graph, y) for y in range(size)]


@settings(max_examples=60)
@given(shops(jobs=5, steps=3) | busy_plants(), st.integers(0, 999))
def test_the_quick_bounds_never_rule_out_a_better_move(shop, seed):
    problem = get_problem(None, shop)
    graph, _ = built(problem, np.random.default_rng(seed).random(problem.n_var))
    ends, lengths = graph.nodes["end"], graph.nodes["duration"] + (graph.nodes["setup"] if shop.setups else 0)
    for queue in list(queues_of(graph).values())[1:]:
        for i, j in itertools.combinations(range(len(queue)), 2):
            if ends[queue[j]] - ends[queue[i]] == lengths[queue[i + 1 : j + 1]].sum():
                for middle in queue[i:j]:
                    bound, estimate = bound_and_estimate(graph, queue[i], middle, queue[j])
                    assert bound <= estimate


@given(busy_plants(), st.integers(0, 999))
def test_the_estimate_of_a_swap_is_exact(shop, seed):
    problem = get_problem(None, shop)
    genes = np.random.default_rng(seed).random(problem.n_var)
    for queue in list(queues_of(built(problem, genes)[0]).values())[1:]:
        for a, b in itertools.pairwise(queue):
            graph, _ = built(problem, genes)
            nodes, estimate = graph.nodes, bound_and_estimate(graph, a, a, b)[1]
            if move(graph, a, int(nodes["option"][a]), b):
                assert (nodes["end"] - nodes["duration"] + nodes["tail"])[[a, b]].max() == estimate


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
