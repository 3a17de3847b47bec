"""Where the facts and the plan differ from the shop's rules. None of it stops a run."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..schedule.loads import runs_of
from ..shop.plan import Key, Operation
from ..shop.progress import Progress
from ..shop.shop import Shop
from ..values import TOLERANCE

Doubt = tuple[str, Operation | Progress]


def doubts(shop: Shop, places: dict[Key, str]) -> dict[str, list[str]]:
    """Each doubt with the steps that it is about. ``places`` says where the user finds the plan's operations."""
    found = defaultdict(list)
    is_reported = shop.progress is not None
    for what, row in (
        *_of_waiting_work(shop),
        *(_of_progress(shop) if is_reported else _of_the_plan(shop)),
        *_of_facts(shop),
    ):
        is_planned = isinstance(row, Operation) and not (is_reported and shop.history.has_begun(row))
        place = places.get((row.job, row.route, row.step)) if is_planned else None
        found[what].append(f"{row.label} ({place})" if place else row.label)
    return found


def _of_waiting_work(shop: Shop) -> Iterator[Doubt]:
    for op in (op for queue in shop.history.queues.values() for op in queue):
        step = shop.step_of(op)
        if step is None or not step.takes_time:
            yield "these steps of the plan are gone from the shop, and count as changes", op
        elif op.machine not in step.machines:
            yield "these steps can no longer use their planned machines, and count as changes", op


def _of_the_plan(shop: Shop) -> Iterator[Doubt]:
    """Where the plan says what has happened."""
    if (plan := shop.plan) is None:
        return
    held_up = set(plan.held_up)
    for op in plan.operations:
        fact = shop.history.started.get(op.key)
        if op.key in held_up:
            yield "these steps wait, as they or the steps before them were to start while a machine stood still", op
        elif fact is None:
            continue
        elif op.key in plan.extended:
            yield "these running steps end when the plan says, which is later than their durations would give", op
        elif fact.end < op.end and runs_of(shop, op._replace(start=fact.end)):
            yield "these running steps end earlier than the plan says, as today's durations and calendars hold", op
        elif op.end <= plan.now and _stood_still(shop, op):
            yield (
                "these steps count as finished, though their machines stood still; if they are not, edit their ends",
                op,
            )


def _stood_still(shop: Shop, op: Operation) -> bool:
    duration = shop.way_of(op).duration
    return shop.working_time(op.machine, op.start, op.end) < min(duration, op.end - op.start) - TOLERANCE


def _of_progress(shop: Shop) -> Iterator[Doubt]:
    history = shop.history
    for row in shop.progress or ():
        job = shop.jobs_by_name[row.job]
        route = history.routes.get(row.job)
        key = row.job, job.route_label(route) if route else "", row.step
        step, fact = shop.steps_by_key.get(key), history.started.get(key)
        if not (row.is_finished or row.is_running or row.is_broken_off):
            if row.remaining is not None and fact is None:
                yield "these steps count as not started, as they have a machine and time remaining, but no start", row
        elif step is None or (route and row.route not in ("", route.name)):
            yield "these steps are reported, but are left out, as the rest of their jobs took other routes", row
        elif fact and history.has_finished(key) and not row.is_finished:
            yield "these steps count as finished, as later steps of their jobs are", row
        elif fact:
            yield from _of_report(shop, row, fact, step.machines)


def _of_report(shop: Shop, row: Progress, fact: Operation, machines: list[str]) -> Iterator[Doubt]:
    if fact.machine not in machines:
        yield "these steps are taken as reported, though on machines that are not listed for them", row
    if max(row.times, default=0) > shop.now:
        yield "these steps are taken as reported, though their times lie after now", row
    if row.start is not None and not shop.calendar(fact.machine).is_open(shop.ticks(row.start)):
        yield "these steps are taken as reported, though they started while their machines stood still", row
    if row.is_running and not row.machine and len(machines) > 1:
        what = "these running steps name no machine, and are put on the planned one or else on the quickest free one"
        yield what, row


def _of_facts(shop: Shop) -> Iterator[Doubt]:
    started, pins = shop.history.started.values(), {pin[:2]: pin for pin in shop.pins}
    timed = {row[:2] for row in shop.progress or () if row.start is not None or row.is_running}
    known = [op for op in started if op.end > op.start and (shop.progress is None or op[:2] in timed)]
    for op in known:
        if op.start < max(shop.jobs_by_name[op.job].release, shop.steps_by_key[op.key].earliest):
            yield "these steps count as started, though before their release", op
        if (pin := pins.get(op[:2])) and not (pin.machine in ("", op.machine) and pin.start in (None, op.start)):
            yield "these steps have started, though not as they were pinned", op
    for op in _overlapping([op for op in known if op.machine not in shop.capacities]):
        yield "these steps count as started, though another step was still on their machines", op
    for op in _out_of_turn(shop, known):
        yield "these steps count as started, though the steps before them had not ended", op


def _overlapping(facts: list[Operation]) -> Iterator[Operation]:
    free: dict[str, float] = defaultdict(float)
    for op in facts:
        if op.start < free[op.machine] - TOLERANCE:
            yield op
        free[op.machine] = max(free[op.machine], op.end)


def _out_of_turn(shop: Shop, facts: list[Operation]) -> Iterator[Operation]:
    history, known = shop.history, set(facts)
    for name, route in history.routes.items():
        keys = [(name, shop.jobs_by_name[name].route_label(route), step.name) for step in route.working_steps]
        for before, op in pairwise(map(history.started.get, keys)):
            in_lots = before and shop.steps_by_key[before.key].lots > 1
            if op and op in known and not in_lots and (before is None or op.start < before.end - TOLERANCE):
                yield op
