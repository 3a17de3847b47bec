"""One attempt to read a source with given answers, stage by stage. It changes only the reading that it returns."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from ...model import InputError, Shop
from .answers import IGNORE, Answers
from .building.shop import build_shop
from .columns import matrix, wide
from .columns.conventions import Conventions
from .columns.leftovers import note_leftovers
from .columns.meanings import assign_meanings, require
from .columns.names import unify_names
from .columns.titles import MEANINGS, NEEDS, RESOURCE_ROLES, ROLES, TIMES
from .columns.values import read_values
from .grids.grid import TITLE_ROWS, Grid
from .inference.optional import take_due_date, take_step
from .record import Choice, Reading, TableUse, Unsettled
from .sources import Source
from .tables.header import find_table
from .tables.reshaping import one_column_of_names, resources_as_rows, routings_of_matrix, shifts_beside, split_weekly
from .tables.roles import WORK, assign_roles, has_machine_titles
from .tables.rows import fold_in_helpers, leave_out_closed, leave_out_skipped
from .tables.settings import without_settings
from .tables.table import Column, Table
from .tables.together import settle_meanings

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
    "progress": ("job",),
    "pins": ("job",),
    **dict.fromkeys((*RESOURCE_ROLES, "absences"), ("resource",)),
    "overtime": ("start", "end"),
    "tariffs": ("start", "price"),
}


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
    blamed = {role: grid for role, grid in guessed.items() if any(grid.place in fault for fault in reading.faults)}
    if not blamed:
        return reading
    again = attempt(source, base, Answers(sheets={IGNORE: [grid.name for grid in blamed.values()]}).over(answers))
    again.answers = answers
    for role, grid in blamed.items():
        text = f"{grid.place} has the columns of `{role}`, but is not read, as that fails ({reading.error})"
        again.note(text, Choice("sheet", f"{IGNORE}={grid.name}", "as now"))
    return again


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
    _settle_rows(tables, is_template, reading)
    settle_meanings(tables, reading)
    tables |= _weekly_tables(tables, reading)
    _require_columns(tables, reading)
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


def _weekly_tables(tables: dict[str, Table], reading: Reading) -> dict[str, Table]:
    """Those that stand inside others."""
    found: dict[str, Table | None] = {}
    for role, table in tables.items():
        if role in ("machines", *RESOURCE_ROLES) and table.has("machine", "group", "resource"):
            found[f"shifts of {role}"] = shifts_beside(table, role == "machines" and "shifts" in tables, reading)
        elif role in ("overtime", "tariffs"):
            found[f"weekly {role}"] = split_weekly(table, reading)
    return {name: table for name, table in found.items() if table and table.rows}


def table_of(role: str, grid: Grid, reading: Reading) -> Table:
    if role == "setups" and not grid.fault and matrix.is_matrix(grid, reading):
        return matrix.setup_rows(grid, reading)
    table = find_table(grid, ROLES[role], reading)
    table.role = role
    assign_meanings(table, ROLES[role], reading)
    leave_out_skipped(table, reading)
    if role == "operations":
        table = wide.transposed(table, reading) or table
    if role == "operations" and wide.is_wide(table, reading):
        wide.mark_times(table, reading)
    if role == "routings" and table.has("product") and not table.has("machine", *TIMES):
        is_matrix = has_machine_titles(grid) or "columns" in reading.answers.assume
        table = routings_of_matrix(table, reading) if is_matrix else table
    if role in RESOURCE_ROLES:
        table = resources_as_rows(table, reading)
    elif role != "absences":
        one_column_of_names(table)
    if role == "sequence" and not table.has("job"):
        table.columns[0].meaning = "job"
    for column in table.unused if role == "sequence" else ():
        column.meaning = "machines of a step"
    return table


def _settle_rows(tables: dict[str, Table], is_template: bool, reading: Reading) -> None:
    """An empty table is as good as none. But an empty `progress` says that nothing has started, unless it is the
    template's, which is there whether or not it is used."""
    first = tables.get("operations") or tables["orders"]
    had_rows = bool(first.rows)
    if "routings" in tables and "operations" not in tables:
        _name_demand(tables["orders"], reading)
    kept = [role for role, table in tables.items() if table.rows or role in (*WORK, *["progress"] * (not is_template))]
    leave_out_closed(tables, reading)
    for role in WORK & tables.keys():
        fold_in_helpers(tables[role], reading)
    if "absences" in kept and not any(table.has(*NEEDS) or table.role in RESOURCE_ROLES for table in tables.values()):
        kept.remove("absences")
        reading.note(f"{tables['absences'].place} has no effect, as no step needs a person; add a column `needs`")
    if not first.rows and (had_rows or first.role == "orders"):
        why = "every order is finished or cancelled" if had_rows else "there is no row under the header"
        raise InputError(f"{first.place}: {why}; add one")
    for role in tables.keys() - set(kept):
        del tables[role]


def _name_demand(orders: Table, reading: Reading) -> None:
    """Demand with no order numbers goes by its products, numbered where one has several rows."""
    if orders.has("job") or not (orders.has("product") and orders.has("quantity")):
        return
    counts, seen, names = Counter(orders["product"].texts), Counter[str](), []
    for product in orders["product"].texts:
        seen[product] += 1
        names.append(f"{product} ({seen[product]})" if counts[product] > 1 and product else product)
    own = [c for c in orders.unused if c.title and len(c.distinct) == len(c.texts) and not c.is_answered]
    choices = (Choice("column", f"job={c.title}") for c in own if all(re.search(r"^\D+\d", t) for t in c.texts))
    reading.suggest(f"{orders.place}: no column has order numbers, so each row is a job named by its product", *choices)
    orders.columns.append(Column("job", names, meaning="job"))


def _require_columns(tables: dict[str, Table], reading: Reading) -> None:
    for role, table in tables.items():
        require(table, reading, *_REQUIRED.get(role, ()))
        if role in WORK:
            if not table.rows:
                reading.fault(table.place, "there is no row under the header; add one")
            if not table.is_wide:
                require(
                    table, reading, *["machine"] * (role == "operations"), *(() if table.has(*TIMES) else ("duration",))
                )
            _require_quantity(table, tables.get("orders"), reading)
        elif role == "orders" and "routings" in tables:
            require(table, reading, "product")
        elif role == "absences" and not table.has("date"):
            require(table, reading, "start", "end")
        elif role == "downtime" and not table.has("duration"):
            require(table, reading, "end")
        elif (role == "holidays" and not table.has("start")) or (role == "machines" and not table.has("group")):
            require(table, reading, "date" if role == "holidays" else "machine")


def _require_quantity(work: Table, orders: Table | None, reading: Reading) -> None:
    """Times for one piece need it. If no column has it, what is left to make will do."""
    time = work.get("unit_time") or work.get("rate")
    if (
        time is None
        or time.parts.is_a_batch
        or not time.distinct
        or work.has("quantity")
        or (orders and orders.has("quantity"))
    ):
        return
    if work.has("quantity_left"):
        work["quantity_left"].meaning = "quantity"
    elif not work.has("duration"):
        require(orders or work, reading, "quantity")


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
        len(set(table.rows)) if table else len(grid.rows),
        tuple(column.parts.unit or "" for column in columns),
        tuple(column.title for column in columns if column.is_carried and not column.meaning),
        tuple(column.index + 1 for column in columns),
    )
