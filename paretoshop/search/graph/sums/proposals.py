"""Random moves where the cost comes from: on the critical paths of the jobs that add to it, or on busy machines."""

from __future__ import annotations

import numpy as np

from ....model.schedule.criteria import Cause
from ...draws import draw_criterion, draw_job
from ...jit import helper, inlined, random_below, unless_plain
from ...scoring import MAX_WORKLOAD, NEVER, Array
from ..core.arcs import changeover, has_setups, job_ready, machine_ready, seen_from, setup_before
from ..core.estimates import last_done
from ..core.moves import set_move
from ..core.paths import critical_path, head
from ..core.pins import draw_delayed
from ..core.state import Graph, options_of

RETURN_DRAWS = 30
GROUPING_SHARE = 0.3  # of the draws, in a shop with setups
GROUPING_SPAN = 12  # places


@helper
def _draw_reassignment(graph: Graph, x: int, move: np.record) -> bool:
    """x on another of its machines, between when it is ready and when it starts now."""
    nodes, node = graph.nodes, graph.nodes[x]
    others = len(options_of(graph, x)) - 1
    if others == 0:
        return False
    option = node.first_option + random_below(others)
    option += option >= node.option
    machine = len(graph.order) + graph.options[option].machine
    ready = job_ready(graph, x)
    time = seen_from(graph, x, machine, ready + random_below(node.end - ready + 1), 0)
    set_move(move, x, option, last_done(nodes, machine, time), 0.0)
    return True


@helper
def _draw_reordering(graph: Graph, x: int, move: np.record) -> bool:
    """Reverse the arc into x: x goes some places earlier, or its predecessor some places later."""
    nodes, before = graph.nodes, graph.nodes[x].prev
    if nodes[before].duration == 0 or machine_ready(graph, x) != head(nodes, x):
        return False
    if np.random.random() < 0.5:
        after = nodes[before].prev
        while nodes[after].duration > 0 and nodes[after].end > job_ready(graph, x) and np.random.random() < 0.5:
            after = nodes[after].prev
        set_move(move, x, nodes[x].option, after, 0.0)
    else:
        after = x
        while nodes[nodes[after].next].duration > 0 and np.random.random() < 0.4:
            after = nodes[after].next
        set_move(move, before, nodes[before].option, after, 0.0)
    return True


@unless_plain(otherwise=False)
def _draw_grouping(graph: Graph, x: int, move: np.record) -> bool:
    """An operation at a changeover joins its family nearby, on any of its machines, or goes where setups are short."""
    nodes, node = graph.nodes, graph.nodes[x]
    if setup_before(graph, x) + setup_before(graph, node.next) == 0:
        return False
    option = node.first_option + random_below(len(options_of(graph, x)))
    machine, goes_later = len(graph.order) + graph.options[option].machine, random_below(2)
    after, lowest = last_done(nodes, machine, seen_from(graph, x, machine, node.end, 0)), NEVER
    for _ in range(1 + random_below(GROUPING_SPAN)):
        before = nodes[after].next
        added = changeover(graph, machine, after, x) + changeover(graph, machine, x, before)
        if x != after and x != before and added - setup_before(graph, before) < lowest:
            lowest = added - setup_before(graph, before)
            set_move(move, x, option, after, 0.0)
        if (before if goes_later else after) == machine:
            break
        after = before if goes_later else nodes[after].prev
    return lowest < NEVER


@helper
def _draw_move(graph: Graph, x: int, move: np.record) -> bool:
    if has_setups(graph) and np.random.random() < GROUPING_SHARE and _draw_grouping(graph, x, move):
        return True
    return (np.random.random() < 0.5 and _draw_reassignment(graph, x, move)) or _draw_reordering(graph, x, move)


@helper
def _draw_loaded(graph: Graph, criteria: Array, criterion: int) -> int:
    """An operation to reassign for a workload criterion: mostly from a busiest machine, if that is what counts."""
    nodes, x = graph.nodes, random_below(len(graph.order))
    if criterion == MAX_WORKLOAD and np.random.random() < 0.7:
        for _ in range(4 * (len(nodes) - len(graph.order))):
            if nodes[nodes[x].machine].load == criteria[MAX_WORKLOAD].value:
                break
            x = random_below(len(graph.order))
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


@unless_plain(otherwise=False)
def _draw_return(graph: Graph, move: np.record) -> bool:
    """A displaced operation goes back to its planned machine, where most of the others agree with its place."""
    nodes, x = graph.nodes, random_below(len(graph.order))
    for _ in range(RETURN_DRAWS):
        x = x if _is_displaced(graph, x) else random_below(len(graph.order))
    home, option = nodes[x].home, nodes[x].first_option
    while option < nodes[x].end_option and len(graph.order) + graph.options[option].machine != home:
        option += 1
    if option == nodes[x].end_option or not nodes[x].duration or not _is_displaced(graph, x):
        return False
    best, most, agreed, y = home, 0.0, 0.0, nodes[home].next
    while y != home:
        if y != x:
            agreed += (
                0.1 * np.random.random() - 0.05 if nodes[y].home != home else 1 - 2 * (nodes[y].place > nodes[x].place)
            )
            best, most = (y, agreed) if agreed > most else (best, most)
        y = nodes[y].next
    set_move(move, x, option, best, 0.0)
    return True


@inlined
def _draw_costly(graph: Graph, criterion: np.record) -> int:
    """A node whose time adds to a criterion."""
    return draw_delayed(graph) if criterion.cause == Cause.PINS else graph.jobs[draw_job(graph.jobs, criterion)].last


@helper
def draw_moves(graph: Graph, criteria: Array, moves: Array) -> int:
    """Fill ``moves`` with moves aimed at the cost; return how many were found. Some may close a cycle."""
    found = 0
    for _ in range(2 * len(moves)):
        criterion = draw_criterion(criteria)
        cause = criteria[criterion].cause
        if cause == Cause.PLAN:
            found += _draw_return(graph, moves[found])
        elif cause == Cause.SETUPS:
            found += _draw_move(graph, random_below(len(graph.order)), moves[found])
        elif cause == Cause.MACHINE_CHOICES:
            found += _draw_reassignment(graph, _draw_loaded(graph, criteria, criterion), moves[found])
        else:
            path = graph.stack[critical_path(graph, _draw_costly(graph, criteria[criterion])) :]
            for _ in range(min(len(path), 5)):
                if found < len(moves):
                    found += _draw_move(graph, path[random_below(len(path))], moves[found])
        if found == len(moves):
            break
    return found
