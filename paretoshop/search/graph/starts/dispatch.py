"""Non-delay dispatching: a machine never idles while work waits for it, and a rule picks among the waiting."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...jit import helper, inlined, kernel, only_with, wide
from ...rules import priority
from ...scoring import NEVER, Array
from ..core.arcs import changeover, from_real, has_setups, real_start, to_real, wait_after
from ..core.extras import put_parts_first, take_option
from ..core.state import Graph
from .lookahead import Floor, Foresight, backlog_at, book_work, foreseen, note_end


class Policy(NamedTuple):
    rule: int
    noise: float  # the chance that a waiting job is passed over
    keep_machines: bool
    # What a tick of setup adds to the rule's priority. At 0 the operation that can start first goes, which is the one
    # with the least setup. Otherwise all that wait for a free machine compete.
    setup_price: float
    machine_price: float  # what a tick of work or setup counts, beyond the delay, in the choice of a machine
    foresight: Foresight = Foresight()


@only_with("details", otherwise=0)
def _earliest(graph: Graph, x: int) -> int:
    return graph.nodes[x].earliest


@only_with("details", otherwise=False)
def _lacks_a_part(graph: Graph, x: int) -> bool:
    return graph.nodes[x].tie_prev != len(graph.order)


@only_with("details")
def _deliver(graph: Graph, x: int, time: int) -> None:
    """If x completes a part, free the node that waits for it."""
    if graph.nodes[x].tie_next != len(graph.order):
        waiting = graph.nodes[graph.nodes[x].tie_next]
        waiting.earliest, waiting.tie_prev = max(waiting.earliest, time), len(graph.order)


@only_with("details", otherwise=0)
def _work_in_assembly(graph: Graph, x: int) -> int:
    return graph.nodes[graph.nodes[x].tie_next].tail


@inlined
def _start_on(graph: Graph, x: int, machine: int, ready: int, with_setup: bool) -> int:
    """When x could start, on the machine's clock."""
    setup = changeover(graph, machine, graph.nodes[machine].prev, x) if with_setup else 0
    return max(from_real(graph, machine, max(ready, _earliest(graph, x))), graph.nodes[machine].end + setup)


@helper
def _queue(graph: Graph, x: int, ready: int, policy: Policy) -> None:
    """Choose the option that would finish x first, unless it is fixed, and mark when x is in the running there."""
    nodes, node, size = graph.nodes, graph.nodes[x], len(graph.order)
    if not policy.keep_machines and node.end_option - node.first_option > 1:
        soonest = np.inf
        for option in range(wide(node.first_option), wide(node.end_option)):
            machine, duration = size + graph.options[option].machine, graph.options[option].duration
            take_option(graph, x, option)
            finish = to_real(graph, machine, _start_on(graph, x, machine, ready, True) + duration)
            price = finish + policy.machine_price * (duration + changeover(graph, machine, nodes[machine].prev, x))
            if price < soonest:
                node.option, soonest = option, price
    machine = size + graph.options[node.option].machine
    take_option(graph, x, node.option)
    node.duration, node.machine, node.prev = graph.options[node.option].duration, machine, nodes[machine].prev
    node.mark = real_start(graph, machine, _start_on(graph, x, machine, ready, policy.setup_price == 0))
    node.load = changeover(graph, machine, node.prev, x)


@helper
def _enter(graph: Graph, floor: Floor, index: int, policy: Policy) -> None:
    """Queue a job's next operation, if it has one."""
    job = graph.jobs[index]
    floor.marks[index] = 3 * NEVER
    if job.first < len(graph.order):
        _queue(graph, job.first, job.end, policy)
        backlog_at(graph, floor, job.first).queued += graph.nodes[job.first].duration
        floor.marks[index] = graph.nodes[job.first].mark


@helper
def _sum_remaining_work(graph: Graph) -> float:
    """Put each operation's least remaining work into its tail; return the mean duration."""
    nodes, total = graph.nodes, 0
    put_parts_first(graph)
    for x in graph.order[::-1]:
        shortest = graph.options[nodes[x].option].duration
        for option in range(wide(nodes[x].first_option), wide(nodes[x].end_option)):
            shortest = min(shortest, graph.options[option].duration)
        nodes[x].tail = (
            shortest + wait_after(graph, x) + max(nodes[nodes[x].job_next].tail, _work_in_assembly(graph, x))
        )
        total += shortest
    return total / max(1, len(graph.order))


@helper
def _next_job(graph: Graph, floor: Floor, policy: Policy, mean_duration: float, pace: float) -> int:
    nodes, chosen, now, best = graph.nodes, 0, 2 * NEVER, np.inf
    for index in range(len(floor.marks)):
        if floor.marks[index] > (2 * NEVER if has_setups(graph) else now):
            continue
        job = graph.jobs[index]
        node = nodes[job.first]
        if _lacks_a_part(graph, job.first):
            continue
        if nodes[node.machine].prev != node.prev:
            backlog_at(graph, floor, job.first).queued -= node.duration
            _enter(graph, floor, index, policy)
        if node.mark <= now:
            rank = priority(policy.rule, job, node.mark, node.duration, int(pace * node.tail), pace * mean_duration)
            rank += policy.setup_price * node.load
            if policy.foresight.appetite:
                rank += foreseen(graph, floor, job.first, pace, policy.foresight)
            if policy.noise > 0 and np.random.random() < policy.noise:
                rank = 4.0 * NEVER * (1 + np.random.random())
            if node.mark < now or rank < best:
                chosen, now, best = index, node.mark, rank
    return chosen


@helper
def _run_next(graph: Graph, job: np.record, genes: Array) -> None:
    nodes, size = graph.nodes, len(graph.order)
    x, node, machine = job.first, nodes[job.first], wide(nodes[job.first].machine)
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
    job.first = node.job_next


@kernel
def dispatch(graph: Graph, floor: Floor, policy: Policy, pace: float, seed: int, genes: Array) -> None:
    """Write the keys and options of a rule's schedule. A tick of work is taken to need ``pace`` ticks of real time.

    The graph is used up: a job's ``first`` is its next operation, and that operation's ``load`` its setup.
    """
    np.random.seed(seed)
    nodes, size = graph.nodes, len(graph.order)
    mean_duration = _sum_remaining_work(graph)
    for x in range(size):
        book_work(graph, floor, x, wide(1))
    for machine in range(size, len(nodes)):
        nodes[machine].prev = machine
        note_end(graph, floor, machine - size, wide(0), pace)
    for index in range(len(graph.jobs)):
        _enter(graph, floor, index, policy)
    for _ in range(size):
        index = _next_job(graph, floor, policy, mean_duration, pace)
        x = graph.jobs[index].first
        backlog_at(graph, floor, x).queued -= nodes[x].duration
        book_work(graph, floor, x, wide(-1))
        _run_next(graph, graph.jobs[index], genes)
        note_end(graph, floor, nodes[x].machine - size, wide(0), pace)
        _enter(graph, floor, index, policy)
