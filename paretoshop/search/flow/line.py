"""A flow shop as arrays, and the evaluation of one job order. Genes are the jobs in order.

A machine's times are on its own working clock.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...model import InputError, Shop
from ...model.shop.chains import Chain, chains_of
from ..clocks import Clocks, lay_out_clocks, translate
from ..features import Features
from ..finds import Finds, claim_slot
from ..jit import by_reference, helper, kernel, unless_plain
from ..permutations import copy_order
from ..scoring import (
    COMMON_COUNT,
    COST,
    CRITERIA_COUNT,
    DEADLINES,
    ENERGY,
    FAMILY_TARDINESS,
    MAX_WORKLOAD,
    SETUP_TIME,
    TOTAL_WORKLOAD,
    Array,
    copy_records,
    family_table,
    job_table,
    overrun,
    score_families,
    score_jobs,
    way_amounts,
)
from ..setups import FIRST, UNNAMED, lay_out_setups

LANES = 8  # places are evaluated in multiples of this, so that vector loops have no remainder
MOST_SETUPS = 2**28  # entries of the table


@by_reference
class Changeovers(NamedTuple):
    times: Array  # kind before by kind after by machine
    kinds: Array  # of each job, and last that of no job
    last: Array  # a row a place: the kind that each machine did last before it
    spent: Array  # the setup time before each place


@by_reference
class Calendars(NamedTuple):
    clocks: Clocks
    of_machine: Array


@by_reference
class Extras(NamedTuple):
    lags: Array  # jobs by machines: the real time that follows the step
    earliest_next: Array  # the same: the earliest start of the next step, or the earliest completion
    totals: Array  # cost and energy, which no order changes
    overruns: Array  # of firm deadlines, by places as in `values`


@by_reference
class Line(NamedTuple):
    """The state of one search. In the plain build, the last three parts are None."""

    durations: Array  # jobs by machines; 0 where a job skips the machine
    jobs: Array
    families: Array
    order: Array
    heads: Array  # a row a place: when each machine is free before it
    tails: Array  # a row for each number of jobs that follow
    timed: Array  # the orders that the heads and, from the back, the tails stand for; -1 beyond
    lanes: Array  # machines by places, and one more row for the job in hand
    values: Array  # criteria by places, and then each family's weighted days late
    watched: Array  # the jobs whose ends are criteria
    watched_ends: Array  # those by places
    has: Features
    setups: Any  # Changeovers
    calendars: Any  # Calendars
    extras: Any  # Extras


_NO_EXTRAS = Extras(*np.zeros((2, 0, 0), np.int64), *np.zeros((2, 0), np.int64))


class Layout:
    """The arrays that all searches on one flow shop start from."""

    def __init__(self, shop: Shop, machines: Sequence[str]) -> None:
        stages = {machine: stage for stage, machine in enumerate(machines)}
        durations = np.zeros((len(shop.jobs), len(stages)), np.int64)
        for row, job in zip(durations, shop.jobs, strict=True):
            for step in job.routes[0].working_steps:
                row[stages[step.options[0].machine]] = shop.ticks(step.shortest)
        narrow = shop.ticks(shop.worst_end) < 2**30  # twice as many lanes fit a vector
        self.durations = durations.astype(np.int32 if narrow else np.int64)
        chains = {job.name: chains_of(shop, job) for job in shop.jobs}
        self.jobs, self.families = job_table(shop, chains), family_table(shop)
        self.extras = (
            _extras(shop, [routes[0] for routes in chains.values()], stages) if shop.has_details else _NO_EXTRAS
        )
        by_stage = np.argsort([stages[machine] for machine in shop.machines])
        clocks, of_machine = lay_out_clocks(shop)
        self.calendars = Calendars(clocks, np.array(of_machine)[by_stage])
        self.kinds, self.setup_times = _changeovers(shop, stages, by_stage, self.durations.dtype)
        self.has = Features(self.setup_times is not None, any(of_machine), False, shop.has_details)
        self.is_plain = narrow and not any(self.has)
        # Where this holds, the makespan is the length of a longest path on one clock.
        self.is_one_path = bool(durations.all() and not self.jobs["ready"].any() and len(set(of_machine)) == 1)
        self.is_one_path &= not shop.has_waits

    def line(self, order: Array, criteria: Array | None = None) -> Line:
        """``criteria`` are needed where jobs are tried at all places."""
        (jobs, machines), dtype = self.durations.shape, self.durations.dtype
        counts_families = criteria is not None and not criteria["is_ignored"][FAMILY_TARDINESS]
        watched = np.array(() if criteria is None else criteria["job"][CRITERIA_COUNT:], np.int64)
        heads, tails = np.zeros((2, jobs + 1, machines), dtype)
        lanes = np.zeros((machines + 1, jobs + LANES), dtype)
        values = np.zeros((COMMON_COUNT + jobs * counts_families, jobs + LANES), np.int64)
        tables = self.durations, copy_records(self.jobs), copy_records(self.families), order.astype(np.int64)
        scratch = heads, tails, np.full((2, jobs + 1), -1), lanes, values
        shared = *tables, *scratch, watched, np.zeros((len(watched), jobs + LANES), np.int64), self.has
        if self.is_plain:
            return Line(*shared, None, None, None)
        times = np.zeros((0, 0, 0), dtype) if self.setup_times is None else self.setup_times
        last = np.full((jobs + 1, machines), FIRST, np.uint32)
        setups = Changeovers(times, self.kinds.astype(np.uint32), last, np.zeros(jobs + 1, np.int64))
        return Line(*shared, setups, self.calendars, self.extras._replace(overruns=np.zeros(jobs + LANES, np.int64)))


def _changeovers(shop: Shop, stages: dict[str, int], by_stage: Array, dtype: Any) -> tuple[Array, Array | None]:
    """Each job's kind, and the table. Jobs are of a kind if they have the same families and setups on all machines."""
    setups = lay_out_setups(shop)
    if not setups.times.any() and not shop.has("setup"):
        return np.zeros(0), None
    traits = np.zeros((len(shop.jobs), 2, len(stages)), np.int64)
    for (families, own), job in zip(traits, shop.jobs, strict=True):
        families[:] = setups.kind_of(job.family)
        for step in job.routes[0].working_steps if shop.has_details else ():
            stage = stages[step.machines[0]]
            families[stage], own[stage] = setups.kind_of(job.family_at(step)), shop.ticks(step.ways[0].setup)
    distinct, kinds = np.unique(traits, axis=0, return_inverse=True)
    if len(distinct) ** 2 * len(stages) > MOST_SETUPS:
        raise InputError(f"a flow shop cannot hold the setups of {len(distinct):,} kinds of job; use job-shop")
    families = np.vstack([np.repeat([[UNNAMED], [FIRST]], len(stages), axis=1), distinct[:, 0]])
    times = setups.times.astype(dtype)[np.array(setups.table_of_machine)[by_stage], families[:, None], families]
    times[:, FIRST + 1 :] += distinct[:, 1].astype(dtype)
    return np.r_[FIRST + 1 + kinds.ravel(), UNNAMED], np.ascontiguousarray(times)


