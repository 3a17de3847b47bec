"""The tables `overtime` and `tariffs`, with dates or as weekly patterns."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ....model import InputError
from ....model.explaining.wording import moment_text
from ....model.shop.overtime import as_overtime
from ....model.shop.shifts import DAY
from ....model.shop.tariffs import as_tariffs, as_weekly_tariffs
from ....model.values import MAX_DECIMALS, plain
from ..columns.days import CLOSED
from ..tables.header import name_text
from ..tables.table import Column, Table
from .plant import Plant

_WATT_HOURS = {"wh": 1, "kwh": 10**3, "mwh": 10**6}


class Span(NamedTuple):
    """In the shop's unit; or, if it is weekly, in seconds from Monday 00:00."""

    start: Any
    end: Any
    is_weekly: bool = False


def _spans(table: Table, index: int, plant: Plant) -> Iterator[Span]:
    start, end = table["start"].values[index], table["end"].values[index]
    if None in (start, end) or (table.has("day") and CLOSED in (start, end)):
        raise InputError("the row needs a start and an end; fill them in")
    if not table.has("day"):
        yield Span(start, end)
        return
    end += DAY * (end <= start)
    for day in table["day"].values[index]:
        if isinstance(day, dt.date):
            first, last = (plant.reading.rounded(plant.since_start(day, time), down=True) for time in (start, end))
            yield Span(first, last)
        else:
            yield Span(day * DAY + start, day * DAY + end, is_weekly=True)


def read_overtime(tables: list[Table], plant: Plant) -> dict[str, list]:
    """The shop's fields. A named row is one block at one cost; without a name, each machine's time is bought alone."""
    found: dict[str, list] = {"overtime": [], "weekly_overtime": []}
    for table in tables:
        for index in range(len(table.rows)):
            with plant.reading.at(table.at(index)):
                for span, row in _overtime_of_row(table, index, plant):
                    found["weekly_overtime" if span.is_weekly else "overtime"].append(as_overtime(row))
    return found


def _overtime_of_row(table: Table, index: int, plant: Plant) -> Iterator[tuple[Span, tuple]]:
    name = str(name_text(table.grid, table["name"].texts[index])) if table.has("name") else ""
    who, cost, hourly = (c.values[index] if (c := table.get(m)) else None for m in ("machine", "cost", "hourly_cost"))
    if cost is None and hourly is None:
        raise InputError("the overtime has no cost; fill it in, with 0 if it is free")
    machines = plant.machines_or_resources(who)
    machines = list(plant.shop.machines) if machines is None else machines
    if machines[1:] and name:
        text = f"the overtime {name!r} opens several machines together, at its one cost"
        plant.reading.note(f"{table.place}: {text}; without a name, each is bought alone at that cost")
    elif machines[1:]:
        plant.reading.remark("overtime without a name is bought, and paid, for each machine alone")
    for span in _spans(table, index, plant):
        price = plant.reading.rounded((cost or 0) + (hourly * _hours(table, span, plant) if hourly else 0))
        for place, machine in enumerate(machines):
            yield span, (name or _name(machine, span, plant), machine, *span[:2], 0 if name and place else price)


def _hours(table: Table, span: Span, plant: Plant) -> Fraction:
    seconds = 1 if span.is_weekly else plant.reading.seconds(table.place, "the cost is for an hour")
    return (Fraction(str(span.end)) - Fraction(str(span.start))) * seconds / 3600


def _name(machine: str, span: Span, plant: Plant) -> str:
    if span.is_weekly:
        return f"{machine} from {span.start % DAY // 3600:02}:{span.start % 3600 // 60:02}"
    return f"{machine} from {moment_text(plant.shop, span.start)}"


def read_tariffs(tables: list[Table], work: list[Table], plant: Plant) -> dict[str, Any]:
    """The shop's fields."""
    rows: dict[bool, list] = {False: [], True: []}  # by whether they are weekly
    for table in tables:
        factor = _price_factor(table, work, plant)
        if not table.has("end"):
            _add_ends(table)
        for index, price in enumerate(table["price"].values):
            with plant.reading.at(table.at(index)):
                if price is None:
                    raise InputError("the row has no price; fill it in, or remove the row")
                for start, end, is_weekly in _spans(table, index, plant):
                    rows[is_weekly] += as_tariffs([(start, end, plain(round(float(price * factor), MAX_DECIMALS)))])
    with plant.reading.at(tables[0].place):
        return {"tariffs": as_tariffs(rows[False]), "weekly_tariffs": as_weekly_tariffs(rows[True])}
    return {}


def _add_ends(table: Table) -> None:
    """A price holds up to the next, and the last for as long as the one before it."""
    starts = sorted(set(table["start"].values) - {None})
    last = [round(2 * starts[-1] - starts[-2], MAX_DECIMALS)] if starts[1:] else []
    ends = dict(zip(starts, [*starts[1:], *last], strict=False))
    values = list(map(ends.get, table["start"].values))
    table.columns.append(Column("the next start", [""] * len(table.rows), meaning="end", values=values))


def _price_factor(prices: Table, work: list[Table], plant: Plant) -> Fraction:
    """From a price for a MWh to one for the kWh that the steps use, where both titles say so."""
    energy = " ".join(table["energy"].title for table in work if table.has("energy"))
    priced, used = _energy_unit(prices["price"].title), _energy_unit(energy)
    if priced == "mwh" and not used:
        text = "prices are for a MWh, so the energy is read in MWh; else title its column `energy (kWh)`"
        plant.reading.note(f"{prices.place}: {text}")
    if not (priced and used) or priced == used:
        return Fraction(1)
    plant.reading.remark(f"prices converted to the unit of {energy!r}")
    return Fraction(_WATT_HOURS[used], _WATT_HOURS[priced])


def _energy_unit(title: str) -> str:
    return next((word for word in re.findall("[a-z]+", title.lower()) if word in _WATT_HOURS), "")
