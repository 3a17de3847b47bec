"""The dashboard: one page that holds its data, its scripts and Plotly, and opens offline."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader

from ..model import Front, InputError, Schedule, ShopWarning
from ..model.shop import SECONDS
from . import facts


def render_dashboard(front: Front, recommended: int, others: Mapping[str, Front] | None = None) -> str:
    """``others`` are further fronts, by name, to draw over this one."""
    environment = Environment(loader=PackageLoader("paretoshop.views", "page"), autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    data = _front_data(front, others or {}) | _schedule_data(front) | {"recommended": recommended}
    return environment.get_template("dashboard.html").render(
        shop=front.shop, proven=front.proven, data=data, plotly=plotly
    )


def _front_data(front: Front, others: Mapping[str, Front]) -> dict[str, Any]:
    for name, other in others.items():
        if set(other.objectives) != set(front.objectives):
            raise InputError(f"{name} has other objectives than {', '.join(front.objectives)}; it cannot be overlaid")
        for key in ("start", "unit"):
            own, theirs = getattr(front.shop, key), getattr(other.shop, key)
            if own and theirs and own != theirs:
                raise InputError(f"{name} has the {key} {theirs}, not {own}; search it with that --{key} to overlay it")
            if own != theirs:
                warnings.warn(f"{name} is overlaid as if both results had the {key} {own or theirs}", ShopWarning, 3)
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

    def spans(found: list[facts.Span]) -> list[list[float]]:
        return [[machines[machine], start, end] for machine, start, end in found]

    def columns(schedule: Schedule) -> dict[str, Any]:
        operations, critical = schedule.operations, facts.critical_path(schedule)
        finish = max(schedule.completions.values())
        return {
            "step": [steps.setdefault((jobs[op.job], op.step, op.route), len(steps)) for op in operations],
            "machine": [machines[op.machine] for op in operations],
            "start": [op.start for op in operations],
            "end": [op.end for op in operations],
            "critical": [index for index, op in enumerate(operations) if op in critical],
            "setups": spans(facts.setup_spans(schedule)),
            "use": [_use(schedule, machine, finish) for machine in machines],
        }

    return {
        "schedules": [columns(solution.schedule) for solution in front],
        "steps": list(steps),
        "jobs": [{"name": job.name, "due": job.due, "release": job.release} for job in shop.jobs],
        "machines": shop.machines,
        "downtime": spans(facts.downtime_spans(max(front, key=lambda s: s.value("makespan")).schedule)),
        "colours": facts.JOB_COLOURS,
        "unit": shop.unit,
        "clock": {"start": shop.start, "seconds": SECONDS[shop.unit or ""]} if shop.start else None,
    }


def _use(schedule: Schedule, machine: str, finish: float) -> float:
    """The percentage of the machine's working time, up to the finish, that it spends on operations."""
    shop, queue = schedule.shop, schedule.queues[machine]
    busy = sum(shop.working_time(machine, op.start, op.end) for op in queue)
    return round(100 * busy / (shop.working_time(machine, 0, finish) or 1), 1)
