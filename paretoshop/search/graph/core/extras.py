"""What only the full build has: assemblies, firm deadlines, costs and the changes to a plan."""

from __future__ import annotations

from ...jit import inlined, outlined, unless_plain
from ...scoring import (
    CHANGES,
    COST,
    DEADLINES,
    ENERGY,
    MAX_WORKLOAD,
    NEVER,
    PIN_DELAY,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    overrun,
)
from .arcs import forget_job_arcs, set_latest
from .pins import hold_to_pin, pin_delay
from .state import Graph


@unless_plain(otherwise=False)
def is_tied(graph: Graph, x: int) -> bool:
    """Whether x is an end of an assembly's arc, which no move may touch."""
    return graph.has.extras and graph.nodes[x].tie_prev != graph.nodes[x].tie_next


@unless_plain(otherwise=False)
def awaited(graph: Graph, x: int) -> bool:
    """Whether x waits for a part that comes later in the order."""
    part = graph.nodes[x].tie_prev
    return part < len(graph.order) and graph.nodes[part].position > graph.nodes[x].position


@unless_plain()
def take_option(graph: Graph, x: int, option: int) -> None:
    if graph.has.extras:
        graph.nodes[x].own_setup = graph.extras.options[option].setup
        hold_to_pin(graph, x, option)


@unless_plain()
def tie(graph: Graph, x: int) -> None:
    graph.nodes[x].prev, graph.nodes[x].next = graph.nodes[x].tie_prev, graph.nodes[x].tie_next


@unless_plain()
def take_step(graph: Graph, x: int, row: int) -> None:
    """Give x the extras of a step of another route."""
    if not graph.has.extras:
        return
    node, step = graph.nodes[x], graph.extras.steps[row]
    node.wait, node.earliest, node.release = step.wait, step.earliest, step.earliest
    node.home, node.place, node.head_start = step.home, step.place, step.head_start
    if node.pin < NEVER:
        set_latest(graph, x, NEVER)
    node.kind, node.pin = step.kind, step.pin
    forget_job_arcs(graph, x)


@unless_plain()
def put_parts_first(graph: Graph) -> None:
    """Mend the order: whatever a node waits for is pulled in front of it."""
    if not graph.has.extras:
        return
    nodes, stack, size, placed = graph.nodes, graph.stack, len(graph.order), 0
    for x in graph.order:
        stack[0], depth = x, 1 - nodes[x].mark
        while depth:
            node = nodes[stack[depth - 1]]
            before = node.job_prev if node.job_prev < size and not nodes[node.job_prev].mark else node.tie_prev
            if before < size and not nodes[before].mark:
                stack[depth] = before
                depth += 1
            else:
                node.mark, node.position = 1, placed
                placed, depth = placed + 1, depth - 1
    for x in range(size):
        graph.order[nodes[x].position], nodes[x].mark = x, 0


@unless_plain(otherwise=-NEVER)
def worst_overrun(graph: Graph, criteria: Array) -> int:
    """The most that a job passes its firm deadline or a step its pin, if any does."""
    worst = -NEVER
    for index in range(len(graph.jobs) if graph.has.extras and criteria[DEADLINES].value else 0):
        worst = max(worst, graph.jobs[index].end - graph.jobs[index].deadline)
    for x in graph.pinned:
        worst = max(worst, pin_delay(graph, x) or -NEVER)
    return worst


@inlined
def _most_in_order(graph: Graph, machine: int) -> int:
    """The most planned operations of a machine that are there in their old order."""
    nodes, tops, length, x = graph.nodes, graph.extras.tops, 0, graph.nodes[machine].next
    while x != machine:
        if nodes[x].home == machine:
            rank = length
            while rank and tops[rank - 1] > nodes[x].place:  # few steps, as most keep their order
                rank -= 1
            tops[rank], length = nodes[x].place, max(length, rank + 1)
        x = nodes[x].next
    return length


@outlined
def _measure_plan(graph: Graph, criteria: Array) -> None:
    """Add the work in place, and count the changes."""
    nodes, extras, kept = graph.nodes, graph.extras, 0
    criteria[SETUP_TIME].value += extras.past[0].setups
    for index in range(len(extras.past_loads)):
        machine = len(graph.order) + 1 + index
        first = nodes[nodes[machine].next]
        criteria[SETUP_TIME].value += first.head_start if first.home == machine else 0
        criteria[TOTAL_WORKLOAD].value += extras.past_loads[index]
        criteria[MAX_WORKLOAD].value = max(criteria[MAX_WORKLOAD].value, nodes[machine].load + extras.past_loads[index])
        if not criteria[CHANGES].is_ignored:
            kept += _most_in_order(graph, machine)
    criteria[CHANGES].value = extras.past[0].planned - kept


@outlined
def _measure_extras(graph: Graph, criteria: Array) -> None:
    past = graph.extras.past[0]
    criteria[PIN_DELAY].value = 0
    for x in graph.pinned:
        criteria[PIN_DELAY].value += pin_delay(graph, x)
    if not criteria[DEADLINES].is_ignored:
        criteria[DEADLINES].value = overrun(graph.jobs)
    if not (criteria[COST].is_ignored and criteria[ENERGY].is_ignored):
        cost, energy = past.cost, past.energy
        for x in range(len(graph.order)):
            option = graph.extras.options[graph.nodes[x].option]
            cost, energy = cost + option.cost, energy + option.energy
        criteria[COST].value, criteria[ENERGY].value = cost, energy
    if past.is_under_way:
        _measure_plan(graph, criteria)


@unless_plain()
def measure_extras(graph: Graph, criteria: Array) -> None:
    if graph.has.extras:
        _measure_extras(graph, criteria)
