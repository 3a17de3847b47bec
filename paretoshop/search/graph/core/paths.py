"""Heads, tails, criteria and critical paths."""

from __future__ import annotations

import numpy as np

from ...finds import Finds, claim_slot
from ...jit import helper, inlined, kernel, outlined, random_below, unless_plain
from ...scoring import (
    FAMILY_TARDINESS,
    MAX_WORKLOAD,
    NEVER,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    score_families,
    score_jobs,
)
from .arcs import (
    clear_setups,
    from_real,
    job_ready,
    job_rest,
    machine_ready,
    machine_rest,
    real_start,
    renew_lag,
    renew_lead,
    seen_from,
    set_latest,
    setups_on,
    to_real,
    waits_for_date,
)
from .extras import measure_extras, put_parts_first
from .moves import link
from .pins import pin_delay
from .state import Graph


@inlined
def head(nodes: Array, x: int) -> int:
    return nodes[x].end - nodes[x].duration


@inlined
def overrun_at(nodes: Array, x: int) -> int:
    """By how much the longest path through x misses its deadline, on x's clock."""
    return head(nodes, x) + nodes[x].tail


@helper
def update_heads(graph: Graph, first: int) -> None:
    nodes, order = graph.nodes, graph.order
    for position in range(np.uint64(first), np.uint64(len(order))):
        x = order[position]
        renew_lag(graph, x)
        nodes[x].end = max(job_ready(graph, x), machine_ready(graph, x)) + nodes[x].duration


@helper
def update_tails(graph: Graph, last: int) -> None:
    nodes, order = graph.nodes, graph.order
    for position in range(last, -1, -1):
        x = order[np.uint64(position)]
        renew_lead(graph, x)
        nodes[x].tail = max(job_rest(graph, x), machine_rest(graph, x)) + nodes[x].duration


@outlined
def set_deadlines(graph: Graph, makespan: int, lateness: int) -> None:
    """Compute the tails for these limits. A head and a tail then add up to how far their path overruns."""
    for machine in range(len(graph.order), len(graph.nodes)):
        graph.nodes[machine].tail = -from_real(graph, machine, makespan)
    for job in graph.jobs:
        if job.last < len(graph.order):
            set_latest(graph, job.last, min(makespan, job.deadline, job.due + lateness if job.due < NEVER else NEVER))
    update_tails(graph, len(graph.order) - 1)


@outlined
def build(graph: Graph) -> None:
    """Link the operations into their machines, in the graph's order, and compute the heads."""
    nodes, order = graph.nodes, graph.order
    for machine in range(len(order), len(nodes)):
        nodes[machine].prev, nodes[machine].next, nodes[machine].load = machine, machine, 0
    clear_setups(graph)
    put_parts_first(graph)
    for position in range(len(order)):
        x = order[position]
        option = nodes[x].option
        nodes[x].position = position
        link(graph, x, option, nodes[len(order) + graph.options[option].machine].prev)
    update_heads(graph, 0)


@inlined
def measure(graph: Graph, criteria: Array) -> None:
    """Set every criterion's value from the heads."""
    nodes = graph.nodes
    for job in graph.jobs:
        last = np.uint64(job.last)
        job.end = max(job.ready, to_real(graph, last, nodes[last].end))
    score_jobs(graph.jobs, criteria)
    if not criteria[FAMILY_TARDINESS].is_ignored:
        score_families(graph.jobs, graph.families, criteria)
    total = busiest = setups = 0
    for machine in range(len(graph.order) + 1, len(nodes)):
        total += nodes[machine].load
        busiest = max(busiest, nodes[machine].load)
        setups += setups_on(graph, machine)
    criteria[TOTAL_WORKLOAD].value, criteria[MAX_WORKLOAD].value, criteria[SETUP_TIME].value = total, busiest, setups
    measure_extras(graph, criteria)


@unless_plain()
def _store_routes(graph: Graph, genes: Array) -> None:
    for job in range(len(graph.jobs) if graph.has.routes else 0):
        genes[2 * len(graph.order) + job] = graph.routes.jobs[job].route


@outlined
def _name_like_machines(graph: Graph, choices: Array) -> None:
    """Let like machines take their names in order of their first operations."""
    nodes = graph.nodes
    for row in graph.alike:
        nodes[row.machine].option = 0
        for other in graph.alike[row.first : row.stop]:
            nodes[row.machine].option += nodes[other.machine].next < nodes[row.machine].next
    for x in range(len(graph.order)):
        choices[x] += np.int64(nodes[nodes[x].machine].option) - nodes[nodes[x].machine].first_option


@outlined
def store(graph: Graph, genes: Array) -> None:
    nodes, size = graph.nodes, len(graph.order)
    genes[0] = 0  # a shop with no work still has one gene
    for x in range(size):
        genes[x] = real_start(graph, x, head(nodes, x))
    if len(genes) >= 2 * size:
        for x in range(size):
            genes[size + x] = nodes[x].option - nodes[x].first_option
        if len(graph.alike):
            _name_like_machines(graph, genes[size:])
    _store_routes(graph, genes)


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


@inlined
def furthest_over(graph: Graph) -> tuple[int, int]:
    """The node that most overruns its deadline, and by how much: a pinned one, or a job's last. Ties are drawn."""
    nodes, chosen, most, ties = graph.nodes, len(graph.order), -2 * NEVER, 0
    for job in graph.jobs:
        last = np.uint64(job.last)
        over = nodes[last].end + nodes[last].exit
        if over >= most and job.last < len(graph.order):
            ties = ties + 1 if over == most else 1
            if ties == 1 or random_below(ties) == 0:
                chosen, most = job.last, over
    for x in graph.pinned:
        if nodes[x].end + nodes[x].exit >= most and pin_delay(graph, x):
            chosen, most = x, nodes[x].end + nodes[x].exit
    return chosen, most


@helper
def critical_path(graph: Graph, last: int) -> int:
    """Fill the end of the stack with a random chain of operations that hold ``last`` up; return where it starts."""
    nodes, path, x, start = graph.nodes, graph.stack, np.uint32(last), len(graph.stack)
    while x < len(path):
        start -= 1
        path[start] = x
        by_job, by_machine = job_ready(graph, x) == head(nodes, x), machine_ready(graph, x) == head(nodes, x)
        if waits_for_date(graph, x):
            x = nodes[x].prev if by_machine and not by_job else np.uint32(len(path))
        else:
            x = nodes[x].prev if by_machine and (not by_job or np.random.random() < 0.5) else nodes[x].job_prev
    return start


@inlined
def may_reach(graph: Graph, a: int, b: int) -> bool:
    """False if heads, tails and order prove that no path leads from a to b. Needs both up to date."""
    first, second = graph.nodes[a], graph.nodes[b]
    if (a >= len(graph.order)) | (b >= len(graph.order)) | (first.position > second.position):
        return False
    return a == b or (
        seen_from(graph, a, b, first.end, 0) <= second.end - second.duration
        and seen_from(graph, b, a, second.tail, 1) <= first.tail - first.duration
    )
