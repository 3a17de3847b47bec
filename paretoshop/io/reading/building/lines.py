"""The job that each row belongs to, where one order may have several lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ....model.explaining.wording import listed
from ..record import Choice, Reading
from ..tables.table import Column, Table


def filled_down(table: Table, meaning: str, reading: Reading) -> list[str]:
    """An empty cell means the one above."""
    names, above = table[meaning].values, ""
    if None not in names:
        return names
    if names[0] is None:
        reading.fault(table.at(0), f"the row has no {meaning}; fill it in")
        reading.settle()
    reading.remark(f"an empty {table[meaning].title!r} as the one above")
    return [above := name or above for name in names]


def line_name(order: str, line: str) -> str:
    return f"{order} / {line}"


def job_names(table: Table, orders: list[str], reading: Reading) -> list[str]:
    """Where rows of one order claim the same step for different items, each item is a job."""
    for column in filter(None, (table.get("line"), table.get("product"))):
        lines = _within(orders, column.values)
        if not (several := _with_several(orders, lines)):
            continue
        as_lines = Choice("column", f"line={column.title}", "each is a job")
        as_one = Choice("column", f"ignore={column.title}", "an order is one job")
        text = f"{table.place}: order {listed(several, 3)} has several values of {column.title!r}, which are read as"
        is_answered = column.is_answered and column.meaning == "line"
        if not is_answered and table.role != "orders" and not _repeats_steps(table, orders, lines):
            reading.note(f"{text} steps of one job", as_lines, as_one)
            continue
        if not is_answered:
            reading.note(f"{text} jobs of their own", as_lines, as_one)
        return [
            line_name(order, line) if order in several else order for order, line in zip(orders, lines, strict=True)
        ]
    if table.role == "operations":
        _doubt_other_columns(table, orders, reading)
    return orders


def _within(orders: list[str], values: Sequence[str | None]) -> list[str]:
    """Empty cells filled from above, within an order."""
    last = {order: value for order, value in zip(reversed(orders), reversed(values), strict=True) if value}
    filled = []
    for order, value in zip(orders, values, strict=True):
        last[order] = value or last.get(order, "")
        filled.append(last[order])
    return filled


def _with_several(orders: list[str], lines: list[str]) -> dict[str, None]:
    first: dict[str, str] = {}
    return {order: None for order, line in zip(orders, lines, strict=True) if first.setdefault(order, line) != line}


def _steps(table: Table, orders: list[str]) -> list[tuple]:
    return list(
        zip(orders, table.values("route"), table.values("step" if table.has("step") else "machine"), strict=True)
    )


def _repeats_steps(table: Table, orders: list[str], lines: list[str]) -> bool:
    steps = _steps(table, orders)
    return table.has("step") and len(set(zip(steps, lines, strict=True))) > len(set(steps))


def _doubt_other_columns(table: Table, orders: list[str], reading: Reading) -> None:
    for column in (column for column in table.unused if not column.is_answered and table.has("step")):
        if _repeats_steps(table, orders, column.texts) and _looks_like_lines(table, orders, column):
            text = f"{table.place}: rows of one step that differ in {column.title!r} are read as a choice of machines"
            choices = Choice("column", f"line={column.title}", "they are different jobs")
            reading.note(text, choices, Choice("column", f"ignore={column.title}", "as now"))


def _looks_like_lines(table: Table, orders: list[str], column: Column) -> bool:
    """Whether the column cuts some order into routings, rather than following its machines."""
    machines = defaultdict(set)
    for order, text, named in zip(orders, column.texts, table["machine"].values, strict=True):
        machines[order, text].add(named)
    cuts = [order for (order, text), named in machines.items() if text and len(named) > 1]
    return len(set(cuts)) < len(cuts)