def _extras(shop: Shop, chains: list[Chain], stages: dict[str, int]) -> Extras:
    lags, earliest_next = np.zeros((2, len(chains), len(stages)), np.int64)
    for job, chain in enumerate(chains):
        visited = [stages[step.machines[0]] for step in chain.steps]
        lags[job, visited], earliest_next[job, visited] = chain.lags, chain.earliest[1:]
    amounts = way_amounts(shop, [None, *(step for chain in chains for step in chain.steps)])
    return Extras(lags, earliest_next, np.sum(amounts, axis=0)[1:].copy(), np.zeros(0, np.int64))


@unless_plain(otherwise=0)
def setup_at(line: Line, place: int, machine: int, job: int) -> int:
    """The setup that a job would need at a place."""
    setups = line.setups
    return setups.times[setups.last[place, machine], setups.kinds[job], machine] if line.has.setups else 0


@unless_plain(otherwise=0)
def setup_between(line: Line, before: int, after: int, machine: int) -> int:
    setups = line.setups
    return setups.times[setups.kinds[before], setups.kinds[after], machine] if line.has.setups else 0


@unless_plain(otherwise=0)
def setups_before(line: Line, place: int) -> int:
    return line.setups.spent[place]


@unless_plain()
def _note_setups(line: Line, place: int, job: int, spent: int) -> None:
    setups, following = line.setups, place + np.uint64(1)
    setups.spent[following] = setups.spent[place] + spent
    for machine in range(line.durations.shape[1] if line.has.setups else 0):
        setups.last[following, machine] = (
            setups.kinds[job] if line.durations[job, machine] else setups.last[place, machine]
        )


