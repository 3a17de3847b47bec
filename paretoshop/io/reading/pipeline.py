"""One attempt to read a source with given answers, stage by stage. It changes only the reading that it returns."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ...model import InputError, Shop
from .answers import IGNORE, Answers
from .building.shop import build_shop
from .columns import wide
from .columns.conventions import Conventions
from .columns.leftovers import note_leftovers
from .columns.names import unify_names
from .columns.titles import MEANINGS
from .columns.values import read_values
from .grids.grid import TITLE_ROWS, Grid
from .inference.optional import take_due_date, take_step
from .record import Choice, Reading, TableUse, Unsettled
from .sources import Source
from .tables.header import find_table
from .tables.preparing import settle_rows, table_of, weekly_tables
from .tables.requiring import require_columns
from .tables.roles import WORK, assign_roles
from .tables.settings import without_settings
from .tables.table import Table
from .tables.together import settle_meanings

SHOWN_ROWS = 6


def attempt(source: Source, base: Reading, answers: Answers) -> Reading:
    """A sheet that only its columns pointed to cannot block: if the shop reads without it, it is left out."""
    reading, guessed = base.fork(answers), dict[str, Grid]()
    try:
        grids = without_settings(source.grids, reading)
        roles = assign_roles(source.place, grids, reading, source.is_file)
        guessed = {role: roles.grids[role] for role in (*roles.guessed, *roles.dispensable)}
        reading.shop = _read(source, grids, roles.grids, reading)
    except Unsettled:
        pass
    except InputError as error:
        reading.faults.append(str(error))
    obstacles = [*reading.faults, *(q.text for q in reading.untried if q.blocks and ": no column " in q.text)]
    blamed = {role: grid for role, grid in guessed.items() if any(grid.place in text for text in obstacles)}
    if not blamed:
        return reading
    again = attempt(source, base, Answers(sheets={IGNORE: [grid.name for grid in blamed.values()]}).over(answers))
    again.answers = answers
    for role, grid in blamed.items():
        text = f"{grid.place} looks like `{role}`, but is not read, as that fails ({_first(obstacles, grid)})"
        again.note(text, Choice("sheet", f"{IGNORE}={grid.name}", "as now"))
    return again


def _first(obstacles: list[str], grid: Grid) -> str:
    return next(text for text in obstacles if grid.place in text).removeprefix(grid.place).lstrip(",: ")


def _read(source: Source, grids: list[Grid], used: dict[str, Grid], reading: Reading) -> Shop:
    is_open = bool(reading.error)
    tables = {role: table_of(role, grid, reading) for role, grid in used.items()}
    as_found = list(tables.values())
    try:
        if is_open:
            raise Unsettled(reading.error)
        return _shop_of(source, tables, len(grids) < len(source.grids), reading)
    finally:
        reading.tables = [_use(grid, next((t for t in as_found if t.grid is grid), None)) for grid in grids]


def _shop_of(source: Source, tables: dict[str, Table], is_template: bool, reading: Reading) -> Shop:
    settle_rows(tables, is_template, reading)
    settle_meanings(tables, reading)
    tables |= weekly_tables(tables, reading)
    require_columns(tables, reading)
    take_due_date(tables, reading)
    conventions = Conventions(list(tables.values()), reading)
    work = [tables[role] for role in WORK if role in tables]
    for table in work:
        take_step(table, reading)
    conventions.settle_unit(work, [table for table in tables.values() if table not in work])
    for table in tables.values():
        if not reading.lacking:  # else one of them may be what is missing
            note_leftovers(table, reading)
        read_values(table, conventions)
        if table.role in ("shifts", "holidays") or (table.role in ("overtime", "tariffs") and table.has("day")):
            reading.origin(table.place, f"{table.role} are real times")
    if reading.start or any(choice.option == "start" for q in reading.questions if q.blocks for choice in q.choices):
        reading.seconds(source.place, "the plan has dates")
    reading.settle()
    sequence = tables.pop("sequence", None)
    if "operations" in tables and tables["operations"].is_wide:
        tables["operations"] = wide.to_long(tables["operations"], sequence, reading)
        reading.settle()
    unify_names(list(tables.values()), reading)
    return build_shop(source.place, source.name, tables, reading)


def _use(grid: Grid, table: Table | None) -> TableUse:
    """A sheet that is not read shows its titles and first rows too, so that the user can tell what it is."""
    shown = table
    if table is None and grid.rows and not grid.fault:
        with suppress(InputError):
            shown = find_table(replace(grid, rows=grid.rows[: TITLE_ROWS + SHOWN_ROWS]), MEANINGS, Reading())
    columns = shown.columns if shown else []
    rows = [list(map(str, cells)) for cells in zip(*(c.texts[:SHOWN_ROWS] for c in columns), strict=True)]
    return TableUse(
        grid.name,
        table.role if table else "",
        [(column.title, column.meaning) for column in columns],
        rows,
        len(set(table.rows)) + table.weekly_rows if table else len(grid.rows),
        tuple(column.parts.unit or "" for column in columns),
        tuple(column.title for column in columns if column.is_carried and not column.meaning),
        tuple(column.index + 1 for column in columns),
    )
