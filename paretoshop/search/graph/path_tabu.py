"""Tabu search for makespan and maximum lateness.

A deadline C for the makespan and L for the lateness is one longest-path problem: give each job's last operation the
exit max(0, C - L - due date). The longest path is then max(Cmax, Lmax + C - L), and both deadlines hold if it is at
most C. Each time they do, the primary criterion's deadline is lowered.
"""

from __future__ import annotations

import numpy as np

from ..finds import Finds
from ..jit import below, helper, inlined, kernel, wide
from ..scoring import LATENESS, MAKESPAN, NEVER, TOTAL_WORKLOAD, Array, Task
from .estimates import best_insertion, estimate_earlier, estimate_later, least_earlier, least_later
from .layout import Graph
from .memory import forbid_undoing, tabu_until
from .moves import relocate, set_move
from .paths import build, head, job_ready, job_rest, longest_path, may_reach, store, update_heads, update_tails, visit

MAX_SPAN = 40  # operations that one move may pass, which keeps the cost of a long block linear
# Time added to the machines delays other paths too, which the estimate does not see. How much depends on the shop, so
# each search draws its weight for that time from these.
WORKLOAD_WEIGHTS = 0.0, 0.2, 0.5
# Each recent move of an operation adds to the estimate of its next, which breaks cycles that outlast the tenure.
WEAR_COST = 0.14  # of the mean duration
WEAR_HALF_LIFE = 64  # iterations

# The best move so far in an iteration. Below `aspiration`, an estimate is free of tabus and wear.
CHOICE = np.dtype(
    [(name, np.int64) for name in ("operation", "option", "after", "iteration", "aspiration")]
    + [(name, np.float64) for name in ("cost", "workload_weight", "wear_cost")],
    align=True,
)


@inlined
def _consider(nodes: Array, memory: Array, choice: np.record, move: tuple[int, int, int], estimate: float) -> None:
    x, option, after = move
    if estimate >= choice.aspiration:
        estimate += choice.wear_cost * nodes[x].wear
    if estimate >= choice.cost:
        return
    if estimate >= choice.aspiration and tabu_until(nodes, memory, x, after) > choice.iteration:
        if choice.cost < NEVER:
            return
        estimate = NEVER * (1.5 + np.random.random())  # taken, at random, only if every move is tabu
    estimate += 0.1 * np.random.random()
    if estimate < choice.cost:
        set_move(choice, x, option, after, estimate)


@inlined
def _try_later(nodes: Array, memory: Array, choice: np.record, x: int, last: int) -> None:
    if least_later(nodes, x, last) < choice.cost and not may_reach(nodes, nodes[x].job_next, last):
        move = wide(x), wide(nodes[x].option), wide(last)
        _consider(nodes, memory, choice, move, float(estimate_later(nodes, x, last)))


@inlined
def _try_earlier(nodes: Array, memory: Array, choice: np.record, x: int, first: int) -> None:
    if least_earlier(nodes, x, first) < choice.cost and not may_reach(nodes, first, nodes[x].job_prev):
        move = wide(x), wide(nodes[x].option), wide(nodes[first].prev)
        _consider(nodes, memory, choice, move, float(estimate_earlier(nodes, x, first)))


@helper
def _try_block(nodes: Array, memory: Array, choice: np.record, block: Array) -> None:
    """N7. A new first operation cannot help a block that starts at 0, nor a new last one if nothing follows."""
    size, first, last = len(block), block[0], block[-1]
    front_matters, back_matters = head(nodes, first) > 0, nodes[last].tail > nodes[last].duration
    for span in range(1, min(size, MAX_SPAN)):
        if front_matters:
            _try_later(nodes, memory, choice, first, block[span])
            if span > 1:
                _try_earlier(nodes, memory, choice, block[span], first)
        if back_matters and not (front_matters and span == size - 1):
            _try_later(nodes, memory, choice, block[size - 1 - span], last)
            if span > 1:
                _try_earlier(nodes, memory, choice, last, block[size - 1 - span])


@helper
def _try_machines(graph: Graph, memory: Array, choice: np.record, x: int) -> None:
    nodes, node = graph.nodes, graph.nodes[x]
    least = job_ready(nodes, x) + job_rest(nodes, x)
    for option in range(wide(node.first_option), wide(node.end_option)):
        duration = graph.options[option].duration
        machine = len(graph.order) + graph.options[option].machine
        added = duration + choice.workload_weight * (duration - node.duration)
        if option != node.option and max(least, nodes[machine].load) + added < choice.cost:
            after, length = best_insertion(nodes, x, machine)
            _consider(nodes, memory, choice, (wide(x), option, after), length + added)


