"""Lags, earliest starts, setups of single steps, costs and an earlier plan, as tables."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....model import Job, Route, Schedule, Step
from ....model.schedule.criteria import total_cost, total_energy, total_setup_time
from ....model.schedule.placing import Progress
from ....model.shop.plan import Key
from ...scoring import way_amounts
from ...setups import UNNAMED, SetupTables
from ..core.state import OPTION_DETAILS, PAST, STEP_DETAILS, Details
from .slots import Slot


def lay_out_details(
    progress: Progress,
    steps: Sequence[tuple[Job, Route, Step | None]],
    slots: Sequence[Slot],
    setups: SetupTables,
    size: int,
) -> Details:
    shop, places = progress.shop, _places(progress, size)
    rows = [
        (slot.lag, slot.earliest, setups.kind_of(job.family_at(step)))
        + places.get((job.name, job.route_label(route), step.name), (0, 0, 0))
        if step
        else (0, slot.earliest, UNNAMED, 0, 0, 0)
        for (job, route, step), slot in zip(steps, slots, strict=True)
    ]
    options = np.array(way_amounts(shop, (step for *_, step in steps)), OPTION_DETAILS)
    return Details(np.array(rows, STEP_DETAILS), options, *_past(progress), np.empty(0, np.int64))


def _places(progress: Progress, size: int) -> dict[Key, tuple[int, int, int]]:
    """For each planned operation: its machine's node, its place there from 1, and the setup that it has behind it."""
    shop, places = progress.shop, {}
    for node, machine in enumerate(shop.machines, size + 1):
        for place, operation in enumerate(shop.plan.queues.get(machine, ()) if shop.plan else (), 1):
            state, step, head_start = progress.machines[machine], shop.step_of(operation), 0
            if place == 1 and step:
                family = shop.jobs_by_name[operation.job].family_at(step)
                setup = shop.ticks(shop.setup(machine, state.family, family) + step.way(machine).setup)
                head_start = min(setup, max(0, shop.calendar(machine).working_time(state.free, progress.now)))
            places[operation.key] = node, place, head_start
    return places


def _past(progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    shop = progress.shop
    past, loads = Schedule(shop, tuple(progress.operations)), dict.fromkeys(shop.machines, 0)
    for operation in past.operations:
        loads[operation.machine] += shop.ticks(shop.steps_by_key[operation.key].way(operation.machine).duration)
    cost, energy = round(total_cost(past) * shop.scale_of("cost")), round(total_energy(past) * shop.scale_of("energy"))
    planned = len(shop.plan.operations) - len(past.operations) if shop.plan else 0
    totals = shop.ticks(total_setup_time(past)), cost, energy, planned, shop.plan is not None
    return np.array([totals], PAST), np.array(list(loads.values()), np.int64)
