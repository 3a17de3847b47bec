"""A change of route as one move: take the job out, and insert its new steps greedily."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import outlined, random_below, unless_plain
from ...scoring import LATENESS, MAKESPAN, Array, Task, cost
from .arcs import real_window, window_on
from .estimates import best_insertion
from .extras import is_tied, take_step
from .moves import link, relocate, unlink
from .paths import build, set_deadlines, update_heads, update_tails, visit
from .state import Graph, options_of


@outlined
def follow_route(graph: Graph, index: int, route: int) -> None:
    """Give a job's operations the steps of a route, each with its quickest option. It links nothing."""
    job, routing = graph.jobs[index], graph.routes.jobs[index]
    routing.route, length = route, job.last - job.first + 1
    for x in range(job.first, job.last + 1):
        row = routing.first_step + route * length + x - job.first
        node, step = graph.nodes[x], graph.routes.steps[row]
        take_step(graph, x, row)
        node.option, node.first_option, node.end_option = step.first_option, step.first_option, step.end_option
        for option in range(step.first_option, step.end_option):
            if graph.options[option].duration < graph.options[node.option].duration:
                node.option = option


@outlined
def _insert(graph: Graph, x: int, weight: float) -> None:
    """Put an operation that is on no machine at its best place."""
    chosen, lowest = (0, 0), np.inf
    for option in options_of(graph, x):
        machine = len(graph.order) + graph.options[option].machine
        window = window_on(graph, machine, real_window(graph, x))
        after, length = best_insertion(graph, x, option, window, weight)
        length += (1 + weight) * graph.options[option].duration
        if length < lowest:
            chosen, lowest = (option, after), length
    first, last = relocate(graph, x, chosen[0], chosen[1])
    update_heads(graph, first)
    update_tails(graph, last)


@outlined
def reroute(graph: Graph, index: int, route: int) -> int:
    """Make the move, on a graph with deadlines; return the operations placed. `take_back` undoes it."""
    nodes, job, size = graph.nodes, graph.jobs[index], len(graph.order)
    for x in range(size):
        graph.routes.saved[0, x], graph.routes.saved[1, x] = graph.order[x], nodes[x].option
    for x in range(job.first, job.last + 1):
        if not is_tied(graph, x):
            unlink(graph, x)
    follow_route(graph, index, route)
    for x in range(job.first, job.last + 1):
        link(graph, x, nodes[x].option, size)
    update_heads(graph, 0)
    update_tails(graph, size - 1)
    weight = 2 * np.random.random() ** 2
    for x in range(job.first, job.last + 1):
        if nodes[x].duration:
            _insert(graph, x, weight)
    return job.last - job.first + 2


@outlined
def take_back(graph: Graph, index: int, route: int) -> None:
    follow_route(graph, index, route)
    for x in range(len(graph.order)):
        graph.order[x], graph.nodes[x].option = graph.routes.saved[0, x], graph.routes.saved[1, x]
    build(graph)
    update_tails(graph, len(graph.order) - 1)


@outlined
def job_of(graph: Graph, x: int) -> int:
    index = 0
    while not graph.jobs[index].first <= x <= graph.jobs[index].last:
        index += 1
    return index


@outlined
def other_route(graph: Graph, index: int) -> int:
    """A random route that the job does not follow, or -1."""
    routing = graph.routes.jobs[index]
    if routing.routes == 1 or graph.jobs[index].first == len(graph.order):
        return -1
    return (routing.route + 1 + random_below(routing.routes - 1)) % routing.routes


@outlined
def try_route(graph: Graph, criteria: Array, finds: Finds, index: int, route: int) -> int:
    """Change a job's route unless that raises the cost; return the operations placed. It sets its own deadlines."""
    current, old_route = cost(criteria), graph.routes.jobs[index].route
    set_deadlines(graph, criteria[MAKESPAN].value, criteria[LATENESS].value)
    placed = reroute(graph, index, route)
    visit(graph, criteria, finds)
    if cost(criteria) > current:
        take_back(graph, index, old_route)
        visit(graph, criteria, finds)
    return placed


@unless_plain(otherwise=0)
def try_all_routes(graph: Graph, task: Task, finds: Finds) -> int:
    placed = 0
    for index in range(len(graph.jobs) if graph.has.routes else 0):
        for route in range(graph.routes.jobs[index].routes if other_route(graph, index) >= 0 else 0):
            if route != graph.routes.jobs[index].route and not task.stop[0]:
                placed += try_route(graph, task.criteria, finds, index, route)
    return placed
