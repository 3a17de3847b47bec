"""Hold an earlier plan, or the reported progress, against today's shop."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError, ShopWarning, in_one_line
from ..explaining.wording import listed, moment_text
from ..schedule.loads import runs_of
from ..shop.chains import open_chains
from ..shop.plan import Key, Operation, Plan
from ..shop.shop import Shop
from ..values import TOLERANCE
from .clock import begun_earlier, on_clock_of
from .doubts import doubts
from .pins import require_pins_hold

__all__ = ["Origin", "Row", "as_of", "begun_earlier", "on_clock_of", "under_way"]

Row = tuple[str, Operation]  # an operation of the plan, after the place where the user finds it


class Origin(NamedTuple):
    """What is known of how a plan came about."""

    computed: Collection[Operation] = ()  # its operations whose ends just follow from their durations at the time
    facts: Collection[Key] = ()  # those that had started already when it was made
    overtime: Collection[str] = ()  # the blocks that it bought


UNKNOWN = Origin()


def as_of(shop: Shop, now: float) -> Shop:
    """The shop at a time, with no earlier plan. Facts that break its rules are warnings."""
    return _reviewed(replace(shop, plan=None, as_of=now), {})


def under_way(shop: Shop, rows: Sequence[Row], now: float, freeze: float = 0, origin: Origin = UNKNOWN) -> Shop:
    """The shop with a plan. What cannot be is an error that names its rows, and what only differs is a warning."""
    rows = sorted(_known(shop, rows, now), key=lambda row: row[1].start)
    _refuse(_malformed(shop, rows, now))
    first = rows[0][1].start if rows else now
    bought = tuple(name for name in origin.overtime if any(row.end > first for row in shop.block(name)))
    plan = Plan(tuple(op for _, op in rows), now, freeze, overtime=bought)
    if shop.progress is None:
        shop = shop.opened(bought)  # as the plan knew it
        plan = replace(plan, held_up=_held_up(shop, plan, origin.facts))
        plan = replace(plan, extended=_extended(shop, plan, origin.computed))
        started = [(place, op) for place, op in rows if op.key in plan.started]
        _refuse(_cannot_have_started(shop, started, origin.facts))
        _refuse(_started_out_of_turn(shop, started, origin.facts))
    shop, places = replace(shop, plan=plan, as_of=None), {op.key: place for place, op in rows}
    _refuse(_cannot_be_frozen(shop, places))
    return _reviewed(shop, places)


def _refuse(faults: Iterator[str]) -> None:
    if found := list(faults):
        raise InputError(in_one_line(found))


def _reviewed(shop: Shop, places: dict[Key, str]) -> Shop:
    require_pins_hold(shop)
    for what, steps in doubts(shop, places).items():
        warnings.warn(f"{what}: {listed(steps, 4)}", ShopWarning, stacklevel=4)
    return shop


def _is_there(shop: Shop, operation: Operation) -> bool:
    step = shop.step_of(operation)
    return step is not None and step.takes_time


def _known(shop: Shop, rows: Sequence[Row], now: float) -> list[Row]:
    """The rows of today's jobs, with names as the shop spells them. A job that is done may be dropped in silence."""
    jobs, machines = ({name.casefold(): name for name in names} for names in (shop.jobs_by_name, shop.machines))
    known, cancelled = [], dict[str, str]()
    for place, op in rows:
        job = shop.jobs_by_name.get(op.job) or shop.jobs_by_name.get(jobs.get(op.job.casefold(), ""))
        machine = op.machine if op.machine in shop.machines else machines.get(op.machine.casefold(), op.machine)
        if job is None:
            if op.end > now:
                cancelled.setdefault(op.job, place)
        elif op.end != op.start or _is_there(shop, op):
            known.append((place, op._replace(job=job.name, machine=machine, route=op.route * (len(job.routes) > 1))))
    if rows and not known and not any(op.start < now and op.machine.casefold() in machines for _, op in rows):
        raise InputError(
            f"{rows[0][0]}: no job of the plan is in {shop.name}, not even {rows[0][1].job!r}; check the files"
        )
    if cancelled:
        named = listed((f"{job} ({place})" for job, place in cancelled.items()), 4)
        warnings.warn(f"these jobs of the plan are not in the shop, and count as cancelled: {named}", ShopWarning, 4)
    return known


def _malformed(shop: Shop, rows: Sequence[Row], now: float) -> Iterator[str]:
    places: dict[Key, str] = {}
    for place, op in rows:
        if places.setdefault(op.key, place) != place:
            yield f"{place}: {op.label} is also in {places[op.key]}; keep one"
        elif not (0 <= op.start < op.end or 0 <= op.start == op.end <= now):
            span = f"{moment_text(shop, op.start)} to {moment_text(shop, op.end)}"
            yield f"{place}: {op.label} runs from {span}; let it start from {moment_text(shop, 0)} on, and end later"


