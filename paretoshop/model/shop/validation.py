"""Settle a shop's tables while it is built: plain names and numbers, and rows that fit each other."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..errors import InputError, lookup, unknown
from ..values import TOLERANCE, as_name, as_number, require_amount, require_distinct, settle
from .jobs import Step
from .overtime import as_overtime, as_weekly_overtime
from .pins import Pin, as_pin
from .precedence import Precedence, check_precedence, describe_cycle, find_cycle
from .progress import Progress, as_progress
from .resources import as_absence, as_oven, as_resource, needs_text
from .setups import Setup
from .shifts import ExtraShift, as_shifts
from .stops import Downtime
from .tariffs import as_tariffs, as_weekly_tariffs

if TYPE_CHECKING:
    from .shop import Shop

MAX_MACHINES = 100_000
MAX_TICKS = 2**44  # leaves room to add and subtract times in a float without loss
MAX_WEIGHT = 2**62  # in its smallest decimal


def settle_shop(shop: Shop) -> None:
    settle(shop, name=as_name(shop.name), start=as_name(shop.start) or None)
    settle(shop, day=as_number("the length of a day", shop.day))
    if not 0 < shop.day < math.inf:
        raise InputError(f"the length of a day is {shop.day}; give a number above 0")
    _settle_jobs_and_machines(shop)
    _settle_resources(shop)
    _settle_setups(shop)
    _settle_calendars(shop)
    _settle_money(shop)
    _settle_precedence(shop)
    _settle_progress_and_pins(shop)
    _check_sizes(shop)


def _settle_jobs_and_machines(shop: Shop) -> None:
    settle(shop, jobs=tuple(shop.jobs))
    if not shop.jobs:
        raise InputError("the shop has no job; add at least one")
    require_distinct("job", (job.name for job in shop.jobs))
    used = dict.fromkeys(option.machine for step in shop.steps() for option in step.options)
    settle(shop, machines=tuple(map(as_name, shop.machines)) or tuple(used))
    require_distinct("machine", shop.machines)
    if missing := used.keys() - set(shop.machines):
        raise InputError(f"machine {min(missing)!r} is used but is not among the shop's machines; add it")
    if len(shop.machines) > MAX_MACHINES:
        raise InputError(f"{len(shop.machines):,} machines; at most {MAX_MACHINES:,} are supported")


def _settle_resources(shop: Shop) -> None:
    settle(shop, resources=tuple(map(as_resource, shop.resources)), absences=tuple(map(as_absence, shop.absences)))
    settle(shop, ovens=tuple(map(as_oven, shop.ovens)))
    require_distinct("resource", (resource.name for resource in shop.resources))
    require_distinct("oven", (oven.machine for oven in shop.ovens))
    if both := shop.resources_by_name.keys() & set(shop.machines):
        raise InputError(f"{min(both)!r} is both a machine and a resource; rename one")
    for absence in shop.absences:
        lookup("resource", absence.resource, shop.resources_by_name)
    for oven in shop.ovens:
        check_machine(shop, oven.machine)
    for (job, _, name), step in shop.steps_by_key.items() if shop.needs_timeline else ():
        try:
            check_step(shop, step)
        except InputError as error:
            raise InputError(f"job {job!r}, step {name}: {error}") from None


def check_step(shop: Shop, step: Step) -> None:
    """It must have a way that the shop's resources and ovens allow."""
    ways = step.ways if step.takes_time else []
    for name in (name for way in ways for name, _ in (*way.needs, *way.setup_needs)):
        lookup("resource or group", name, shop.members)
    staffed = [way for way in ways if shop.crews(way.needs) and shop.crews(way.setup_needs)]
    if ways and not staffed:
        needs = ways[0].setup_needs if shop.crews(ways[0].needs) else ways[0].needs
        raise InputError(f"it needs {needs_text(needs)}, which is more than there is; lower the need, or raise a count")
    if ways and all(step.size > shop.capacities.get(way.machine, math.inf) + TOLERANCE for way in staffed):
        oven = max((way.machine for way in staffed), key=shop.capacities.__getitem__)
        raise InputError(f"its size is {step.size}, but {oven} takes only {shop.capacities[oven]}; split the job")


def _settle_setups(shop: Shop) -> None:
    setups = (Setup(as_name(m), as_name(a), as_name(b), as_number("a setup", time)) for m, a, b, time in shop.setups)
    settle(shop, setups=tuple(setups))
    for setup in shop.setups:
        check_setup(shop, setup)
    require_distinct("the setup", (" / ".join(setup[:3]) for setup in shop.setups))


def check_setup(shop: Shop, setup: Setup) -> None:
    if setup.machine:
        check_machine(shop, setup.machine)
    for family in (setup.before or setup.after, setup.after):
        if family not in shop.setup_families:
            raise unknown("family", family, shop.setup_families)
    require_amount("a setup's duration", setup.duration)


def check_machine(shop: Shop, name: str, or_resource: bool = False) -> None:
    resources = shop.resources_by_name if or_resource else {}
    if name not in resources and name not in shop.machines:
        raise unknown("machine or resource" if resources else "machine", name, [*shop.machines, *resources])


