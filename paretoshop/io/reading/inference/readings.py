"""Whole readings of a source, with their points: which sheets hold the work, joined how, and in which columns."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ....model import InputError
from ..answers import Answers
from ..columns.meanings import assign_meanings
from ..columns.titles import ROLES, TIMES
from ..grids.grid import Grid
from ..record import Reading
from ..tables.header import find_table
from ..tables.roles import role_of
from ..tables.shapes import shape_of
from ..tables.table import Column
from .evidence import Groups, Profile, as_key, as_machine, as_quantity, as_step, as_time, share_found

KNOWN = 6.0  # the points of a title that is known, or answered
JOINED = 0.8  # the share of a column's values that must recur in the other sheet
# Meanings whose titles are also used for other things: a Line or an Operation may name the machine.
_BORROWED = {"machine": ("line", "description", "step"), "duration": ("remaining",), "job": ("product",)}


class Sheet:
    """A grid as a table of one role, with what its titles say."""

    def __init__(self, grid: Grid, role: str, answers: Answers) -> None:
        scratch = Reading(answers)
        self.grid, self.role, self.table = grid, role, find_table(grid, ROLES[role], scratch)
        self.table.role = role
        assign_meanings(self.table, ROLES[role], scratch)
        self.profiles = [Profile(column) for column in self.table.columns]

    def known(self, *meanings: str) -> Profile | None:
        return next((profile for profile in self.profiles if profile.column.meaning in meanings), None)

    def known_or_free(self, meaning: str) -> list[Profile]:
        known = self.known(meaning)
        return [known] if known else self.free(meaning)

    def free(self, meaning: str = "") -> list[Profile]:
        """The columns that could still take a meaning."""
        open_to = ("", *_BORROWED.get(meaning, ()))
        return [p for p in self.profiles if p.column.meaning in open_to and not p.column.is_answered and p.filled]


class Pick(NamedTuple):
    """A column for a meaning. With no column, the meaning is not there."""

    meaning: str
    sheet: Sheet
    profile: Profile | None
    points: float
    needs_a_flag: bool = False  # though its title is known, to rule out another meaning

    @property
    def is_known(self) -> bool:
        return self.profile is not None and self.profile.column.meaning == self.meaning


@dataclass
class Candidate:
    """The sheets and their keys; and for each thing that the work needs, the columns that could be it, best first."""

    work: Sheet
    orders: Sheet | None
    keys: list[Pick]
    points: float
    slots: dict[str, list[Pick]] = field(default_factory=dict)

    @property
    def total(self) -> float:
        return self.points + sum(self.slots[name][0].points for name in ("machine", "time"))


def sheets_of(grids: list[Grid], role: str, answers: Answers) -> list[Sheet]:
    """Those that could have the role: the one that the user named, or else all that have no other."""
    named = {name.casefold(): own for own, names in answers.sheets.items() for name in names}
    is_named, sheets = role in named.values(), []
    for grid in grids:
        said = named.get(grid.name.casefold()) or named.get(grid.file.casefold())
        is_other = (role_of(grid.name) or shape_of(grid, Reading(answers))) in ROLES.keys() - {
            "operations",
            "routings",
            "orders",
        }
        if said == role or not (is_named or said or grid.is_hidden or (is_other and len(grids) > 1)):
            with suppress(InputError):
                sheets += [sheet] if (sheet := Sheet(grid, role, answers)).table.rows else []
    return sheets


def candidates(grids: list[Grid], answers: Answers) -> list[Candidate]:
    """Best first."""
    orders, found = sheets_of(grids, "orders", answers), list[Candidate]()
    for role, other in (("operations", "routings"), ("routings", "operations")):
        for work in sheets_of(grids, role, answers) if other not in answers.sheets else ():
            others = [sheet for sheet in orders if sheet.grid is not work.grid]
            found += _of_operations(work, others) if role == "operations" else _of_routings(work, others)
    return sorted(filter(_fill_slots, found), key=lambda candidate: -candidate.total)


def _ranked(meaning: str, sheet: Sheet, points: Callable[[Profile], float | None], taken: list[Pick]) -> list[Pick]:
    if known := sheet.known(*(TIMES if meaning == "duration" else (meaning,))):
        return [Pick(known.column.meaning, sheet, known, KNOWN)]
    free = (profile for profile in sheet.free(meaning) if all(profile is not pick.profile for pick in taken))
    picks = (Pick(meaning, sheet, profile, own) for profile in free if (own := points(profile)) is not None)
    return sorted(picks, key=lambda pick: -pick.points)


def _keys(sheet: Sheet, meaning: str) -> list[Pick]:
    def points(profile: Profile) -> float | None:
        others = [other for other in sheet.profiles if other is not profile]
        return as_key(profile, Groups(profile), others, meaning)

    return _ranked(meaning, sheet, points, [])[:3]


def _named(sheet: Sheet) -> float:
    return 2 * (role_of(sheet.grid.name) == sheet.role)


def _of_operations(work: Sheet, others: list[Sheet]) -> Iterator[Candidate]:
    for key in _keys(work, "job"):
        assert key.profile
        joins = [
            Pick("job", sheet, profile, KNOWN if profile.column.meaning else 2)
            for sheet in others
            for profile in sheet.known_or_free("job")
            if profile.is_unique and share_found(key.profile, profile) >= JOINED
        ]
        join = max(joins, key=lambda pick: pick.points + _like_orders(pick.sheet), default=None)
        if join and (_like_orders(join.sheet) or join.is_known):
            yield Candidate(work, join.sheet, [key, join], key.points + _named(work) + 1 + _like_orders(join.sheet))
        else:
            yield Candidate(work, None, [key], key.points + _named(work))


def _of_routings(work: Sheet, others: list[Sheet]) -> Iterator[Candidate]:
    for key in _keys(work, "product"):
        assert key.profile
        for sheet in others:
            for profile in sheet.known_or_free("product"):
                if profile.is_full and share_found(profile, key.profile) >= JOINED:
                    join = Pick("product", sheet, profile, 0)
                    names = _ranked("job", sheet, _as_order_number, [join])[:1]
                    repeats, has_names = not profile.is_unique, bool(names) and names[0].points
                    points = key.points + _named(work) + _like_orders(sheet) + 3 * repeats + min(3, has_names) - 1
                    yield Candidate(work, sheet, [key, join, *names], points)


def _as_order_number(profile: Profile) -> float | None:
    """Each differs, and all are made alike, such as WO-1041."""
    if not (profile.is_names and profile.is_unique and all(text[-1].isdigit() for text in profile.distinct)):
        return None
    is_hinted = profile.hints("job")
    if (
        profile.is_whole
        and not is_hinted
        and (min(map(len, profile.distinct)) < 4 or profile.hints("measure", "quantity"))
    ):
        return None
    return 1 + 2 * is_hinted + 0.5 * (not profile.is_whole) + 0.25 * (profile.column.index == 0)


def _like_orders(sheet: Sheet) -> float:
    has_dates = sheet.known("due", "release") or any(profile.is_dates for profile in sheet.free())
    has_quantity = sheet.known("quantity") or any(profile.hints("quantity") for profile in sheet.free())
    return _named(sheet) + 1.5 * bool(has_dates) + 1.5 * bool(has_quantity)


def _fill_slots(candidate: Candidate) -> bool:
    """Whether it has a machine and a time."""
    work, key = candidate.work, candidate.keys[0].profile
    assert key
    groups, taken = Groups(key), list(candidate.keys)
    steps = [pick for pick in _ranked("step", work, lambda p: as_step(p, groups), taken) if pick.points >= 2]
    numbered = [pick for pick in steps[:1] if pick.profile and pick.profile.is_whole]
    machines = _ranked("machine", work, lambda p: as_machine(p, groups), [*taken, *numbered])
    times = _ranked("duration", work, lambda p: as_time(p, groups), [*taken, *numbered])
    if machines and (machine := machines[0].profile):
        times = [
            p._replace(points=p.points - (not p.is_known and bool(p.profile and p.profile.follows(machine))))
            for p in times
        ]
        times.sort(key=lambda pick: -pick.points)
    if times and machines and times[0].profile is machines[0].profile:  # whole numbers may be either
        keeps_time = times[0].points + sum(p.points for p in machines[1:2]) >= machines[0].points + sum(
            p.points for p in times[1:2]
        )
        machines, times = (
            (machines[1:], times) if keeps_time and machines[1:] or not times[1:] else (machines, times[1:])
        )
    holder = candidate.orders if candidate.orders and not work.known("quantity") else work
    quantities = [] if holder.role == "routings" else _quantities(holder, groups if holder is work else None, taken)
    if holder is not work and work.role == "operations":
        quantities = sorted([*quantities, *_quantities(work, groups, taken)], key=lambda pick: -pick.points)
    candidate.slots = {"step": steps[:1], "machine": machines, "time": times, "quantity": quantities}
    return bool(machines and times)


def _quantities(sheet: Sheet, groups: Groups | None, taken: list[Pick]) -> list[Pick]:
    rows = groups or Groups(Profile(Column("", list(map(str, sheet.table.rows)))))
    return _ranked("quantity", sheet, lambda profile: as_quantity(profile, rows), taken)
