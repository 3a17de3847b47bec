"""The best move on one critical path, by estimates."""

from __future__ import annotations

import numpy as np

from ...jit import helper, inlined, random_below, unless_plain
from ...scoring import NEVER, Array
from ..core.arcs import changeover, has_setups, has_stops, kind_of, real_window, setup_before, setups_on, window_on
from ..core.estimates import best_insertion, estimate_exchange, least_exchange
from ..core.extras import is_tied
from ..core.moves import set_move
from ..core.paths import head, may_reach, overrun_at
from ..core.state import Graph
from .memory import tabu_until

# Operations that one move may pass, which keeps the cost of a long block linear.
MAX_SPAN, RUN_SPAN = 40, 6
FEW_ALIKE = 3
NEAR_LEAST = 2  # mean durations

# The best move so far in an iteration: `count` operations, from `operation` on, go behind `after`.
# `overrun` is the schedule's, and `least` the least along the last critical path. Below `aspiration`, an estimate is
# free of tabus and wear. `meets_stops` says that the schedule runs into a stop of a machine.
CHOICE = np.dtype(
    [(name, np.int64) for name in ("operation", "option", "after", "count", "iteration")]
    + [(name, np.int64) for name in ("overrun", "least", "aspiration", "meets_stops")]
    + [(name, np.float64) for name in ("cost", "workload_weight", "wear_cost", "mean_duration")],
    align=True,
)


def new_choice(meets_stops: bool) -> Array:
    choices = np.zeros(1, CHOICE)
    choices["meets_stops"] = meets_stops
    return choices


@inlined
def meets_stops(graph: Graph, choice: np.record) -> bool:
    return has_stops(graph) and choice.meets_stops != 0


@inlined
def _consider(nodes: Array, memory: Array, choice: np.record, move: tuple[int, int, int, int], estimate: float) -> None:
    x, option, after, count = move
    aspires = estimate < choice.aspiration
    estimate += 0 if aspires else choice.wear_cost * nodes[x].wear
    if estimate >= choice.cost:
        return
    if not aspires and tabu_until(nodes, memory, x, after) > choice.iteration:
        if choice.cost < NEVER:
            return
        estimate = NEVER * (1.5 + np.random.random())  # taken, at random, only if every move is tabu
    estimate += 0.1 * np.random.random()
    if estimate < choice.cost:
        set_move(choice, x, option, after, estimate)
        choice.count = count


@inlined
def _try_later(graph: Graph, memory: Array, choice: np.record, run: tuple[int, int, int], last: int) -> None:
    """A run, given by its ends and length, goes behind ``last``."""
    nodes, (first, x, count) = graph.nodes, run
    if least_exchange(graph, first, x, last) < choice.cost:
        for _ in range(count):
            if may_reach(graph, nodes[x].job_next, last):
                return
            x = nodes[x].prev
        estimate = float(estimate_exchange(graph, first, run[1], last))
        if estimate < choice.cost:
            _consider(nodes, memory, choice, (first, nodes[first].option, last, count), estimate)


@inlined
def _try_earlier(graph: Graph, memory: Array, choice: np.record, run: tuple[int, int, int], first: int) -> None:
    nodes, (x, last, count) = graph.nodes, run
    middle = nodes[x].prev
    if least_exchange(graph, first, middle, last) < choice.cost:
        move = x, nodes[x].option, nodes[first].prev, count
        for _ in range(count):
            if may_reach(graph, first, nodes[x].job_prev):
                return
            x = nodes[x].next
        estimate = float(estimate_exchange(graph, first, middle, last))
        if estimate < choice.cost:
            _consider(nodes, memory, choice, move, estimate)


@inlined
def _try_ends(graph: Graph, memory: Array, choice: np.record, block: Array) -> None:
    """N7. A new first operation cannot help a block that starts at 0, nor a new last one if nothing follows."""
    nodes, size, first, last = graph.nodes, len(block), block[0], block[-1]
    front_matters = head(nodes, first) > 0
    back_matters = nodes[last].tail - nodes[last].duration > nodes[nodes[last].machine].tail
    for span in range(1, min(size, MAX_SPAN)):
        if front_matters:
            inner = block[span]
            _try_later(graph, memory, choice, (first, first, 1), inner)
            if span > 1:
                _try_earlier(graph, memory, choice, (inner, inner, 1), first)
        if back_matters and not (front_matters and span == size - 1):
            inner = block[size - 1 - span]
            _try_later(graph, memory, choice, (inner, inner, 1), last)
            if span > 1:
                _try_earlier(graph, memory, choice, (last, last, 1), inner)


@inlined
def _setup_saved(graph: Graph, first: int, last: int) -> int:
    """The setup time that a machine is spared if a run leaves it."""
    before, after = graph.nodes[first].prev, graph.nodes[last].next
    bridge = changeover(graph, graph.nodes[first].machine, before, after)
    return setup_before(graph, first) + setup_before(graph, after) - bridge


@inlined
def _setup_added(graph: Graph, first: int, last: int, before: int, after: int) -> int:
    machine = graph.nodes[first].machine
    joints = changeover(graph, machine, before, first) + changeover(graph, machine, last, after)
    return joints - setup_before(graph, after)