def _settle_calendars(shop: Shop) -> None:
    for key in ("downtime", "breakdowns", "closures", "extra_shifts"):
        kind = ExtraShift if key == "extra_shifts" else Downtime
        rows = [kind(as_name(name), as_number(key, a), as_number(key, b)) for name, a, b in getattr(shop, key)]
        settle(shop, **{key: tuple(rows)})
        for row in rows:
            check_span(shop, row)
    settle(shop, shifts=tuple(as_shifts(*row) for row in shop.shifts))
    require_distinct("the shifts of", (row.machine for row in shop.shifts))
    for shifts in shop.shifts:
        check_machine(shop, shifts.machine, or_resource=True)
    if shop.shifts or shop.weekly_overtime or shop.weekly_tariffs:
        try:
            shop.date(0)
        except (KeyError, ValueError):
            raise InputError("shifts are times of day; give the shop a date as its start, and a unit") from None


def check_span(shop: Shop, row: Downtime | ExtraShift) -> None:
    check_machine(shop, row.machine, or_resource=True)
    if row.end == math.inf and isinstance(row, Downtime):
        raise InputError(f"{row.machine} is never available from {row.start} on; give an end, or drop the machine")
    if not 0 <= row.start <= row.end < math.inf:
        what = "an extra shift" if isinstance(row, ExtraShift) else "downtime"
        raise InputError(f"{what} of {row.machine} from {row.start} to {row.end}; keep 0 <= start <= end")


def _settle_money(shop: Shop) -> None:
    settle(shop, tariffs=as_tariffs(shop.tariffs), weekly_tariffs=as_weekly_tariffs(shop.weekly_tariffs))
    settle(shop, overtime=tuple(map(as_overtime, shop.overtime)))
    settle(shop, weekly_overtime=tuple(map(as_weekly_overtime, shop.weekly_overtime)))
    for _, machine, *_ in (*shop.overtime, *shop.weekly_overtime):
        check_machine(shop, machine, or_resource=True)


def _settle_precedence(shop: Shop) -> None:
    settle(shop, precedence=tuple(dict.fromkeys(Precedence(*map(as_name, link)) for link in shop.precedence)))
    for link in shop.precedence:
        check_precedence(link, shop.jobs_by_name)
    if ring := find_cycle(shop.precedence):
        raise InputError(describe_cycle([shop.precedence[row] for row in ring]))


def _settle_progress_and_pins(shop: Shop) -> None:
    if shop.as_of is not None:
        settle(shop, as_of=as_number("now", shop.as_of))
        require_amount("now", shop.as_of)
    if shop.progress is not None:
        settle(shop, progress=tuple(check_progress(shop, row) for row in shop.progress))
        require_distinct("the progress of", (row.label for row in shop.progress))
    settle(shop, pins=tuple(dict.fromkeys(check_pin(shop, pin) for pin in shop.pins)))
    require_distinct("the pin of", (pin.label for pin in shop.pins))


def _steps_named(shop: Shop, row: Progress | Pin) -> list[Step]:
    """The steps that a row may mean, one for each route."""
    routes = {route.name: route for route in lookup("job", row.job, shop.jobs_by_name).routes}
    meant = [lookup(f"route of job {row.job!r}:", row.route, routes)] if row.route else routes.values()
    steps = [step for route in meant for step in route.steps]
    lookup(f"step of job {row.job!r}:", row.step, {step.name: step for step in steps})
    if row.machine:
        check_machine(shop, row.machine)
    return [step for step in steps if step.name == row.step]


def check_progress(shop: Shop, given: Progress) -> Progress:
    _steps_named(shop, row := as_progress(given))
    if not shop.start and min(row.times, default=0) < 0:
        raise InputError(f"{row.label} is reported at {row.times[0]}; count times from 0, or use dates")
    return row


def check_pin(shop: Shop, given: Pin) -> Pin:
    pin = as_pin(given)
    steps = [step for step in _steps_named(shop, pin) if step.takes_time]
    if not steps:
        raise InputError(f"{pin.label} takes no time and no machine, so it cannot be pinned; remove the pin")
    machines = dict.fromkeys(machine for step in steps for machine in step.machines)
    if pin.machine and pin.machine not in machines:
        raise InputError(f"{pin.label} is pinned to {pin.machine}, but needs {' or '.join(machines)}; correct either")
    return pin


def _check_sizes(shop: Shop) -> None:
    for key in ("cost", "energy"):
        if sum(max(getattr(step, key) or [0]) for step in shop.detailed_steps) * shop.scale_of(key) > MAX_TICKS:
            raise InputError(f"the {key} is too large to add up exactly; use a larger unit or fewer decimals")
    dates = shop.dates()
    if max(shop.horizon, *map(abs, dates)) * shop.scale * len(shop.jobs) > MAX_TICKS:
        raise InputError("the shop's times are too large to add up exactly; use a larger unit or fewer decimals")
    if (heaviest := max(max(job.weight, job.earliness_weight) for job in shop.jobs)) * shop.weight_scale > MAX_WEIGHT:
        raise InputError(f"the weight {heaviest} is too large to add up exactly; use smaller weights")
    if shop.start:
        try:
            shop.date(shop.horizon), shop.date(min(dates)), shop.date(max(dates))
        except (KeyError, ValueError, OverflowError):
            raise InputError(f"the times are no real dates from {shop.start}; check the start and unit") from None
