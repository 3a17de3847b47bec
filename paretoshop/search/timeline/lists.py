"""Changes to the list of operations. Each returns the first position that it changes."""

from __future__ import annotations

from ..jit import inlined, outlined
from ..scoring import Array
from .decoding import is_tied
from .state import Timeline


@inlined
def stretch_start(timeline: Timeline, x: int) -> int:
    while is_tied(timeline, x):
        x -= 1
    return x


@outlined
def advance(timeline: Timeline, x: int, target: int) -> int:
    """Move a node to an earlier position. The decoder then pulls along what it waits for."""
    order, target = timeline.order, max(target, timeline.status[0].fixed)
    for position in range(timeline.nodes[x].position, target, -1):
        order[position], order[position - 1] = order[position - 1], order[position]
    return target


@outlined
def postpone(timeline: Timeline, x: int, target: int) -> int:
    """Move a node behind a later position, with the rest of its stretch and the later steps that it passes."""
    order, x, carried = timeline.order, stretch_start(timeline, x), 0
    source, stop = (
        max(timeline.nodes[x].position, timeline.status[0].fixed),
        timeline.courses[timeline.nodes[x].job].stop,
    )
    for position in range(source, target + 1):
        y = order[position]
        if x <= y < stop:
            timeline.scratch[carried] = y
            carried += 1
        else:
            order[position - carried] = y
    for index in range(carried):
        order[target + 1 - carried + index] = timeline.scratch[index]
    return source


@outlined
def shift_steps(timeline: Timeline, first: int, stop: int, places: int) -> int:
    """Move some steps of a job by so many places each."""
    nodes, order, status = timeline.nodes, timeline.order, timeline.status[0]
    low, high = status.fixed, status.listed - 1
    for index in range(stop - first):
        x = first + index if places < 0 else stop - 1 - index  # the one that leads the way goes first
        source = nodes[x].position
        target = max(low, min(high, source + places)) if source >= status.fixed else source
        for position in range(source, target, 1 if places > 0 else -1):
            other = position + (1 if places > 0 else -1)
            order[position], order[other] = order[other], order[position]
        low, high = (max(low, target + 1), high) if places < 0 else (low, min(high, target - 1))
    return max(status.fixed, nodes[first].position + min(0, places))


@outlined
def trade_places(timeline: Timeline, job: int, other: int) -> int:
    """The job that is listed second takes the first of the two jobs' positions, and the other the rest."""
    nodes, order, status = timeline.nodes, timeline.order, timeline.status[0]
    if nodes[timeline.jobs[other].first].position < nodes[timeline.jobs[job].first].position:
        job, other = other, job
    lowest = max(status.fixed, nodes[timeline.jobs[job].first].position)
    count = 0
    for mover in (other, job):
        for x in range(timeline.jobs[mover].first, timeline.courses[mover].stop):
            if nodes[x].position >= lowest:
                timeline.scratch[count] = x
                count += 1
    count = 0
    for position in range(lowest, status.listed):
        if nodes[order[position]].job == job or nodes[order[position]].job == other:
            order[position] = timeline.scratch[count]
            count += 1
    return lowest


@outlined
def sort_by(order: Array, keys: Array) -> None:
    """A Shell sort, as kernels cannot allocate. Its cost is nearly linear where the order is nearly right."""
    gap = 1
    while 9 * gap < len(order):
        gap = 3 * gap + 1
    while gap:
        for filled in range(gap, len(order)):
            x, place = order[filled], filled
            while place >= gap and keys[order[place - gap]] > keys[x]:
                order[place], place = order[place - gap], place - gap
            order[place] = x
        gap //= 3


@outlined
def list_by_start(timeline: Timeline) -> int:
    """Of operations that start together, the leader of a load goes first."""
    status = timeline.status[0]
    for x in timeline.order[: status.listed]:
        timeline.scratch[x] = 2 * timeline.nodes[x].start + (timeline.nodes[x].leader != x)
    sort_by(timeline.order[status.fixed : status.listed], timeline.scratch)
    return status.fixed


@outlined
def adopt_order(timeline: Timeline, first: int) -> None:
    """From a position on, make the list the order in which its nodes were placed."""
    status = timeline.status[0]
    status.listed, status.fixed = status.placed, 0
    for position in range(first, status.placed):
        x = timeline.order[position] = timeline.placed[position]
        timeline.nodes[x].position = position
        timeline.courses[timeline.nodes[x].job].listed = x
    for x in timeline.tables.firsts:
        status.fixed = max(status.fixed, timeline.nodes[x].position + 1)
