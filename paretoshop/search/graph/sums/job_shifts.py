"""Annealing on the order in which operations are let into the shop, for sums over jobs.

Each operation in turn takes the first gap on its machine that holds it. A move shifts a job, or a stretch of one, in
that order, and all later work closes up around it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...finds import Finds, is_news
from ...jit import helper, inlined, kernel, random_below
from ...scoring import NEVER, Array, Task, cost, is_unbeatable
from ..core.arcs import adopt_clock, changeover, from_real, job_ready, renew_lag, to_real
from ..core.extras import awaited, take_option
from ..core.moves import link, unlink
from ..core.paths import build, head, measure, store, update_heads, visit
from ..core.pins import pinned_start
from ..core.state import Graph, options_of
from .cooling import accepts, cool

MOVES_A_PACKING = 3  # what it counts as, in moves of the graph
STRETCH_SHARE, EVEN_SHARE = 0.7, 0.2  # of the moves: those of several steps, and those that space them evenly
STRETCH_REACH, STEP_REACH = 4.0, 2.0  # mean operations
RESORT_SHARE = 0.05  # of the accepted moves; in between, the order remembers who went first


class Turns(NamedTuple):
    """The accepted order, and the one on trial. A key is about the real time at which an operation runs."""

    order: Array
    keys: Array
    options: Array
    trial: Array
    trial_keys: Array


def new_turns(size: int) -> Turns:
    (order, options, trial), (keys, trial_keys) = np.empty((3, size), np.uint32), np.empty((2, size))
    return Turns(order, keys, options, trial, trial_keys)


@inlined
def _first_gap(graph: Graph, x: int, option: int) -> tuple[int, int]:
    """The node behind which x can start first with an option, and its end there."""
    nodes, duration = graph.nodes, graph.options[option].duration
    nodes[x].machine = machine = np.uint32(len(graph.order) + graph.options[option].machine)
    adopt_clock(graph, x)
    renew_lag(graph, x)
    take_option(graph, x, option)
    ready, after = job_ready(graph, x), nodes[machine].prev
    best, end = after, max(ready, nodes[after].end + changeover(graph, machine, after, x)) + duration
    while after != machine and head(nodes, after) >= ready + duration:
        following, after = after, nodes[after].prev
        finish = max(ready, nodes[after].end + changeover(graph, machine, after, x)) + duration
        if finish + changeover(graph, machine, x, following) <= head(nodes, following):
            best, end = after, finish
    return best, end


@helper
def _quickest_option(graph: Graph, x: int) -> int:
    chosen, soonest = 0, np.inf
    for option in options_of(graph, x):
        after, end = _first_gap(graph, x, option)
        work = graph.options[option].duration + changeover(graph, graph.nodes[x].machine, after, x)
        price = to_real(graph, x, end) + 2 * np.random.random() * work
        if price < soonest:
            chosen, soonest = option, price
    return chosen


@helper
def _reserve_pins(graph: Graph, turns: Turns) -> None:
    """Each pinned operation that is still to be packed holds its time until its turn, so that others go round it."""
    for x in graph.pinned:
        node, option = graph.nodes[x], turns.options[x]
        if node.position == len(graph.order) and pinned_start(graph, x) < NEVER:
            machine = len(graph.order) + graph.options[option].machine
            node.end = from_real(graph, machine, pinned_start(graph, x)) + graph.options[option].duration
            link(graph, x, option, _last_to_end_by(graph, machine, node.end))


@inlined
def _last_to_end_by(graph: Graph, machine: int, time: int) -> int:
    after = graph.nodes[machine].prev
    while after != machine and graph.nodes[after].end > time:
        after = graph.nodes[after].prev
    return after


@helper
def _pack(graph: Graph, turns: Turns, start: int, free: tuple[int, int]) -> bool:
    """Pack the order on trial from a position on. The operations in the range ``free`` choose their machines anew.

    False if an assembly comes before a part.
    """
    nodes, order, size, is_feasible = graph.nodes, graph.order, len(graph.order), True
    for position in range(size - 1, start - 1, -1):
        nodes[order[position]].position = size
        if nodes[order[position]].duration:
            unlink(graph, order[position])
    _reserve_pins(graph, turns)
    for position in range(start, size):
        x = order[position] = turns.trial[position]
        node = nodes[x]
        node.position = position
        if node.duration:
            if pinned_start(graph, x) < NEVER:
                unlink(graph, x)
            option = _quickest_option(graph, x) if free[0] <= x <= free[1] else turns.options[x]
            after, node.end = _first_gap(graph, x, option)
            link(graph, x, option, after)
        else:
            renew_lag(graph, x)
            node.end = max(job_ready(graph, x), nodes[node.prev].end)
            is_feasible &= not awaited(graph, x)
    return is_feasible


@helper
def _draw_keys(graph: Graph, turns: Turns, reach: float) -> tuple[int, int]:
    """New keys for a stretch of a random job; the rest of it gives way. Returns the operations whose keys change."""
    job = graph.jobs[random_below(len(graph.jobs))]
    keys, new, count = turns.keys, turns.trial_keys, job.last - job.first + 1
    if job.first == len(graph.order):
        return 0, -1
    is_stretch, is_even = np.random.random() < STRETCH_SHARE, np.random.random() < EVEN_SHARE
    first = job.first + (random_below(count) if random_below(2) or not is_stretch else 0)
    last = (
        job.last
        if is_even or (is_stretch and random_below(2))
        else first + is_stretch * random_below(job.last - first + 1)
    )
    time = (1 - 2 * random_below(2)) * reach * (STRETCH_REACH if is_stretch else STEP_REACH) * np.random.exponential()
    pace = 1 + np.random.exponential()
    new[first] = keys[first] + time
    for x in range(first + 1, last + 1):
        new[x] = new[x - 1] + pace * graph.nodes[x - 1].duration if is_even else keys[x] + time
    while first > job.first and keys[first - 1] > new[first] - graph.nodes[first - 1].duration and time < 0:
        first -= 1
        new[first] = new[first + 1] - graph.nodes[first].duration
    while last < job.last and keys[last + 1] < new[last] + graph.nodes[last].duration and time > 0:
        last += 1
        new[last] = new[last - 1] + graph.nodes[last - 1].duration
    return first, last


@helper
def _merge(turns: Turns, first: int, last: int) -> int:
    """Write the order on trial; return the first position that differs. Of equal keys, earlier steps go first."""
    keys, trial, moved, filled = turns.keys, turns.trial, first, np.uint64(0)
    key = turns.trial_keys[moved]
    for x in turns.order:
        if not first <= x <= last:
            while key < keys[x] or (key == keys[x] and moved < x):
                trial[filled], filled, moved = moved, filled + np.uint64(1), moved + 1
                key = turns.trial_keys[moved] if moved <= last else np.inf
            trial[filled], filled = x, filled + np.uint64(1)
    for rest in range(moved, last + 1):
        trial[filled], filled = rest, filled + np.uint64(1)
    same = 0
    while same < len(trial) and trial[same] == turns.order[same]:
        same += 1
    return same


@helper
def _sort_by(order: Array, keys: Array) -> None:
    """By insertion, as the order is nearly right."""
    for filled in range(1, len(order)):
        x, place = order[filled], filled
        while place and keys[order[place - 1]] > keys[x]:
            order[place], place = order[place - 1], place - 1
        order[place] = x


@helper
def _key_by_time(graph: Graph, order: Array, keys: Array, share: float) -> None:
    """Sort an order by when its operations have done a share of their work."""
    for x in range(len(order)):
        node = graph.nodes[x]
        keys[x] = to_real(graph, x, node.end - int((1 - share) * node.duration))
    _sort_by(order, keys)


@helper
def _offer(graph: Graph, criteria: Array, finds: Finds, turns: Turns, is_best: bool) -> None:
    """A filled gap may have shortened a setup behind it, so the schedule is timed anew, as a graph."""
    _key_by_time(graph, graph.order, turns.trial_keys, 1.0)
    update_heads(graph, 0)
    visit(graph, criteria, finds)
    if is_best:
        store(graph, finds.best)


@helper
def _accept(graph: Graph, turns: Turns, first: int, last: int) -> None:
    for position in range(len(turns.order)):
        turns.order[position] = turns.trial[position]
    for x in range(first, last + 1):
        turns.keys[x], turns.options[x] = turns.trial_keys[x], graph.nodes[x].option


@kernel
def pack(graph: Graph, task: Task, finds: Finds, turns: Turns, heats: Array) -> int:
    """Search from a fresh graph; return the moves that it counts as. With none, it packs once, on any machines."""
    np.random.seed(task.seed)
    criteria, heat, size, packed_up_to = task.criteria, heats[0], len(graph.order), 0
    build(graph)
    visit(graph, criteria, finds)
    store(graph, finds.best)
    heat.lowest = cost(criteria)
    for x in range(size):
        turns.order[x], turns.trial[x], turns.options[x] = graph.order[x], graph.order[x], graph.nodes[x].option
    _pack(graph, turns, 0, (0, size if task.moves == 0 else -1))
    measure(graph, criteria)
    heat.current = cost(criteria)
    _offer(graph, criteria, finds, turns, heat.current <= heat.lowest)
    heat.lowest = min(heat.lowest, heat.current)
    _key_by_time(graph, turns.order, turns.keys, 0.5)
    for spent in range(0, task.moves if size else 0, MOVES_A_PACKING):
        if task.stop[0]:
            return spent
        cool(heat, spent / task.moves)
        first, last = _draw_keys(graph, turns, heat.reach)
        same, chooses = (
            _merge(turns, first, last) if first <= last else size,
            len(graph.options) > size and random_below(2) == 1,
        )
        for position in range(same if chooses else 0):
            same = min(same, position if first <= turns.trial[position] <= last else size)
        if same == size:
            continue
        is_feasible, packed_up_to = _pack(graph, turns, min(same, packed_up_to), (first, last if chooses else -1)), same
        measure(graph, criteria)
        reached = cost(criteria)
        if is_feasible and accepts(heat, reached):
            _accept(graph, turns, first, last)
            heat.current, packed_up_to = reached, size
            if np.random.random() < RESORT_SHARE:
                _key_by_time(graph, turns.order, turns.keys, 0.5)
                packed_up_to = 0
        if is_feasible and (reached < heat.lowest or is_news(finds, criteria)):
            _offer(graph, criteria, finds, turns, reached < heat.lowest)
            heat.lowest, packed_up_to = min(heat.lowest, reached), 0
            if is_unbeatable(criteria):
                return spent
    return task.moves
