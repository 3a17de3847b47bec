"""The longest path through a move, from heads and tails alone."""

from __future__ import annotations

from ..jit import inlined, wide
from ..scoring import NEVER, Array
from .paths import head, job_ready, job_rest


@inlined
def estimate_later(nodes: Array, x: int, last: int) -> int:
    """x goes behind ``last``, which is later on its machine."""
    end, longest, y = nodes[nodes[x].prev].end, 0, x
    while y != last:
        y = nodes[y].next
        end = max(end, job_ready(nodes, y)) + nodes[y].duration
        longest = max(longest, end + job_rest(nodes, y))
    end = max(end, job_ready(nodes, x)) + nodes[x].duration
    return max(longest, end + max(job_rest(nodes, x), nodes[nodes[last].next].tail))


@inlined
def estimate_earlier(nodes: Array, x: int, first: int) -> int:
    """x goes before ``first``, which is earlier on its machine."""
    tail, longest, y = nodes[nodes[x].next].tail, 0, x
    while y != first:
        y = nodes[y].prev
        tail = max(tail, job_rest(nodes, y)) + nodes[y].duration
        longest = max(longest, tail + job_ready(nodes, y))
    tail = max(tail, job_rest(nodes, x)) + nodes[x].duration
    return max(longest, tail + max(job_ready(nodes, x), nodes[nodes[first].prev].end))


@inlined
def least_later(nodes: Array, x: int, last: int) -> int:
    """A bound on `estimate_later` in constant time, if no gap lies between x and ``last``."""
    start = max(nodes[nodes[x].prev].end, job_ready(nodes, nodes[x].next))
    work = nodes[last].end - head(nodes, x)
    return start + work + max(job_rest(nodes, x), nodes[nodes[last].next].tail)


@inlined
def least_earlier(nodes: Array, x: int, first: int) -> int:
    """A bound on `estimate_earlier` in constant time, if no gap lies between ``first`` and x."""
    rest = max(nodes[nodes[x].next].tail, job_rest(nodes, nodes[x].prev))
    work = nodes[x].end - head(nodes, first)
    return max(job_ready(nodes, x), nodes[nodes[first].prev].end) + work + rest


@inlined
def _last_done(nodes: Array, machine: int, time: int) -> int:
    """The machine's last operation that ends by a time, or its own node.

    It walks from where it ended before, as the operations of a path ask for times that lie close together.
    """
    after = wide(nodes[machine].cursor)
    if nodes[after].machine != machine:
        after = machine
    while nodes[after].end > time:
        after = wide(nodes[after].prev)
    while nodes[after].next != machine and nodes[nodes[after].next].end <= time:
        after = wide(nodes[after].next)
    nodes[machine].cursor = after
    return after


@inlined
def best_insertion(nodes: Array, x: int, machine: int) -> tuple[int, int]:
    """The best node to put x behind on another machine, and the longest path through x there, less its duration.

    Only places after all that ends before x is ready, and before all with a shorter tail, are tried. They close no
    cycle, and the best place is among them (Mastrolilli and Gambardella, 2000).
    """
    ready, rest = job_ready(nodes, x), job_rest(nodes, x)
    after = _last_done(nodes, machine, ready)
    best_after, shortest = after, NEVER
    while True:
        before = wide(nodes[after].next)
        length = max(ready, nodes[after].end) + max(rest, nodes[before].tail)
        if length < shortest:
            best_after, shortest = after, length
        if nodes[before].tail <= rest:
            return best_after, shortest
        after = before
