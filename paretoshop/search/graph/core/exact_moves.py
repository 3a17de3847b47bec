"""Exact evaluation of moves, for the searches that do not estimate. They keep heads, but no tails."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper
from ...scoring import Array, cost
from .arcs import job_ready, machine_ready
from .moves import relocate
from .paths import head, update_heads, visit
from .state import Graph


@helper
def try_move(graph: Graph, criteria: Array, finds: Finds, move: np.record, stale: int) -> int:
    """Set a move's exact cost (infinite for a cycle) and take it back. Heads are stale from the position returned."""
    x = move.operation
    option, after = graph.nodes[x].option, graph.nodes[x].prev
    first, _ = relocate(graph, x, move.option, move.after)
    move.cost = np.inf
    if first < 0:
        return stale
    update_heads(graph, min(first, stale))
    visit(graph, criteria, finds)
    move.cost = cost(criteria)
    return min(first, relocate(graph, x, option, after)[0])


@helper
def make_move(graph: Graph, criteria: Array, finds: Finds, move: np.record, stale: int) -> None:
    first, _ = relocate(graph, move.operation, move.option, move.after)
    update_heads(graph, max(0, min(first, stale)))
    visit(graph, criteria, finds)


@helper
def mark_critical(graph: Graph, flags: Array) -> None:
    """Extend the flags, set on some operations, to all that hold those up."""
    nodes = graph.nodes
    for position in range(len(graph.order) - 1, -1, -1):
        x = graph.order[position]
        if flags[x]:
            for before, ready in ((nodes[x].job_prev, job_ready(graph, x)), (nodes[x].prev, machine_ready(graph, x))):
                if before < len(graph.order) and ready == head(nodes, x):
                    flags[before] = True
