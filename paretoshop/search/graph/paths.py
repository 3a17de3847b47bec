"""Heads, tails, criteria and critical paths."""

from __future__ import annotations

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import below, helper, inlined, kernel, wide
from ..scoring import MAX_WORKLOAD, TOTAL_WORKLOAD, Array, score_jobs
from .layout import Graph
from .moves import link


@inlined
def head(nodes: Array, x: int) -> int:
    return nodes[x].end - nodes[x].duration


@inlined
def job_ready(nodes: Array, x: int) -> int:
    """When the job allows x to start."""
    return max(nodes[x].release, nodes[nodes[x].job_prev].end)


@inlined
def job_rest(nodes: Array, x: int) -> int:
    """The longest path after x that goes on through its job."""
    return max(nodes[x].exit, nodes[nodes[x].job_next].tail)


@helper
def update_heads(nodes: Array, order: Array, first: int) -> None:
    for position in range(np.uint64(first), np.uint64(len(order))):
        node = nodes[order[position]]
        node.end = max(node.release, nodes[node.job_prev].end, nodes[node.prev].end) + node.duration


@helper
def update_tails(nodes: Array, order: Array, last: int) -> None:
    for position in range(last, -1, -1):
        node = nodes[order[np.uint64(position)]]
        node.tail = max(node.exit, nodes[node.job_next].tail, nodes[node.next].tail) + node.duration


@helper
def build(graph: Graph) -> None:
    """Link the operations into their machines, in the graph's order, and compute heads and tails."""
    nodes, order = graph.nodes, graph.order
    for machine in range(len(order), len(nodes)):
        nodes[machine].prev, nodes[machine].next, nodes[machine].load = machine, machine, 0
    for position in range(len(order)):
        x = wide(order[position])
        option = wide(nodes[x].option)
        nodes[x].position = position
        link(nodes, graph.options, x, option, wide(nodes[len(order) + graph.options[option].machine].prev))
    update_heads(nodes, order, wide(0))
    update_tails(nodes, order, len(order) - 1)


@helper
def measure(graph: Graph, criteria: Array) -> None:
    """Set every criterion's value from the heads."""
    nodes = graph.nodes
    for job in graph.jobs:
        job.end = max(job.release, nodes[job.last].end)
    score_jobs(graph.jobs, criteria)
    total = busiest = 0
    for machine in range(len(graph.order), len(nodes)):
        total += nodes[machine].load
        busiest = max(busiest, nodes[machine].load)
    criteria[TOTAL_WORKLOAD].value = total
    criteria[MAX_WORKLOAD].value = busiest


@helper
def store(graph: Graph, genes: Array) -> None:
    nodes, size = graph.nodes, len(graph.order)
    genes[0] = 0  # a shop with no work still has one gene
    for x in range(size):
        genes[x] = head(nodes, x)
    if len(genes) == 2 * size:
        for x in range(size):
            genes[size + x] = nodes[x].option - nodes[x].first_option


@helper
def visit(graph: Graph, criteria: Array, finds: Finds) -> None:
    """Measure the current schedule, and keep it if nothing found so far is as good."""
    measure(graph, criteria)
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        store(graph, finds.genes[slot])


@kernel
def evaluate(graph: Graph, criteria: Array, genes: Array) -> None:
    """Schedule a fresh graph; write its criteria and its canonical genes."""
    build(graph)
    measure(graph, criteria)
    store(graph, genes)


@helper
def longest_path(graph: Graph, path: Array) -> int:
    """Write a random longest path, exits included, into ``path``; return its number of operations."""
    nodes, none = graph.nodes, len(graph.order)
    x, length, ties = none, 0, 0
    for job in graph.jobs:
        through = nodes[job.first].release + nodes[job.first].tail
        if through > length:
            x, length, ties = job.first, through, 1
        elif through == length:
            ties += 1
            if below(ties) == 0:
                x = job.first
    count = 0
    while x < none:
        path[count] = x
        count += 1
        node = nodes[x]
        rest = node.tail - node.duration
        by_job, by_machine = job_rest(nodes, x) == rest, nodes[node.next].tail == rest
        x = node.next if by_machine and (not by_job or np.random.random() < 0.5) else node.job_next
    return count


@helper
def path_back(nodes: Array, last: int, path: Array) -> int:
    """Write a random chain of operations that hold ``last`` up, from it backwards; return their number."""
    x, count = last, 0
    while x < len(path):
        path[count] = x
        count += 1
        start, node = head(nodes, x), nodes[x]
        by_job, by_machine = job_ready(nodes, x) == start, nodes[node.prev].end == start
        x = node.prev if by_machine and (not by_job or np.random.random() < 0.5) else node.job_prev
    return count


@inlined
def may_reach(nodes: Array, a: int, b: int) -> bool:
    """False if heads, tails and order prove that no path leads from a to b. Needs both up to date."""
    first, second = nodes[a], nodes[b]
    return (
        (first.duration > 0)
        & (second.duration > 0)
        & (
            (a == b)
            | (
                (first.end <= second.end - second.duration)
                & (first.tail - first.duration >= second.tail)
                & (first.position < second.position)
            )
        )
    )
