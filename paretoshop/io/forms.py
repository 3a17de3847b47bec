"""The forms that operations come in (long, wide, or orders with routings), each as one stream of records."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ..model import InputError
from ..model.shop import SECONDS
from .cells import Cells, Conventions, states_its_unit
from .headers import Table, split_title, squeeze
from .sheets import Exact
from .table import MACHINE_LIST
from .text import at

FACTS = ("due", "release", "weight", "family")
TIMES = ("duration", "unit_time", "rate")
OPERATION_COLUMNS = ("job", "step", "machine", "route", "quantity", *TIMES, *FACTS)
ORDER_COLUMNS = ("job", "product", "quantity", *FACTS)
ROUTING_COLUMNS = ("product", "step", "machine", "route", *TIMES)
_CANNOT = ("", "-", "–", "x", "n/a")


class Record(NamedTuple):
    """One step of a job on some machines, and what the row says about the job."""

    table: Table
    row: int
    job: str
    route: str
    step: str
    options: list[tuple[str, float]]
    facts: dict[str, Any]


def _cells(table: Table, conventions: Conventions, timed: list[int]) -> Cells:
    """Settle the shop's unit from the durations, if the user did not, and get ready to read values."""
    if conventions.unit is None:
        units = [split_title(table.titles[index])[1] for index in timed]
        texts = (cells[index] for _, cells in table.rows for index in timed if cells[index] not in ("", "0"))
        conventions.unit = next(filter(None, units), None) or (
            "min" if timed and all(map(states_its_unit, texts)) else None
        )
    numeric = [table.columns[name] for name in ("quantity", *FACTS[:3]) if name in table.columns]
    return Cells(table, conventions, timed + numeric)


def _named_rows(table: Table, key: str) -> Iterator[tuple[int, list[str], str]]:
    """Each row with its job or product; an empty cell means the one above."""
    if not table.rows:
        raise InputError(f"{table.sheet.place}: there is no row under the header; add one")
    name = ""
    for row, cells in table.rows:
        if not (name := table.cell(cells, key) or name):
            raise InputError(f"{table.place(row)}: the row has no {key}; fill it in")
        yield row, cells, name


def _facts(reader: Cells, cells: list[str]) -> dict[str, Any]:
    table, conventions = reader.table, reader.conventions
    facts: dict[str, Any] = {name: text for name in (*FACTS, "quantity") if (text := table.cell(cells, name))}
    for name, text in facts.items():
        title = table.title(name)
        if name == "due":
            facts[name] = conventions.rounded(reader.moment(title, text, table.unit(name), end_of_day=True), down=True)
        elif name == "release":
            release = reader.moment(title, text, table.unit(name))
            facts[name] = conventions.rounded(max(release, 0) if conventions.start else release)
        elif name == "weight":
            facts[name] = conventions.rounded(reader.number(title, text))
        elif name == "quantity":
            facts[name] = reader.number(title, text) if "duration" not in table.columns else None
    return facts


def _machines(table: Table, cells: list[str]) -> list[str]:
    text = cells[table.columns["machine"]]
    if text.startswith("'") and MACHINE_LIST.search(text):
        return [text[1:]]
    if not MACHINE_LIST.search(text):
        return [table.cell(cells, "machine")] if text else []
    inner = text[1:-1] if text[0] + text[-1] == "[]" else text
    names = re.split(r"[,;|\n]", inner) if re.search(r"[,;|\n]", inner) or inner == text else inner.split()
    return [name.strip() for name in names if name.strip()]


def _duration(reader: Cells, cells: list[str], quantity: Fraction | int | None) -> float:
    table, conventions = reader.table, reader.conventions
    given = [name for name in TIMES if table.cell(cells, name)]
    if not given:
        raise InputError("the row has no duration; fill it in, or remove the row")
    name = given[0]
    title, text, unit = table.title(name), table.cell(cells, name), table.unit(name)
    if name == "duration":
        return conventions.rounded(reader.duration(title, text, unit))
    if quantity is None or len(given) > 1:
        raise InputError(f"{title} needs a quantity, and no second time or rate beside it")
    if name == "unit_time":
        return conventions.rounded(quantity * reader.duration(title, text, unit))
    if not (rate := reader.number(title, text)):
        raise InputError(f"{title} is 0; give the quantity made in one unit of time")
    return conventions.rounded(
        Fraction(quantity) / rate * (Fraction(SECONDS[unit], conventions.seconds(title)) if unit else 1)
    )


