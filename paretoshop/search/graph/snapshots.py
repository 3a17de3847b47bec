"""A copy of a graph's decisions to go back to. Its rows are the order, the options and the jobs' routes."""

from __future__ import annotations

from ..jit import helper, only_with, wide
from ..scoring import Array
from .layout import Graph
from .paths import build, update_tails

BEST, BEFORE_REROUTING = range(2)  # of the graph's `snapshots`


@helper
def follow_route(graph: Graph, index: int, route: int) -> None:
    """Give a job's operations the steps of a route, each with its quickest option. It links nothing."""
    job, routing = graph.jobs[index], graph.routes.jobs[index]
    routing.route, length = route, job.last - job.first + 1
    for x in range(job.first, job.last + 1):
        node, step = graph.nodes[x], graph.routes.steps[routing.first_step + route * length + x - job.first]
        node.option, node.first_option, node.end_option = step.first_option, step.first_option, step.end_option
        for option in range(step.first_option, step.end_option):
            if graph.options[option].duration < graph.options[node.option].duration:
                node.option = option


@only_with("routes")
def _save_routes(graph: Graph, routes: Array) -> None:
    for job in range(len(graph.jobs)):
        routes[job] = graph.routes.jobs[job].route


@only_with("routes")
def _restore_routes(graph: Graph, routes: Array) -> None:
    for job in range(len(graph.jobs)):
        if routes[job] != graph.routes.jobs[job].route:
            follow_route(graph, job, wide(routes[job]))


@helper
def save(graph: Graph, which: int) -> None:
    snapshot = graph.snapshots[which]
    for x in range(len(graph.order)):
        snapshot[0, x], snapshot[1, x] = graph.order[x], graph.nodes[x].option
    _save_routes(graph, snapshot[2])


@helper
def restore(graph: Graph, which: int) -> None:
    """The deadlines stay as they are."""
    snapshot = graph.snapshots[which]
    _restore_routes(graph, snapshot[2])
    for x in range(len(graph.order)):
        graph.order[x], graph.nodes[x].option = snapshot[0, x], snapshot[1, x]
    build(graph)
    update_tails(graph, len(graph.order) - 1)
