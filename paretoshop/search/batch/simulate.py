"""Run a state's stages through the machines, with setups and downtime."""

from __future__ import annotations

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import at, helper, inlined, kernel, only_with, wide
from ..scoring import (
    COST,
    DEADLINES,
    ENERGY,
    MAX_WORKLOAD,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    overrun,
    score_families,
    score_jobs,
)
from ..setups import FIRST
from .layout import Plant


@inlined
def route_gene(plant: Plant, group: int) -> int:
    return len(plant.stages) + len(plant.operations) + group


@inlined
def is_active(plant: Plant, state: Array, stage: int) -> bool:
    return state[route_gene(plant, plant.stages[stage].group)] == plant.stages[stage].route


@inlined
def option_of(plant: Plant, state: Array, x: int) -> int:
    return plant.operations[at(x)].first_option + state[at(len(plant.stages) + x)]


@inlined
def setup_time(plant: Plant, machine: np.record, job: int) -> int:
    is_same_family = plant.families[at(job)].leader == machine.family
    return 0 if is_same_family else plant.setups[at(machine.table), at(machine.kind), at(plant.kinds[at(job)])]


@inlined
def _resume(stops: Array, machine: np.record, time: int) -> int:
    """The first working moment from ``time`` on. A machine's clock only moves forwards, and its next stop with it."""
    while machine.stop < machine.end_stop and stops[at(machine.stop), 0] <= time:
        time = max(time, stops[at(machine.stop), 1])
        machine.stop += 1
    return time


@inlined
def _work(stops: Array, machine: np.record, start: int, work: int) -> int:
    end = start + work
    while machine.stop < machine.end_stop and stops[at(machine.stop), 0] < end:
        end += stops[at(machine.stop), 1] - stops[at(machine.stop), 0]
        machine.stop += 1
    return end


@inlined
def _prepared(stops: Array, machine: np.record, setup: int) -> int:
    return _work(stops, machine, _resume(stops, machine, machine.free), setup) if setup else machine.free


@helper
def reset(plant: Plant) -> None:
    for machine in plant.machines:
        machine.stop, machine.free, machine.load = machine.first_stop, 0, 0
        machine.family, machine.kind, machine.last = -1, FIRST, -1
    for job in plant.jobs:
        job.end, job.last = job.ready, -1
    plant.visited[:] = 0


@only_with("details", otherwise=0)
def _own_setup(plant: Plant, option: int) -> int:
    return plant.details.options[option].setup


@only_with("details")
def _wait_before(plant: Plant, x: int, job: np.record) -> None:
    job.end = max(job.end, plant.details.operations[x].earliest)


@only_with("details")
def _wait_after(plant: Plant, x: int, job: np.record) -> None:
    job.end = max(job.end + plant.details.operations[x].lag, plant.details.operations[x].floor)


@only_with("details")
def _measure_details(plant: Plant, state: Array, criteria: Array) -> None:
    cost = energy = 0
    for x in range(len(plant.operations)):
        if is_active(plant, state, plant.operations[x].stage):
            option = plant.details.options[option_of(plant, state, x)]
            cost, energy = cost + option.cost, energy + option.energy
    criteria[COST].value, criteria[ENERGY].value, criteria[DEADLINES].value = cost, energy, overrun(plant.jobs)


@inlined
def _run_operation(plant: Plant, x: int, option: int) -> int:
    """Return the setup time."""
    operation, number, duration = plant.operations[at(x)], plant.options[at(option), 0], plant.options[at(option), 1]
    job, machine = plant.jobs[at(operation.job)], plant.machines[at(number)]
    setup = setup_time(plant, machine, operation.job) + _own_setup(plant, option)
    _wait_before(plant, x, job)
    prepared, ready = _prepared(plant.stops, machine, setup), job.end
    cause = machine.last if (prepared > ready) & (machine.last >= 0) else job.last
    start = _resume(plant.stops, machine, max(prepared, ready))
    operation.end = job.end = machine.free = _work(plant.stops, machine, start, duration)
    operation.machine, operation.start, operation.cause = number, start, cause
    operation.root = plant.operations[at(cause)].root if cause >= 0 else operation.stage
    machine.family, machine.kind = plant.families[at(operation.job)].leader, plant.kinds[at(operation.job)]
    machine.last = job.last = x
    machine.load += duration
    _wait_after(plant, x, job)
    return setup


