"""A shop as the clean tables."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...model import Absence, Job, Overtime, Pin, Precedence, Progress, Route, Shop, Step, Tariff
from ...model.shop.jobs import Way
from ...model.shop.resources import NOTHING, needs_text
from ..folders import write_files
from .csv_text import MACHINE_LIST, Verbatim, format_table

CleanTable = tuple[Sequence[str], Sequence[Sequence[object]]]  # the header and the rows
_RULES = ("needs", "setup_needs", "max_wait", "lots", "may_pause", "size", "load_group")
_NOT_ALWAYS = ("machines", "resources", "absences", "overtime", "tariffs", "pins", "progress")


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
        **{name: shop.has(name) for name in ("setup", "setup_family", "lag", "earliest", "cost", "energy", *_RULES)},
        "early_weight": any(job.early_weight is not None for job in shop.jobs),
        "spread": any(step.spread is not None for step in shop.steps()),
    }
    extra = [column for column in used if used[column]]

    def row(job: Job, route: Route, step: Step, way: Way) -> list[object]:
        values = (route.name if name == "route" else _cell(name, job, step, way) for name in extra)
        return [job.name, step.name, _one_machine(way.machine), way.duration, *values]

    steps = ((job, route, step) for job in shop.jobs for route in job.routes for step in route.steps)
    return ["job", "step", "machine", "duration", *extra], [row(*at, way) for at in steps for way in at[2].ways]


def _cell(name: str, job: Job, step: Step, way: Way) -> object:
    if name == "needs":
        return needs_text(way.needs)
    if name == "setup_needs":
        return "" if way.setup_needs == way.needs else needs_text(way.setup_needs) or NOTHING
    if name == "may_pause":
        return "yes" if step.may_pause else "no"
    return getattr(way if name in Way._fields else step if hasattr(step, name) else job, name)


def plant_tables(shop: Shop) -> dict[str, CleanTable]:
    """Those beside the operations: the three usual ones even if empty, and the others where the shop has them.

    What repeats weekly is laid out, for as long as a schedule could last.
    """
    shop = shop.opened(())
    usual: dict[str, CleanTable] = {
        "setups": (("machine", "from", "to", "duration"), shop.setups),
        "downtime": _downtime(shop),
        "precedence": (Precedence._fields, shop.precedence),
    }
    groups = [(each.name, each.count, group, each.kind) for each in shop.resources for group in each.groups or [""]]
    overtime = [row for block in shop.blocks.values() for row in block] if shop.weekly_overtime else shop.overtime
    others: dict[str, CleanTable] = {
        "machines": (("machine", "capacity"), [(_one_machine(name), capacity) for name, capacity in shop.ovens]),
        "resources": (("resource", "count", "group", "kind"), groups),
        "absences": (Absence._fields, _absences(shop)),
        "overtime": (Overtime._fields, overtime),
        "tariffs": (Tariff._fields, shop.prices(0, shop.worst_end) if shop.weekly_tariffs else shop.tariffs),
        "pins": _without_idle_route(Pin._fields, shop.pins),
        "progress": _without_idle_route(Progress._fields, shop.progress or ()),
    }
    is_meant = {"progress": shop.progress is not None}  # an empty one says that nothing has started
    return usual | {name: table for name, table in others.items() if is_meant.get(name, bool(table[1]))}


def _downtime(shop: Shop) -> CleanTable:
    """Whether a stop is firm matters only where overtime could lift it."""
    if not shop.has_overtime:
        return ("machine", "start", "end"), shop.laid_out_downtime()
    last = max([shop.worst_end, *(stop.end for stop in (*shop.downtime, *shop.closures, *shop.breakdowns))])
    stops = ((machine, stop) for machine in shop.machines for stop in shop.stops(machine, 0, last))
    rows = [(machine, start, end, "yes" if kind == "down" else "no") for machine, (start, end, kind) in stops]
    return ("machine", "start", "end", "firm"), rows


def _absences(shop: Shop) -> list[Sequence[object]]:
    timed = {row.machine for rows in (shop.shifts, shop.breakdowns, shop.closures, shop.downtime) for row in rows}
    rows: list[Sequence[object]] = [row for row in shop.absences if row.resource not in timed]
    for name in (name for name in shop.resources_by_name if name in timed):
        rows += [(name, start, end, None) for start, end, _ in shop.stops(name, 0, shop.worst_end)]
        rows += [(name, *span) for span in shop.away(name)]
    return rows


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
    written = write_files(folder, {"operations.csv": format_operations(shop)} | format_plant_tables(shop))
    for name in {f"{name}.csv" for name in _NOT_ALWAYS} - set(written):
        with suppress(OSError):
            (folder / name).unlink()
