"""Tabu search for any mix of criteria.

Sums over jobs have no cheap exact estimate, so each iteration draws a few moves where the cost comes from (the
critical paths of the jobs that add to it, or the busiest machine) and evaluates them from the first changed position.
"""

from __future__ import annotations

import numpy as np

from ..draws import draw_criterion, draw_job
from ..finds import Finds
from ..jit import below, helper, kernel, wide
from ..scoring import (
    MAX_WORKLOAD,
    TOTAL_WORKLOAD,
    Array,
    Task,
    cost,
    is_unbeatable,
)
from .exact import make_move, try_move
from .layout import Graph
from .memory import forbid_undoing, tabu_until
from .moves import set_move
from .paths import build, head, job_ready, path_back, store, visit

SAMPLE = 24  # moves drawn in an iteration
TENURE = 3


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
    ready = job_ready(nodes, x)
    time = ready + below(node.end - ready + 1)
    after = machine
    while nodes[after].next != machine and nodes[nodes[after].next].end <= time:
        after = nodes[after].next
    set_move(move, x, option, after, 0.0)
    return True


@helper
def _draw_reordering(nodes: Array, x: int, move: np.record) -> bool:
    """Reverse the arc into x: x goes some places earlier, or its predecessor some places later."""
    before = wide(nodes[x].prev)
    if nodes[before].duration == 0 or nodes[before].end != head(nodes, x):
        return False
    if np.random.random() < 0.5:
        after = wide(nodes[before].prev)
        while nodes[after].duration > 0 and nodes[after].end > job_ready(nodes, x) and np.random.random() < 0.5:
            after = nodes[after].prev
        set_move(move, x, nodes[x].option, after, 0.0)
    else:
        after = x
        while nodes[nodes[after].next].duration > 0 and np.random.random() < 0.4:
            after = nodes[after].next
        set_move(move, before, nodes[before].option, after, 0.0)
    return True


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
        if criterion >= TOTAL_WORKLOAD:
            found += _draw_reassignment(graph, _draw_loaded(graph, criteria, criterion), moves[found])
        else:
            count = path_back(graph.nodes, graph.jobs[draw_job(graph.jobs, criteria, criterion)].last, graph.stack)
            for _ in range(min(count, 5)):
                x = wide(graph.stack[below(count)])
                if found < len(moves):
                    moved = np.random.random() < 0.5 and _draw_reassignment(graph, x, moves[found])
                    found += moved or _draw_reordering(graph.nodes, x, moves[found])
        if found == len(moves):
            break
    return found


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
        found = _draw_moves(graph, criteria, moves)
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
