"""The tabu search of Vilcot, Billaut and Esswein (2006): the least makespan with a maximum lateness of at most ε."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper, kernel, random_below
from ...scoring import LATENESS, MAKESPAN, Array, Task
from ..core.exact_moves import make_move, mark_critical, try_move
from ..core.moves import set_move
from ..core.paths import build, store, visit
from ..core.state import Graph, options_of
from ..tabu.memory import cell

WITHIN_EPSILON, NO_LONGER, ANY, NONE = range(4)  # the paper's three cases, best first


@helper
def _flag_critical(graph: Graph, criteria: Array, flags: Array) -> None:
    flags[:] = False
    for job in graph.jobs:
        flags[job.last] = job.end == criteria[MAKESPAN].value or job.end - job.due == criteria[LATENESS].value
    mark_critical(graph, flags)


@helper
def _is_tabu(nodes: Array, memory: Array, x: int, after: int, iteration: int) -> bool:
    return max(memory[cell(memory, after, x)], memory[cell(memory, x, nodes[after].next)]) > iteration


@helper
def _rank(goal: np.record, held: np.record, current_goal: int, met: bool) -> tuple[int, int, int]:
    """Lower is better. Until ε has been met once, only the held criterion counts."""
    tie_break = random_below(2**30)  # a fixed choice would wander on one corner of a plateau
    if held.value <= held.limit:
        return WITHIN_EPSILON, goal.value, tie_break
    return (NO_LONGER if met and goal.value <= current_goal else ANY), held.value, tie_break


@helper
def _choose(graph: Graph, task: Task, finds: Finds, scratch: tuple, iteration: int, met: bool, budget: int) -> int:
    """Put the best neighbour into the second move, with infinite cost if there is none; return how many were tried."""
    memory, moves, flags = scratch
    nodes, size, move, best = graph.nodes, len(graph.order), moves[0], moves[1]
    goal, held = task.criteria[task.primary], task.criteria[1 - task.primary]
    current, lowest, stale, tried = goal.value, (NONE, 0, 0), size, 0
    best.cost = np.inf
    for x in range(size):
        for option in options_of(graph, x) if flags[x] else range(0):
            machine = after = size + graph.options[option].machine
            while tried < budget and not task.stop[0]:
                if after != x and after != nodes[x].prev and not _is_tabu(nodes, memory, x, after, iteration):
                    set_move(move, x, option, after, 0.0)
                    stale = try_move(graph, task.criteria, finds, move, stale)
                    tried += 1
                    rank = _rank(goal, held, current, met)
                    if move.cost < np.inf and rank < lowest:
                        lowest = rank
                        set_move(best, x, option, after, 0.0)
                after = nodes[after].next
                if after == machine:
                    break
    return tried


@kernel
def bicriteria_tabu(
    graph: Graph, task: Task, finds: Finds, scratch: tuple, list_length: int, idle_limit: int
) -> tuple[int, int, int]:
    """Return the neighbours evaluated, the iteration at which ε was first met (or -1), and the iterations made."""
    np.random.seed(task.seed)
    memory, moves, flags = scratch
    goal, held, move = task.criteria[task.primary], task.criteria[1 - task.primary], moves[1]
    build(graph)
    visit(graph, task.criteria, finds)
    lowest, spent, iteration, improved_at, met_at = (np.inf, np.inf), 0, 0, 0, -1
    while True:
        standing = float(max(0, held.value - held.limit)), float(goal.value)
        if standing < lowest:
            lowest, improved_at = standing, iteration
            store(graph, finds.best)
        if met_at < 0 and held.value <= held.limit:
            met_at = iteration
        if iteration - improved_at >= idle_limit:
            return spent, met_at, iteration
        _flag_critical(graph, task.criteria, flags)
        spent += _choose(graph, task, finds, scratch, iteration, met_at >= 0, task.moves - spent)
        if move.cost == np.inf:
            return spent, met_at, iteration
        iteration += 1
        x, until = move.operation, iteration + list_length // 2  # each move adds two arcs
        memory[cell(memory, x, move.after)] = memory[cell(memory, graph.nodes[move.after].next, x)] = until
        make_move(graph, task.criteria, finds, move, 0)
