"""The overrun of the longest path through a move, from heads and tails alone.

A move within a machine is an exchange of two neighbouring runs, each of one operation or more: from ``first`` to
``middle``, and from there on to ``last``.
"""

from __future__ import annotations

from ...jit import inlined
from ...scoring import NEVER, Array
from .arcs import changeover, job_ready, job_rest, setup_before, setup_change
from .paths import head
from .state import Graph


@inlined
def _run_through(graph: Graph, before: int, first: int, last: int, end: int, longest: int) -> tuple[int, int]:
    """Schedule a run behind ``before``, which ends at ``end``; return its end, and the longest path that leaves it."""
    nodes, x = graph.nodes, first
    end += changeover(graph, nodes[x].machine, before, x)
    while True:
        end = max(end, job_ready(graph, x)) + nodes[x].duration
        longest = max(longest, end + job_rest(graph, x))
        if x == last:
            return end, longest
        x = nodes[x].next
        end += setup_before(graph, x)


@inlined
def estimate_exchange(graph: Graph, first: int, middle: int, last: int) -> int:
    nodes = graph.nodes
    before, after = nodes[first].prev, nodes[last].next
    end, longest = _run_through(graph, before, nodes[middle].next, last, nodes[before].end, -2 * NEVER)
    end, longest = _run_through(graph, last, first, middle, end, longest)
    return max(longest, end + changeover(graph, nodes[first].machine, middle, after) + nodes[after].tail)


@inlined
def least_exchange(graph: Graph, first: int, middle: int, last: int) -> int:
    """A bound on `estimate_exchange` in constant time, if no gap lies between ``first`` and ``last``."""
    nodes, machine = graph.nodes, graph.nodes[first].machine
    before, second, after = nodes[first].prev, nodes[middle].next, nodes[last].next
    start = max(nodes[before].end + changeover(graph, machine, before, second), job_ready(graph, second))
    work = nodes[last].end - head(nodes, first) - setup_before(graph, second) + changeover(graph, machine, last, first)
    return start + work + max(job_rest(graph, middle), changeover(graph, machine, middle, after) + nodes[after].tail)


@inlined
def last_done(nodes: Array, machine: int, time: int) -> int:
    """The machine's last operation that ends by a time, or its own node.

    It walks from where it ended before, as the operations of a path ask for times that lie close together.
    """
    after, time = nodes[machine].cursor, max(time, nodes[machine].end)
    if nodes[after].machine != machine:
        after = machine
    while nodes[after].end > time:
        after = nodes[after].prev
    while nodes[after].next != machine and nodes[nodes[after].next].end <= time:
        after = nodes[after].next
    nodes[machine].cursor = after
    return after


@inlined
def best_insertion(graph: Graph, x: int, option: int, window: tuple[int, int], weight: float) -> tuple[int, float]:
    """The best node to put x behind with another option, and the overrun through x there, less its duration.

    Setup time that is added counts ``weight`` times on top. Only places after all that ends before x is ready, and
    before all with a shorter tail, are tried. They close no cycle, and without setups the best place is among them
    (Mastrolilli and Gambardella, 2000).
    """
    nodes, (ready, rest) = graph.nodes, window
    machine, longer = len(graph.order) + graph.options[option].machine, setup_change(graph, x, option)
    after = last_done(nodes, machine, ready)
    best_after, shortest = after, 4.0 * NEVER
    while True:
        before = nodes[after].next
        into, out_of = changeover(graph, machine, after, x) + longer, changeover(graph, machine, x, before)
        length = max(ready, nodes[after].end + into) + max(rest, out_of + nodes[before].tail)
        price = length + weight * (into + out_of - setup_before(graph, before))
        if price < shortest:
            best_after, shortest = after, price
        if nodes[before].tail <= rest or before == machine:
            return best_after, shortest
        after = before
