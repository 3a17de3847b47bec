"""Lower a sum over jobs with the moves of the makespan search, which are estimated and so far cheaper to judge.

Each job gets a target: its due date, or if it is late, a little before its present end. The search lowers the longest
overrun of any target, and sets new ones from each schedule that costs less than all before it.
"""

from __future__ import annotations

import numpy as np

from ...draws import draw_job
from ...finds import Finds
from ...jit import helper, inlined, kernel
from ...scoring import (
    CRITERIA_COUNT,
    FAMILY_TARDINESS,
    FLOW_TIME,
    LATENESS,
    MAKESPAN,
    NEVER,
    TARDINESS,
    TARDY_JOBS,
    TOTAL_WORKLOAD,
    WEIGHTED_TARDINESS,
    Array,
    Task,
    cost,
    is_unbeatable,
)
from ..core.arcs import from_real, set_latest, to_real
from ..core.paths import build, furthest_over, store, update_tails, visit
from ..core.state import Graph
from ..tabu.search import WEAR_HALF_LIFE, recover, step

PRESSING = 0.05  # a weight times a spread; a criterion with less only breaks ties


@inlined
def _presses(criteria: Array, index: int) -> bool:
    return criteria[index].weight * criteria[index].spread > PRESSING or criteria[index].value > criteria[index].limit


@inlined
def _limit(criteria: Array, index: int) -> int:
    criterion = criteria[index]
    return min(criterion.limit, criterion.value - 1) if _presses(criteria, index) else criterion.limit


@inlined
def _leeway(graph: Graph, criteria: Array) -> int:
    """How much later each late job may end within the limits on sums."""
    spare, weights = NEVER, 0
    for job in graph.jobs:
        weights += job.weight
    for index in (FLOW_TIME, TARDINESS, WEIGHTED_TARDINESS):
        if criteria[index].limit < NEVER:
            shares = weights if index == WEIGHTED_TARDINESS else len(graph.jobs)
            spare = min(spare, (criteria[index].limit - criteria[index].value) // max(1, shares))
    return min(spare, 0 if criteria[FAMILY_TARDINESS].limit < NEVER else NEVER)


@helper
def _set_targets(graph: Graph, criteria: Array, gain: float) -> None:
    """``gain`` is how much earlier a late job of weight 1 should end, in the mean."""
    makespan, lateness, leeway = _limit(criteria, MAKESPAN), _limit(criteria, LATENESS), _leeway(graph, criteria)
    all_press = _presses(criteria, FLOW_TIME)
    late_press = (
        _presses(criteria, TARDINESS) or _presses(criteria, WEIGHTED_TARDINESS) or _presses(criteria, FAMILY_TARDINESS)
    )
    saved = draw_job(graph.jobs, criteria[TARDY_JOBS]) if _presses(criteria, TARDY_JOBS) else -1
    for machine in range(len(graph.order), len(graph.nodes)):
        graph.nodes[machine].tail = -from_real(graph, machine, makespan)
    for index in range(len(graph.jobs)):
        job = graph.jobs[index]
        target = (
            job.end - 1 - int(gain * job.weight * 2 * np.random.random())
            if all_press or late_press
            else job.end + leeway
        )
        target = target if all_press or criteria[FLOW_TIME].limit < NEVER else max(target, job.due)
        if index == saved or (job.end <= job.due and (saved >= 0 or criteria[TARDY_JOBS].limit < NEVER)):
            target = min(target, job.due)
        for row in range(CRITERIA_COUNT, len(criteria)):
            target = min(target, _limit(criteria, row)) if criteria[row].job == index else target
        if job.last < len(graph.order):
            set_latest(
                graph, job.last, min(target, makespan, job.deadline, job.due + lateness if job.due < NEVER else NEVER)
            )
    update_tails(graph, len(graph.order) - 1)


@helper
def _let_go(graph: Graph, last: int) -> bool:
    """A job that no move can bring forward keeps its present end as its target. False if it had met that."""
    if last == len(graph.order) or graph.nodes[last].end + graph.nodes[last].exit <= 0:
        return False
    set_latest(graph, last, to_real(graph, last, graph.nodes[last].end))
    update_tails(graph, graph.nodes[last].position)
    return True


@kernel
def squeeze(graph: Graph, task: Task, finds: Finds, memory: Array, choices: Array, gain: float) -> int:
    """Search from a fresh graph; return the moves made."""
    np.random.seed(task.seed)
    criteria, choice, lowest, record = task.criteria, choices[0], np.inf, NEVER
    build(graph)
    for iteration in range(task.moves + 1):
        visit(graph, criteria, finds)
        is_best = cost(criteria) < lowest
        if is_best:
            lowest = cost(criteria)
            store(graph, finds.best)
            if is_unbeatable(criteria):
                return iteration
        if record <= 0 or is_best:
            _set_targets(graph, criteria, gain)
            record = NEVER
        last, choice.overrun = furthest_over(graph)
        choice.iteration, choice.aspiration = iteration, min(record, choice.overrun)
        record = choice.aspiration
        if iteration % WEAR_HALF_LIFE == 0:
            recover(graph, choice, criteria[TOTAL_WORKLOAD].value)
        if iteration == task.moves or task.stop[0]:
            return iteration
        if not step(graph, memory, choice, last) and not _let_go(graph, last):
            return iteration
    return task.moves
