"""The variable neighbourhood descent of Imran, Luis, Zaini and Benny: insertion, then exchange."""

from __future__ import annotations

import numpy as np

from ....model.schedule.criteria import Cause
from ...draws import share_in
from ...finds import Finds
from ...jit import helper, kernel
from ...scoring import Array, Task, cost
from ..core.arcs import setup_before
from ..core.exact_moves import make_move, mark_critical, try_move
from ..core.moves import relocate, set_move
from ..core.paths import build, store, update_heads, visit
from ..core.pins import pin_delay
from ..core.routes import try_all_routes
from ..core.state import Graph, options_of


@helper
def _flag_critical(graph: Graph, criteria: Array, flags: Array) -> None:
    """Flag the operations whose moves can lower the cost."""
    flags[:] = False
    loads_count = setups_count = False
    for criterion in criteria:
        if not criterion.is_ignored and (criterion.weight > 0 or criterion.value > criterion.limit):
            loads_count |= criterion.cause == Cause.MACHINE_CHOICES
            setups_count |= criterion.cause == Cause.SETUPS
            for index in range(len(graph.jobs)):
                flags[graph.jobs[index].last] |= share_in(graph.jobs, index, criterion) > 0
    for x in graph.pinned:
        flags[x] |= pin_delay(graph, x) > 0
    mark_critical(graph, flags)
    for x in range(len(graph.order)):
        flags[x] |= loads_count and len(options_of(graph, x)) > 1
        flags[x] |= setups_count and setup_before(graph, x) > 0


@helper
def _insert(graph: Graph, task: Task, finds: Finds, moves: Array, x: int) -> int:
    """Put x at its best place on any of its machines; return the places tried."""
    nodes, move, best = graph.nodes, moves[0], moves[1]
    set_move(best, x, nodes[x].option, nodes[x].prev, cost(task.criteria))
    stale, tried = len(graph.order), 0
    for option in options_of(graph, x):
        machine = after = len(graph.order) + graph.options[option].machine
        while not task.stop[0]:
            if after != x and after != nodes[x].prev:
                set_move(move, x, option, after, 0.0)
                stale, tried = try_move(graph, task.criteria, finds, move, stale), tried + 1
                if move.cost < best.cost or (move.cost == best.cost and np.random.random() < 0.5):
                    set_move(best, x, option, after, move.cost)
            after = nodes[after].next
            if after == machine:
                break
    make_move(graph, task.criteria, finds, best, stale)
    return tried


@helper
def _option_on(graph: Graph, x: int, machine: int) -> int:
    for option in options_of(graph, x):
        if len(graph.order) + graph.options[option].machine == machine:
            return option
    return -1


@helper
def _exchange(graph: Graph, task: Task, finds: Finds, x: int, y: int, current: float) -> bool:
    """Let x and y change places unless that raises the cost. If they do not, the heads are left stale."""
    nodes = graph.nodes
    x_there, y_here = _option_on(graph, x, nodes[y].machine), _option_on(graph, y, nodes[x].machine)
    x_option, x_after, y_option = nodes[x].option, nodes[x].prev, nodes[y].option
    if x == y or x_after == y or min(x_there, y_here) < 0 or nodes[y].duration == 0:
        return False
    if relocate(graph, x, x_there, y)[0] < 0:
        return False
    y_after = nodes[y].prev
    if relocate(graph, y, y_here, x_after)[0] >= 0:
        update_heads(graph, 0)
        visit(graph, task.criteria, finds)
        if cost(task.criteria) <= current:
            return True
        relocate(graph, y, y_option, y_after)
    relocate(graph, x, x_option, x_after)
    return False


@helper
def _exchange_any(graph: Graph, task: Task, finds: Finds, x: int) -> int:
    """Make the first exchange of x that costs nothing; return the partners tried."""
    current = cost(task.criteria)
    for y in range(len(graph.order)):
        if task.stop[0] or _exchange(graph, task, finds, x, y, current):
            break
    update_heads(graph, 0)
    visit(graph, task.criteria, finds)
    return y + 1


@helper
def _next_critical(graph: Graph, criteria: Array, flags: Array, is_done: Array) -> int:
    """Mark the critical operations anew; return the last that has not had its turn, or -1."""
    _flag_critical(graph, criteria, flags)
    for position in range(len(graph.order) - 1, -1, -1):
        x = graph.order[position]
        if flags[x] and not is_done[x]:
            is_done[x] = True
            return x
    return -1


@kernel
def vnd(graph: Graph, task: Task, finds: Finds, moves: Array, flags: Array, is_done: Array) -> int:
    """Descend until neither neighbourhood improves; return the neighbours tried. A tie is taken but is no gain."""
    np.random.seed(task.seed)
    build(graph)
    visit(graph, task.criteria, finds)
    spent, exchanging = 0, False
    while True:
        before, is_done[:] = cost(task.criteria), False
        while spent < task.moves and not task.stop[0]:
            x = _next_critical(graph, task.criteria, flags, is_done)
            if x < 0:
                break
            spent += _exchange_any(graph, task, finds, x) if exchanging else _insert(graph, task, finds, moves, x)
        if exchanging and spent < task.moves:
            spent += try_all_routes(graph, task, finds)
        improved = cost(task.criteria) < before
        if exchanging and not improved:
            store(graph, finds.best)
            return spent
        exchanging = not improved
