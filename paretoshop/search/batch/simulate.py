"""Run a state's stages through the machines, with setups and downtime."""

from __future__ import annotations

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import helper, inlined, kernel, unsigned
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
from .layout import Tables


@inlined
def route_gene(tables: Tables, group: int) -> int:
    return len(tables.stages) + len(tables.operations) + group


@inlined
def is_active(tables: Tables, state: Array, stage: int) -> bool:
    return state[route_gene(tables, tables.stages[stage].group)] == tables.stages[stage].route


@inlined
def option_of(tables: Tables, state: Array, x: int) -> int:
    return tables.operations[unsigned(x)].first_option + state[unsigned(len(tables.stages) + x)]


@inlined
def setup_time(tables: Tables, machine: np.record, job: int) -> int:
    is_same_family = tables.families[unsigned(job)].leader == machine.family
    return (
        0
        if is_same_family
        else tables.setups[unsigned(machine.table), unsigned(machine.kind), unsigned(tables.kinds[unsigned(job)])]
    )


@inlined
def _resume(stops: Array, machine: np.record, time: int) -> int:
    """The first working moment from ``time`` on. A machine's clock only moves forwards, and its next stop with it."""
    while machine.stop < machine.end_stop and stops[unsigned(machine.stop), 0] <= time:
        time = max(time, stops[unsigned(machine.stop), 1])
        machine.stop += 1
    return time


@inlined
def _work(stops: Array, machine: np.record, start: int, work: int) -> int:
    end = start + work
    while machine.stop < machine.end_stop and stops[unsigned(machine.stop), 0] < end:
        end += stops[unsigned(machine.stop), 1] - stops[unsigned(machine.stop), 0]
        machine.stop += 1
    return end


@inlined
def _prepared(stops: Array, machine: np.record, setup: int) -> int:
    return _work(stops, machine, _resume(stops, machine, machine.free), setup) if setup else machine.free


@helper
def reset(tables: Tables) -> None:
    for machine in tables.machines:
        machine.stop, machine.free, machine.load = machine.first_stop, 0, 0
        machine.family, machine.kind, machine.last = -1, FIRST, -1
    for job in tables.jobs:
        job.end, job.last = job.ready, -1
    tables.visited[:] = 0


@inlined
def _own_setup(tables: Tables, option: int) -> int:
    return tables.extras.options[option].setup if tables.has_extras else 0


@inlined
def _wait_before(tables: Tables, x: int, job: np.record) -> None:
    if tables.has_extras:
        job.end = max(job.end, tables.extras.operations[x].earliest)


@inlined
def _wait_after(tables: Tables, x: int, job: np.record) -> None:
    if tables.has_extras:
        job.end = max(job.end + tables.extras.operations[x].lag, tables.extras.operations[x].earliest_next)


@inlined
def _measure_extras(tables: Tables, state: Array, criteria: Array) -> None:
    cost = energy = 0
    for x in range(len(tables.operations)):
        if is_active(tables, state, tables.operations[x].stage):
            option = tables.extras.options[option_of(tables, state, x)]
            cost, energy = cost + option.cost, energy + option.energy
    criteria[COST].value, criteria[ENERGY].value, criteria[DEADLINES].value = cost, energy, overrun(tables.jobs)


@inlined
def _run_operation(tables: Tables, x: int, option: int) -> int:
    """Return the setup time."""
    operation, number, duration = (
        tables.operations[unsigned(x)],
        tables.options[unsigned(option), 0],
        tables.options[unsigned(option), 1],
    )
    job, machine = tables.jobs[unsigned(operation.job)], tables.machines[unsigned(number)]
    setup = setup_time(tables, machine, operation.job) + _own_setup(tables, option)
    _wait_before(tables, x, job)
    prepared, ready = _prepared(tables.stops, machine, setup), job.end
    cause = machine.last if (prepared > ready) & (machine.last >= 0) else job.last
    start = _resume(tables.stops, machine, max(prepared, ready))
    operation.end = job.end = machine.free = _work(tables.stops, machine, start, duration)
    operation.machine, operation.start, operation.cause = number, start, cause
    operation.root = tables.operations[unsigned(cause)].root if cause >= 0 else operation.stage
    machine.family, machine.kind = (
        tables.families[unsigned(operation.job)].leader,
        tables.kinds[unsigned(operation.job)],
    )
    machine.last = job.last = x
    machine.load += duration
    _wait_after(tables, x, job)
    return setup


