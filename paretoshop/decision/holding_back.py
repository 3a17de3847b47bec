"""Start work as late as it can, without making an order or an objective worse. Times are in ticks."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..io.typed_times import time_of
from ..model import InputError, Job, Operation, Schedule, Shop, violations
from ..model.comparing.goals import ADDED_DELAY
from ..model.explaining.wording import counted, length_text, moment_text
from ..model.schedule.criteria import END_OF, get_criterion, has_data, scored_criteria
from ..model.shop.plan import Key
from .given import chain_in, feasible_schedule, listed_names
from .late_placing import LatePlacement, latest_start

# Ending later but by its due date, and by the worst end and lateness so far, makes no job worse in these.
_MIND_ONLY_DATES = (
    *("makespan", "max_lateness", "total_tardiness", "weighted_tardiness", "tardy_jobs", "family_tardiness"),
    *("total_earliness", "earliness_tardiness", "latest_end_overrun", "pin_delay", "changes", "peak_people"),
    *("total_workload", "max_workload", "total_setup_time", "total_cost", "total_energy"),
    *("energy_cost", "overtime_cost"),
)
MOST_TRIES = 20  # at moving steps that a max_wait ties together
MOST_SWEEPS = 5  # where people and tools that one move sets free may allow another


def hold_back(schedule: Any, margin: float | str = 0, objectives: Sequence[str] | None = None) -> Schedule:
    """The same order of work on the same machines, with each operation started as late as it can.

    By default no job ends later, and no built-in criterion gets worse. If ``objectives`` are named, only those are
    kept, and a job may end later up to its due date. With a ``margin``, a length such as 30 or "4h", every operation
    starts at least so long before its latest start, or as it did. Started, frozen and pinned work stays.
    """
    given = feasible_schedule(schedule, "hold back")
    shop = given.shop
    if not 0 <= (length := time_of("the margin", margin, shop)) < math.inf:
        raise InputError(f"the margin is {margin}; give a length of time, 0 or more")
    names = scored_criteria(shop) if objectives is None else listed_names(objectives)
    criteria = {name: get_criterion(name, shop) for name in names if name != ADDED_DELAY}  # no move adds to it
    shift = _Shift(given, _latest_ends(given, criteria), list(criteria))
    later = shift.latest({})
    if spare := math.ceil(round(length * shop.scale, 6)):
        later = shift.latest({op.key: shop.ticks(op.start) - spare for op in later.operations})
    if faults := violations(later, deadlines=False):
        raise RuntimeError(f"holding back gave a wrong schedule, which is a bug: {faults[:3]}")
    for name, criterion in criteria.items():
        before, after = criterion.function(given), criterion.function(later)
        if after > before + 1e-9 * max(1, abs(before)):
            raise InputError(
                f"holding back would raise {name} from {before} to {after}; leave it out of the objectives"
            )
    return later


def release_dates(schedule: Schedule) -> dict[str, float]:
    """When each job that has not begun must be on the floor, with its material: its first start. The soonest first."""
    firsts = [operations[0] for operations in schedule.by_job.values() if operations]
    return {
        op.job: op.start for op in sorted(firsts, key=lambda op: op.start) if not schedule.shop.history.has_begun(op)
    }


def holding_sentences(before: Schedule, after: Schedule) -> list[str]:
    """What holding back has changed."""
    shop, was, starts = after.shop, release_dates(before), {op.key: op.start for op in before.operations}
    moved = sum(op.start != starts[op.key] for op in after.operations)
    if not moved:
        return ["No operation can start later."]
    later = {job: date - was[job] for job, date in release_dates(after).items() if date > was[job]}
    ends = sum(after.completions[job] > end for job, end in before.completions.items())
    lines = [f"Held back: {moved:,} of {counted(len(starts), 'operation')}."]
    if later:
        job = max(later, key=later.__getitem__)
        most, date = length_text(shop, round(later[job], 6)), moment_text(shop, release_dates(after)[job])
        lines.append(f"Released later: {counted(len(later), 'order')}; {job} by the most, {most}, to {date}.")
    return [*lines, f"Ending later, and still on time: {counted(ends, 'order')}." if ends else "No order ends later."]


def _latest_ends(schedule: Schedule, criteria: Iterable[str]) -> dict[str, int]:
    shop, ends, names = schedule.shop, schedule.completions, set(criteria)
    may_slide = all(name.startswith(END_OF) or (name in _MIND_ONLY_DATES and has_data(name, shop)) for name in names)
    lateness = max((ends[job.name] - job.due for job in shop.jobs if job.due is not None), default=0)
    makespan = max(ends.values()) if "makespan" in names else math.inf

    def latest_end(job: Job) -> float:
        if job.due is None or not may_slide or END_OF + job.name in names:
            return ends[job.name]
        due = job.due + (min(0, lateness) if "max_lateness" in names else 0)
        return max(ends[job.name], min(due, makespan, math.inf if job.latest_end is None else job.latest_end))

    return {job.name: shop.ticks(latest_end(job)) for job in shop.jobs}


@dataclass
class _Needs:
    """What follows an operation in its job. Each key is of an operation that waits, after the lag beside it."""

    latest_end: float = math.inf
    followers: list[tuple[Key, int]] = field(default_factory=list)
    lots: int = 1
    max_wait: int | None = None


class _Shift:
    """Moves loads to the right, the last one first. Each move keeps the schedule feasible, but for max_wait."""

    def __init__(self, schedule: Schedule, latest_ends: dict[str, int], criteria: list[str]) -> None:
        self.schedule, self.shop, self.criteria = schedule, schedule.shop, criteria
        self._waiting_for: dict[str, list[Key]] = defaultdict(list)
        self._chains = {job.name: chain_in(schedule, job) for job in self.shop.jobs}
        for job in self.shop.jobs:
            chain, placed = self._chains[job.name], schedule.placed_steps(job)
            for first, part in chain.parts:
                self._waiting_for[part] += [placed[step.name].key for step in chain.steps[first:]]
        self._needs = dict(each for job in self.shop.jobs for each in self._needs_of(job, latest_ends[job.name]))

    def _needs_of(self, job: Job, latest_end: int) -> Iterator[tuple[Key, _Needs]]:
        shop, chain, placed = self.shop, self._chains[job.name], self.schedule.placed_steps(job)
        in_lots = {step.name for step, after in pairwise(chain.route.steps) if after.takes_time}
        for (step, after), lag in zip(pairwise(chain.steps), chain.lags, strict=False):
            wait = None if step.max_wait is None else shop.ticks(step.max_wait)
            lots = step.lots if step.name in in_lots else 1
            yield placed[step.name].key, _Needs(math.inf, [(placed[after.name].key, lag)], lots, wait)
        for step, lag in zip(chain.steps[-1:], chain.lags[-1:], strict=True):
            yield placed[step.name].key, _Needs(latest_end - lag, [(key, lag) for key in self._waiting_for[job.name]])

    def latest(self, caps: dict[Key, int]) -> Schedule:
        """``caps`` are the latest starts that are allowed.

        A step is moved in the hope that the one that a max_wait ties it to can follow. If not, it gets a cap.
        """
        for _ in range(MOST_TRIES):
            later = self._swept(caps)
            if not (tighter := {key: cap for key, cap, start in self._wait_limits(later) if start > cap}):
                return later
            caps = caps | tighter
        limits = self._wait_limits(self.schedule)
        return self._swept(caps | {key: min(cap, caps.get(key, cap)) for key, cap, _ in limits})

    def _wait_limits(self, schedule: Schedule) -> Iterator[tuple[Key, int, int]]:
        """Each operation that a max_wait binds, the latest start that this allows, and its start."""
        shop, was = self.shop, {op.key: self.shop.ticks(op.start) for op in self.schedule.operations}
        placed = {op.key: op for op in schedule.operations}
        for key, needs in self._needs.items():
            for after, _ in needs.followers if needs.max_wait is not None else ():
                cap = shop.ticks(placed[key].end) + (needs.max_wait or 0)
                yield after, max(cap, was[after]), shop.ticks(placed[after].start)

    def _swept(self, caps: dict[Key, int]) -> Schedule:
        schedule = self.schedule
        for _ in range(MOST_SWEEPS if self.shop.resources else 1):
            schedule, before = self._sweep(schedule, caps), schedule
            if schedule.operations == before.operations:
                break
        return schedule

    def _sweep(self, schedule: Schedule, caps: dict[Key, int]) -> Schedule:
        placement, placed = LatePlacement(schedule, self.criteria), {op.key: op for op in schedule.operations}
        loads = [load for loads in schedule.loads().values() for load in loads]
        for load in sorted(loads, key=lambda load: load.lead.start, reverse=True):
            starts = (self._latest_start(op, load.lead, placed) for op in load.operations)
            allowed = (caps.get(op.key, math.inf) for op in load.operations)
            latest = None if self._stays(load.operations) else int(min(*starts, *allowed))
            placed |= {op.key: op for op in placement.place(load, latest)}
        return replace(schedule, operations=tuple(placed[op.key] for op in schedule.operations))

    def _stays(self, operations: Sequence[Operation]) -> bool:
        shop = self.shop
        is_timed = any(op.key in shop.open_pins and shop.open_pins[op.key].start is not None for op in operations)
        return is_timed or any(shop.history.has_begun(op) or op.key in shop.frozen_keys for op in operations)

    def _latest_start(self, operation: Operation, lead: Operation, placed: dict[Key, Operation]) -> float:
        """As far as its job goes. Each lot must be done by the time that the next step takes it up."""
        needs, (calendar, work) = self._needs[operation.key], _calendar_and_work(self.shop, lead)
        if needs.lots == 1:
            ends = (self.shop.ticks(placed[key].start) - lag for key, lag in needs.followers)
            return latest_start(calendar, calendar.worked_by(int(min([needs.latest_end, *ends]))) - work)
        (key, lag), shares = needs.followers[0], [Fraction(lot, needs.lots) for lot in range(needs.lots + 1)]
        theirs, their_work = _calendar_and_work(self.shop, placed[key])
        begun = theirs.worked_by(self.shop.ticks(placed[key].start))
        limits = (
            calendar.worked_by(_exact_start(theirs, begun + taken * their_work) - lag) - done * work
            for taken, done in pairwise(shares)
        )
        return latest_start(calendar, math.floor(min(limits)))


def _calendar_and_work(shop: Shop, operation: Operation) -> tuple[Any, int]:
    calendar = shop.calendar(operation.machine, *dict(operation.uses))
    return calendar, calendar.working_time(shop.ticks(operation.start), shop.ticks(operation.end))


def _exact_start(calendar: Any, worked: Fraction) -> Fraction:
    return latest_start(calendar, math.floor(worked)) + worked % 1
