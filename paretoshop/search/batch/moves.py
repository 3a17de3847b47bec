"""Changes to a state. Each keeps every chain's stages in order."""

from __future__ import annotations

from ..jit import below, helper, inlined, wide
from ..permutations import shift
from ..scoring import Array
from .layout import Plant
from .simulate import option_of, route_gene


@helper
def place_of(state: Array, stage: int) -> int:
    place = 0
    while state[place] != stage:
        place += 1
    return place


@helper
def reinsert(plant: Plant, state: Array, stage: int, target: int) -> None:
    """Move a stage to a place in the order, and take along those of its chain that it would pass."""
    source, record = place_of(state, stage), plant.stages[stage]
    shift(state, source, target)
    if target < source:
        for earlier in range(stage - 1, record.first_stage - 1, -1):
            if place_of(state, earlier) > target:
                shift(state, place_of(state, earlier), target)
    else:
        for later in range(stage + 1, record.end_stage):
            if place_of(state, later) < target:
                shift(state, place_of(state, later), target)


@inlined
def machine_of(plant: Plant, state: Array, x: int) -> int:
    return plant.options[option_of(plant, state, x), 0]


@inlined
def eligible_machine(plant: Plant, x: int, choice: int) -> int:
    return plant.options[plant.operations[x].first_option + choice, 0]


@helper
def assign(plant: Plant, state: Array, x: int, machine: int) -> None:
    """Move an operation to a machine, if that one can do it."""
    for choice in range(plant.operations[x].choices):
        if eligible_machine(plant, x, choice) == machine:
            state[len(plant.stages) + x] = choice


@helper
def reassign(plant: Plant, state: Array, stage: int, source: int, target: int) -> None:
    """Move a stage's operations from one machine (-1 for any) to another."""
    for x in range(plant.stages[stage].first_operation, plant.stages[stage].end_operation):
        if source < 0 or machine_of(plant, state, x) == source:
            assign(plant, state, x, target)


@helper
def uses(plant: Plant, state: Array, stage: int, machine: int) -> bool:
    found = False
    for x in range(plant.stages[stage].first_operation, plant.stages[stage].end_operation):
        found |= machine_of(plant, state, x) == machine
    return found


@helper
def reroute(plant: Plant, state: Array, index: int) -> None:
    """Give a group another route, whose stages take the old ones' places and, half of the time, random machines."""
    group, gene = plant.groups[index], route_gene(plant, index)
    old = group.first_chain + state[gene]
    state[gene] = (state[gene] + 1 + below(group.routes - 1)) % group.routes
    new = group.first_chain + state[gene]
    old_length, length = plant.chains[old + 1] - plant.chains[old], plant.chains[new + 1] - plant.chains[new]
    for step in range(length if old_length else 0):
        stage = plant.chains[new] + step
        reinsert(plant, state, stage, place_of(state, plant.chains[old] + step * old_length // length))
        if below(2):
            x = plant.stages[stage].first_operation
            machine = eligible_machine(plant, x, below(plant.operations[x].choices))
            reassign(plant, state, stage, wide(-1), machine)
