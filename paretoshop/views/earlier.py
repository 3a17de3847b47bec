"""The data of version 0.3's page, for programs and routes that were written against it. No page here uses it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ..io.writers.schedule_csv import info_titles
from ..model import Front, Schedule, Shop
from ..model.explaining.findings import changes_to_plan, loads
from ..model.explaining.wording import LENGTHS, MOMENTS, WORKING_TIMES
from ..model.relaxations.lower_bounds import earliest_completions
from ..model.shop.chains import chains_of
from ..model.shop.shop import SECONDS
from . import facts
from .data.fronts import check_overlays
from .timeline import Timeline


def page_data(front: Front, recommended: int, others: Mapping[str, Front] | None = None) -> dict[str, Any]:
    """A front and all its schedules, as columns of numbers."""
    return (
        _front_data(front, others or {}) | _schedule_data(front) | clock_data(front.shop) | {"recommended": recommended}
    )


def clock_data(shop: Shop) -> dict[str, Any]:
    clock = {"start": shop.start, "seconds": SECONDS[shop.unit or ""]} if shop.start else None
    return {
        "unit": shop.unit,
        "clock": clock,
        "kinds": {"moments": MOMENTS, "lengths": LENGTHS, "working": WORKING_TIMES},
    }


def _front_data(front: Front, others: Mapping[str, Front]) -> dict[str, Any]:
    check_overlays(front, others)
    functions = facts.satisfaction_functions(front).values()
    return {
        "objectives": front.objectives,
        "points": front.points,
        "bounds": [front.lower_bounds.get(name) for name in front.objectives],
        "rules": front.run.get("rules", {}),
        "convergence": front.run.get("convergence", []),
        "overlays": [
            [name, [[s.values[o] for o in front.objectives] for s in other]] for name, other in others.items()
        ],
        "wishes": [vars(f) | {"veto": None if f.veto == math.inf else f.veto} for f in functions],
    }


def _schedule_data(front: Front) -> dict[str, Any]:
    """Schedules as columns of indices and times, which keeps a large page small."""
    shop = front.shop
    jobs = {job.name: index for index, job in enumerate(shop.jobs)}
    machines = {machine: index for index, machine in enumerate(shop.machines)}
    steps: dict[tuple[int, str, str], int] = {}

    def columns(schedule: Schedule) -> dict[str, Any]:
        operations, critical, setups = schedule.operations, facts.critical_path(schedule), facts.setups_of(schedule)
        changes = {change.becomes: change.was for change in changes_to_plan(schedule)}
        return {
            "step": [steps.setdefault((jobs[op.job], op.step, op.route), len(steps)) for op in operations],
            "machine": [machines[op.machine] for op in operations],
            "start": [op.start for op in operations],
            "end": [op.end for op in operations],
            "completions": list(schedule.completions.values()),
            "critical": [index for index, op in enumerate(operations) if op in critical],
            "setups": [[index, *setups[op][1:]] for index, op in enumerate(operations) if op in setups],
            "changed": [[index, *(changes[op] or ())[2:4]] for index, op in enumerate(operations) if op in changes],
            "use": [round(100 * load.share, 1) for load in loads(schedule)],
        }

    longest = max(front, key=lambda solution: solution.value("makespan")).schedule
    folded, plain = (Timeline(shop, max(longest.completions.values()), fold) for fold in (True, False))
    short, alone = facts.short_names(list(jobs)), earliest_completions(shop)
    return {
        "schedules": [columns(solution.schedule) for solution in front],
        "steps": [[*key, *_waits(shop, jobs, *key)] for key in steps],
        "jobs": [
            {"name": job.name, "short": short[job.name], "due": job.due, "release": job.release}
            | {"alone": alone[job.name], "info": job.info}
            for job in shop.jobs
        ],
        "titles": info_titles(shop),
        "machines": shop.machines,
        "downtime": [[machines[machine], start, end] for machine, start, end in facts.downtime_spans(longest)],
        "folds": folded.folds,
        "ticks": {"folded": folded.ticks(), "plain": plain.ticks()},
        "now": shop.plan.now if shop.plan else None,
        "colours": facts.JOB_COLOURS,
    }


def _waits(shop: Shop, numbers: dict[str, int], index: int, name: str, label: str) -> list[Any]:
    """For a step: the lags before it and after it, its earliest start, and the jobs that it waits for."""
    if not (shop.has_waits or shop.precedence):
        return []
    job = shop.jobs[index]
    chain = next(chain for chain in chains_of(shop, job) if chain.route is job.route_named(label))
    place = [step.name for step in chain.steps].index(name)
    leading = sum(step.lag for step in chain.route.steps[: chain.route.steps.index(chain.steps[0])])
    lags = shop.time(chain.lags[place - 1]) if place else leading, shop.time(chain.lags[place])
    return [*lags, shop.time(chain.earliest[place]), [numbers[part] for first, part in chain.parts if first <= place]]
