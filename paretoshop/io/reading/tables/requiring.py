"""The columns that each table cannot do without."""

from __future__ import annotations

from ..columns.meanings import require
from ..columns.titles import RESOURCE_ROLES, TIMES
from ..record import Reading
from .roles import WORK
from .table import Table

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


def require_columns(tables: dict[str, Table], reading: Reading) -> None:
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