@inlined
def _try_run(graph: Graph, memory: Array, choice: np.record, block: Array, start: int, stop: int) -> None:
    """The operations of one family from ``start`` to ``stop``, at each place nearby where they save setup time."""
    nodes, run = graph.nodes, (block[start], block[stop - 1], stop - start)
    saved = _setup_saved(graph, run[0], run[1]) - max(0.0, overrun_at(nodes, run[0]) - choice.cost)
    if saved <= 0:
        return
    for index in range(stop, min(len(block), stop + RUN_SPAN)):
        y = block[index]
        if _setup_added(graph, run[0], run[1], y, nodes[y].next) < saved:
            _try_later(graph, memory, choice, run, y)
    for index in range(start - 1, max(0, start - RUN_SPAN) - 1, -1):
        y = block[index]
        if _setup_added(graph, run[0], run[1], nodes[y].prev, y) < saved:
            _try_earlier(graph, memory, choice, run, y)


@unless_plain()
def _try_runs(graph: Graph, memory: Array, choice: np.record, block: Array) -> None:
    start = 0
    for stop in range(1, len(block) + 1 if has_setups(graph) else 0):
        if stop == len(block) or kind_of(graph, block[stop]) != kind_of(graph, block[start]):
            _try_run(graph, memory, choice, block, start, stop)
            start = stop


@inlined
def _try_option(graph: Graph, memory: Array, choice: np.record, x: int, option: int, leaving: tuple) -> None:
    """``leaving`` is x's real window, and the setup time that its machine is spared."""
    nodes, node, (real, saved) = graph.nodes, graph.nodes[x], leaving
    duration, machine = graph.options[option].duration, len(graph.order) + graph.options[option].machine
    added = duration + choice.workload_weight * (duration - node.duration - saved)
    room = choice.cost - added
    if option != node.option and nodes[machine].load + setups_on(graph, machine) + nodes[machine].tail < room:
        window = window_on(graph, machine, real)
        if window[0] + window[1] < room:
            after, length = best_insertion(graph, x, option, window, choice.workload_weight)
            if length < room:
                _consider(nodes, memory, choice, (x, option, after, 1), length + added)


@inlined
def _try_machines(graph: Graph, memory: Array, choice: np.record, x: int) -> None:
    """Of many like machines only two random ones are tried, so that their number does not slow a move."""
    option, end = np.int64(graph.nodes[x].first_option), graph.nodes[x].end_option
    if end - option == 1:
        return
    leaving = real_window(graph, x), _setup_saved(graph, x, x)
    while option < end:
        run = graph.options[option].run
        for turn in range(run if run <= FEW_ALIKE else 2):
            _try_option(graph, memory, choice, x, option + (turn if run <= FEW_ALIKE else random_below(run)), leaving)
        option += run


@inlined
def choose_free_move(graph: Graph, memory: Array, choice: np.record) -> bool:
    """Find another machine for a random operation at no cost. Such moves make room that critical moves can use."""
    x = random_below(len(graph.order))
    limit = choice.overrun
    if meets_stops(graph, choice):  # a path that overruns by little here may do so by a night further on
        limit = max(1, min(choice.least, overrun_at(graph.nodes, x)))
    choice.cost = limit
    _try_machines(graph, memory, choice, x)
    return choice.cost < limit


@inlined
def _scan(graph: Graph, memory: Array, choice: np.record, path: Array, low: float, high: float) -> None:
    """Try the moves of the blocks and operations whose overrun is in a range."""
    nodes, start = graph.nodes, 0
    for stop in range(1, len(path) + 1):
        if stop == len(path) or path[stop] != nodes[path[stop - 1]].next:
            is_block = stop - start > 1 and not is_tied(graph, path[start])
            if is_block and (not meets_stops(graph, choice) or low <= overrun_at(nodes, path[start]) < high):
                _try_ends(graph, memory, choice, path[start:stop])
                _try_runs(graph, memory, choice, path[start:stop])
            start = stop
    for index in range(len(path) if len(graph.options) > len(graph.order) else 0):
        if not meets_stops(graph, choice) or low <= overrun_at(nodes, path[index]) < high:
            _try_machines(graph, memory, choice, path[index])


@helper
def choose_move(graph: Graph, memory: Array, choice: np.record, path: Array) -> None:
    """Find the best move on a critical path; its cost is infinite if there is none.

    Stops stretch or swallow a delay, so one path overruns by another amount on each machine that it passes. The best
    move mostly lies where that is least. Those places come first, and the others only in every second iteration.
    """
    choice.cost, choice.least = np.inf, choice.overrun
    for index in range(len(path) if meets_stops(graph, choice) else 0):
        choice.least = min(choice.least, overrun_at(graph.nodes, path[index]))
    low, high = -np.inf, choice.least + NEAR_LEAST * choice.mean_duration
    while low < np.inf:  # a loop, so that the scan is compiled once
        _scan(graph, memory, choice, path, low, high)
        goes_on = meets_stops(graph, choice) and (choice.cost >= NEVER or choice.iteration % 2 == 0)
        low, high = high if goes_on else np.inf, np.inf
