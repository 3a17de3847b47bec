"""Random changes to a state, around one operation."""

from __future__ import annotations

import numpy as np

from ..jit import helper, random_below
from ..scoring import Array
from .layout import Tables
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
def _pass_others(tables: Tables, state: Array, stage: int, machine: int) -> None:
    """Move a stage past one or a few of the others on a machine, in either direction."""
    step, place = 1 - 2 * random_below(2), place_of(state, stage)
    target = place
    while 0 <= place + step < len(tables.stages):
        place += step
        if is_active(tables, state, state[place]) and (machine < 0 or uses(tables, state, state[place], machine)):
            target = place
            if np.random.random() < 0.4:
                break
    reinsert(tables, state, stage, target)


@helper
def _change_family(tables: Tables, state: Array, stage: int, draw: float, work_price: int) -> None:
    size, group, place = len(tables.stages), tables.stages[stage].group, place_of(state, stage)
    offset = (np.random.random() - np.random.random()) * size * (FAR if random_below(2) else NEAR)
    target, other = max(0, min(size - 1, place + int(offset))), group
    if draw < ROUTE and tables.groups[group].routes > 1:
        reroute(tables, state, group, place)
    elif draw < FAMILY:
        gather(tables, state, group, target)
    else:
        other = tables.stages[state[target]].group
        exchange(tables, state, group, other)
    if np.random.random() < OPEN_FAMILY:
        leave_open(tables, state, chain_of(tables, state, group), work_price)
        leave_open(tables, state, chain_of(tables, state, other), work_price)


@helper
def _other_machine(tables: Tables, state: Array, x: int) -> int:
    choices = tables.operations[x].choices
    return eligible_machine(tables, x, (state[len(tables.stages) + x] + 1 + random_below(choices - 1)) % choices)


@helper
def _change_job(tables: Tables, state: Array, x: int) -> None:
    """Join another job of the stage on its machine, change machines with it, or split off."""
    stage = tables.stages[tables.operations[x].stage]
    mate = stage.first_operation + random_below(stage.end_operation - stage.first_operation)
    own, theirs = machine_of(tables, state, x), machine_of(tables, state, mate)
    assign(tables, state, x, _other_machine(tables, state, x) if own == theirs else theirs)
    if random_below(2):
        assign(tables, state, mate, own)


@helper
def _change_batch(tables: Tables, state: Array, x: int, changes_machine: bool, work_price: int) -> None:
    stage = tables.operations[x].stage
    if changes_machine:
        reassign(tables, state, stage, machine_of(tables, state, x), _other_machine(tables, state, x))
    if not changes_machine or random_below(3) == 0:
        _pass_others(tables, state, stage, machine_of(tables, state, x) if random_below(8) else -1)
    if np.random.random() < OPEN_BATCH:
        rest = stage + changes_machine, tables.stages[stage].end_stage
        leave_open(tables, state, rest if random_below(2) else (stage, stage + 1), work_price)


@helper
def propose(tables: Tables, state: Array, x: int) -> None:
    stage, draw, has_choice = tables.operations[x].stage, np.random.random(), tables.operations[x].choices > 1
    work_price = int(MOST_WORK_PRICE * np.random.random() * np.random.random())
    if draw < EXCHANGE or not is_active(tables, state, stage):
        _change_family(tables, state, stage, draw, work_price)
    elif BATCH <= draw < JOB and has_choice:
        _change_job(tables, state, x)
    else:
        _change_batch(tables, state, x, draw < BATCH and has_choice, work_price)
