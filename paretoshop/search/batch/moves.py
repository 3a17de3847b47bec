"""Changes to a state. Each keeps every chain's stages in order."""

from __future__ import annotations

from ..jit import helper, inlined, random_below
from ..permutations import shift, swap
from ..scoring import Array
from .layout import Tables
from .simulate import option_of, route_gene


@helper
def place_of(state: Array, stage: int) -> int:
    place = 0
    while state[place] != stage:
        place += 1
    return place


@helper
def reinsert(tables: Tables, state: Array, stage: int, target: int) -> None:
    """Move a stage to a place in the order, and take along those of its chain that it would pass."""
    source, record = place_of(state, stage), tables.stages[stage]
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
def machine_of(tables: Tables, state: Array, x: int) -> int:
    return tables.options[option_of(tables, state, x), 0]


@inlined
def eligible_machine(tables: Tables, x: int, choice: int) -> int:
    return tables.options[tables.operations[x].first_option + choice, 0]


@helper
def assign(tables: Tables, state: Array, x: int, machine: int) -> None:
    """Move an operation to a machine, if that one can do it."""
    for choice in range(tables.operations[x].choices):
        if eligible_machine(tables, x, choice) == machine:
            state[len(tables.stages) + x] = choice


@helper
def reassign(tables: Tables, state: Array, stage: int, source: int, target: int) -> None:
    """Move a stage's operations from one machine (-1 for any) to another."""
    for x in range(tables.stages[stage].first_operation, tables.stages[stage].end_operation):
        if source < 0 or machine_of(tables, state, x) == source:
            assign(tables, state, x, target)


@helper
def uses(tables: Tables, state: Array, stage: int, machine: int) -> bool:
    found = False
    for x in range(tables.stages[stage].first_operation, tables.stages[stage].end_operation):
        found |= machine_of(tables, state, x) == machine
    return found


@inlined
def chain_of(tables: Tables, state: Array, group: int) -> tuple[int, int]:
    """The first stage of a group's present route, and the one past its last."""
    chain = tables.groups[group].first_chain + state[route_gene(tables, group)]
    return tables.chains[chain], tables.chains[chain + 1]


@helper
def leave_open(tables: Tables, state: Array, stages: tuple[int, int], work_price: int) -> None:
    """Let the simulation choose the machines of a range of stages."""
    for stage in tables.stages[stages[0] : stages[1]]:
        for x in range(stage.first_operation, stage.end_operation):
            state[len(tables.stages) + x] = -1 - work_price


@helper
def gather(tables: Tables, state: Array, group: int, place: int) -> None:
    """Put a group's stages one after another, at about a place."""
    first, end = chain_of(tables, state, group)
    for stage in range(first, end):
        before = place_of(state, stage - 1) if stage > first else place - 1
        reinsert(tables, state, stage, before + (stage == first or place_of(state, stage) > before))


@helper
def exchange(tables: Tables, state: Array, group: int, other: int) -> None:
    """Two groups take each other's places."""
    (first, end), (other_first, other_end) = chain_of(tables, state, group), chain_of(tables, state, other)
    if end - first == other_end - other_first:
        for step in range(end - first):
            swap(state, place_of(state, first + step), place_of(state, other_first + step))
    elif first < end and other_first < other_end:
        place = place_of(state, first)
        gather(tables, state, group, place_of(state, other_first))
        gather(tables, state, other, place)


@helper
def reroute(tables: Tables, state: Array, group: int, place: int) -> None:
    gene, routes = route_gene(tables, group), tables.groups[group].routes
    state[gene] = (state[gene] + 1 + random_below(routes - 1)) % routes
    gather(tables, state, group, place)