@inlined
def _best_choice(plant: Plant, x: int, work_price: float) -> int:
    operation, chosen, lowest = plant.operations[x], 0, np.inf
    for choice in range(operation.choices):
        option = operation.first_option + choice
        machine, duration = plant.machines[plant.options[option, 0]], plant.options[option, 1]
        setup, next_stop = setup_time(plant, machine, operation.job) + _own_setup(plant, option), machine.stop
        prepared = _prepared(plant.stops, machine, setup)
        start = _resume(plant.stops, machine, max(prepared, plant.jobs[operation.job].end))
        price = _work(plant.stops, machine, start, duration) + work_price * (setup + duration)
        machine.stop = next_stop
        if price < lowest:
            chosen, lowest = choice, price
    return chosen


@inlined
def _arrival(plant: Plant, x: int) -> int:
    return plant.jobs[at(plant.operations[at(x)].job)].end


@inlined
def run_stage(plant: Plant, state: Array, index: int) -> int:
    """Run a stage's operations in order of arrival. Returns the setup time, or -1 if a family returns to a machine."""
    stage, queue, total = plant.stages[at(index)], plant.queue, 0
    count, group = stage.end_operation - stage.first_operation, at(stage.group)
    for filled in range(count):
        x, place = stage.first_operation + filled, filled
        while place and _arrival(plant, queue[at(place - 1)]) > _arrival(plant, x):
            queue[at(place)], place = queue[at(place - 1)], place - 1
        queue[at(place)] = x
    family = plant.families[at(plant.operations[at(stage.first_operation)].job)].leader
    for turn in range(count):
        x = queue[at(turn)]
        gene = at(len(plant.stages) + x)
        if state[gene] < 0:
            state[gene] = _best_choice(plant, x, -state[gene] / 100)
        option = option_of(plant, state, x)
        machine = at(plant.options[at(option), 0])
        if (plant.machines[machine].family != family) & (plant.visited[group, machine] != 0):
            return -1
        plant.visited[group, machine] = 1
        total += _run_operation(plant, x, option)
    return total


@helper
def run_places(plant: Plant, state: Array, first: int, stop: int, setups: int) -> int:
    """Go on through a stretch of the order. Returns the setup time so far, or -1 as `run_stage` does."""
    for stage in state[first:stop]:
        if is_active(plant, state, stage):
            setup = run_stage(plant, state, wide(stage))
            if setup < 0:
                return -1
            setups += setup
    return setups


@helper
def measure(plant: Plant, state: Array, criteria: Array, setups: int) -> None:
    score_jobs(plant.jobs, criteria)
    score_families(plant.jobs, plant.families, criteria)
    total = busiest = 0
    for machine in plant.machines:
        total, busiest = total + machine.load, max(busiest, machine.load)
    criteria[TOTAL_WORKLOAD].value, criteria[MAX_WORKLOAD].value, criteria[SETUP_TIME].value = total, busiest, setups
    _measure_details(plant, state, criteria)


@kernel
def simulate(plant: Plant, state: Array, criteria: Array) -> bool:
    """Set all times and criteria. False if the state breaks up a family on a machine."""
    reset(plant)
    setups = run_places(plant, state, wide(0), len(plant.stages), wide(0))
    if setups >= 0:
        measure(plant, state, criteria, setups)
    return setups >= 0


@helper
def store(plant: Plant, state: Array, genes: Array) -> None:
    for place in range(len(state)):
        if place < len(plant.stages):
            genes[state[place]] = place
        else:
            genes[place] = state[place]


@helper
def offer(plant: Plant, state: Array, criteria: Array, finds: Finds) -> None:
    """Keep a measured state if nothing found so far is as good."""
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        store(plant, state, finds.genes[slot])


@helper
def visit(plant: Plant, state: Array, criteria: Array, finds: Finds) -> bool:
    is_sound = simulate(plant, state, criteria)
    if is_sound:
        offer(plant, state, criteria, finds)
    return is_sound