@inlined
def _choose_free_move(graph: Graph, memory: Array, choice: np.record, length: int) -> bool:
    """Find another machine for a random operation at no cost. Such moves make room that critical moves can use."""
    if len(graph.options) == len(graph.order):
        return False
    choice.cost = length
    _try_machines(graph, memory, choice, below(len(graph.order)))
    return choice.cost < length


@helper
def _choose(graph: Graph, memory: Array, choice: np.record) -> int:
    """Find the best move on one critical path; return the path's number of operations."""
    nodes, path = graph.nodes, graph.stack
    count, start = longest_path(graph, path), 0
    choice.cost = np.inf
    for index in range(count):
        if index + 1 == count or path[index + 1] != nodes[path[index]].next:
            if index > start:
                _try_block(nodes, memory, choice, path[start : index + 1])
            start = index + 1
    for index in range(count if len(graph.options) > len(graph.order) else 0):
        _try_machines(graph, memory, choice, wide(path[index]))
    return count


@inlined
def _tenure(graph: Graph, choice: np.record, path_length: int) -> int:
    """Random, and longer with more jobs a machine and a longer path. A machine left stays tabu longer still."""
    tenure = 0.6 * (1 + len(graph.jobs) / (len(graph.nodes) - len(graph.order))) + path_length / 20
    if graph.nodes[choice.after].machine != graph.nodes[choice.operation].machine:
        tenure += path_length / 27
    return 1 + int(tenure) + below(int(tenure) + 1)


@inlined
def _remember(graph: Graph, memory: Array, choice: np.record, path_length: int) -> None:
    """Call before the chosen move: make its undoing tabu, and wear its operation."""
    until = choice.iteration + _tenure(graph, choice, path_length)
    forbid_undoing(graph.nodes, memory, choice.operation, choice.after, until)
    graph.nodes[choice.operation].wear += 1


@inlined
def _recover(graph: Graph, choice: np.record, total_workload: int) -> None:
    """Halve all wear, and price it by the durations now chosen."""
    for node in graph.nodes:
        node.wear >>= 1
    choice.wear_cost = WEAR_COST * total_workload / max(1, len(graph.order))


@helper
def _set_exits(graph: Graph, offset: int) -> None:
    for job in graph.jobs:
        if job.last < len(graph.order) and job.due < NEVER:
            graph.nodes[job.last].exit = max(0, offset - job.due)
    update_tails(graph.nodes, graph.order, len(graph.order) - 1)


@inlined
def _deadlines(task: Task, target: int) -> tuple[int, int]:
    """The deadline for the makespan, and its offset from the one for the lateness."""
    makespan, lateness = task.criteria[MAKESPAN].limit, task.criteria[LATENESS].limit
    if task.primary == MAKESPAN:
        makespan = min(makespan, target)
    else:
        lateness = min(lateness, target)
    # Beyond a point the offset changes no decision, and would only cost the estimates their precision.
    reach = 4 * (task.criteria[MAKESPAN].value + abs(task.criteria[LATENESS].value))
    offset = max(-NEVER, min(makespan - lateness, reach))
    return min(makespan, lateness + offset), offset


@kernel
def path_tabu(graph: Graph, task: Task, finds: Finds, memory: Array, choices: Array) -> int:
    """Search from a fresh graph; return the moves made."""
    np.random.seed(task.seed)
    nodes, criteria, choice = graph.nodes, task.criteria, choices[0]
    primary = criteria[task.primary]
    choice.workload_weight = WORKLOAD_WEIGHTS[below(len(WORKLOAD_WEIGHTS))]
    build(graph)
    deadline, offset, choice.aspiration = NEVER, 0, 2 * NEVER
    for iteration in range(task.moves + 1):
        visit(graph, criteria, finds)
        if iteration == 0:
            deadline, offset = _deadlines(task, task.target)
            _set_exits(graph, offset)
        length = max(criteria[MAKESPAN].value, criteria[LATENESS].value + offset)
        if length < choice.aspiration:
            store(graph, finds.best)
            choice.aspiration = length
            if length <= deadline:
                if primary.value <= primary.floor:
                    return iteration
                deadline, offset = _deadlines(task, primary.value - 1)
                _set_exits(graph, offset)
                choice.aspiration = deadline + 1
        if iteration == task.moves or task.stop[0]:
            return iteration
        choice.iteration = iteration
        if iteration % WEAR_HALF_LIFE == 0:
            _recover(graph, choice, criteria[TOTAL_WORKLOAD].value)
        if not _choose_free_move(graph, memory, choice, length):
            count = _choose(graph, memory, choice)
            if choice.cost == np.inf:
                return iteration
            _remember(graph, memory, choice, count)
        first, last = relocate(graph, choice.operation, choice.option, choice.after)
        update_heads(nodes, graph.order, first)
        update_tails(nodes, graph.order, last)
    return task.moves
