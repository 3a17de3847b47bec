"""Non-delay dispatching: a machine never idles while work waits for it, and a rule picks among the waiting."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...jit import helper, inlined, kernel, unless_plain
from ...rules import priority
from ...scoring import NEVER, Array
from ..core.arcs import changeover, from_real, has_setups, real_start, to_real, wait_after
from ..core.extras import put_parts_first, take_option
from ..core.state import Graph, options_of
from .lookahead import Foresight, backlog_at, book_work, foreseen, note_end
from .queues import Queues


class Policy(NamedTuple):
    rule: int
    noise: float  # the chance that a waiting job is passed over
    keep_machines: bool
    # What a tick of setup adds to the rule's priority. At 0 the operation that can start first goes, which is the one
    # with the least setup. Otherwise all that wait for a free machine compete.
    setup_price: float
    machine_price: float  # what a tick of work or setup counts, beyond the delay, in the choice of a machine
    foresight: Foresight = Foresight()


@unless_plain(otherwise=0)
def _earliest(graph: Graph, x: int) -> int:
    return graph.nodes[x].earliest


@unless_plain(otherwise=False)
def _lacks_a_part(graph: Graph, x: int) -> bool:
    return graph.nodes[x].tie_prev != len(graph.order)


@unless_plain()
def _deliver(graph: Graph, x: int, time: int) -> None:
    """If x completes a part, free the node that waits for it."""
    if graph.nodes[x].tie_next != len(graph.order):
        waiting = graph.nodes[graph.nodes[x].tie_next]
        waiting.earliest, waiting.tie_prev = max(waiting.earliest, time), len(graph.order)


def _nowhere(graph: Graph, x: int) -> int:
    return len(graph.order)


@unless_plain(otherwise=_nowhere)
def _assembly_after(graph: Graph, x: int) -> int:
    return graph.nodes[x].tie_next


@inlined
def _start_on(graph: Graph, x: int, machine: int, ready: int, with_setup: bool) -> int:
    """When x could start, on the machine's clock."""
    setup = changeover(graph, machine, graph.nodes[machine].prev, x) if with_setup else 0
    return max(from_real(graph, machine, max(ready, _earliest(graph, x))), graph.nodes[machine].end + setup)


@helper
def _quickest_option(graph: Graph, x: int, ready: int, machine_price: float) -> int:
    chosen, soonest = 0, np.inf
    for option in options_of(graph, x):
        machine, duration = len(graph.order) + graph.options[option].machine, graph.options[option].duration
        take_option(graph, x, option)
        finish = to_real(graph, machine, _start_on(graph, x, machine, ready, True) + duration)
        price = finish + machine_price * (duration + changeover(graph, machine, graph.nodes[machine].prev, x))
        if price < soonest:
            chosen, soonest = option, price
    return chosen


@helper
def _queue(graph: Graph, queues: Queues, index: int, policy: Policy) -> None:
    """Queue a job's next operation, if it has one, at the machine that would finish it first."""
    waiting, ready = queues.waiting[index], graph.jobs[index].end
    x = waiting.operation
    if x == len(graph.order):
        queues.starts[index] = 3 * NEVER
        return
    node = graph.nodes[x]
    if not policy.keep_machines and len(options_of(graph, x)) > 1:
        node.option = _quickest_option(graph, x, ready, policy.machine_price)
    machine = len(graph.order) + graph.options[node.option].machine
    take_option(graph, x, node.option)
    node.duration, node.machine = graph.options[node.option].duration, machine
    waiting.behind = graph.nodes[machine].prev
    waiting.setup = changeover(graph, machine, waiting.behind, x)
    queues.starts[index] = real_start(graph, machine, _start_on(graph, x, machine, ready, policy.setup_price == 0))
    backlog_at(graph, queues, x).queued += node.duration


