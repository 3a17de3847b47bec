"""The criteria of the schedule that is on a timeline."""

from __future__ import annotations

import numpy as np

from ...model.schedule.criteria import Cause
from ..finds import Finds, claim_slot
from ..jit import inlined, kernel, outlined
from ..scoring import (
    CHANGES,
    COST,
    CRITERIA_COUNT,
    DEADLINES,
    ENERGY,
    FAMILY_TARDINESS,
    MAX_WORKLOAD,
    NEVER,
    PIN_DELAY,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    overrun,
    score_families,
    score_jobs,
)
from .calendars import mean_price
from .decoding import place_rest
from .genes import store
from .handover import completion, run_of, step_of
from .levels import highest_level
from .placing import clear
from .state import NONE, Timeline
from .teams import all_people


@inlined
def _next_in_plan(timeline: Timeline, leader: int, machine: int, above: int) -> int:
    """The lowest planned place above another among the operations of a load, or NEVER."""
    place, x = NEVER, leader
    while x != NONE:
        step = step_of(timeline, x)
        place = step.place if step.home == machine and above < step.place < place else place
        x = timeline.nodes[x].mate
    return place


@outlined
def _most_in_order(timeline: Timeline, machine: int) -> int:
    """The most planned operations of a machine that are there in their old order."""
    tops, length, x = timeline.scratch, 0, timeline.nodes[machine].next
    while x != machine:
        place = _next_in_plan(timeline, x, machine, 0)
        while place < NEVER:
            rank = length
            while rank and tops[rank - 1] > place:  # few steps, as most keep their order
                rank -= 1
            tops[rank], length = place, max(length, rank + 1)
            place = _next_in_plan(timeline, x, machine, place)
        x = timeline.nodes[x].next
    return length


@outlined
def _measure_machines(timeline: Timeline, criteria: Array) -> None:
    status, past = timeline.status[0], timeline.tables.past[0]
    total = busiest = kept = 0
    for index in range(len(timeline.machines)):
        load = timeline.machines[index].load + timeline.tables.past_loads[index]
        total, busiest = total + load, max(busiest, load)
        if past.planned and not criteria[CHANGES].is_ignored:
            kept += _most_in_order(timeline, len(timeline.wishes) + index)
    criteria[TOTAL_WORKLOAD].value, criteria[MAX_WORKLOAD].value = total, busiest
    criteria[SETUP_TIME].value, criteria[CHANGES].value = past.setups + status.setups, past.planned - kept
    criteria[COST].value, criteria[ENERGY].value = past.cost + status.cost, past.energy + status.energy


@outlined
def _pin_delay(timeline: Timeline) -> int:
    total = 0
    for x in timeline.placed[: timeline.status[0].placed]:
        total += max(0, timeline.nodes[x].start - step_of(timeline, x).pin)
    return total


@outlined
def _energy_cost(timeline: Timeline) -> int:
    total = timeline.tables.past[0].energy_cost
    for x in range(len(timeline.wishes)):  # in one order, so that one schedule has one sum
        node = timeline.nodes[x]
        if x < timeline.courses[node.job].stop and timeline.tables.options[node.option].energy:
            price = mean_price(timeline.calendars, run_of(timeline, x)[0], node.start, node.end)
            total += timeline.tables.options[node.option].energy * price * timeline.tables.price_scale
    return round(total)


@inlined
def waiting_share(timeline: Timeline, index: int, cause: int) -> int:
    """What a job adds to earliness, to earliness and tardiness, or to work in progress."""
    job, course = timeline.jobs[index], timeline.courses[index]
    if cause == Cause.STOCK:
        begun = min(course.begun, timeline.nodes[job.first].start if course.stop > job.first else NEVER)
        return job.end - begun if begun < NEVER else 0
    if job.due == NEVER:
        return 0
    if cause == Cause.EARLY_JOBS:
        return max(0, job.due - job.end)
    return max(job.weight * (job.end - job.due), course.early_weight * (job.due - job.end))


@outlined
def _measure_row(timeline: Timeline, criterion: np.record) -> None:
    """One of the criteria that only a timeline scores."""
    cause = criterion.cause
    if cause == Cause.PEOPLE:
        criterion.value = -(-highest_level(timeline.levels, all_people(timeline)) // timeline.tables.person)
    elif cause == Cause.PRICES:
        criterion.value = _energy_cost(timeline)
    elif cause == Cause.EARLY_JOBS or cause == Cause.OFF_DUE_JOBS or cause == Cause.STOCK:
        criterion.value = 0
        for index in range(len(timeline.jobs)):
            criterion.value += waiting_share(timeline, index, cause)


@outlined
def measure(timeline: Timeline, criteria: Array) -> None:
    for index in range(len(timeline.jobs)):
        timeline.jobs[index].end = completion(timeline, index)
    score_jobs(timeline.jobs, criteria)
    if not criteria[FAMILY_TARDINESS].is_ignored:
        score_families(timeline.jobs, timeline.families, criteria)
    if not criteria[DEADLINES].is_ignored:
        criteria[DEADLINES].value = overrun(timeline.jobs)
    if not criteria[PIN_DELAY].is_ignored:
        criteria[PIN_DELAY].value = _pin_delay(timeline)
    _measure_machines(timeline, criteria)
    for row in range(CRITERIA_COUNT, len(criteria)):
        _measure_row(timeline, criteria[row])


@kernel
def evaluate(timeline: Timeline, criteria: Array, genes: Array) -> bool:
    """Decode a fresh timeline; write its criteria and its canonical genes. False if a stretch fits nowhere."""
    clear(timeline)
    if not place_rest(timeline):
        return False
    measure(timeline, criteria)
    store(timeline, genes)
    return True


@kernel
def offer(timeline: Timeline, criteria: Array, finds: Finds) -> None:
    """Decode a fresh timeline into the finds' best genes, and keep it if nothing found so far is as good."""
    clear(timeline)
    if place_rest(timeline):
        measure(timeline, criteria)
        store(timeline, finds.best)
        slot = claim_slot(finds, criteria)
        if slot >= 0:
            store(timeline, finds.genes[slot])
