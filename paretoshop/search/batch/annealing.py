"""The default search in a batch shop: random changes, accepted at a temperature."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.schedule.criteria import Cause
from ..draws import draw_criterion, draw_job
from ..finds import Finds
from ..jit import helper, kernel, random_below
from ..permutations import copy_order
from ..scoring import FAMILY_TARDINESS, SETUP_TIME, Array, Task, cost, is_unbeatable
from .checkpoints import Checkpoints, last_shared, new_checkpoints, resume
from .layout import Tables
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


def new_walk(tables: Tables, state: Array) -> Walk:
    return Walk(state, state.copy(), np.full(POOL, -1), np.full(1, np.inf), new_checkpoints(tables))


@helper
def _guided_cost(tables: Tables, state: Array, criteria: Array, whole_days: float) -> float:
    """Whole days hide small gains, so family tardiness is partly priced by the families' ends themselves."""
    days, late, ends, weights = criteria[FAMILY_TARDINESS], 0, 0, 0
    for group in range(0 if days.is_ignored else len(tables.groups)):
        first, stop = chain_of(tables, state, group)
        if first < stop:
            stage, end = tables.stages[first], 0
            for operation in tables.operations[stage.first_operation : stage.end_operation]:
                end = max(end, tables.jobs[operation.job].end)
            job = tables.jobs[tables.operations[stage.first_operation].job]
            late, ends, weights = late + job.weight * max(0, end - job.due), ends + end, weights + job.weight
    room = weights / len(tables.groups) * (END_PRICE * ends + SETUP_PRICE * criteria[SETUP_TIME].value)
    finer = (1 - whole_days) * (late / tables.day - days.value) + room / tables.day
    return cost(criteria) + (days.weight + 0.1 * days.penalty) * finer


@helper
def _draw_operation(tables: Tables, criteria: Array) -> int:
    """An operation that holds up a job that adds to the cost; any that runs, for workloads and setups; or -1."""
    criterion = criteria[draw_criterion(criteria)]
    anywhere = criterion.cause == Cause.MACHINE_CHOICES or criterion.cause == Cause.SETUPS
    anywhere = anywhere or np.random.random() < ANYWHERE
    job = random_below(len(tables.jobs)) if anywhere else draw_job(tables.jobs, criterion)
    x, chosen, seen = tables.jobs[job].last, -1, 0
    while x >= 0:
        seen += 1
        if random_below(seen) == 0:
            chosen = x
        x = tables.operations[x].cause
    return chosen


@kernel
def anneal(tables: Tables, task: Task, finds: Finds, walk: Walk, heat: float, whole_days: float) -> int:
    """Make the task's moves at one temperature, and return how many it took. See `_guided_cost` for ``whole_days``."""
    np.random.seed(task.seed)
    (state, trial, drawn, lowest, points), criteria, current = walk, task.criteria, np.inf
    copy_order(state, trial)
    for spent in range(task.moves + 1):
        shared = last_shared(tables, state, trial) if spent % RENEWED_EVERY and current < np.inf else 0
        if resume(tables, trial, criteria, points, shared):
            offer(tables, trial, criteria, finds)
            reached = _guided_cost(tables, trial, criteria, whole_days)
            if reached <= current - heat * np.log(1 - np.random.random()):
                current, points.valid[0] = reached, min(points.valid[0], shared)
                copy_order(trial, state)
            rank = cost(criteria) + TIE_SHARE * reached
            if rank < lowest[0] or is_unbeatable(criteria):
                lowest[0] = rank
                store(tables, trial, finds.best)
                if is_unbeatable(criteria):
                    return spent
            for _ in range(0 if shared else DRAWS):  # a neighbour's causes are nearly ours
                drawn[random_below(len(drawn))] = _draw_operation(tables, criteria)
        if task.stop[0]:
            return spent
        copy_order(state, trial)
        x = drawn[random_below(len(drawn))]
        if x >= 0:
            propose(tables, trial, x)
    return task.moves
