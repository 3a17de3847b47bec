"""A shop from its sheets: one CSV, a folder of CSVs, or a workbook."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..model import InputError, Shop
from ..model.shop import SECONDS, plain
from . import forms, plant_tables, shifts
from .cells import Conventions
from .headers import Table, find_table, likeness, squeeze
from .operations import build_jobs
from .sheets import Sheet, is_workbook, read_csv, read_workbook
from .text import at

log = logging.getLogger("paretoshop")

TABLES = ("operations", "orders", "routings", "setups", "downtime", "shifts", "holidays")
_ROLES = {name.removesuffix("s"): name for name in TABLES} | {"changeover": "setups", "setuptime": "setups"}


def read_sheets(path: Path, conventions: Conventions) -> list[Sheet]:
    def read(file: Path) -> Sheet:
        return read_csv(file, lambda cells: likeness(cells, conventions.columns), conventions.encoding)

    if not path.is_dir():
        return read_workbook(path) if is_workbook(path) else [read(path)]
    files = sorted(file for file in path.iterdir() if file.suffix.lower() in (".csv", ".tsv"))
    if unread := [file.name for file in files if not role_of(file.stem)]:
        conventions.notes["files not read: " + ", ".join(unread)] = None
    return [read(file) for file in files if role_of(file.stem)]


def role_of(name: str) -> str | None:
    return _ROLES.get(squeeze(name).removesuffix("s"))


def _by_role(path: Path | str, sheets: list[Sheet], conventions: Conventions) -> dict[str, Sheet]:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if len(sheets) == 1 and isinstance(path, Path) and not path.is_dir():
        return {"operations": sheets[0]}
    roles: dict[str, Sheet] = {}
    for sheet in sheets:
        if (role := role_of(sheet.name)) and roles.setdefault(role, sheet) is not sheet:
            raise InputError(f"{sheet.place}: a second {role} table; keep one")
    if "routings" not in roles and "operations" not in roles:
        likely = [
            s
            for s in sheets
            if role_of(s.name) in (None, "orders") and any(likeness(c, conventions.columns) > 2 for _, c in s.rows[:50])
        ]
        if len(likely) != 1:
            raise InputError(f"{path}: name the table of operations `operations`, or give `orders` and `routings`")
        roles = {role: sheet for role, sheet in roles.items() if role != "orders"} | {"operations": likely[0]}
    if set(roles) & set(TABLES[:3]) not in ({"operations"}, {"orders", "routings"}):
        raise InputError(f"{path}: give either `operations`, or both `orders` and `routings`")
    if unread := [sheet.name for sheet in sheets if all(sheet is not used for used in roles.values())]:
        conventions.notes["sheets not read: " + ", ".join(unread)] = None
    return roles


def read_spreadsheet(path: Path, conventions: Conventions) -> Shop:
    name = path.resolve().name if path.is_dir() else path.stem
    return shop_from_sheets(path, name, read_sheets(path, conventions), conventions)


def shop_from_sheets(path: Path | str, name: str, found: list[Sheet], conventions: Conventions) -> Shop:
    """``path`` is where the sheets come from, or words for that."""
    sheets, tables = _by_role(path, found, conventions), []

    def table(role: str, wanted: Sequence[str]) -> Table:
        tables.append(find_table(sheets[role], wanted, conventions.columns))
        return tables[-1]

    idle: set[str] = set()
    if "operations" in sheets:
        main = table("operations", forms.OPERATION_COLUMNS)
        is_long = main.columns.keys() & {"machine", *forms.TIMES}
        jobs = build_jobs((forms.long_records if is_long else forms.wide_records)(main, conventions))
    else:
        routings = table("routings", forms.ROUTING_COLUMNS)
        jobs = build_jobs(forms.joined_records(table("orders", forms.ORDER_COLUMNS), routings, conventions))
        idle = {routings.cell(cells, name) for _, cells in routings.rows for name in ("product", "machine")} - {""}
    with at(path):
        shop = Shop(jobs, name=name)
    idle -= {*shop.machines, *shop.families}
    if "setups" in sheets:
        shop = replace(shop, setups=tuple(plant_tables.read_setups(sheets["setups"], shop, conventions, idle)))
    for role, wanted, read in (
        ("downtime", plant_tables.DOWNTIME_COLUMNS, plant_tables.read_downtime),
        ("holidays", shifts.HOLIDAY_COLUMNS, shifts.read_holidays),
    ):
        if role in sheets:
            shop = replace(shop, downtime=(*shop.downtime, *read(table(role, wanted), shop, conventions, idle)))
    if "shifts" in sheets:
        shop = shifts.with_shifts(table("shifts", shifts.SHIFT_COLUMNS), shop, conventions, idle)
    _report(path, tables, conventions)
    return shop


def with_clock(shop: Shop, conventions: Conventions) -> Shop:
    """The shop with its unit and start, where they are known."""
    if conventions.start:
        conventions.seconds("--start is given")
    if not conventions.unit:
        return shop
    start = conventions.start.isoformat(" ") if conventions.start else None
    return replace(shop, unit=conventions.unit, start=start, day=plain(SECONDS["d"] / SECONDS[conventions.unit]))


def _report(path: Path | str, tables: list[Table], conventions: Conventions) -> None:
    """Say how the file was understood, unless it is the clean table."""
    titles = {squeeze(text) for table in tables for title in table.titles for text in (title, title.split("(")[0])}
    for title in conventions.columns.values():
        if squeeze(title) not in titles:
            raise InputError(f"{path}: --column names {title!r}, but no column has that title; check the spelling")
    mapped = [f"{t.title(name)!r} as {name}" for t in tables for name in t.columns if t.title(name).lower() != name]
    ignored = [repr(table.titles[index]) for table in tables for index in table.others]
    parts = [", ".join(mapped), f"times in {conventions.unit}" if conventions.unit else "", *conventions.notes]
    parts.append("columns not read: " + ", ".join(ignored) if ignored else "")
    if any(parts):
        log.info("Read %s: %s.", Path(path).name, "; ".join(filter(None, parts)))
