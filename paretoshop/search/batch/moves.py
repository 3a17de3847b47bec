"""Changes to a state. Each keeps every chain's stages in order."""

from __future__ import annotations

from ..jit import below, helper, inlined
from ..permutations import shift, swap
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


@inlined
def chain_of(plant: Plant, state: Array, group: int) -> tuple[int, int]:
    """The first stage of a group's present route, and the one past its last."""
    chain = plant.groups[group].first_chain + state[route_gene(plant, group)]
    return plant.chains[chain], plant.chains[chain + 1]


@helper
def leave_open(plant: Plant, state: Array, stages: tuple[int, int], work_price: int) -> None:
    """Let the simulation choose the machines of a range of stages."""
    for stage in plant.stages[stages[0] : stages[1]]:
        for x in range(stage.first_operation, stage.end_operation):
            state[len(plant.stages) + x] = -1 - work_price


@helper
def gather(plant: Plant, state: Array, group: int, place: int) -> None:
    """Put a group's stages one after another, at about a place."""
    first, end = chain_of(plant, state, group)
    for stage in range(first, end):
        before = place_of(state, stage - 1) if stage > first else place - 1
        reinsert(plant, state, stage, before + (stage == first or place_of(state, stage) > before))


@helper
def exchange(plant: Plant, state: Array, group: int, other: int) -> None:
    """Two groups take each other's places."""
    (first, end), (other_first, other_end) = chain_of(plant, state, group), chain_of(plant, state, other)
    if end - first == other_end - other_first:
        for step in range(end - first):
            swap(state, place_of(state, first + step), place_of(state, other_first + step))
    elif first < end and other_first < other_end:
        place = place_of(state, first)
        gather(plant, state, group, place_of(state, other_first))
        gather(plant, state, other, place)


@helper
def reroute(plant: Plant, state: Array, group: int, place: int) -> None:
    gene, routes = route_gene(plant, group), plant.groups[group].routes
    state[gene] = (state[gene] + 1 + below(routes - 1)) % routes
    gather(plant, state, group, place)
