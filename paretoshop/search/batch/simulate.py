"""Run a state's stages through the machines, with setups and downtime."""

from __future__ import annotations

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import helper, inlined, kernel, only_with, wide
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
    return plant.operations[x].first_option + state[len(plant.stages) + x]


@inlined
def setup_time(plant: Plant, machine: np.record, job: int) -> int:
    is_same_family = plant.families[job].leader == machine.family
    return 0 if is_same_family else plant.setups[machine.table, machine.kind, plant.kinds[job]]


@inlined
def _resume(stops: Array, machine: np.record, time: int) -> int:
    """The first working moment from ``time`` on. A machine's clock only moves forwards, and its next stop with it."""
    while machine.stop < machine.end_stop and stops[machine.stop, 0] <= time:
        time = max(time, stops[machine.stop, 1])
        machine.stop += 1
    return time


@inlined
def _work(stops: Array, machine: np.record, start: int, work: int) -> int:
    end = start + work
    while machine.stop < machine.end_stop and stops[machine.stop, 0] < end:
        end += stops[machine.stop, 1] - stops[machine.stop, 0]
        machine.stop += 1
    return end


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
    operation = plant.operations[x]
    operation.machine, duration = plant.options[option, 0], plant.options[option, 1]
    job, machine = plant.jobs[operation.job], plant.machines[operation.machine]
    setup = setup_time(plant, machine, operation.job) + _own_setup(plant, option)
    _wait_before(plant, x, job)
    prepared = _work(plant.stops, machine, _resume(plant.stops, machine, machine.free), setup)
    operation.cause = machine.last if prepared > job.end and machine.last >= 0 else job.last
    operation.root = plant.operations[operation.cause].root if operation.cause >= 0 else operation.stage
    operation.start = _resume(plant.stops, machine, max(prepared, job.end))
    operation.end = job.end = machine.free = _work(plant.stops, machine, operation.start, duration)
    machine.family, machine.kind = plant.families[operation.job].leader, plant.kinds[operation.job]
    machine.last = job.last = x
    machine.load += duration
    _wait_after(plant, x, job)
    return setup


@inlined
def run_stage(plant: Plant, state: Array, index: int) -> int:
    """Run a stage's operations in order of arrival. Returns the setup time, or -1 if a family returns to a machine."""
    stage, queue, operations = plant.stages[index], plant.queue, plant.operations
    count, total = stage.end_operation - stage.first_operation, 0
    for filled in range(count):
        x, place = stage.first_operation + filled, filled
        while place and plant.jobs[operations[queue[place - 1]].job].end > plant.jobs[operations[x].job].end:
            queue[place], place = queue[place - 1], place - 1
        queue[place] = x
    for x in queue[:count]:
        option = option_of(plant, state, x)
        machine = plant.options[option, 0]
        if plant.machines[machine].family != plant.families[operations[x].job].leader:
            if plant.visited[stage.group, machine]:
                return -1
            plant.visited[stage.group, machine] = 1
        total += _run_operation(plant, x, option)
    return total


@kernel
def simulate(plant: Plant, state: Array, criteria: Array) -> bool:
    """Set all times and criteria. False if the state breaks up a family on a machine."""
    reset(plant)
    setups = total = busiest = 0
    for stage in state[: len(plant.stages)]:
        if is_active(plant, state, stage):
            setup = run_stage(plant, state, wide(stage))
            if setup < 0:
                return False
            setups += setup
    score_jobs(plant.jobs, criteria)
    score_families(plant.jobs, plant.families, criteria)
    for machine in plant.machines:
        total, busiest = total + machine.load, max(busiest, machine.load)
    criteria[TOTAL_WORKLOAD].value, criteria[MAX_WORKLOAD].value, criteria[SETUP_TIME].value = total, busiest, setups
    _measure_details(plant, state, criteria)
    return True


@helper
def store(plant: Plant, state: Array, genes: Array) -> None:
    for place in range(len(state)):
        if place < len(plant.stages):
            genes[state[place]] = place
        else:
            genes[place] = state[place]


@helper
def visit(plant: Plant, state: Array, criteria: Array, finds: Finds) -> bool:
    """Simulate, and keep the state if nothing found so far is as good."""
    if not simulate(plant, state, criteria):
        return False
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        store(plant, state, finds.genes[slot])
    return True
