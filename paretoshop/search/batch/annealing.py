"""The default search in a batch shop: random changes, accepted at a temperature."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..draws import draw_criterion, draw_job
from ..finds import Finds
from ..jit import below, helper, kernel
from ..permutations import copy_order
from ..scoring import COST, ENERGY, FAMILY_TARDINESS, SETUP_TIME, TOTAL_WORKLOAD, Array, Task, cost, is_unbeatable
from .checkpoints import Checkpoints, last_shared, new_checkpoints, resume
from .layout import Plant
from .moves import chain_of
from .proposals import propose
from .simulate import offer, store

POOL, DRAWS = 24, 8  # the operations that changes are made around; those drawn anew after a whole simulation
RENEWED_EVERY = 16  # moves between whole simulations, at most
TIE_SHARE = 0.2  # what the guided cost counts, beside the true one, in the choice of the best state
ANYWHERE = 0.5  # of the draws
END_PRICE, SETUP_PRICE = 0.15, 1.0  # what any family's end, and a setup, cost beside a late family of mean weight


class Walk(NamedTuple):
    state: Array
    trial: Array
    drawn: Array
    lowest: Array  # the cost of the best state
    checkpoints: Checkpoints


def new_walk(plant: Plant, state: Array) -> Walk:
    return Walk(state, state.copy(), np.full(POOL, -1), np.full(1, np.inf), new_checkpoints(plant))


@helper
def _guided_cost(plant: Plant, state: Array, criteria: Array, whole_days: float) -> float:
    """Whole days hide small gains, so family tardiness is partly priced by the families' ends themselves."""
    days, late, ends, weights = criteria[FAMILY_TARDINESS], 0, 0, 0
    for group in range(0 if days.is_ignored else len(plant.groups)):
        first, stop = chain_of(plant, state, group)
        if first < stop:
            stage, end = plant.stages[first], 0
            for operation in plant.operations[stage.first_operation : stage.end_operation]:
                end = max(end, plant.jobs[operation.job].end)
            job = plant.jobs[plant.operations[stage.first_operation].job]
            late, ends, weights = late + job.weight * max(0, end - job.due), ends + end, weights + job.weight
    room = weights / len(plant.groups) * (END_PRICE * ends + SETUP_PRICE * criteria[SETUP_TIME].value)
    finer = (1 - whole_days) * (late / plant.day - days.value) + room / plant.day
    return cost(criteria) + (days.weight + 0.1 * days.penalty) * finer


@helper
def _draw_operation(plant: Plant, criteria: Array) -> int:
    """An operation that holds up a job that adds to the cost; any that runs, for workloads and setups; or -1."""
    criterion = draw_criterion(criteria)
    anywhere = TOTAL_WORKLOAD <= criterion <= SETUP_TIME or COST <= criterion <= ENERGY or np.random.random() < ANYWHERE
    job = below(len(plant.jobs)) if anywhere else draw_job(plant.jobs, criteria, criterion)
    x, chosen, seen = plant.jobs[job].last, -1, 0
    while x >= 0:
        seen += 1
        if below(seen) == 0:
            chosen = x
        x = plant.operations[x].cause
    return chosen


@kernel
def anneal(plant: Plant, task: Task, finds: Finds, walk: Walk, heat: float, whole_days: float) -> int:
    """Make the task's moves at one temperature, and return how many it took. See `_guided_cost` for ``whole_days``."""
    np.random.seed(task.seed)
    (state, trial, drawn, lowest, points), criteria, current = walk, task.criteria, np.inf
    copy_order(state, trial)
    for spent in range(task.moves + 1):
        shared = last_shared(plant, state, trial) if spent % RENEWED_EVERY and current < np.inf else 0
        if resume(plant, trial, criteria, points, shared):
            offer(plant, trial, criteria, finds)
            reached = _guided_cost(plant, trial, criteria, whole_days)
            if reached <= current - heat * np.log(1 - np.random.random()):
                current, points.valid[0] = reached, min(points.valid[0], shared)
                copy_order(trial, state)
            rank = cost(criteria) + TIE_SHARE * reached
            if rank < lowest[0] or is_unbeatable(criteria):
                lowest[0] = rank
                store(plant, trial, finds.best)
                if is_unbeatable(criteria):
                    return spent
            for _ in range(0 if shared else DRAWS):  # a neighbour's causes are nearly ours
                drawn[below(len(drawn))] = _draw_operation(plant, criteria)
        if task.stop[0]:
            return spent
        copy_order(state, trial)
        x = drawn[below(len(drawn))]
        if x >= 0:
            propose(plant, trial, x)
    return task.moves
