"""From a file, a folder or frames to a Shop, stage by stage."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model import InputError, Shop
from ...model.errors import unknown
from .answers import IGNORE, Answers
from .building.shop import build_shop
from .columns import matrix, wide
from .columns.conventions import Conventions
from .columns.leftovers import note_leftovers
from .columns.meanings import assign_meanings, require
from .columns.names import unify_names
from .columns.titles import ROLES, TIMES, likeness
from .columns.values import read_values
from .grids.delimited import read_delimited
from .grids.frames import frame_grids
from .grids.grid import Grid
from .grids.workbooks import is_workbook, read_workbook
from .record import Choice, Reading, TableUse, Unsettled
from .tables.header import find_table
from .tables.roles import assign_roles, role_of
from .tables.settings import without_settings
from .tables.table import Table

SHOWN_ROWS = 6
_REQUIRED = {
    "operations": ("job",),
    "orders": ("job",),
    "routings": ("product", "machine"),
    "sequence": ("job",),
    "setups": ("from", "to", "duration"),
    "downtime": ("start",),
    "shifts": ("day", "start", "end"),
    "precedence": ("before", "after"),
}


def read_grids(path: Path, reading: Reading) -> list[Grid]:
    def read(file: Path) -> Grid:
        return read_delimited(file, lambda cells: likeness(cells, reading.answers.columns), reading)

    if not path.is_dir():
        return read_workbook(path) if is_workbook(path) else [read(path)]
    grids = []
    for file in sorted(
        file for file in path.iterdir() if file.suffix.lower() in (".csv", ".tsv") and file.name[0] != "."
    ):
        try:
            grids.append(read(file))
        except InputError as error:
            grids.append(Grid(file.stem, str(file), [], fault=str(error)))
    return grids


def read_tables(path: Path, reading: Reading) -> Shop:
    name = path.resolve().name if path.is_dir() else path.stem
    grids = without_settings(read_grids(path, reading), reading)
    return _shop_of(str(path), name, grids, reading, is_file=not path.is_dir())


def read_frames(source: Any, reading: Reading) -> Shop:
    named = {name for names in reading.answers.sheets.values() for name in names}
    for name in source if isinstance(source, Mapping) else ():
        if not role_of(str(name)) and name not in named:
            raise unknown("table", name, ROLES)
    grids = frame_grids(source, reading)
    if not any(grid.rows for grid in grids):
        raise InputError("there are no operations; give a frame `operations` with rows, or `orders` and `routings`")
    return _shop_of("the frames", "shop", grids, reading, is_file=False)


def _shop_of(source: str, name: str, grids: list[Grid], reading: Reading, is_file: bool) -> Shop:
    """A sheet that only its columns pointed to cannot block: if the shop reads without it, it is left out."""
    first = replace(reading, remarks=dict(reading.remarks), questions=[], faults=[])
    clock = {"start": reading.start}
    roles = assign_roles(source, grids, reading, is_file)
    try:
        return _read(source, name, grids, roles.grids, reading)
    except InputError as error:
        blamed = [role for role in roles.guessed if any(roles.grids[role].place in fault for fault in reading.faults)]
        if not blamed:
            raise
        why = str(error)
    left_out = {IGNORE: [roles.grids[role].name for role in blamed]}
    vars(reading).update(vars(first), **clock, answers=Answers(sheets=left_out).over(first.answers))
    for role in blamed:
        text = f"{roles.grids[role].place} has the columns of `{role}`, but is not read, as that fails ({why})"
        reading.note(text, Choice("sheet", f"{IGNORE}={roles.grids[role].name}", "as now"))
    return _shop_of(source, name, grids, reading, is_file)


def _read(source: str, name: str, grids: list[Grid], used: dict[str, Grid], reading: Reading) -> Shop:
    is_open = bool(reading.error)
    tables = {role: _table(role, grid, reading) for role, grid in used.items()}
    reading.tables = [_use(grid, next((t for t in tables.values() if t.grid is grid), None)) for grid in grids]
    if is_open:
        raise Unsettled(reading.error)
    tables = {role: table for role, table in tables.items() if table.rows or role in ("operations", "routings")}
    if "operations" not in tables and "orders" not in tables:
        raise InputError(f"{used['orders'].place}: there is no row under the header; add one")
    _require_columns(tables, reading)
    conventions = Conventions(list(tables.values()), reading)
    work = [tables[role] for role in ("operations", "routings") if role in tables]
    conventions.settle_unit(work, [table for table in tables.values() if table not in work])
    for table in tables.values():
        note_leftovers(table, reading)
        read_values(table, conventions)
        if table.role in ("shifts", "holidays"):
            reading.origin(table.place, f"{table.role} are real times")
    if reading.start or any(choice.option == "start" for q in reading.questions if q.blocks for choice in q.choices):
        reading.seconds(source, "the plan has dates")
    reading.settle()
    sequence = tables.pop("sequence", None)
    if "operations" in tables and tables["operations"].is_wide:
        tables["operations"] = wide.to_long(tables["operations"], sequence, reading)
        reading.settle()
    unify_names(list(tables.values()), reading)
    return build_shop(source, name, tables, reading)


def _table(role: str, grid: Grid, reading: Reading) -> Table:
    if role == "setups" and not grid.fault and matrix.is_matrix(grid, reading):
        return matrix.setup_rows(grid, reading)
    table = find_table(grid, ROLES[role], reading)
    table.role = role
    assign_meanings(table, ROLES[role], reading)
    if role == "operations":
        table = wide.transposed(table, reading) or table
    if role == "operations" and wide.is_wide(table):
        wide.mark_times(table, reading)
    for column in table.unused if role == "sequence" else ():
        column.meaning = "machines of a step"
    return table


def _require_columns(tables: dict[str, Table], reading: Reading) -> None:
    for role, table in tables.items():
        require(table, reading, *_REQUIRED.get(role, ()))
        if role in ("operations", "routings"):
            if not table.rows:
                reading.fault(table.place, "there is no row under the header; add one")
            if not table.is_wide:
                require(table, reading, "machine", *(() if table.has(*TIMES) else ("duration",)))
        elif role == "orders" and "routings" in tables:
            require(table, reading, "product")
        elif role == "downtime" and not table.has("duration"):
            require(table, reading, "end")
        elif (role == "holidays" and not table.has("start")) or (role == "machines" and not table.has("group")):
            require(table, reading, "date" if role == "holidays" else "machine")


def _use(grid: Grid, table: Table | None) -> TableUse:
    if table is None:
        return TableUse(grid.name, "", [], [], len(grid.rows))
    rows = [list(map(str, cells)) for cells in zip(*(c.texts[:SHOWN_ROWS] for c in table.columns), strict=True)]
    return TableUse(grid.name, table.role, [(c.title, c.meaning) for c in table.columns], rows, len(set(table.rows)))
