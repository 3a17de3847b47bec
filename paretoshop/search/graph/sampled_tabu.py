"""Tabu search for any mix of criteria.

Sums over jobs have no cheap exact estimate, so each iteration draws a few moves where the cost comes from (the
critical paths of the jobs that add to it, or the busiest machine) and evaluates them from the first changed position.
"""

from __future__ import annotations

import numpy as np

from ..draws import draw_criterion, draw_job
from ..finds import Finds
from ..jit import below, helper, kernel, only_with, wide
from ..scoring import (
    COST,
    ENERGY,
    MAX_WORKLOAD,
    NEVER,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    Task,
    cost,
    is_unbeatable,
)
from .arcs import changeover, has_setups, job_ready, machine_ready, seen_from, setup_before
from .estimates import last_done
from .exact import make_move, try_move
from .memory import forbid_undoing, tabu_until
from .moves import set_move
from .paths import build, critical_path, head, store, visit
from .routes import other_route, try_route
from .state import Graph

SAMPLE = 24  # moves drawn in an iteration
TENURE = 3
GROUPING_SHARE = 0.3  # of the draws, in a shop with setups
GROUPING_SPAN = 12  # places
REROUTE_EVERY = 8  # iterations


@helper
def _draw_reassignment(graph: Graph, x: int, move: np.record) -> bool:
    """x on another of its machines, between when it is ready and when it starts now."""
    nodes, node = graph.nodes, graph.nodes[x]
    others = wide(node.end_option) - node.first_option - 1
    if others == 0:
        return False
    option = node.first_option + below(others)
    option += option >= node.option
    machine = len(graph.order) + graph.options[option].machine
    ready = job_ready(graph, x)
    time = seen_from(graph, x, machine, ready + below(node.end - ready + 1), 0)
    set_move(move, x, option, last_done(nodes, machine, time), 0.0)
    return True


@helper
def _draw_reordering(graph: Graph, x: int, move: np.record) -> bool:
    """Reverse the arc into x: x goes some places earlier, or its predecessor some places later."""
    nodes, before = graph.nodes, wide(graph.nodes[x].prev)
    if nodes[before].duration == 0 or machine_ready(graph, x) != head(nodes, x):
        return False
    if np.random.random() < 0.5:
        after = wide(nodes[before].prev)
        while nodes[after].duration > 0 and nodes[after].end > job_ready(graph, x) and np.random.random() < 0.5:
            after = nodes[after].prev
        set_move(move, x, nodes[x].option, after, 0.0)
    else:
        after = x
        while nodes[nodes[after].next].duration > 0 and np.random.random() < 0.4:
            after = nodes[after].next
        set_move(move, before, nodes[before].option, after, 0.0)
    return True


@only_with("setups", otherwise=False)
def _draw_grouping(graph: Graph, x: int, move: np.record) -> bool:
    """An operation at a changeover joins its family nearby, on any of its machines, or goes where setups are short."""
    nodes, node = graph.nodes, graph.nodes[x]
    if setup_before(graph, x) + setup_before(graph, node.next) == 0:
        return False
    option = wide(node.first_option) + below(wide(node.end_option) - node.first_option)
    machine, goes_later = len(graph.order) + graph.options[option].machine, below(2)
    after, lowest = last_done(nodes, machine, seen_from(graph, x, machine, node.end, 0)), NEVER
    for _ in range(1 + below(GROUPING_SPAN)):
        before = wide(nodes[after].next)
        added = changeover(graph, machine, after, x) + changeover(graph, machine, x, before)
        if x != after and x != before and added - setup_before(graph, before) < lowest:
            lowest = added - setup_before(graph, before)
            set_move(move, x, option, after, 0.0)
        if (before if goes_later else after) == machine:
            break
        after = before if goes_later else wide(nodes[after].prev)
    return lowest < NEVER


@helper
def _draw_move(graph: Graph, x: int, move: np.record) -> bool:
    if has_setups(graph) and np.random.random() < GROUPING_SHARE and _draw_grouping(graph, x, move):
        return True
    return (np.random.random() < 0.5 and _draw_reassignment(graph, x, move)) or _draw_reordering(graph, x, move)


@helper
def _draw_loaded(graph: Graph, criteria: Array, criterion: int) -> int:
    """An operation to reassign for a workload criterion: mostly from a busiest machine, if that is what counts."""
    nodes, x = graph.nodes, below(len(graph.order))
    if criterion == MAX_WORKLOAD and np.random.random() < 0.7:
        for _ in range(4 * (len(nodes) - len(graph.order))):
            if nodes[nodes[x].machine].load == criteria[MAX_WORKLOAD].value:
                break
            x = below(len(graph.order))
    return x


@helper
def _draw_moves(graph: Graph, criteria: Array, moves: Array) -> int:
    """Fill ``moves`` with moves aimed at the cost; return how many were found. Some may close a cycle."""
    found = 0
    for _ in range(2 * len(moves)):
        criterion = draw_criterion(criteria)
        if criterion == SETUP_TIME:
            found += _draw_move(graph, below(len(graph.order)), moves[found])
        elif criterion in (TOTAL_WORKLOAD, MAX_WORKLOAD, COST, ENERGY):
            found += _draw_reassignment(graph, _draw_loaded(graph, criteria, criterion), moves[found])
        else:
            path = graph.stack[critical_path(graph, graph.jobs[draw_job(graph.jobs, criteria, criterion)].last) :]
            for _ in range(min(len(path), 5)):
                if found < len(moves):
                    found += _draw_move(graph, wide(path[below(len(path))]), moves[found])
        if found == len(moves):
            break
    return found


@only_with("routes", otherwise=0)
def _try_route(graph: Graph, criteria: Array, finds: Finds) -> int:
    """Try another route for a job that adds to the cost, or for any; return the moves that this counts as."""
    job = draw_job(graph.jobs, criteria, draw_criterion(criteria)) if below(2) else below(len(graph.jobs))
    route = other_route(graph, job)
    return try_route(graph, criteria, finds, job, route) if route >= 0 else 1


@kernel
def sampled_tabu(graph: Graph, task: Task, finds: Finds, memory: Array, moves: Array) -> int:
    """Search from a fresh graph; return the moves evaluated."""
    np.random.seed(task.seed)
    nodes, criteria = graph.nodes, task.criteria
    build(graph)
    visit(graph, criteria, finds)
    lowest, spent, iteration = np.inf, 0, 0
    while True:
        current = cost(criteria)
        if current < lowest:
            lowest = current
            store(graph, finds.best)
        if spent >= task.moves or task.stop[0] or is_unbeatable(criteria):
            return spent
        iteration += 1
        found = _draw_moves(graph, criteria, moves) if len(graph.order) else 0
        rerouted = _try_route(graph, criteria, finds) if not found or iteration % REROUTE_EVERY == 0 else 0
        spent += rerouted
        if rerouted:
            continue
        if not found:
            return spent
        chosen, chosen_cost, stale = -1, np.inf, len(graph.order)
        for index in range(found):
            move = moves[index]
            spent += 1
            if tabu_until(nodes, memory, move.operation, move.after) > iteration:
                continue
            stale = try_move(graph, criteria, finds, move, stale)
            if move.cost < chosen_cost:
                chosen, chosen_cost = index, move.cost
                if move.cost <= current:
                    break
        if chosen >= 0:
            move = moves[chosen]
            forbid_undoing(nodes, memory, move.operation, move.after, iteration + 2 + below(2 * TENURE))
            make_move(graph, criteria, finds, move, stale)