@inlined
def _best_choice(tables: Tables, x: int, work_price: float) -> int:
    operation, chosen, lowest = tables.operations[x], 0, np.inf
    for choice in range(operation.choices):
        option = operation.first_option + choice
        machine, duration = tables.machines[tables.options[option, 0]], tables.options[option, 1]
        setup, next_stop = setup_time(tables, machine, operation.job) + _own_setup(tables, option), machine.stop
        prepared = _prepared(tables.stops, machine, setup)
        start = _resume(tables.stops, machine, max(prepared, tables.jobs[operation.job].end))
        price = _work(tables.stops, machine, start, duration) + work_price * (setup + duration)
        machine.stop = next_stop
        if price < lowest:
            chosen, lowest = choice, price
    return chosen


@inlined
def _arrival(tables: Tables, x: int) -> int:
    return tables.jobs[unsigned(tables.operations[unsigned(x)].job)].end


@inlined
def run_stage(tables: Tables, state: Array, index: int) -> int:
    """Run a stage's operations in order of arrival. Returns the setup time, or -1 if a family returns to a machine."""
    stage, queue, total = tables.stages[unsigned(index)], tables.queue, 0
    count, group = stage.end_operation - stage.first_operation, unsigned(stage.group)
    for filled in range(count):
        x, place = stage.first_operation + filled, filled
        while place and _arrival(tables, queue[unsigned(place - 1)]) > _arrival(tables, x):
            queue[unsigned(place)], place = queue[unsigned(place - 1)], place - 1
        queue[unsigned(place)] = x
    family = tables.families[unsigned(tables.operations[unsigned(stage.first_operation)].job)].leader
    for turn in range(count):
        x = queue[unsigned(turn)]
        gene = unsigned(len(tables.stages) + x)
        if state[gene] < 0:
            state[gene] = _best_choice(tables, x, -state[gene] / 100)
        option = option_of(tables, state, x)
        machine = unsigned(tables.options[unsigned(option), 0])
        if (tables.machines[machine].family != family) & (tables.visited[group, machine] != 0):
            return -1
        tables.visited[group, machine] = 1
        total += _run_operation(tables, x, option)
    return total


@helper
def run_places(tables: Tables, state: Array, first: int, stop: int, setups: int) -> int:
    """Go on through a stretch of the order. Returns the setup time so far, or -1 as `run_stage` does."""
    for stage in state[first:stop]:
        if is_active(tables, state, stage):
            setup = run_stage(tables, state, stage)
            if setup < 0:
                return -1
            setups += setup
    return setups


@helper
def measure(tables: Tables, state: Array, criteria: Array, setups: int) -> None:
    score_jobs(tables.jobs, criteria)
    score_families(tables.jobs, tables.families, criteria)
    total = busiest = 0
    for machine in tables.machines:
        total, busiest = total + machine.load, max(busiest, machine.load)
    criteria[TOTAL_WORKLOAD].value, criteria[MAX_WORKLOAD].value, criteria[SETUP_TIME].value = total, busiest, setups
    if tables.has_extras:
        _measure_extras(tables, state, criteria)


@kernel
def simulate(tables: Tables, state: Array, criteria: Array) -> bool:
    """Set all times and criteria. False if the state breaks up a family on a machine."""
    reset(tables)
    setups = run_places(tables, state, 0, len(tables.stages), 0)
    if setups >= 0:
        measure(tables, state, criteria, setups)
    return setups >= 0


@helper
def store(tables: Tables, state: Array, genes: Array) -> None:
    for place in range(len(state)):
        if place < len(tables.stages):
            genes[state[place]] = place
        else:
            genes[place] = state[place]


@helper
def offer(tables: Tables, state: Array, criteria: Array, finds: Finds) -> None:
    """Keep a measured state if nothing found so far is as good."""
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        store(tables, state, finds.genes[slot])


@helper
def visit(tables: Tables, state: Array, criteria: Array, finds: Finds) -> bool:
    is_feasible = simulate(tables, state, criteria)
    if is_feasible:
        offer(tables, state, criteria, finds)
    return is_feasible
