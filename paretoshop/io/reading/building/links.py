"""The tables `machines`, `precedence` and `pins`, and firm deadlines."""

from __future__ import annotations

from collections.abc import Collection
from difflib import get_close_matches

from ....model import InputError, Job, Machine, Oven, Pin, Precedence, Shop
from ....model.explaining.wording import listed
from ....model.relaxations.lower_bounds import earliest_completions
from ....model.shop.machines import Member, members_by_name
from ....model.shop.precedence import check_precedence, describe_cycle, find_cycle
from ....model.shop.resources import as_oven
from ..record import Reading
from ..tables.table import Table
from .facts import Facts
from .naming import job_named, step_named


def read_machines(table: Table, work: list[Table], reading: Reading) -> dict[str, list[Member]]:
    """What each name stands for. A machine in several groups has a row for each."""
    machines: dict[str, Machine] = {}
    groups: dict[str, list[str]] = {}
    for index, (name, group, count, speed) in enumerate(
        zip(*map(table.values, ("machine", "group", "count", "speed")), strict=True)
    ):
        with reading.at(table.at(index)):
            machine = Machine(name or group, "", 1 if count is None else count, 1 if speed is None else speed)
            if machines.setdefault(machine.name, machine) != machine:
                raise InputError(f"an earlier row gives {machine.name} another count or speed; keep one")
            groups.setdefault(group, []).append(machine.name)
    members: dict[str, list[Member]] = {}
    with reading.at(table.place):
        members = members_by_name(machines.values())
        for group, names in groups.items():
            members |= (
                {group: list(dict.fromkeys(m for name in names for m in machines[name].members))} if group else {}
            )
    _check_names(work, members, table, reading)
    return members


def _check_names(work: list[Table], members: dict[str, list[Member]], listing: Table, reading: Reading) -> None:
    """A name that the table lacks is a machine of its own, unless it seems to be a slip for one that is never used."""
    used = {name: (table, cell) for table in work for cell in set(table["machine"].values) for name in cell}
    reached = {member for name in used for member in members.get(name, ())}
    unused = [name for name, own in members.items() if reached.isdisjoint(own)]
    places = {
        name: table.at(table["machine"].values.index(cell))
        for name, (table, cell) in sorted(used.items())
        if name not in members
    }
    for name, place in places.items():
        if close := [
            other
            for other in get_close_matches(name, unused, 1, 0.8)
            if other[:-1] != name[:-1] or not name[-1].isdigit()
        ]:
            reading.fault(
                place,
                f"unknown machine or group {name!r}. Did you mean {close[0]!r}? If not, list it in {listing.grid.name}",
            )
    lists_only_ovens = listing.has("capacity") and None not in listing["capacity"].values
    if places and not lists_only_ovens:
        shown = listed((f"{name!r} ({place.rpartition(', ')[2]})" for name, place in places.items()), 4)
        reading.note(f"{listing.place} has no machine or group {shown}, so each is read as one machine")


def read_ovens(table: Table, members: dict[str, list[Member]], used: Collection[str], reading: Reading) -> list[Oven]:
    ovens, rows = {}, zip(*map(table.values, ("machine", "group", "capacity")), strict=True)
    for index, (name, group, capacity) in enumerate(rows):
        with reading.at(table.at(index)):
            for machine, _ in members.get(name or group, ()) if capacity is not None else ():
                ovens[machine] = as_oven((machine, float(capacity)))
    return [oven for machine, oven in ovens.items() if machine in used]


def read_precedence(table: Table, jobs: dict[str, Job], reading: Reading) -> list[Precedence]:
    links, rows = [], []
    for index, names in enumerate(zip(*map(table.values, Precedence._fields), strict=True)):
        with reading.at(table.at(index)):
            link = Precedence(*(name or "" for name in names))
            check_precedence(link, jobs)
            links.append(link)
            rows.append(table.rows[index])
    if ring := find_cycle(links):
        numbers = ", ".join(map(str, sorted(rows[index] for index in ring)))
        reading.fault(
            f"{table.place}, {'rows' if ring[1:] else 'row'} {numbers}", describe_cycle([links[i] for i in ring])
        )
    return links


def read_pins(table: Table, shop: Shop, reading: Reading) -> list[Pin]:
    """Two rows for one step are one pin, if one gives the machine and the other the start."""
    pins: dict[tuple[str, ...], Pin] = {}
    rows = zip(*map(table.values, ("job", "step", "machine", "start", "route")), strict=True)
    for index, (name, step, machine, start, route) in enumerate(rows):
        with reading.at(table.at(index)):
            job = job_named(shop, name)
            pin = shop.check_pin(Pin(job.name, step_named(job, step, machine).name, machine or "", start, route or ""))
            known = pins.get(key := (pin.job, pin.step, pin.route), pin)
            if len({known.machine, pin.machine} - {""}) > 1 or len({known.start, pin.start} - {None}) > 1:
                raise InputError(f"an earlier row pins {pin.label} otherwise; keep one")
            pins[key] = pin._replace(
                machine=pin.machine or known.machine, start=known.start if start is None else pin.start
            )
    return list(pins.values())


def check_deadlines(shop: Shop, facts: Facts, reading: Reading) -> None:
    for name, end in earliest_completions(shop).items() if "latest_end" in shop.plant_features else ():
        if (deadline := facts.of[name].get("latest_end")) and deadline.value < end:
            when = f"{shop.date(end):%Y-%m-%d %H:%M}" if shop.start else end
            reading.fault(
                deadline.place,
                f"job {name!r} has the latest_end {deadline.text}, but cannot end before {when}; move it",
            )