def _step(reader: Cells, row: int, cells: list[str], job: str, quantity: Any, facts: dict[str, Any]) -> Record:
    table = reader.table
    machines, step = _machines(table, cells), table.cell(cells, "step")
    if not machines or ("step" in table.columns and not step):
        raise InputError(f"job {job!r} has no {'step' if machines else 'machine'}; fill it in or remove the row")
    duration = _duration(reader, cells, quantity)
    return Record(table, row, job, table.cell(cells, "route"), step, [(name, duration) for name in machines], facts)


def _timed(table: Table) -> list[int]:
    if not table.columns.keys() & TIMES:
        table.require("duration")
    return [table.columns[name] for name in TIMES if name in table.columns]


def long_records(table: Table, conventions: Conventions) -> Iterator[Record]:
    table.require("job", "machine")
    reader, quantities = _cells(table, conventions, _timed(table)), {}
    for row, cells, job in _named_rows(table, "job"):
        with at(table.place(row)):
            facts = _facts(reader, cells)
            if "quantity" in facts:
                quantities[job] = facts.pop("quantity")
            record = _step(reader, row, cells, job, quantities.get(job), facts)
        yield record


def wide_records(table: Table, conventions: Conventions) -> Iterator[Record]:
    """A column a machine. With a step column a row is a step's choices; without, it is a job's steps in order."""
    timed = [
        index
        for index in table.others
        if squeeze(table.titles[index]) not in ("total", "sum")
        and any(
            re.fullmatch(r"[\d.,]+", c[index]) or isinstance(c[index], Exact) or states_its_unit(c[index])
            for _, c in table.rows
        )
    ]
    table.require("job", *(() if timed else ("machine",)))
    reader = _cells(table, conventions, timed)
    titles = {index: split_title(table.titles[index]) for index in timed}
    machines = {index: (stem if unit else table.titles[index], unit) for index, (stem, unit) in titles.items()}
    conventions.notes["columns as machines: " + ", ".join(name for name, _ in machines.values())[:200]] = None
    table.others = [index for index in table.others if index not in timed]
    seen = set()
    for row, cells, job in _named_rows(table, "job"):
        with at(table.place(row)):
            facts, step, route = _facts(reader, cells), table.cell(cells, "step"), table.cell(cells, "route")
            facts.pop("quantity", None)
            options = [
                (name, conventions.rounded(reader.duration(name, cells[index], unit)))
                for index, (name, unit) in machines.items()
                if cells[index].lower() not in _CANNOT
            ]
            if not options or ("step" in table.columns and not step):
                raise InputError(f"job {job!r} has no {'step' if options else 'machine'}; fill it in or remove the row")
            if not step and (job, route) in seen:
                raise InputError(f"job {job!r} has a second row; add a step column if each row is one operation")
        seen.add((job, route))
        for chosen in [options] if step else [[option] for option in options]:
            yield Record(table, row, job, route, step, chosen, facts)


def joined_records(orders: Table, routings: Table, conventions: Conventions) -> Iterator[Record]:
    """Each order takes its product's routing. Without a family column, its product is its family."""
    orders.require("job", "product")
    routings.require("product", "machine")
    if "duration" in routings.columns and "quantity" in orders.columns:
        title = routings.title("duration")
        if "duration" not in conventions.columns:
            raise InputError(
                f"{routings.place(routings.header_row)}: {title!r} may be for one unit or for the whole order; "
                f'give --column unit_time="{title}" or --column duration="{title}"'
            )
    steps: dict[str, list[tuple[int, list[str]]]] = {}
    for row, cells, product in _named_rows(routings, "product"):
        steps.setdefault(product, []).append((row, cells))
    timer, reader, seen = _cells(routings, conventions, _timed(routings)), _cells(orders, conventions, []), set()
    for row, cells, job in _named_rows(orders, "job"):
        product = orders.cell(cells, "product")
        with at(orders.place(row)):
            if product not in steps or job in seen:
                raise InputError(
                    f"job {job!r} is listed twice; rename one"
                    if job in seen
                    else f"product {product!r} has no routing; add one"
                )
            facts = {"family": product} | _facts(reader, cells)
        quantity = facts.pop("quantity", None)
        seen.add(job)
        for step_row, step_cells in steps[product]:
            with at(f"{routings.place(step_row)}, for job {job!r}"):
                record = _step(timer, step_row, step_cells, job, quantity, facts)
            yield record