def _held_up(shop: Shop, plan: Plan, facts: Collection[Key]) -> tuple[Key, ...]:
    """What was to start while its machine stood still, and the steps that need it."""
    held_up, waiting = [], set[str]()
    for key, op in plan.started.items():
        if key in facts or op.start == op.end or not _is_there(shop, op):
            continue
        route = shop.jobs_by_name[op.job].route_named(op.route)
        index = route.steps.index(shop.steps_by_key[key])
        parts = [link.before for link in shop.links_into.get(op.job, ()) if link.first_waiting(route) <= index]
        is_open = shop.calendar(op.machine, *dict(op.uses)).is_open(int(op.start * shop.scale + TOLERANCE))
        if not is_open or not waiting.isdisjoint([op.job, *parts]):
            held_up.append(key)
            waiting.add(op.job)
    return tuple(held_up)


def _extended(shop: Shop, plan: Plan, computed: Collection[Operation]) -> tuple[Key, ...]:
    """The running operations that somebody has given a later end than their durations would."""
    running = [op for op in plan.started.values() if op.end > plan.now and op not in computed]
    # A load lasts as long as its longest step.
    in_time = {op[2:5] for op in running if op.machine in shop.capacities and not is_overlong(shop, op)}
    return tuple(op.key for op in running if op[2:5] not in in_time and is_overlong(shop, op))


def is_overlong(shop: Shop, op: Operation) -> bool:
    """Whether there is more working time between its start and its end than its step takes."""
    step = shop.steps_by_key.get(op.key)
    if step is None or not step.takes_time:
        return False
    takes = shop.way_with(step, op.machine, op.uses).duration or step.shortest
    return sum(end - start for start, end in runs_of(shop, op)) > takes + TOLERANCE


def _cannot_have_started(shop: Shop, started: Sequence[Row], facts: Collection[Key]) -> Iterator[str]:
    for place, op in started:
        if not _is_there(shop, op):
            yield f"{place}: {op.label} has started, but the shop has no such step; restore it there, or remove the row"
            continue
        machines = shop.steps_by_key[op.key].machines
        if op.machine not in (shop.machines if op.key in facts else machines):
            yield f"{place}: {op.label} has started on {op.machine}, but needs {' or '.join(machines)}; correct either"


def _started_out_of_turn(shop: Shop, started: Sequence[Row], facts: Collection[Key]) -> Iterator[str]:
    """What has started must be the first steps of one route."""
    by_job: dict[str, list[Row]] = defaultdict(list)
    for place, op in started:
        by_job[op.job].append((place, op))
    for name, rows in by_job.items():
        taken = rows[0][1].route
        steps = [step.name for step in shop.jobs_by_name[name].route_named(taken).working_steps]
        begun = {op.step for _, op in rows if op.route == taken}
        first = next((index for index, step in enumerate(steps) if step not in begun), len(steps))
        for place, op in rows:
            if op.route != taken:
                yield f"{place}: {op.label} has started, but is on another route; correct the times"
            elif steps.index(op.step) > first and op.key not in facts:
                yield f"{place}: {op.label} has started, but step {steps[first]} comes first; correct the times"


def _cannot_be_frozen(shop: Shop, places: dict[Key, str]) -> Iterator[str]:
    """Frozen work must be the next steps of its job, on machines that can do them, and must have its parts."""
    if not shop.frozen:
        return
    left = {job.name: open_chains(shop, job) for job in shop.jobs}
    for op in shop.frozen:
        job, frozen = shop.jobs_by_name[op.job], f"{places[op.key]}: {op.label} is frozen"
        machines = shop.steps_by_key[op.key].machines
        chain = next((chain for chain in left[op.job] if job.route_label(chain.route) == op.route), None)
        steps = [step.name for step in chain.steps] if chain else []
        if op.machine not in machines:
            yield f"{frozen} on {op.machine}, but needs {' or '.join(machines)}; correct either"
        if chain is None or op.step not in steps:
            yield f"{frozen}, but is on another route than the job's other steps or its pins; give an earlier --freeze"
            continue
        parts = [part for index, part in chain.parts if index == 0 and any(each.steps for each in left[part])]
        if steps[0] != op.step:
            yield f"{frozen}, but step {steps[0]} comes first; give an earlier --freeze"
        elif parts:
            yield f"{frozen}, but waits for {parts[0]}, which is not; give an earlier --freeze"
        left[op.job] = [chain.rest(steps.index(op.step) + 1, 0, 0)]
