"""Hold an earlier plan against today's shop."""

from __future__ import annotations

import datetime as dt
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..errors import InputError, ShopWarning, in_one_line
from ..explaining.wording import listed, moment_text
from ..shop.plan import Operation, Plan
from ..shop.shop import SECONDS, Downtime, Shop
from ..values import plain

Row = tuple[str, Operation]  # an operation of the plan, after the place where the user finds it


def under_way(shop: Shop, rows: Sequence[Row], now: float, freeze: float = 0) -> Shop:
    """The shop with a plan. What cannot be is an error that names its rows, and what only differs is a warning."""
    rows = sorted(_known(shop, rows), key=lambda row: row[1].start)
    fixed = [(place, op) for place, op in rows if op.start < now or (op.start < freeze and _is_there(shop, op))]
    faults = [*_misfits(shop, rows, now, freeze)] or [*_out_of_turn(shop, fixed, now), *_overlaps(shop, fixed, now)]
    if faults:
        raise InputError(in_one_line(faults))
    for what, places in _doubts(shop, rows, now).items():
        warnings.warn(f"{what}: {listed(places, 4)}", ShopWarning, stacklevel=3)
    return replace(shop, plan=Plan(tuple(op for _, op in rows), now, freeze))


def _is_there(shop: Shop, operation: Operation) -> bool:
    step = shop.step_of(operation)
    return step is not None and step.takes_time


def _known(shop: Shop, rows: Sequence[Row]) -> list[Row]:
    """The rows of today's jobs, with names as the shop spells them."""
    jobs, machines = ({name.casefold(): name for name in names} for names in (shop.jobs_by_name, shop.machines))
    known, gone = [], dict[str, str]()
    for place, op in rows:
        job = shop.jobs_by_name.get(op.job) or shop.jobs_by_name.get(jobs.get(op.job.casefold(), ""))
        machine = op.machine if op.machine in shop.machines else machines.get(op.machine.casefold(), op.machine)
        if job is None:
            gone.setdefault(op.job, place)
        elif op.end != op.start or _is_there(shop, op):
            known.append((place, op._replace(job=job.name, machine=machine, route=op.route * (len(job.routes) > 1))))
    if gone and not known:
        raise InputError(
            f"{rows[0][0]}: no job of the plan is in {shop.name}, not even {rows[0][1].job!r}; check the files"
        )
    if gone:
        named = listed((f"{job} ({place})" for job, place in gone.items()), 4)
        warnings.warn(f"these jobs of the plan are not in the shop, and count as cancelled: {named}", ShopWarning, 4)
    return known


def _misfits(shop: Shop, rows: Sequence[Row], now: float, freeze: float) -> Iterator[str]:
    places: dict[tuple[str, ...], str] = {}
    for place, op in rows:
        step, state = shop.step_of(op), "has started" if op.start < now else "is frozen"
        if places.setdefault(op.key, place) != place:
            yield f"{place}: {op.label} is also in {places[op.key]}; keep one"
        elif not 0 <= op.start < op.end:
            span = f"{moment_text(shop, op.start)} to {moment_text(shop, op.end)}"
            yield f"{place}: {op.label} runs from {span}; let it start from {moment_text(shop, 0)} on, and end later"
        elif op.start < now and not _is_there(shop, op):
            yield f"{place}: {op.label} has started, but the shop has no such step; restore it there, or remove the row"
        elif op.start < max(now, freeze) and step and step.takes_time and op.machine not in step.machines:
            yield f"{place}: {op.label} {state} on {op.machine}, but needs {' or '.join(step.machines)}; correct either"


def _out_of_turn(shop: Shop, fixed: Sequence[Row], now: float) -> Iterator[str]:
    """Started and frozen work must be the first steps of its job, and frozen work must have its parts."""
    left: dict[str, list | None] = {job.name: None if job.work else [] for job in shop.jobs}
    for place, op in fixed:
        route, due = shop.jobs_by_name[op.job].route_named(op.route), left[op.job]
        steps, step = route.working_steps if due is None else due, shop.steps_by_key[op.key]
        state, fix = (
            ("has started", "correct the times") if op.start < now else ("is frozen", "give an earlier --freeze")
        )
        links = [link for link in shop.links_into.get(op.job, ()) if step in route.steps[link.first_waiting(route) :]]
        if not steps or steps[0] is not step:
            reason = f"step {steps[0].name} comes first" if steps else "is on another route"
            yield f"{place}: {op.label} {state}, but {reason}; {fix}"
        elif op.start >= now and (parts := [link.before for link in links if left[link.before] != []]):
            yield f"{place}: {op.label} is frozen, but waits for {parts[0]}, which is not; {fix}"
        left[op.job] = [later for later in route.steps[route.steps.index(step) + 1 :] if later.takes_time]


