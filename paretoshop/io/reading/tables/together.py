"""Meanings that depend on another table: a size needs an oven, and an operator a list of people."""

from __future__ import annotations

from ..columns.titles import RESOURCE_ROLES, squeeze
from ..record import Choice, Reading
from ..words import hints_at
from .roles import WORK
from .table import Column, Table


def settle_meanings(tables: dict[str, Table], reading: Reading) -> None:
    work = [tables[role] for role in WORK if role in tables]
    has_quantities = any(table.has("quantity") for table in tables.values())
    if "machines" in tables and tables["machines"].has("capacity"):
        _settle_ovens(tables["machines"], work, reading)
    has_ovens = "machines" in tables and tables["machines"].has("capacity")
    needs = {"person": not tables.keys().isdisjoint(RESOURCE_ROLES), "transfer_batch": has_quantities}
    needs |= dict.fromkeys(("quantity_done", "scrapped"), has_quantities or any(t.has("quantity_left") for t in work))
    for table in work:
        for column in [column for column in table.columns if not column.is_answered]:
            if not needs.get(column.meaning, True):
                column.meaning = ""
            elif has_ovens and _is_size(column) and not table.has("size"):
                _take_as_size(table, column)


def _is_size(column: Column) -> bool:
    return squeeze(column.parts.stem) == "size" and column.meaning in ("", "quantity")


def _take_as_size(table: Table, column: Column) -> None:
    if column.meaning and table.has("unit_time", "rate"):  # the times need it as a quantity too
        table.columns.append(Column(column.title, list(column.texts), column.index, "size"))
    else:
        column.meaning = "size"


def _settle_ovens(machines: Table, work: list[Table], reading: Reading) -> None:
    """Elsewhere, a capacity is pieces an hour, or hours a day. So it takes sizes, or the names of ovens."""
    column = machines["capacity"]
    if column.is_answered or not column.distinct:
        return
    names, title = (machines.get("machine") or machines.get("group") or column).texts, column.title
    has_sizes = any(table.has("load_group") or any(map(_is_size, table.columns)) for table in work)
    large = [name for name, text in zip(names, column.texts, strict=True) if text not in ("", "1")]
    is_evident, is_our_own = bool(large) and all(hints_at(name, "oven") for name in large), title == "capacity"
    choices = (
        Choice("column", f"capacity={title}", "they are ovens"),
        Choice("column", f"ignore={title}", "they are not"),
    )
    is_our_own = is_our_own and (has_sizes or is_evident or not machines.unused)  # an export may have that title too
    if not (is_our_own or is_evident or (has_sizes and len(large) < len(names))):
        column.meaning, column.is_answered = "", True
        text = f"the column {title!r} is not used; it would make these machines ovens, for several steps at once"
        reading.note(f"{machines.place}: {text}", *choices)
        return
    if not is_our_own:
        column.texts = ["" if text == "1" else text for text in column.texts]
    if not has_sizes and not (is_our_own and is_evident):
        reading.note(f"{machines.place}: {title!r} is read as the number of steps in one load of an oven", *choices)
