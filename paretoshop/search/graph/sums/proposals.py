"""Random moves where the cost comes from: on the critical paths of the jobs that add to it, or on busy machines."""

from __future__ import annotations

import numpy as np

from ...draws import draw_criterion, draw_job
from ...jit import below, helper, inlined, only_with, wide
from ...scoring import (
    CHANGES,
    COST,
    ENERGY,
    MAX_WORKLOAD,
    NEVER,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
)
from ..core.arcs import changeover, has_setups, job_ready, machine_ready, seen_from, setup_before
from ..core.estimates import last_done
from ..core.moves import set_move
from ..core.paths import critical_path, head
from ..core.state import Graph

RETURN_DRAWS = 30
GROUPING_SHARE = 0.3  # of the draws, in a shop with setups
GROUPING_SPAN = 12  # places


@helper
def _draw_reassignment(graph: Graph, x: int, move: np.record) -> bool:
    """x on another of its machines, between when it is ready and when it starts now."""
    nodes, node = graph.nodes, graph.nodes[x]
    others = wide(node.end_option) - node.first_option - 1
    if others == 0:
        return False
    option = node.first_option + below(others)
    option += option >= node.option
    machine = len(graph.order) + graph.options[option].machine
    ready = job_ready(graph, x)
    time = seen_from(graph, x, machine, ready + below(node.end - ready + 1), 0)
    set_move(move, x, option, last_done(nodes, machine, time), 0.0)
    return True


@helper
def _draw_reordering(graph: Graph, x: int, move: np.record) -> bool:
    """Reverse the arc into x: x goes some places earlier, or its predecessor some places later."""
    nodes, before = graph.nodes, wide(graph.nodes[x].prev)
    if nodes[before].duration == 0 or machine_ready(graph, x) != head(nodes, x):
        return False
    if np.random.random() < 0.5:
        after = wide(nodes[before].prev)
        while nodes[after].duration > 0 and nodes[after].end > job_ready(graph, x) and np.random.random() < 0.5:
            after = nodes[after].prev
        set_move(move, x, nodes[x].option, after, 0.0)
    else:
        after = x
        while nodes[nodes[after].next].duration > 0 and np.random.random() < 0.4:
            after = nodes[after].next
        set_move(move, before, nodes[before].option, after, 0.0)
    return True


@only_with("setups", otherwise=False)
def _draw_grouping(graph: Graph, x: int, move: np.record) -> bool:
    """An operation at a changeover joins its family nearby, on any of its machines, or goes where setups are short."""
    nodes, node = graph.nodes, graph.nodes[x]
    if setup_before(graph, x) + setup_before(graph, node.next) == 0:
        return False
    option = wide(node.first_option) + below(wide(node.end_option) - node.first_option)
    machine, goes_later = len(graph.order) + graph.options[option].machine, below(2)
    after, lowest = last_done(nodes, machine, seen_from(graph, x, machine, node.end, 0)), NEVER
    for _ in range(1 + below(GROUPING_SPAN)):
        before = wide(nodes[after].next)
        added = changeover(graph, machine, after, x) + changeover(graph, machine, x, before)
        if x != after and x != before and added - setup_before(graph, before) < lowest:
            lowest = added - setup_before(graph, before)
            set_move(move, x, option, after, 0.0)
        if (before if goes_later else after) == machine:
            break
        after = before if goes_later else wide(nodes[after].prev)
    return lowest < NEVER


@helper
def _draw_move(graph: Graph, x: int, move: np.record) -> bool:
    if has_setups(graph) and np.random.random() < GROUPING_SHARE and _draw_grouping(graph, x, move):
        return True
    return (np.random.random() < 0.5 and _draw_reassignment(graph, x, move)) or _draw_reordering(graph, x, move)


@helper
def _draw_loaded(graph: Graph, criteria: Array, criterion: int) -> int:
    """An operation to reassign for a workload criterion: mostly from a busiest machine, if that is what counts."""
    nodes, x = graph.nodes, below(len(graph.order))
    if criterion == MAX_WORKLOAD and np.random.random() < 0.7:
        for _ in range(4 * (len(nodes) - len(graph.order))):
            if nodes[nodes[x].machine].load == criteria[MAX_WORKLOAD].value:
                break
            x = below(len(graph.order))
    return x


@inlined
def _is_displaced(graph: Graph, x: int) -> bool:
    """Whether a planned operation is on another machine, or out of order with a neighbour."""
    node = graph.nodes[x]
    before, after = graph.nodes[node.prev], graph.nodes[node.next]
    return node.home != 0 and (
        node.home != node.machine
        or (before.home == node.home and before.place > node.place)
        or (after.home == node.home and after.place < node.place)
    )


@only_with("details", otherwise=False)
def _draw_return(graph: Graph, move: np.record) -> bool:
    """A displaced operation goes back to its planned machine, where most of the others agree with its place."""
    nodes, x = graph.nodes, below(len(graph.order))
    for _ in range(RETURN_DRAWS):
        x = x if _is_displaced(graph, x) else below(len(graph.order))
    home, option = wide(nodes[x].home), wide(nodes[x].first_option)
    while option < nodes[x].end_option and len(graph.order) + graph.options[option].machine != home:
        option += 1
    if option == nodes[x].end_option or not nodes[x].duration or not _is_displaced(graph, x):
        return False
    best, most, agreed, y = home, 0.0, 0.0, wide(nodes[home].next)
    while y != home:
        if y != x:
            agreed += (
                0.1 * np.random.random() - 0.05 if nodes[y].home != home else 1 - 2 * (nodes[y].place > nodes[x].place)
            )
            best, most = (y, agreed) if agreed > most else (best, most)
        y = wide(nodes[y].next)
    set_move(move, x, option, best, 0.0)
    return True


@helper
def draw_moves(graph: Graph, criteria: Array, moves: Array) -> int:
    """Fill ``moves`` with moves aimed at the cost; return how many were found. Some may close a cycle."""
    found = 0
    for _ in range(2 * len(moves)):
        criterion = draw_criterion(criteria)
        if criterion == CHANGES:
            found += _draw_return(graph, moves[found])
        elif criterion == SETUP_TIME:
            found += _draw_move(graph, below(len(graph.order)), moves[found])
        elif criterion in (TOTAL_WORKLOAD, MAX_WORKLOAD, COST, ENERGY):
            found += _draw_reassignment(graph, _draw_loaded(graph, criteria, criterion), moves[found])
        else:
            path = graph.stack[critical_path(graph, graph.jobs[draw_job(graph.jobs, criteria, criterion)].last) :]
            for _ in range(min(len(path), 5)):
                if found < len(moves):
                    found += _draw_move(graph, wide(path[below(len(path))]), moves[found])
        if found == len(moves):
            break
    return found
