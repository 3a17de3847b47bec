"""The tables `setups`, `downtime`, `absences` and `holidays`."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction

from ....model import Absence, Downtime, InputError, Setup, Shop
from ....model.errors import lookup, unknown
from ....model.explaining.wording import listed
from ....model.shop.machines import Member
from ....model.shop.resources import as_absence
from ....model.shop.shifts import DAY
from ....model.shop.shop import SECONDS
from ..columns.days import days_between
from ..columns.titles import squeeze
from ..record import Reading
from ..tables.table import Table

_EVERY_MACHINE = ("all", "allmachines", "any", "plant", "wholeplant", "")
_NO_FAMILY = ("start", "first", "idle")


@dataclass
class Plant:
    """The shop's machines under all their names. ``idle`` are known names that no job uses."""

    shop: Shop
    members: dict[str, list[Member]]
    idle: Collection[str]
    reading: Reading

    def machines(self, name: str | None) -> list[str] | None:
        """None stands for every machine."""
        if name in self.members:
            return [member for member, _ in self.members[name] if member in self.shop.machines]
        if name in self.shop.machines or name in self.idle:
            return [name] if name in self.shop.machines else []
        if squeeze(name or "") in _EVERY_MACHINE:
            return None
        raise unknown("machine", name, self.shop.machines)

    def machines_or_resources(self, name: str | None) -> list[str] | None:
        """Likewise, in a table that may also name a resource, or a skill that is no machine's name."""
        is_machine = name in self.shop.machines or (name in self.members and name not in self.shop.resources_by_name)
        if name in self.shop.members and not is_machine:
            return [resource.name for resource in self.shop.members[name]]
        return self.machines(name)

    def since_start(self, day: dt.date, seconds: int) -> Fraction:
        """In the shop's unit."""
        first = round((dt.datetime.combine(day, dt.time()) - self.shop.date(0)).total_seconds())
        return Fraction(first + seconds, self.shop.seconds_a_unit)

    def whole_day(self, machine: str, day: dt.date) -> Downtime:
        start, end = self.since_start(day, 0), self.since_start(day, DAY)
        return Downtime(machine, self.reading.rounded(start, down=True), self.reading.rounded(end))


def read_setups(table: Table, plant: Plant) -> list[Setup]:
    """A machine's own row overrides its group's."""
    reading, families = plant.reading, plant.shop.setup_families
    setups: dict[tuple[str, ...], tuple[int, Setup]] = {}
    skipped = _unordered_families(table, plant)
    for index, (name, before, after, time) in enumerate(
        zip(*map(table.values, ("machine", "from", "to", "duration")), strict=True)
    ):
        before = "" if before not in families and squeeze(before or "") in ("", *_NO_FAMILY) else before
        if before in skipped or after in skipped:
            continue
        try:
            if time is None:
                raise InputError("the row has no duration; fill it in, or remove the row")
            machines = plant.machines(name)
            for machine in [""] if machines is None else machines:
                plant.shop.check_setup(setup := Setup(machine, before, after or "", reading.rounded(time)))
                width, known = setups.setdefault(setup[:3], entry := (len(machines or ()), setup))
                if width == entry[0] and known != setup:
                    raise InputError(f"an earlier row gives this setup as {known.duration}; keep one")
                setups[setup[:3]] = min(entry, (width, known))
        except InputError as error:
            reading.fault(table.at(index), error)
    return [setup for _, setup in setups.values()]


def _unordered_families(table: Table, plant: Plant) -> set[str]:
    """A table of changeovers may serve many weeks. But a likely slip is a fault, as is a table with no use at all."""
    families, named = plant.shop.setup_families, {*table.values("from"), *table.values("to")} - {None}
    idle, missing = {name for name in named if name in plant.idle and name not in families}, families.keys() - named
    strange = sorted(name for name in named - idle if name not in families and squeeze(name) not in _NO_FAMILY)
    strange = [
        name for name in strange if len(named & families.keys()) > 1 and not get_close_matches(name, missing, 1, 0.75)
    ]
    if strange:
        plant.reading.note(
            f"{table.place}: no job has the family {listed(map(repr, strange))}, so those changeovers are not used"
        )
    return idle | set(strange)


def read_downtime(table: Table, plant: Plant) -> list[tuple[Downtime, bool | None]]:
    """Each stop, and whether it is firm, if that is said. With dates, a stop may lie before the start."""
    reading, downtime, firms = plant.reading, [], table.values("firm")
    for index, (name, start, end, length) in enumerate(
        zip(*map(table.values, ("machine", "start", "end", "duration")), strict=True)
    ):
        with reading.at(table.at(index)):
            if start is None:
                raise InputError("the stop has no start; fill it in")
            if end is None:
                end = float("inf") if length is None else reading.rounded(Fraction(str(start)) + length)
            elif reading.start and end <= start and _is_overnight(table, index):
                end += SECONDS["d"] // SECONDS[reading.unit or ""]
            machines = plant.machines_or_resources(name)
            if machines is None:
                reading.remark("a stop without a machine as one of all machines")
            for machine in plant.shop.machines if machines is None else machines:
                stop = Downtime(machine, start, end)
                plant.shop.check_downtime(from_start(stop) if reading.start and start <= end else stop)
                downtime.append((stop, firms[index]))
    return downtime


def read_absences(table: Table, plant: Plant) -> list[Absence]:
    absences, members = [], plant.shop.members
    rows = zip(*map(table.values, ("resource", "start", "end", "count")), strict=True)
    for index, (name, start, end, count) in enumerate(rows):
        with plant.reading.at(table.at(index)):
            if None in (name, start, end):
                raise InputError("an absence needs a resource, a start and an end; fill them in")
            if plant.reading.start and end <= start and _is_overnight(table, index):
                end += SECONDS["d"] // plant.shop.seconds_a_unit
            for resource in [] if name in plant.idle and name not in members else lookup("resource", name, members):
                absences.append(as_absence((resource.name, start, end, None if count is None else float(count))))
    return absences


def from_start(stop: Downtime) -> Downtime:
    return stop._replace(start=max(0, stop.start), end=max(0, stop.end))


def _is_overnight(table: Table, index: int) -> bool:
    """Whether the end is a time of day with no date of its own."""
    start, end = table["start"].texts[index], table["end"].texts[index]
    return ":" in end and start != end and (table.has("date") or len(end) <= len("12:00:00"))


def read_holidays(table: Table, plant: Plant) -> list[tuple[str, dt.date]]:
    """Each machine with each day on which it is closed."""
    holidays = []
    for index, (name, days, firsts, lasts) in enumerate(
        zip(*map(table.values, ("machine", "date", "start", "end")), strict=True)
    ):
        with plant.reading.at(table.at(index)):
            if not (days := days or firsts):
                raise InputError("the row has no date; fill it in")
            machines = plant.machines_or_resources(name)
            plant.reading.origin(table.place, "holidays are dates")
            for day in days_between(days[0], (lasts or days)[-1]):
                holidays += [(machine, day) for machine in (plant.shop.machines if machines is None else machines)]
    return holidays
