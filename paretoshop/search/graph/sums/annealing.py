"""Annealing on moves of single operations, for any mix of criteria.

Sums over jobs have no cheap estimate that holds under calendars, so each move is evaluated from the first position that
it changes.
"""

from __future__ import annotations

import numpy as np

from ...draws import draw_criterion, draw_job
from ...finds import Finds
from ...jit import helper, inlined, kernel, random_below, unless_plain
from ...scoring import Array, Task, cost, is_unbeatable
from ..core.moves import relocate
from ..core.paths import build, store, update_heads, visit
from ..core.routes import other_route, try_route
from ..core.state import Graph
from .cooling import accepts, cool
from .proposals import draw_moves

BATCH = 24  # moves drawn from one schedule
REROUTE_EVERY = 8  # batches


@unless_plain(otherwise=0)
def _try_route(graph: Graph, criteria: Array, finds: Finds) -> int:
    """Try another route for a job that adds to the cost, or for any; return the moves that this counts as."""
    if not graph.has.routes:
        return 0
    job = draw_job(graph.jobs, criteria[draw_criterion(criteria)]) if random_below(2) else random_below(len(graph.jobs))
    route = other_route(graph, job)
    return try_route(graph, criteria, finds, job, route) if route >= 0 else 1


@inlined
def _keep(graph: Graph, criteria: Array, finds: Finds, heat: np.record) -> None:
    heat.current = cost(criteria)
    if heat.current < heat.lowest:
        heat.lowest = heat.current
        store(graph, finds.best)


@helper
def _latest_first(graph: Graph, moves: Array) -> None:
    """Each move then mends the heads that the one before it left stale."""
    for move in moves:
        move.cost = graph.nodes[move.operation].position
    for filled in range(1, len(moves)):
        place = filled
        while place and moves[place - 1].cost < moves[place].cost:
            a, b = moves[place - 1], moves[place]
            a.operation, b.operation, a.option, b.option = b.operation, a.operation, b.option, a.option
            a.after, b.after, a.cost, b.cost = b.after, a.after, b.cost, a.cost
            place -= 1


@helper
def _try_batch(graph: Graph, criteria: Array, finds: Finds, moves: Array, heat: np.record) -> None:
    nodes, stale = graph.nodes, len(graph.order)
    for move in moves:
        x, option, after = move.operation, nodes[move.operation].option, nodes[move.operation].prev
        if move.after == after or nodes[move.after].machine != len(graph.order) + graph.options[move.option].machine:
            continue
        first, _ = relocate(graph, x, move.option, move.after)
        if first >= 0:
            update_heads(graph, min(first, stale))
            visit(graph, criteria, finds)
            if accepts(heat, cost(criteria)):
                _keep(graph, criteria, finds, heat)
                stale = len(graph.order)
            else:
                stale = min(first, relocate(graph, x, option, after)[0])
    if stale < len(graph.order):
        update_heads(graph, stale)
        visit(graph, criteria, finds)


@kernel
def anneal(graph: Graph, task: Task, finds: Finds, moves: Array, heats: Array) -> int:
    """Search from a fresh graph; return the moves evaluated."""
    np.random.seed(task.seed)
    criteria, heat, spent, batches = task.criteria, heats[0], 0, 0
    build(graph)
    visit(graph, criteria, finds)
    while True:
        _keep(graph, criteria, finds, heat)
        if spent >= task.moves or task.stop[0] or is_unbeatable(criteria):
            return spent
        cool(heat, spent / task.moves)
        batches += 1
        found = draw_moves(graph, criteria, moves) if len(graph.order) else 0
        _latest_first(graph, moves[:found])
        _try_batch(graph, criteria, finds, moves[:found], heat)
        rerouted = _try_route(graph, criteria, finds) if not found or batches % REROUTE_EVERY == 0 else 0
        if not found + rerouted:
            return spent
        spent += found + rerouted