def _overlaps(shop: Shop, fixed: Sequence[Row], now: float) -> Iterator[str]:
    queues: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for place, op in (row for row in fixed if row[1].start < now):
        queues["job", op.job].append((place, op))
        queues["machine", op.machine].append((place, op))
    for (other_place, other), (place, op) in (pair for queue in queues.values() for pair in pairwise(queue)):
        if op.start < other.end - 1e-7:
            starts = f"{op.label} started on {op.machine} at {moment_text(shop, op.start)}"
            ends = f"{other.label} ({other_place}) ended at {moment_text(shop, other.end)}"
            yield f"{place}: {starts}, before {ends}; correct one"


def _doubts(shop: Shop, rows: Sequence[Row], now: float) -> dict[str, list[str]]:
    doubts = defaultdict(list)
    for place, op in rows:
        if what := _doubt(shop, op, now):
            doubts[what].append(f"{op.label} ({place})")
    return doubts


def _doubt(shop: Shop, op: Operation, now: float) -> str:
    step = shop.step_of(op)
    if step is None or not step.takes_time:
        return "these steps of the plan are gone from the shop, and count as changes"
    if op.machine not in step.machines:
        return "these steps can no longer use their planned machines, and count as changes"
    if op.start >= now:
        return ""
    if op.start < max(shop.jobs_by_name[op.job].release, step.earliest):
        return "these steps count as started, though before their release"
    worked, duration = shop.working_time(op.machine, op.start, op.end), step.way(op.machine).duration
    if op.end <= now and worked < min(duration, op.end - op.start) - 1e-7:
        return "these steps count as finished, though their machines stood still; if they are not, edit their ends"
    if op.end > now and worked > duration + 1e-7:
        return "these running steps end earlier than the plan says, as the shop's durations hold; lengthen them there"
    return ""


def on_clock_of(shop: Shop, other: Shop, operations: Sequence[Operation]) -> list[Operation]:
    """Operations of another shop, in this one's unit and from its start, where both have those."""
    factor = SECONDS[other.unit] / SECONDS[shop.unit] if shop.unit and other.unit else 1
    offset = (
        (other.date(0) - shop.date(0)).total_seconds() / SECONDS[shop.unit or ""] if shop.start and other.start else 0
    )

    def time(old: float) -> float:
        return plain(round(old * factor + offset, 6))

    return [op._replace(start=time(op.start), end=time(op.end)) for op in operations]


def begun_earlier(shop: Shop, earlier: Shop) -> Shop:
    """The shop with the start of an earlier one, whose stops fill the time between the two."""
    gap = plain(round((shop.date(0) - earlier.date(0)) / dt.timedelta(seconds=SECONDS[shop.unit or ""]), 6))

    def later(time: float | None) -> Any:
        return None if time is None else plain(round(time + gap, 6))

    stops = [Operation("", "", *stop) for stop in earlier.downtime if stop.machine in shop.machines]
    shop = replace(
        shop,
        start=earlier.start,
        jobs=tuple(
            replace(
                job, due=later(job.due), release=job.release and later(job.release), latest_end=later(job.latest_end)
            ).with_steps(lambda step: replace(step, earliest=step.earliest and later(step.earliest)))
            for job in shop.jobs
        ),
        downtime=tuple(Downtime(machine, later(start), later(end)) for machine, start, end in shop.downtime),
        calendar_end=later(shop.calendar_end),
    )
    past = [
        Downtime(op.machine, op.start, min(op.end, gap)) for op in on_clock_of(shop, earlier, stops) if op.start < gap
    ]
    return replace(shop, downtime=(*past, *shop.downtime))
