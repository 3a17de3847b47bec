"""A shop as the clean tables."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...model import Job, Pin, Precedence, Progress, Route, Shop, Step
from ...model.shop.jobs import Way
from ..folders import write_files
from .csv_text import MACHINE_LIST, Verbatim, format_table

CleanTable = tuple[Sequence[str], Sequence[Sequence[object]]]  # the header and the rows


def _one_machine(name: str) -> str:
    return Verbatim("'" + name) if MACHINE_LIST.search(name) else name


def operations_table(shop: Shop) -> CleanTable:
    """Without the optional columns that the shop does not use."""
    used = {
        "due": shop.has_due_dates,
        "release": any(job.release for job in shop.jobs),
        "weight": any(job.weight != 1 for job in shop.jobs),
        "family": any(job.family != job.name for job in shop.jobs) or shop.has("setup_family"),
        "route": any(route.name for job in shop.jobs for route in job.routes),
        "latest_end": "latest_end" in shop.plant_features,
        **{name: shop.has(name) for name in ("setup", "setup_family", "lag", "earliest", "cost", "energy")},
        "spread": any(step.spread is not None for step in shop.steps()),
    }
    extra = [column for column in used if used[column]]

    def row(job: Job, route: Route, step: Step, way: Way) -> list[object]:
        owners = (way if name in Way._fields else step if hasattr(step, name) else job for name in extra)
        values = (
            route.name if name == "route" else getattr(own, name) for name, own in zip(extra, owners, strict=True)
        )
        return [job.name, step.name, _one_machine(way.machine), way.duration, *values]

    steps = ((job, route, step) for job in shop.jobs for route in job.routes for step in route.steps)
    return ["job", "step", "machine", "duration", *extra], [row(*at, way) for at in steps for way in at[2].ways]


def plant_tables(shop: Shop) -> dict[str, CleanTable]:
    """All beside the operations, even if empty. An empty `progress` says something, so it is there only if meant."""
    tables: dict[str, CleanTable] = {
        "setups": (("machine", "from", "to", "duration"), shop.setups),
        "downtime": (("machine", "start", "end"), shop.laid_out_downtime()),
        "precedence": (Precedence._fields, shop.precedence),
        "pins": _without_idle_route(Pin._fields, shop.pins),
    }
    return (
        tables if shop.progress is None else tables | {"progress": _without_idle_route(Progress._fields, shop.progress)}
    )


def _without_idle_route(header: Sequence[str], rows: Sequence[Pin | Progress]) -> CleanTable:
    return (header, rows) if any(row.route for row in rows) else (header[:-1], [row[:-1] for row in rows])


def plant_tables_used(shop: Shop) -> list[str]:
    """The names of those that one file of operations would lose."""
    return [name for name, (_, rows) in plant_tables(shop).items() if rows or name == "progress"]


def format_operations(shop: Shop) -> str:
    return format_table(*operations_table(shop))


def format_plant_tables(shop: Shop) -> dict[str, str]:
    return {f"{name}.csv": format_table(*table) for name, table in plant_tables(shop).items()}


def write_clean_tables(shop: Shop, folder: Path) -> None:
    """No table of an earlier shop stays in the folder."""
    write_files(folder, {"operations.csv": format_operations(shop)} | format_plant_tables(shop))
    if shop.progress is None:
        with suppress(OSError):
            (folder / "progress.csv").unlink()
