"""The tabu search of Senthil Velmurugan and Selladurai for the makespan of a job shop."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...finds import Finds
from ...jit import helper, kernel, random_below
from ...scoring import MAKESPAN, Array, Task
from ..core.exact_moves import make_move, try_move
from ..core.moves import set_move
from ..core.paths import build, critical_path, store, visit
from ..core.state import Graph
from ..tabu.memory import cell

TENURE_INTERVAL = 50  # iterations between changes of the tenure
RESTART_SWAPS = 6  # drawn; those at the edge of a block are skipped
CYCLE_VISITS = 4  # a schedule seen so often since the last restart means that the search is cycling


class Settings(NamedTuple):
    shortest_tenure: int
    longest_tenure: int
    idle_limit: int


class Scratch(NamedTuple):
    memory: Array  # when each arc was last reversed
    moves: Array
    elites: Array  # the topological orders of the latest best schedules
    visits: Array


@helper
def _trace(graph: Graph, criteria: Array) -> int:
    """Put one critical path at the end of the stack; return where it starts."""
    last = len(graph.order)
    for job in graph.jobs:
        if job.end == criteria[MAKESPAN].value and job.last < len(graph.order):
            last = job.last
    return critical_path(graph, last)


@kernel
def block_end_swaps(graph: Graph, criteria: Array, moves: Array) -> int:
    """Write the swaps of the first two and last two operations of each block of one critical path; return how many."""
    nodes, path, count = graph.nodes, graph.stack[_trace(graph, criteria) :], 0
    for index in range(len(path) - 1, 0, -1):
        later, earlier = path[index], path[index - 1]
        ends_block = index + 1 == len(path) or nodes[later].next != path[index + 1]
        starts_block = index == 1 or nodes[earlier].prev != path[index - 2]
        if nodes[later].prev == earlier and (starts_block or ends_block):
            set_move(moves[count], earlier, nodes[earlier].option, later, 0.0)
            count += 1
    return count


@helper
def _choose(graph: Graph, task: Task, finds: Finds, scratch: Scratch, count: int, tabu_from: int, record: float) -> int:
    """The best swap that is free or beats the record; failing that, the one that has been tabu longest; or -1."""
    chosen, lowest, stale = -1, (np.inf, np.inf), len(graph.order)
    for index in range(count):
        move = scratch.moves[index]
        stale = try_move(graph, task.criteria, finds, move, stale)
        makespan = float(task.criteria[MAKESPAN].value)
        since = scratch.memory[cell(scratch.memory, move.after, move.operation)]
        rank = (0.0 if since < tabu_from or makespan < record else float(since)), makespan
        if move.cost < np.inf and rank < lowest:
            chosen, lowest = index, rank
    return chosen


@helper
def _is_cycling(graph: Graph, visits: Array) -> bool:
    fingerprint = np.uint64(0)
    for x in range(len(graph.order)):
        fingerprint = fingerprint * np.uint64(1_000_003) + np.uint64(graph.nodes[x].end)
    slot = cell(visits, fingerprint >> np.uint64(32), fingerprint)
    visits[slot] += 1
    return visits[slot] >= CYCLE_VISITS


@helper
def _copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@helper
def _leave_old_path(graph: Graph, task: Task, finds: Finds, move: np.record) -> None:
    """Swap a few random neighbours inside blocks, so that a restart does not retrace the search before it."""
    for _ in range(RESTART_SWAPS):
        path = graph.stack[_trace(graph, task.criteria) :]
        index = random_below(len(path))
        if index and graph.nodes[path[index]].prev == path[index - 1]:
            set_move(move, path[index - 1], graph.nodes[path[index - 1]].option, path[index], 0.0)
            make_move(graph, task.criteria, finds, move, 0)


@kernel
def first_last_tabu(graph: Graph, task: Task, finds: Finds, scratch: Scratch, settings: Settings) -> int:
    """Return the neighbours evaluated."""
    np.random.seed(task.seed)
    makespan, elites = task.criteria[MAKESPAN], scratch.elites
    build(graph)
    visit(graph, task.criteria, finds)
    record, records, spent, idle, tenure = np.inf, 0, 0, 0, settings.shortest_tenure
    clock = tenure  # the tabu list's clock: moving it on empties the list
    while True:
        clock, idle = clock + 1, idle + 1
        if makespan.value < record:
            _copy(graph.order, elites[records % len(elites)])
            record, records, idle = makespan.value, records + 1, 0
            store(graph, finds.best)
        if idle >= settings.idle_limit or record <= makespan.lower_bound or spent >= task.moves or task.stop[0]:
            return spent
        if idle % TENURE_INTERVAL == TENURE_INTERVAL - 1:
            tenure = settings.shortest_tenure + random_below(settings.longest_tenure - settings.shortest_tenure + 1)
        if _is_cycling(graph, scratch.visits):
            _copy(elites[random_below(min(records, len(elites)))], graph.order)
            build(graph)
            visit(graph, task.criteria, finds)
            _leave_old_path(graph, task, finds, scratch.moves[0])
            scratch.visits[:] = 0
            clock += settings.longest_tenure
        count = block_end_swaps(graph, task.criteria, scratch.moves)
        chosen = _choose(graph, task, finds, scratch, count, max(1, clock - tenure), record)
        spent += count
        if chosen < 0:
            return spent
        move = scratch.moves[chosen]
        scratch.memory[cell(scratch.memory, move.operation, move.after)] = clock
        make_move(graph, task.criteria, finds, move, 0)
