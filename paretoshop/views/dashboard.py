"""The dashboard: one page that holds its data, its scripts and Plotly, and opens offline."""

from __future__ import annotations

from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader

from ..model import Front, Schedule
from ..model.shop import SECONDS


def render_dashboard(front: Front, recommended: int) -> str:
    environment = Environment(loader=PackageLoader("paretoshop.views", "page"), autoescape=True)
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    page = environment.get_template("dashboard.html")
    return page.render(shop=front.shop, data=_page_data(front, recommended), plotly=plotly)


def _page_data(front: Front, recommended: int) -> dict[str, Any]:
    """Schedules as columns of indices and times, which keeps a large page small."""
    shop = front.shop
    jobs = {job.name: index for index, job in enumerate(shop.jobs)}
    machines = {machine: index for index, machine in enumerate(shop.machines)}
    schedules = [
        {
            "machine": [machines[operation.machine] for operation in solution.schedule.operations],
            "start": [operation.start for operation in solution.schedule.operations],
            "end": [operation.end for operation in solution.schedule.operations],
            "job": [jobs[operation.job] for operation in solution.schedule.operations],
            "setups": _setups(solution.schedule, machines),
            "step": [operation.step for operation in solution.schedule.operations],
        }
        for solution in front
    ]
    return {
        "objectives": front.objectives,
        "points": front.points,
        "unit": shop.unit,
        "clock": {"start": shop.start, "seconds": SECONDS[shop.unit or ""]} if shop.start else None,
        "recommended": recommended,
        "jobs": [{"name": job.name, "due": job.due} for job in shop.jobs],
        "machines": shop.machines,
        "downtime": [[i, *map(shop.time, stop)] for name, i in machines.items() for stop in shop.calendar(name).stops],
        "schedules": schedules,
    }


def _setups(schedule: Schedule, machines: dict[str, int]) -> list[list[float]]:
    """Each setup's machine, start and end, drawn from when the machine is free."""
    shop = schedule.shop
    return [
        [
            machines[op.machine],
            free,
            shop.time(shop.calendar(op.machine).finish(shop.ticks(free), shop.ticks(duration))),
        ]
        for op, free, duration in schedule.setups()
        if duration
    ]
