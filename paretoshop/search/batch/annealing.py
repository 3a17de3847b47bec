"""The default search in a batch shop: random moves of critical batches, accepted at a falling temperature."""

from __future__ import annotations

import numpy as np

from ..draws import draw_criterion, draw_job
from ..finds import Finds
from ..jit import below, helper, kernel, wide
from ..permutations import copy_order
from ..scoring import COST, ENERGY, FAMILY_TARDINESS, SETUP_TIME, TOTAL_WORKLOAD, Array, Task, cost, is_unbeatable
from .layout import Plant
from .moves import eligible_machine, machine_of, place_of, reassign, reinsert, reroute, uses
from .simulate import is_active, store, visit

HEAT = 0.15  # at most, in spreads of the objective
DRAWS = 12  # operations drawn from one simulation


@helper
def _guided_cost(plant: Plant, criteria: Array) -> float:
    """Whole days hide small gains, so family tardiness also pays for the jobs' weighted lateness itself."""
    days, late = criteria[FAMILY_TARDINESS], 0
    for job in plant.jobs:
        late += job.weight * max(0, job.end - job.due)
    pull = days.weight + days.penalty * (days.value > days.limit)
    return cost(criteria) + pull * late / plant.day * len(plant.groups) / len(plant.jobs)


@helper
def _draw_operation(plant: Plant, criteria: Array) -> int:
    """An operation that holds up a job that adds to the cost; any that runs, for workloads and setups; or -1."""
    criterion = draw_criterion(criteria)
    anywhere = TOTAL_WORKLOAD <= criterion <= SETUP_TIME or COST <= criterion <= ENERGY or np.random.random() < 0.2
    job = below(len(plant.jobs)) if anywhere else draw_job(plant.jobs, criteria, criterion)
    x, chosen, seen = plant.jobs[job].last, -1, 0
    while x >= 0:
        seen += 1
        if below(seen) == 0:
            chosen = x
        x = plant.operations[x].cause
    return chosen


@helper
def _pass_others(plant: Plant, state: Array, stage: int, machine: int) -> None:
    """Move a stage past one or a few of the others on a machine, in either direction."""
    step, place = 1 - 2 * below(2), place_of(state, stage)
    target = place
    while 0 <= place + step < len(plant.stages):
        place += step
        if is_active(plant, state, state[place]) and (machine < 0 or uses(plant, state, state[place], machine)):
            target = place
            if np.random.random() < 0.4:
                break
    reinsert(plant, state, stage, target)


@helper
def _shift_chain(plant: Plant, state: Array, stage: int) -> None:
    size, record = len(plant.stages), plant.stages[stage]
    offset = int(np.random.normal() * size / 6)
    for member in range(record.first_stage, record.end_stage):
        turn = member if offset < 0 else record.end_stage - 1 - (member - record.first_stage)
        reinsert(plant, state, turn, max(0, min(size - 1, place_of(state, turn) + offset)))


@helper
def _change(plant: Plant, state: Array, x: int) -> None:
    operation, draw = plant.operations[x], np.random.random()
    stage, machine = plant.stages[operation.stage], machine_of(plant, state, x)
    if draw < 0.08 and plant.groups[stage.group].routes > 1:
        reroute(plant, state, stage.group)
    elif draw < 0.2:
        _shift_chain(plant, state, operation.stage)
    elif draw < 0.6 and operation.choices > 1:
        choice = (state[len(plant.stages) + x] + 1 + below(operation.choices - 1)) % operation.choices
        if below(2):
            reassign(plant, state, operation.stage, machine, eligible_machine(plant, x, choice))
        state[len(plant.stages) + x] = choice
        if below(3) == 0:
            _pass_others(plant, state, operation.stage, machine_of(plant, state, x))
    else:
        _pass_others(plant, state, operation.stage, machine if draw < 0.95 else wide(-1))


@kernel
def anneal(plant: Plant, task: Task, finds: Finds, state: Array, trial: Array, drawn: Array) -> int:
    """Return the moves evaluated."""
    np.random.seed(task.seed)
    criteria, heat = task.criteria, HEAT * np.random.random() ** 2
    lowest, current, drawn[:] = np.inf, np.inf, -1
    copy_order(state, trial)
    for spent in range(task.moves + 1):
        if visit(plant, trial, criteria, finds):
            reached = _guided_cost(plant, criteria)
            if reached <= current - heat * (1 - spent / (task.moves + 1)) * np.log(1 - np.random.random()):
                current = reached
                copy_order(trial, state)
                for index in range(len(drawn) if spent == 0 else 1):
                    drawn[(spent + index) % len(drawn)] = _draw_operation(plant, criteria)
            if reached < lowest:
                lowest = reached
                store(plant, trial, finds.best)
            if is_unbeatable(criteria):
                store(plant, trial, finds.best)
                return spent
            drawn[below(len(drawn))] = _draw_operation(plant, criteria)  # a neighbour's causes are nearly ours
        if task.stop[0]:
            return spent
        copy_order(state, trial)
        x = drawn[below(len(drawn))]
        if x >= 0:
            _change(plant, trial, x)
    return task.moves
