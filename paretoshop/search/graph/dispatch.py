"""Non-delay dispatching: a machine never idles while work waits for it, and a rule picks among the waiting."""

from __future__ import annotations

import numpy as np

from ..jit import helper, kernel, wide
from ..rules import priority
from ..scoring import NEVER, Array
from .layout import Graph


@helper
def _earliest_finish(graph: Graph, x: int, ready: int, keep_machines: bool) -> int:
    """Set x's option to the one that would finish first, unless it is fixed; return when x could start there."""
    node, size = graph.nodes[x], len(graph.order)
    if not keep_machines:
        soonest = 2 * NEVER
        for option in range(wide(node.first_option), wide(node.end_option)):
            finish = max(ready, graph.nodes[size + graph.options[option].machine].end) + graph.options[option].duration
            if finish < soonest:
                node.option, soonest = option, finish
    node.duration = graph.options[node.option].duration
    node.machine = size + graph.options[node.option].machine
    return max(ready, graph.nodes[node.machine].end)


@helper
def _sum_remaining_work(graph: Graph) -> float:
    """Put each operation's least remaining work into its tail; return the mean duration."""
    nodes, total = graph.nodes, 0
    for x in range(len(graph.order) - 1, -1, -1):
        shortest = graph.options[nodes[x].option].duration
        for option in range(wide(nodes[x].first_option), wide(nodes[x].end_option)):
            shortest = min(shortest, graph.options[option].duration)
        nodes[x].tail = shortest + nodes[nodes[x].job_next].tail
        total += shortest
    return total / max(1, len(graph.order))


@kernel
def dispatch(graph: Graph, rule: int, noise: float, keep_machines: bool, seed: int, genes: Array) -> None:
    """Write the genes of a rule's schedule. ``noise`` is the chance that a waiting job is passed over.

    The graph is used up: a job's ``first`` is its next operation, and ``mark`` that operation's earliest start.
    """
    np.random.seed(seed)
    nodes, jobs, size = graph.nodes, graph.jobs, len(graph.order)
    mean_duration = _sum_remaining_work(graph)
    for job in jobs:
        if job.first < size:
            nodes[job.first].mark = _earliest_finish(graph, job.first, job.release, keep_machines)
    for _ in range(size):
        chosen, now, best = 0, 2 * NEVER, np.inf
        for index in range(len(jobs)):
            job = jobs[index]
            if job.first == size or nodes[job.first].mark > now:
                continue
            node = nodes[job.first]
            if nodes[node.machine].end > node.mark:
                node.mark = _earliest_finish(graph, job.first, job.end, keep_machines)
            if node.mark <= now:
                rank = priority(rule, job, node.mark, node.duration, node.tail, mean_duration)
                if noise > 0 and np.random.random() < noise:
                    rank = 4.0 * NEVER * (1 + np.random.random())
                if node.mark < now or rank < best:
                    chosen, now, best = index, node.mark, rank
        job = jobs[chosen]
        node = nodes[job.first]
        genes[job.first] = now
        if len(genes) == 2 * size:
            genes[size + job.first] = node.option - node.first_option
        job.end = nodes[node.machine].end = now + node.duration
        job.first = node.job_next
        if job.first < size:
            nodes[job.first].mark = _earliest_finish(graph, job.first, job.end, keep_machines)
