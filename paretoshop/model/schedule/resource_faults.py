"""The part of the feasibility check that is about people, tools, waits and ovens."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..shop import Shop, Step
from ..shop.resources import needs_text
from ..shop.spans import levels
from .loads import Load, Times, setup_crew, setup_runs_of
from .schedule import Operation, Schedule

SHARE_TOLERANCE = 1e-6  # lots and amounts are fractions


def crew_faults(shop: Shop, operation: Operation, step: Step) -> Iterator[str]:
    """For an operation on one of its machines."""
    needs = [way.needs for way in step.ways if way.machine == operation.machine]
    if not any(shop.meets(operation.uses, each) for each in needs):
        wanted = " or ".join(needs_text(each) or "nobody" for each in needs)
        yield f"{operation.label} has {needs_text(operation.uses) or 'nobody'}, but needs {wanted}"


def pause_faults(schedule: Schedule, operation: Operation, step: Step) -> Iterator[str]:
    is_oven = operation.machine in schedule.shop.capacities
    if (is_oven or not step.may_pause) and schedule.runs(operation) != [(operation.start, operation.end)]:
        rule = "a load never pauses" if is_oven else "it may not pause"
        yield f"{operation.label} runs from {operation.start} to {operation.end}, across a stop, but {rule}"


def handover_faults(schedule: Schedule, before: Operation, operation: Operation) -> Iterator[str]:
    """Each lot is done and has waited its lag before the next step takes it up, and that starts in time."""
    shop = schedule.shop
    step = shop.step_of(before)
    if step is None:
        return
    given, taken = (schedule.runs(each) if step.lots > 1 else [] for each in (before, operation))
    for lot in range(step.lots if step.lots > 1 else 0):
        ready = _moment(given, (lot + 1) / step.lots, before.end, begins=False) + step.lag
        if (begins := _moment(taken, lot / step.lots, operation.end, begins=True)) < ready - SHARE_TOLERANCE:
            yield f"{operation.label} takes up lot {lot + 1} at {begins:.10g}, before it is there at {ready:.10g}"
            break
    is_fixed = shop.history.has_begun(before) or before.key in shop.frozen_keys
    if step.max_wait is not None and operation.start > before.end + step.max_wait + SHARE_TOLERANCE and not is_fixed:
        waits = f"{operation.start - before.end:.10g} after step {before.step}"
        yield f"{operation.label} starts {waits}, but its max_wait is {step.max_wait}"


def _moment(runs: Times, share: float, end: float, begins: bool) -> float:
    """When the work up to a share ends, or the work after it begins."""
    work = share * sum(last - first for first, last in runs)
    for first, last in runs:
        if work < last - first + (-SHARE_TOLERANCE if begins else SHARE_TOLERANCE):
            return first + work
        work -= last - first
    return end


def load_faults(shop: Shop, load: Load) -> Iterator[str]:
    """For a load of an oven."""
    steps = [step for step in map(shop.step_of, load.operations) if step]
    lead, name = load.lead, f"the load with {load.lead.label}"
    begun = [operation for operation in load.operations if shop.history.has_begun(operation)]
    if len(begun) == len(load.operations):
        return
    if begun:
        yield f"{name} has begun, so nothing can join it"
    if (size := sum(step.size for step in steps)) > shop.capacities[lead.machine] + SHARE_TOLERANCE:
        yield f"{name} has a size of {size:.10g}, but {lead.machine} takes {shop.capacities[lead.machine]}"
    if len(groups := sorted({step.load_group for step in steps})) > 1:
        yield f"{name} mixes the load groups {' and '.join(map(repr, groups))}"
    if abs(lead.end - lead.start - load.way.duration) > SHARE_TOLERANCE:
        yield f"{name} runs from {lead.start} to {lead.end}, but its longest step takes {load.way.duration}"


def placed_setup_faults(shop: Shop, load: Load, free: float) -> Iterator[str]:
    """For a setup that needs somebody or something. ``free`` is the earliest that it may start."""
    operation, name = load.lead, f"the setup of {load.lead.label}"
    if not shop.meets(crew := setup_crew(operation), load.way.setup_needs):
        yield f"{name} has {needs_text(crew) or 'nobody'}, but needs {needs_text(load.way.setup_needs) or 'nobody'}"
    elif operation.setup_start is None:
        yield f"{name} takes people or tools, but has no setup_start"
    elif operation.setup_start < free - SHARE_TOLERANCE:
        yield f"{name} starts at {operation.setup_start}, before {operation.machine} is free for it at {free}"
    else:
        done = sum(max(0, min(last, operation.start) - first) for first, last in setup_runs_of(shop, load))
        if done < load.setup - SHARE_TOLERANCE:
            yield f"{name} takes {load.setup}, but has {done:.10g} from {operation.setup_start} to {operation.start}"


def shortage_faults(schedule: Schedule) -> Iterator[str]:
    """The first time at which each resource is short. Facts alone may take more than there is."""
    shop, held = schedule.shop, defaultdict(list)
    for holding in schedule.holdings():
        held[holding.resource].append(holding)
    for name, resource in shop.resources_by_name.items():
        taken = [(holding.start, holding.end, holding.amount) for holding in held[name]]
        for start, end, level in levels([*taken, *shop.away(name)]):
            if level <= resource.count + SHARE_TOLERANCE or not shop.open_times(start, end, name):
                continue
            holders = [holding for holding in held[name] if holding.start <= start < holding.end]
            if not all(shop.history.has_begun(holding.operation) for holding in holders):
                wanted, steps = sum(each.amount for each in holders), ", ".join(h.operation.label for h in holders)
                there = max(0, resource.count - level + wanted)
                yield f"at {start}, {wanted:g} of {name} are held ({steps}), but only {there:g} are there"
                break
