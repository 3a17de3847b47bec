"""Tabu search for makespan and maximum lateness.

A limit C on the makespan and L on the lateness give each job one deadline, min(C, due date + L, latest_end). The search
lowers the longest overrun of any deadline. Each time that none is left, the primary criterion's limit is lowered.
"""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper, inlined, kernel, random_below, unless_plain
from ...scoring import LATENESS, MAKESPAN, NEVER, TOTAL_WORKLOAD, Array, Task
from ..core.arcs import has_setups
from ..core.extras import worst_overrun
from ..core.moves import relocate
from ..core.paths import build, critical_path, furthest_over, set_deadlines, store, update_heads, update_tails, visit
from ..core.routes import job_of, other_route, reroute, take_back
from ..core.state import Graph
from .memory import forbid_undoing
from .neighbours import choose_free_move, choose_move, meets_stops

# Time added to the machines delays other paths too, which the estimate does not see. How much depends on the shop, so
# each search draws its weight for that time from these.
WORKLOAD_WEIGHTS = 0.0, 0.2, 0.5
# Each recent move of an operation adds to the estimate of its next, which breaks cycles that outlast the tenure.
WEAR_COST, ROUGH_WEAR_COST = 0.14, 0.07  # of the mean duration; the second among setups or stops
WEAR_HALF_LIFE = 64  # iterations
REROUTE_EVERY = 40  # iterations
# Among stops, deadlines that are far out of reach point at the wrong nights. Each search moves them one of these shares
# of the way to just under its best schedule.
EASINGS = 0.5, 1.0


@inlined
def _tenure(graph: Graph, choice: np.record, path_length: int) -> int:
    """Random, and longer with more jobs a machine and a longer path. A machine left stays tabu longer still."""
    tenure = 0.6 * (1 + len(graph.jobs) / (len(graph.nodes) - len(graph.order) - 1)) + path_length / 20
    if graph.nodes[choice.after].machine != graph.nodes[choice.operation].machine:
        tenure += path_length / 27
    return 1 + int(tenure) + random_below(int(tenure) + 1)


@inlined
def _make_move(graph: Graph, memory: Array, choice: np.record, until: int) -> None:
    """Move the chosen operations one by one. Undoing that is tabu until an iteration, unless it is 0."""
    nodes, x, option, after = graph.nodes, choice.operation, choice.option, choice.after
    goes_later = nodes[after].duration > 0 and nodes[after].position > nodes[x].position
    for _ in range(choice.count - 1 if goes_later else 0):  # the one that leads the way goes first
        x = nodes[x].next
    stale_head, stale_tail = len(graph.order), -1
    for _ in range(choice.count):
        following = nodes[x].prev if goes_later else nodes[x].next
        if until:
            forbid_undoing(nodes, memory, x, after, until)
            nodes[x].wear += 1
        first, last = relocate(graph, x, option if choice.count == 1 else nodes[x].option, after)
        if first < 0:
            break
        stale_head, stale_tail = min(stale_head, first), max(stale_tail, last)
        x, after = following, after if goes_later else x
    update_heads(graph, stale_head)
    update_tails(graph, stale_tail)


@unless_plain(otherwise=False)
def _try_route(graph: Graph, choice: np.record, path: Array) -> bool:
    """Now and then, or if no other move is left, give a job another route. It stays if the overrun is no longer."""
    is_stuck = choice.cost == np.inf
    if not graph.has.routes or not len(path) or not (is_stuck or choice.iteration % REROUTE_EVERY == 0):
        return False
    job = job_of(graph, path[random_below(len(path))]) if is_stuck or random_below(2) else random_below(len(graph.jobs))
    old_route, route = graph.routes.jobs[job].route, other_route(graph, job)
    if route >= 0:
        reroute(graph, job, route)
        if furthest_over(graph)[1] > choice.overrun and not is_stuck:
            take_back(graph, job, old_route)
    return route >= 0 or is_stuck


@inlined
def recover(graph: Graph, choice: np.record, total_workload: int) -> None:
    """Halve all wear, and price it by the durations now chosen."""
    for node in graph.nodes:
        node.wear >>= 1
    choice.mean_duration = total_workload / max(1, len(graph.order))
    is_rough = has_setups(graph) or meets_stops(graph, choice)
    choice.wear_cost = (ROUGH_WEAR_COST if is_rough else WEAR_COST) * choice.mean_duration


@helper
def _limits(task: Task, target: int) -> tuple[int, int]:
    """The limits on makespan and lateness, for a target on the primary criterion."""
    makespan, lateness = task.criteria[MAKESPAN].limit, task.criteria[LATENESS].limit
    if task.primary == MAKESPAN:
        makespan = min(makespan, target)
    else:
        lateness = min(lateness, target)
    # Beyond a point a loose limit changes no decision, and would only cost the estimates their precision.
    reach = 4 * (task.criteria[MAKESPAN].value + abs(task.criteria[LATENESS].value))
    return min(makespan, lateness + reach), lateness


@inlined
def step(graph: Graph, memory: Array, choice: np.record, last: int) -> bool:
    """Make one move against the overrun of the job that ends with ``last``; False if there is none."""
    tabu_until = 0
    if len(graph.options) == len(graph.order) or not choose_free_move(graph, memory, choice):
        path = graph.stack[critical_path(graph, last) :]
        choose_move(graph, memory, choice, path)
        if _try_route(graph, choice, path):
            return True
        if choice.cost == np.inf:
            return False
        tabu_until = choice.iteration + _tenure(graph, choice, len(path))
    _make_move(graph, memory, choice, tabu_until)
    return True


@inlined
def _excess(graph: Graph, criteria: Array, limits: tuple[int, int]) -> int:
    return max(
        criteria[MAKESPAN].value - limits[0], criteria[LATENESS].value - limits[1], worst_overrun(graph, criteria)
    )


@kernel
def path_tabu(graph: Graph, task: Task, finds: Finds, memory: Array, choices: Array) -> int:
    """Search from a fresh graph; return the moves made."""
    np.random.seed(task.seed)
    criteria, choice = task.criteria, choices[0]
    primary, easing = criteria[task.primary], EASINGS[random_below(len(EASINGS))] * meets_stops(graph, choice)
    choice.workload_weight = WORKLOAD_WEIGHTS[random_below(len(WORKLOAD_WEIGHTS))]
    build(graph)
    visit(graph, criteria, finds)
    limits, record = _limits(task, task.target), 2 * NEVER
    for iteration in range(task.moves + 1):
        if _excess(graph, criteria, limits) < record:
            store(graph, finds.best)
            record = _excess(graph, criteria, limits)
            is_met = record <= 0
            if is_met:
                if primary.value <= primary.lower_bound:
                    return iteration
                limits, record = _limits(task, primary.value - 1), 1
            if is_met or easing or iteration == 0:
                ease = int(easing * (record - 1))
                set_deadlines(graph, limits[0] + ease, limits[1] + ease)
            choice.aspiration = 1 if easing else record
        last, choice.overrun = furthest_over(graph)
        choice.iteration = iteration
        if iteration % WEAR_HALF_LIFE == 0:
            recover(graph, choice, criteria[TOTAL_WORKLOAD].value)
        if iteration == task.moves or task.stop[0] or not step(graph, memory, choice, last):
            return iteration
        visit(graph, criteria, finds)
    return task.moves
