"""Random changes to a state, around one operation."""

from __future__ import annotations

import numpy as np

from ..jit import below, helper, wide
from ..scoring import Array
from .layout import Plant
from .moves import (
    assign,
    chain_of,
    eligible_machine,
    exchange,
    gather,
    leave_open,
    machine_of,
    place_of,
    reassign,
    reinsert,
    reroute,
    uses,
)
from .simulate import is_active

ROUTE, FAMILY, EXCHANGE, BATCH, JOB = 0.04, 0.14, 0.2, 0.5, 0.78  # cumulative shares; the rest pass other batches
OPEN_FAMILY, OPEN_BATCH = 0.8, 0.5  # the chances that what has moved chooses its machines anew
MOST_WORK_PRICE = 300  # per cent
NEAR, FAR = 0.15, 0.6  # the reach of a family's move, as a share of all places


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
def _change_family(plant: Plant, state: Array, stage: int, draw: float, work_price: int) -> None:
    size, group, place = len(plant.stages), plant.stages[stage].group, place_of(state, stage)
    offset = (np.random.random() - np.random.random()) * size * (FAR if below(2) else NEAR)
    target, other = max(0, min(size - 1, place + int(offset))), group
    if draw < ROUTE and plant.groups[group].routes > 1:
        reroute(plant, state, group, place)
    elif draw < FAMILY:
        gather(plant, state, group, target)
    else:
        other = plant.stages[state[target]].group
        exchange(plant, state, group, other)
    if np.random.random() < OPEN_FAMILY:
        leave_open(plant, state, chain_of(plant, state, group), work_price)
        leave_open(plant, state, chain_of(plant, state, other), work_price)


@helper
def _other_machine(plant: Plant, state: Array, x: int) -> int:
    choices = plant.operations[x].choices
    return eligible_machine(plant, x, (state[len(plant.stages) + x] + 1 + below(choices - 1)) % choices)


@helper
def _change_job(plant: Plant, state: Array, x: int) -> None:
    """Join another job of the stage on its machine, change machines with it, or split off."""
    stage = plant.stages[plant.operations[x].stage]
    mate = stage.first_operation + below(stage.end_operation - stage.first_operation)
    own, theirs = machine_of(plant, state, x), machine_of(plant, state, mate)
    assign(plant, state, x, _other_machine(plant, state, x) if own == theirs else theirs)
    if below(2):
        assign(plant, state, mate, own)


@helper
def _change_batch(plant: Plant, state: Array, x: int, changes_machine: bool, work_price: int) -> None:
    stage = plant.operations[x].stage
    if changes_machine:
        reassign(plant, state, stage, machine_of(plant, state, x), _other_machine(plant, state, x))
    if not changes_machine or below(3) == 0:
        _pass_others(plant, state, stage, machine_of(plant, state, x) if below(8) else wide(-1))
    if np.random.random() < OPEN_BATCH:
        rest = stage + changes_machine, plant.stages[stage].end_stage
        leave_open(plant, state, rest if below(2) else (stage, stage + 1), work_price)


@helper
def propose(plant: Plant, state: Array, x: int) -> None:
    stage, draw, has_choice = plant.operations[x].stage, np.random.random(), plant.operations[x].choices > 1
    work_price = int(MOST_WORK_PRICE * np.random.random() * np.random.random())
    if draw < EXCHANGE or not is_active(plant, state, stage):
        _change_family(plant, state, stage, draw, work_price)
    elif BATCH <= draw < JOB and has_choice:
        _change_job(plant, state, x)
    else:
        _change_batch(plant, state, x, draw < BATCH and has_choice, work_price)
