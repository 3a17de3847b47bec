"""The one move that every search makes: put an operation elsewhere, and repair the topological order."""

from __future__ import annotations

import numpy as np

from ...jit import helper, inlined
from .arcs import adopt_clock, changeover, set_setup
from .extras import is_tied, take_option, tie
from .state import Graph

# Put `operation` on the machine of `option`, behind the node `after`.
MOVE = np.dtype([("operation", np.int64), ("option", np.int64), ("after", np.int64), ("cost", np.float64)], align=True)


@inlined
def set_move(move: np.record, operation: int, option: int, after: int, cost: float) -> None:
    move.operation, move.option, move.after, move.cost = operation, option, after, cost


@inlined
def link(graph: Graph, x: int, option: int, after: int) -> None:
    """Put x behind a node. Behind nowhere, it waits for no machine."""
    nodes, node = graph.nodes, graph.nodes[x]
    node.option, node.duration = option, graph.options[option].duration
    node.machine = nodes[after].machine
    node.prev, node.next = after, nodes[after].next
    adopt_clock(graph, x)
    take_option(graph, x, option)
    if after == len(graph.order):
        tie(graph, x)
    else:
        nodes[after].next = nodes[node.next].prev = x
        nodes[node.machine].load += node.duration
        set_setup(graph, x, changeover(graph, node.machine, node.prev, x))
        set_setup(graph, node.next, changeover(graph, node.machine, x, node.next))


@inlined
def unlink(graph: Graph, x: int) -> None:
    nodes, node = graph.nodes, graph.nodes[x]
    nodes[node.prev].next, nodes[node.next].prev = node.next, node.prev
    nodes[node.machine].load -= node.duration
    set_setup(graph, x, 0)
    set_setup(graph, node.next, changeover(graph, node.machine, node.prev, node.next))


@inlined
def _carry(graph: Graph, x: int, beyond: int, step: int) -> bool:
    """Shift x in the order past ``beyond``, with all that must stay on its far side. False on a cycle."""
    nodes, order, stack = graph.nodes, graph.order, graph.stack
    start, stop = np.int64(nodes[x].position), np.int64(nodes[beyond].position)
    nodes[x].mark, stack[0], carried = 1, x, 1
    for position in range(start + step, stop + step, step):
        node = nodes[order[position]]
        if step > 0:
            node.mark = nodes[node.job_prev].mark | nodes[node.prev].mark
        else:
            node.mark = nodes[node.job_next].mark | nodes[node.next].mark
        if node.mark:
            stack[carried] = order[position]
            carried += 1
    acyclic = nodes[beyond].mark == 0
    if acyclic:
        free = start
        for position in range(start + step, stop + step, step):
            y = order[position]
            if not nodes[y].mark:
                order[free], nodes[y].position = y, free
                free += step
        for index in range(carried):
            order[free], nodes[stack[index]].position = stack[index], free
            free += step
    for index in range(carried):
        nodes[stack[index]].mark = 0
    return acyclic


@helper
def relocate(graph: Graph, x: int, option: int, after: int) -> tuple[int, int]:
    """Make a move. Returns the first position with a stale head and the last with a stale tail.

    A move that would close a cycle, or undo an assembly, changes nothing and returns (-1, -1).
    """
    if is_tied(graph, x):
        return -1, -1
    nodes, size = graph.nodes, len(graph.order)
    old_option, old_prev = nodes[x].option, nodes[x].prev
    first = last = nodes[x].position
    unlink(graph, x)
    before, step = nodes[after].next, 0
    if after < size and nodes[after].position > last:
        last, step = nodes[after].position, 1
    elif before < size and nodes[before].position < first:
        first, step = nodes[before].position, -1
    if step and not _carry(graph, x, after if step > 0 else before, step):
        option, after, first, last = old_option, old_prev, -1, -1
    link(graph, x, option, after)
    return first, last
