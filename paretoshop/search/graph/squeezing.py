"""Lower a sum over jobs with the moves of the makespan search, which are estimated and so far cheaper to judge.

Each job gets a target: its due date, or if it is late, a little before its present end. The search lowers the longest
overrun of any target, and sets new ones from each schedule that costs less than all before it.
"""

from __future__ import annotations

import numpy as np

from ..finds import Finds
from ..jit import helper, kernel
from ..scoring import FLOW_TIME, LATENESS, MAKESPAN, NEVER, TOTAL_WORKLOAD, Array, Task, cost, is_unbeatable
from .arcs import from_real, set_latest
from .path_tabu import WEAR_HALF_LIFE, recover, step
from .paths import build, furthest_over, store, update_tails, visit
from .state import Graph


@helper
def _set_targets(graph: Graph, criteria: Array, gain: float) -> None:
    """``gain`` is how much earlier a late job of weight 1 should end, in the mean."""
    makespan, lateness, counts_all = criteria[MAKESPAN].limit, criteria[LATENESS].limit, criteria[FLOW_TIME].weight > 0
    for machine in range(len(graph.order), len(graph.nodes)):
        graph.nodes[machine].tail = -from_real(graph, machine, makespan)
    for job in graph.jobs:
        if job.last < len(graph.order):
            target = max(job.end - 1 - int(gain * job.weight * 2 * np.random.random()), 0 if counts_all else job.due)
            set_latest(graph, job.last, min(target, makespan, job.deadline, job.due + lateness if job.due < NEVER else NEVER))
    update_tails(graph, len(graph.order) - 1)


@kernel
def squeeze(graph: Graph, task: Task, finds: Finds, memory: Array, choices: Array, gain: float, patience: int) -> int:
    """Search from a fresh graph; return the moves made."""
    np.random.seed(task.seed)
    criteria, choice, lowest, record, aimed_at = task.criteria, choices[0], np.inf, NEVER, -NEVER
    build(graph)
    for iteration in range(task.moves + 1):
        visit(graph, criteria, finds)
        is_best = cost(criteria) < lowest
        if is_best:
            lowest = cost(criteria)
            store(graph, finds.best)
            if is_unbeatable(criteria):
                return iteration
        if record <= 0 or (is_best and iteration - aimed_at > patience):
            _set_targets(graph, criteria, gain)
            record, aimed_at = NEVER, iteration
        last, choice.overrun = furthest_over(graph)
        choice.iteration, choice.aspiration = iteration, min(record, choice.overrun)
        record = choice.aspiration
        if iteration % WEAR_HALF_LIFE == 0:
            recover(graph, choice, criteria[TOTAL_WORKLOAD].value)
        if iteration == task.moves or task.stop[0] or not step(graph, memory, choice, last):
            return iteration
    return task.moves
