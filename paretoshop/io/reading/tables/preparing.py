"""From a grid with a role to a table in its plain shape, with only the rows that are to be read."""

from __future__ import annotations

import re
from collections import Counter

from ....model import InputError
from ..columns import matrix, wide
from ..columns.meanings import assign_meanings
from ..columns.titles import NEEDS, RESOURCE_ROLES, ROLES, TIMES
from ..grids.grid import Grid
from ..record import Choice, Reading
from .header import find_table
from .reshaping import one_column_of_names, resources_as_rows, routings_of_matrix, shifts_beside, split_weekly
from .roles import WORK
from .rows import fold_in_helpers, leave_out_closed, leave_out_skipped
from .shapes import has_machine_titles
from .table import Column, Table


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


def settle_rows(tables: dict[str, Table], is_template: bool, reading: Reading) -> None:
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


def weekly_tables(tables: dict[str, Table], reading: Reading) -> dict[str, Table]:
    """Those that stand inside others."""
    found: dict[str, Table | None] = {}
    for role, table in tables.items():
        if role in ("machines", *RESOURCE_ROLES) and table.has("machine", "group", "resource"):
            found[f"shifts of {role}"] = shifts_beside(table, role == "machines" and "shifts" in tables, reading)
        elif role in ("overtime", "tariffs"):
            found[f"weekly {role}"] = split_weekly(table, reading)
    return {name: table for name, table in found.items() if table and table.rows}
