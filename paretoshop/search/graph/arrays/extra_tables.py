"""Lags, earliest starts, pins, setups of single steps, costs and an earlier plan, as tables."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....model import Job, Route, Schedule, Step
from ....model.schedule.criteria import machine_loads, total_cost, total_energy, total_setup_time
from ....model.schedule.placing import Placement
from ....model.shop.plan import Key
from ...scoring import NEVER, way_amounts
from ...setups import UNNAMED, SetupTables
from ..core.state import OPTION_EXTRAS, PAST, STEP_EXTRAS, Extras
from .slots import Slot

_NO_SCRATCH = np.empty(0, np.int64)


def no_extras(options: int) -> Extras:
    """For a shop of the full build that has none."""
    tables = np.zeros(0, STEP_EXTRAS), np.zeros(options, OPTION_EXTRAS), np.zeros(1, PAST), np.zeros(0, np.int64)
    return Extras(*tables, _NO_SCRATCH)


def lay_out_extras(
    placement: Placement,
    steps: Sequence[tuple[Job, Route, Step | None]],
    slots: Sequence[Slot],
    setups: SetupTables,
    size: int,
) -> Extras:
    shop, places = placement.shop, _places(placement, size)
    rows = [
        (slot.lag, slot.earliest, slot.pin, setups.kind_of(job.family_at(step)))
        + places.get((job.name, job.route_label(route), step.name), (0, 0, 0))
        if step
        else (0, slot.earliest, NEVER, UNNAMED, 0, 0, 0)
        for (job, route, step), slot in zip(steps, slots, strict=True)
    ]
    options = np.array(way_amounts(shop, (step for *_, step in steps)), OPTION_EXTRAS)
    return Extras(np.array(rows, STEP_EXTRAS), options, *_past(placement), _NO_SCRATCH)


def _places(placement: Placement, size: int) -> dict[Key, tuple[int, int, int]]:
    """For each planned operation: its machine's node, its place there from 1, and the setup that it has behind it."""
    shop, places = placement.shop, {}
    for node, machine in enumerate(shop.machines, size + 1):
        for place, operation in enumerate(shop.history.queues.get(machine, ()), 1):
            state, step, head_start = placement.machines[machine], shop.step_of(operation), 0
            if step and shop.history.is_next(operation):
                family = shop.jobs_by_name[operation.job].family_at(step)
                setup = shop.ticks(shop.setup(machine, state.family, family) + step.way(machine).setup)
                head_start = min(setup, max(0, shop.calendar(machine).working_time(state.free, placement.now)))
            places[operation.key] = node, place, head_start
    return places


def _past(placement: Placement) -> tuple[np.ndarray, np.ndarray]:
    shop = placement.shop
    past = Schedule(shop, tuple(placement.operations))
    loads = dict(zip(past.queues, map(shop.ticks, machine_loads(past)), strict=True))
    cost, energy = round(total_cost(past) * shop.scale_of("cost")), round(total_energy(past) * shop.scale_of("energy"))
    totals = shop.ticks(total_setup_time(past)), cost, energy, placement.planned_left, shop.is_under_way
    return np.array([totals], PAST), np.array([loads.get(machine, 0) for machine in shop.machines], np.int64)
