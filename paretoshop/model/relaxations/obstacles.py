"""Find work that no schedule can place, even with the shop to itself. Times are in ticks."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ..errors import InputError, in_one_line
from ..shop import Job, Shop, Step
from ..shop.calendar import Calendar
from ..shop.chains import Chain, open_chains
from ..shop.resources import needs_text
from ..shop.spans import Span, merged, without
from ..values import TOLERANCE

_Option = tuple[Calendar, int, bool]  # where a step may run, for how long, and whether it may pause there


def require_workable(shop: Shop) -> None:
    """Raise an InputError that names each route whose work fits no shift, or cannot keep its limits on waiting."""
    if not shop.needs_timeline:
        return
    faults = []
    for job in shop.jobs:
        for chain in open_chains(shop, job):
            if fault := next(_obstacles(shop, job, chain), ""):
                faults.append(f"on route {chain.route.name}, {fault}" if len(job.routes) > 1 else fault)
    if faults:
        raise InputError(in_one_line(faults))


def _obstacles(shop: Shop, job: Job, chain: Chain) -> Iterator[str]:
    for (step, following), lag in zip(pairwise(chain.steps), chain.lags, strict=False):
        if step.max_wait is not None and (setup := _least_setup(shop, job, step, following)) > step.max_wait:
            limit = (
                f"its max_wait is {step.max_wait}, but {step.machines[0]} needs a setup of {setup} for the next step"
            )
            yield f"{job.name} step {step.name}: {limit}; correct either"
        overlaps = step.lots > 1 and lag == shop.ticks(step.lag)  # its lag then runs from each lot
        if not overlaps and step.max_wait is not None and shop.ticks(step.max_wait) < lag:
            limit = f"its max_wait is {step.max_wait}, but the lags before the next step take {shop.time(lag)}"
            yield f"{job.name} step {step.name}: {limit}; correct either"
    if shop.shifts:  # without them, all stops end some day
        yield from (_unstaffed(shop, job, step) for step in chain.steps if not _options(shop, step))
        yield from _misfits(shop, job, chain)


def _least_setup(shop: Shop, job: Job, step: Step, following: Step) -> float:
    """Between two steps that can only run on one machine."""
    machine, *others = {*step.machines, *following.machines}
    if others:
        return 0
    families = (each.load_group if machine in shop.capacities else job.family_at(each) for each in (step, following))
    return shop.setup(machine, *families) + min(following.setup or [0])


def _options(shop: Shop, step: Step) -> set[_Option]:
    return {
        (shop.calendar(way.machine, *dict(crew)), shop.ticks(way.duration), step.may_pause and not is_oven)
        for way in step.ways
        if not (is_oven := way.machine in shop.capacities) or step.size <= shop.capacities[way.machine] + TOLERANCE
        if not way.setup or shop.crews(way.setup_needs, way.machine)
        for crew in shop.crews(way.needs, way.machine)
    }


def _unstaffed(shop: Shop, job: Job, step: Step) -> str:
    way = step.ways[0]
    needs = needs_text(way.setup_needs if shop.crews(way.needs, way.machine) else way.needs)
    return f"{job.name} step {step.name} needs {needs}, who never share an hour with {way.machine}; change their shifts"


def _misfits(shop: Shop, job: Job, chain: Chain) -> Iterator[str]:
    """Follow the times at which each step could start in a usual week, through the steps that max_wait ties."""
    first = shop.ticks(max(shop.repeats_from, shop.now)) + 1
    any_time = [(first, first + shop.week_ticks)]
    starts, tied = any_time, list[Step]()
    for step, lag in zip(chain.steps, chain.lags, strict=True):
        options, is_tied = _options(shop, step), step.max_wait is not None and step.lots == 1
        if not (tied or is_tied) and any(may_pause for *_, may_pause in options):
            continue
        if not any(_ends(option, any_time) for option in options):
            yield _too_long(shop, job, step)
        ends, tied = merged(span for option in options for span in _ends(option, starts)), [*tied, step]
        if not ends:
            steps = f"steps {tied[0].name} to {step.name}, which max_wait ties together,"
            yield f"{job.name}: {steps} fit no shifts; allow a longer wait or a pause, or lengthen a shift"
        if is_tied:
            starts = merged((start + lag, end + shop.ticks(step.max_wait or 0)) for start, end in ends)
        else:
            starts, tied = any_time, []


def _ends(option: _Option, starts: list[Span]) -> list[Span]:
    """The times at which a step can end, if it starts at one of these."""
    calendar, work, may_pause = option
    ends = []
    for first, last in starts:
        if may_pause:
            if calendar.working_time(first, last):
                latest = calendar.time_of(calendar.worked_by(last) - 1 + work)
                ends += [(a + 1, b + 1) for a, b in _open(calendar, calendar.finish(first, work) - 1, latest)]
        else:
            ends += [(a + work, b + 1) for a, b in _open(calendar, first, last - 1 + work) if b - a >= work]
    return ends


def _open(calendar: Calendar, start: int, end: int) -> list[Span]:
    return without([(start, end)], calendar.between(start, end))


def _too_long(shop: Shop, job: Job, step: Step) -> str:
    first, unit = shop.ticks(max(shop.repeats_from, shop.now)), f" {shop.unit}"
    spans = (
        span for calendar, *_ in _options(shop, step) for span in _open(calendar, first, first + 2 * shop.week_ticks)
    )
    longest = shop.time(max((end - start for start, end in spans), default=0))
    takes = f"takes {step.shortest}{unit} without a pause on {' or '.join(dict.fromkeys(step.machines))}"
    has = f"the longest shift has {longest}{unit}"
    return f"{job.name} step {step.name} {takes}, but {has}; split the step, or lengthen a shift"
