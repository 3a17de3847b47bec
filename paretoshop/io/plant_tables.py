"""The setups and downtime tables."""

from __future__ import annotations

from collections.abc import Iterator

from ..model import Downtime, InputError, Setup, Shop
from .cells import Cells, Conventions
from .headers import Table, find_table, likeness, squeeze
from .sheets import Sheet
from .table import format_table, unguard
from .text import at

SETUP_COLUMNS = ("machine", "from", "to", "duration")
DOWNTIME_COLUMNS = ("machine", "start", "end")


def read_setups(sheet: Sheet, shop: Shop, conventions: Conventions, idle: set[str]) -> list[Setup]:
    """Rows, or a matrix with a row for each family before. ``idle`` are known names that no job uses."""
    is_rows = any(likeness(cells, conventions.columns) >= 3 for _, cells in sheet.rows[:50])
    setups: dict[tuple[str, ...], Setup] = {}
    for place, setup in (_setup_rows if is_rows else _setup_matrix)(sheet, shop, conventions):
        with at(place):
            if not idle.intersection(setup[:3]):
                shop.check_setup(setup)
                if setups.setdefault(setup[:3], setup) != setup:
                    raise InputError(f"an earlier row gives this setup as {setups[setup[:3]].duration}; keep one")
    return list(setups.values())


def _setup_rows(sheet: Sheet, shop: Shop, conventions: Conventions) -> Iterator[tuple[str, Setup]]:
    table = find_table(sheet, SETUP_COLUMNS, conventions.columns)
    table.require(*SETUP_COLUMNS[1:])
    reader, title = Cells(table, conventions, [table.columns["duration"]]), table.title("duration")
    for row, cells in table.rows:
        machine, before, after, text = (table.cell(cells, name) for name in SETUP_COLUMNS)
        with at(table.place(row)):
            duration = conventions.rounded(reader.duration(title, text, table.unit("duration")))
        yield table.place(row), Setup(str(machine), str(before), str(after), duration)


def _setup_matrix(sheet: Sheet, shop: Shop, conventions: Conventions) -> Iterator[tuple[str, Setup]]:
    rows = [(row, cells) for row, cells in sheet.rows if sum(map(bool, cells)) > 1 or cells[-1] in shop.families]
    table = find_table(Sheet(sheet.name, sheet.place, rows[:1]), ["machine"], {})
    table.rows = [
        (row, cells + [""] * (len(table.titles) - len(cells))) for row, cells in sheet.rows if row > table.header_row
    ]
    used = [i for i in range(len(table.titles)) if i not in table.columns.values() and any(c[i] for _, c in table.rows)]
    if len(used) < 2:
        raise InputError(f"{sheet.place}: expected the columns from, to and duration, or a matrix of families")
    labels, *columns = used
    reader = Cells(table, conventions, columns)
    for row, cells in table.rows:
        before = unguard(cells[labels])
        before = "" if before not in shop.families and squeeze(before) in ("start", "first", "idle") else before
        for index in (index for index in columns if cells[index] not in ("", "-")):
            after = unguard(table.titles[index])
            with at(table.place(row)):
                duration = conventions.rounded(reader.duration(f"the setup to {after}", cells[index], None))
            yield table.place(row), Setup(str(table.cell(cells, "machine")), str(before), str(after), duration)


def read_downtime(table: Table, shop: Shop, conventions: Conventions, idle: set[str]) -> list[Downtime]:
    table.require(*DOWNTIME_COLUMNS)
    reader, downtime = Cells(table, conventions, [table.columns["start"], table.columns["end"]]), []
    for row, cells in table.rows:
        machine, first, last = (table.cell(cells, name) for name in DOWNTIME_COLUMNS)
        with at(table.place(row)):
            start = conventions.rounded(reader.moment(table.title("start"), first, table.unit("start")), down=True)
            end = float("inf")
            if last.lower() not in ("", "inf", "infinity"):
                end = conventions.rounded(reader.moment(table.title("end"), last, table.unit("end"), end_of_day=True))
            if conventions.start and start <= end:
                start, end = max(start, 0), max(end, 0)
            if machine not in idle:
                downtime.append(Downtime(str(machine), start, end))
                shop.check_downtime(downtime[-1])
    return downtime


def format_plant_tables(shop: Shop) -> dict[str, str]:
    return {
        "setups.csv": format_table(SETUP_COLUMNS, shop.setups),
        "downtime.csv": format_table(DOWNTIME_COLUMNS, shop.downtime),
    }