@helper
def _sum_work_left(graph: Graph, work_left: Array) -> float:
    """Return the mean duration."""
    total = 0
    put_parts_first(graph)
    for x in graph.order[::-1]:
        shortest = NEVER
        for option in options_of(graph, x):
            shortest = min(shortest, graph.options[option].duration)
        later = max(work_left[graph.nodes[x].job_next], work_left[_assembly_after(graph, x)])
        work_left[x] = shortest + wait_after(graph, x) + later
        total += shortest
    return total / max(1, len(graph.order))


@inlined
def _rank(graph: Graph, queues: Queues, index: int, policy: Policy, mean_duration: float, pace: float) -> float:
    """Lower goes first."""
    x, start = queues.waiting[index].operation, queues.starts[index]
    work_left = int(pace * queues.work_left[x])
    rank = priority(policy.rule, graph.jobs[index], start, graph.nodes[x].duration, work_left, pace * mean_duration)
    rank += policy.setup_price * queues.waiting[index].setup
    if policy.foresight.safe_queue:
        rank += foreseen(graph, queues, x, start, pace, policy.foresight)
    if policy.noise > 0 and np.random.random() < policy.noise:
        rank = 4.0 * NEVER * (1 + np.random.random())
    return rank


@helper
def _next_job(graph: Graph, queues: Queues, policy: Policy, mean_duration: float, pace: float) -> int:
    nodes, chosen, now, best = graph.nodes, 0, 2 * NEVER, np.inf
    for index in range(len(queues.starts)):
        if queues.starts[index] > (2 * NEVER if has_setups(graph) else now):  # with setups, a start may move forward
            continue
        x = queues.waiting[index].operation
        if _lacks_a_part(graph, x):
            continue
        if nodes[nodes[x].machine].prev != queues.waiting[index].behind:
            backlog_at(graph, queues, x).queued -= nodes[x].duration
            _queue(graph, queues, index, policy)
        if queues.starts[index] <= now:
            rank = _rank(graph, queues, index, policy, mean_duration, pace)
            if queues.starts[index] < now or rank < best:
                chosen, now, best = index, queues.starts[index], rank
    return chosen


@helper
def _run_next(graph: Graph, job: np.record, x: int, genes: Array) -> None:
    nodes, size = graph.nodes, len(graph.order)
    node, machine = nodes[x], nodes[x].machine
    start = _start_on(graph, x, machine, job.end, True)
    genes[x] = real_start(graph, machine, start)
    if len(genes) >= 2 * size:
        genes[size + x] = node.option - node.first_option
    if node.duration:
        nodes[machine].end, nodes[machine].prev = start + node.duration, x
        job.end = to_real(graph, machine, nodes[machine].end) + wait_after(graph, x)
    else:
        job.end = genes[x]
        _deliver(graph, x, job.end)


@kernel
def dispatch(graph: Graph, queues: Queues, policy: Policy, pace: float, seed: int, genes: Array) -> None:
    """Write the keys and options of a rule's schedule. A tick of work is taken to need ``pace`` ticks of real time.

    The graph is used up: the ends of its jobs and machines advance as the work is handed out.
    """
    np.random.seed(seed)
    nodes, size = graph.nodes, len(graph.order)
    mean_duration = _sum_work_left(graph, queues.work_left)
    for x in range(size):
        book_work(graph, queues, x, 1)
    for machine in range(size, len(nodes)):
        nodes[machine].prev = machine
        note_end(graph, queues, machine - size, 0, pace)
    for index in range(len(graph.jobs)):
        _queue(graph, queues, index, policy)
    for _ in range(size):
        index = _next_job(graph, queues, policy, mean_duration, pace)
        x = queues.waiting[index].operation
        backlog_at(graph, queues, x).queued -= nodes[x].duration
        book_work(graph, queues, x, -1)
        _run_next(graph, graph.jobs[index], x, genes)
        queues.waiting[index].operation = nodes[x].job_next
        note_end(graph, queues, nodes[x].machine - size, 0, pace)
        _queue(graph, queues, index, policy)