@unless_plain(otherwise=0)
def clock_of(line: Line, machine: int) -> int:
    return line.calendars.of_machine[machine] if line.has.stops else 0


def _same_time(line: Line, source: int, target: int, end: int) -> int:
    return end


@unless_plain(otherwise=_same_time)
def on_clock(line: Line, source: int, target: int, end: int) -> int:
    return end if source == target else translate(line.calendars.clocks, source, target, end)


def _no_wait(line: Line, job: int, machine: int, clock: int, end: int) -> tuple[int, int]:
    return clock, end


@unless_plain(otherwise=_no_wait)
def after_waiting(line: Line, job: int, machine: int, clock: int, end: int) -> tuple[int, int]:
    """A clock, and on it the time at which a job is ready again after a step."""
    if not line.has.extras:
        return clock, end
    return 0, max(
        on_clock(line, clock, 0, end) + line.extras.lags[job, machine], line.extras.earliest_next[job, machine]
    )


@unless_plain()
def _measure_extras(line: Line, criteria: Array) -> None:
    if line.has.extras:
        criteria[COST].value, criteria[ENERGY].value = line.extras.totals[0], line.extras.totals[1]
        criteria[DEADLINES].value = overrun(line.jobs)


@helper
def time_places(line: Line, first: int, stop: int) -> None:
    """Schedule a stretch of the order from the heads before it, and set its jobs' ends."""
    heads, durations, timed = line.heads, line.durations, line.timed[0]
    for place in range(np.uint64(first), np.uint64(stop)):
        job, following = np.uint64(line.order[place]), place + np.uint64(1)
        end, clock, spent = line.jobs[job].ready, 0, 0
        for machine in range(durations.shape[1]):
            free = heads[place, machine]
            if durations[job, machine]:
                setup, ready = setup_at(line, place, machine, job), on_clock(line, clock, clock_of(line, machine), end)
                free = end = max(ready, free + setup) + durations[job, machine]
                clock, end = after_waiting(line, job, machine, clock_of(line, machine), end)
                spent += setup
            heads[following, machine] = free
        line.jobs[job].end, timed[place] = on_clock(line, clock, 0, end), job
        _note_setups(line, place, job, spent)


@helper
def update_heads(line: Line, stop: int) -> None:
    """Schedule the places up to ``stop``, from the first that has changed."""
    timed, first = line.timed[0], 0
    while first < stop and timed[first] == line.order[first]:
        first += 1
    time_places(line, first, stop)
    if first < stop:
        timed[stop] = -1


@helper
def _measure(line: Line, criteria: Array) -> None:
    update_heads(line, len(line.order))
    score_jobs(line.jobs, criteria)
    _measure_extras(line, criteria)
    criteria[SETUP_TIME].value = setups_before(line, len(line.order))
    if not criteria[FAMILY_TARDINESS].is_ignored:
        score_families(line.jobs, line.families, criteria)


@helper
def visit(line: Line, criteria: Array, finds: Finds) -> None:
    """Measure the order, and keep it if nothing found so far is as good."""
    _measure(line, criteria)
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        copy_order(line.order, finds.genes[slot])


@kernel
def evaluate(line: Line, criteria: Array) -> None:
    _measure(line, criteria)
    criteria[TOTAL_WORKLOAD].value = criteria[MAX_WORKLOAD].value = 0
    for machine in range(line.durations.shape[1]):
        load = 0
        for job in range(len(line.jobs)):
            load += line.durations[job, machine]
        criteria[TOTAL_WORKLOAD].value += load
        criteria[MAX_WORKLOAD].value = max(criteria[MAX_WORKLOAD].value, load)
