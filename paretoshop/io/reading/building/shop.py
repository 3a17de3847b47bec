"""Put the tables together."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ....model import Shop
from ....model.shop.machines import Member, on_members
from ....model.shop.shop import SECONDS, plain
from ...text import at
from ..record import Reading
from ..tables.table import Table
from .jobs import Jobs
from .links import check_deadlines, read_machines, read_ovens, read_pins, read_precedence
from .money import read_overtime, read_tariffs
from .plant import Plant, read_absences, read_setups
from .progress import read_progress
from .resources import Staff
from .shifts import with_calendars


def build_shop(source: str, name: str, tables: dict[str, Table], reading: Reading) -> Shop:
    work = [tables[role] for role in ("operations", "routings") if role in tables]
    members = read_machines(tables["machines"], work, reading) if "machines" in tables else {}
    staff = Staff(tables, members, reading)
    built = Jobs(tables, staff)
    with at(source):
        jobs, resources = staff.staffed(on_members(built.jobs, members) if members else built.jobs)
        shop = Shop(
            jobs,
            name=name,
            resources=resources,
            machine_order=_listed(tables, members),
            **clock_fields(source, reading),
        )
    plant, more = Plant(shop, members, _idle_names(tables) | staff.names, reading), dict[str, Any]()
    if "machines" in tables and (ovens := read_ovens(tables["machines"], members, shop.machines, reading)):
        more["ovens"] = ovens
    if "absences" in tables:
        more["absences"] = read_absences(tables["absences"], plant)
    if overtime := [table for table in tables.values() if table.role == "overtime"]:
        more |= read_overtime(overtime, plant)
    if tariffs := [table for table in tables.values() if table.role == "tariffs"]:
        more |= read_tariffs(tariffs, work, plant)
    if "setups" in tables:
        more["setups"] = read_setups(tables["setups"], plant)
    if "precedence" in tables:
        more["precedence"] = read_precedence(tables["precedence"], shop.jobs_by_name, reading)
    if "pins" in tables:
        more["pins"] = read_pins(tables["pins"], shop, reading)
    if (progress := read_progress(tables, built.steps_of_rows, plant)) is not None:
        more["progress"] = progress
    if not reading.error and more:
        with at(source):
            shop = replace(shop, **more)
    shop = with_calendars(tables, plant, shop)
    reading.settle()
    if not reading.is_trial:  # a made-up start can make any deadline impossible
        check_deadlines(shop, built.facts, reading)
        reading.settle()
    return shop


def clock_fields(source: str, reading: Reading) -> dict[str, Any]:
    """A shop's unit, start and day, where they are known."""
    if reading.start:
        reading.seconds(source, "--start is given")
        reading.settle()
    if not reading.unit:
        return {}
    start = reading.start.isoformat(" ") if reading.start else None
    return {"unit": reading.unit, "start": start, "day": plain(SECONDS["d"] / SECONDS[reading.unit])}


def _listed(tables: dict[str, Table], members: dict[str, list[Member]]) -> tuple[str, ...]:
    """The machines in the order of their own table, and then of the routings."""
    named = tables["machines"].values("machine") if "machines" in tables else []
    named = (
        [*named, *(name for cell in tables["routings"]["machine"].values for name in cell)]
        if "routings" in tables
        else named
    )
    return tuple(dict.fromkeys(member for name in named if name for member, _ in members.get(name, [(name, 1)])))


def _idle_names(tables: dict[str, Table]) -> set[str]:
    """The names in the routings and in rows left out, which other tables may use though no order does."""
    names = {name for table in tables.values() for name in table.idle_names if name}
    if routings := tables.get("routings"):
        names |= {name for cell in routings["machine"].values for name in cell}
        names |= {*routings.values("product"), *routings.values("setup_family")} - {None}
    return names
