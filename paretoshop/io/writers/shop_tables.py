"""A shop as the clean tables."""

from __future__ import annotations

from ...model import Job, Precedence, Route, Shop, Step
from ...model.shop.jobs import Way
from .csv_text import MACHINE_LIST, Verbatim, format_table


def _one_machine(name: str) -> str:
    return Verbatim("'" + name) if MACHINE_LIST.search(name) else name


def format_operations(shop: Shop) -> str:
    """The shop as an operations CSV, without the optional columns that it does not use."""
    used = {
        "due": shop.has_due_dates,
        "release": any(job.release for job in shop.jobs),
        "weight": any(job.weight != 1 for job in shop.jobs),
        "family": any(job.family != job.name for job in shop.jobs) or shop.has("setup_family"),
        "route": any(route.name for job in shop.jobs for route in job.routes),
        "latest_end": "latest_end" in shop.plant_features,
        **{name: shop.has(name) for name in ("setup", "setup_family", "lag", "earliest", "cost", "energy")},
    }
    extra = [column for column in used if used[column]]

    def row(job: Job, route: Route, step: Step, way: Way) -> list[object]:
        owners = (way if name in Way._fields else step if hasattr(step, name) else job for name in extra)
        values = (
            route.name if name == "route" else getattr(own, name) for name, own in zip(extra, owners, strict=True)
        )
        return [job.name, step.name, _one_machine(way.machine), way.duration, *values]

    steps = ((job, route, step) for job in shop.jobs for route in job.routes for step in route.steps)
    return format_table(
        ["job", "step", "machine", "duration", *extra], (row(*at, way) for at in steps for way in at[2].ways)
    )


def format_plant_tables(shop: Shop) -> dict[str, str]:
    """All are written, even if empty, so that none of an earlier shop stays in the folder."""
    return {
        "setups.csv": format_table(("machine", "from", "to", "duration"), shop.setups),
        "downtime.csv": format_table(("machine", "start", "end"), shop.laid_out_downtime()),
        "precedence.csv": format_table(Precedence._fields, shop.precedence),
    }
