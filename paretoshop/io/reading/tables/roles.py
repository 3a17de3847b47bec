"""Which grid is which table: by the user's word, by its name, or by its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ....model import InputError
from ....model.errors import unknown
from ....model.explaining.wording import listed
from ...text import is_number
from ..answers import IGNORE
from ..columns.titles import NEEDS, REPORTS, ROLES, parse_title
from ..grids.grid import TITLE_ROWS, Grid
from ..record import Choice, Reading
from ..words import folded, hints_at, words
from .shapes import is_matrix, lists_machines, meanings_in, shape_of

WORK = ("operations", "routings")
_NAMES = {folded(name).removesuffix("s"): role for role in ROLES for name in (role, *words("tables", role))}
_SEQUENCE = re.compile(r"(?i)sequence|machine|rout|order of")
_TELLING = re.compile(
    r"(?i)set-?up|change|shift|holiday|calendar|down|maint|stop|transport|bom|assembl|order|rout|time|progress|pins|"
    r"resource|absence|people|staff|operator|worker|skill|tool|mou?ld|tariff"
)
# Other sheets have these names too. So a sheet must also have a column of each of these sets.
_NEEDED = {
    "progress": [{"job"}, {"step", "start", "end", *REPORTS}],
    "pins": [{"job"}],
    "absences": [{"resource"}, {"start", "date"}],
    "overtime": [{"start"}, {"end"}, {"cost", "hourly_cost", "machine"}],
    "tariffs": [{"price"}, {"start", "day", "duration"}],
}


@dataclass
class Roles:
    grids: dict[str, Grid] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)  # the roles that the shop could do without, told by columns alone
    dispensable: list[str] = field(default_factory=list)  # likewise, but told by a name that may mean something else

    def holds(self, grid: Grid) -> bool:
        return any(grid is used for used in self.grids.values())


def role_of(name: str) -> str | None:
    return _NAMES.get(folded(parse_title(name).stem).removesuffix("s"))


def assign_roles(source: str, grids: list[Grid], reading: Reading, is_file: bool) -> Roles:
    roles, answered = Roles(), reading.answers.sheets
    by_name = {grid.file.casefold(): grid for grid in grids[::-1]} | {grid.name.casefold(): grid for grid in grids}
    for role, names in answered.items():
        found = [by_name[key] for name in names if (key := _key_in(by_name, name))]
        if not found and role != IGNORE:
            raise InputError(f"{source}: {unknown('sheet', names[-1], (grid.name for grid in grids))}")
        roles.grids |= {role: found[-1]} if role != IGNORE else {}
        grids = [grid for grid in grids if not any(grid is named for named in found)]
    grids = [grid for grid in grids if grid.rows or grid.fault]
    if len(grids) == 1 and is_file and not roles.grids:
        return Roles({"operations": grids[0]})
    shapes = {id(grid): shape_of(grid, reading) for grid in grids}
    _take_by_names(source, roles, [(grid, shapes[id(grid)]) for grid in grids], reading)
    _guess_others(source, roles, [(grid, shapes[id(grid)]) for grid in grids if not grid.is_hidden], reading)
    for grid in grids:
        _say_what_became_of(grid, shapes[id(grid)], roles, reading)
    return roles


def _take_by_names(source: str, roles: Roles, shaped: list[tuple[Grid, str | None]], reading: Reading) -> None:
    """A table's own name goes before one that may mean something else."""
    work = [grid for grid, shape in shaped if shape in WORK]
    named = [(grid, role) for grid, shape in shaped if (role := _confirmed(role_of(grid.name), shape, grid, reading))]
    named = [
        (grid, role) for grid, role in named if role != "resources" or not _lists_the_machines(grid, work, reading)
    ]
    for grid, role in sorted(named, key=lambda pair: _may_be_another(pair[1], pair[0], reading)):
        if _may_be_another(role, grid, reading):
            roles.dispensable += [role] * (roles.grids.setdefault(role, grid) is grid)
        elif role not in reading.answers.sheets and roles.grids.setdefault(role, grid) is not grid:
            _ask_which(source, role, [roles.grids[role], grid], reading)


def _key_in(by_name: dict[str, Grid], name: str) -> str:
    keys = name.casefold(), re.sub(r"\.[ct]sv$", "", name.casefold())
    return next((key for key in keys if key in by_name), "")


def _confirmed(named: str | None, shape: str | None, grid: Grid, reading: Reading) -> str | None:
    """A name holds, unless the columns show another table of work, or a list of machines has nothing to say."""
    work = ("operations", "routings", "orders")
    if named in work and shape in work[:2]:
        return shape
    if named == "machines" and (shape == "matrix" or not meanings_in(grid, reading) & {"machine", "group"}):
        return None
    if named in _NEEDED and not grid.fault and not all(each & meanings_in(grid, reading) for each in _NEEDED[named]):
        return None
    return None if named == "sequence" and shape != "matrix" else named


def _may_be_another(role: str, grid: Grid, reading: Reading) -> bool:
    """Whether a sheet's name is not the table's own, or is one that reports have too."""
    if role in (*WORK, "orders", "setups"):
        return False
    is_own = folded(parse_title(grid.name).stem).removesuffix("s") == role.removesuffix("s")
    return (
        not is_own or role in ("skills", "tools") or (role == "progress" and "step" not in meanings_in(grid, reading))
    )


def _lists_the_machines(grid: Grid, work: list[Grid], reading: Reading) -> bool:
    """Many systems call machines resources."""
    if folded(grid.name) != "resources" or any(meanings_in(each, reading) & set(NEEDS) for each in work):
        return False
    names = {cell for _, cells in grid.rows[1:] for cell in cells[:2] if not is_number(cell)} - {""}
    used = {cell for each in work for _, cells in each.rows[1:TITLE_ROWS] for cell in cells}
    is_of_people = any(hints_at(cell, "person") for _, cells in grid.rows[:2] for cell in cells)
    return bool(names & used) and not is_of_people and "machine" in meanings_in(grid, reading)


def _guess_others(source: str, roles: Roles, shaped: list[tuple[Grid, str | None]], reading: Reading) -> None:
    def free(shape: str) -> list[Grid]:
        return [grid for grid, own in shaped if own == shape and not roles.holds(grid)]

    def take(role: str, found: list[Grid], is_needed: bool) -> None:
        if len(found) > 1 and is_needed:
            _ask_which(source, role, found, reading)
        elif len(found) == 1 and role not in roles.grids:
            roles.grids[role] = found[0]
            roles.guessed += [] if is_needed else [role]

    sequences = [grid for grid in free("matrix") if _SEQUENCE.search(grid.name)]
    if len(free("matrix")) == 2 and len(sequences) != 1:
        sequences = [grid for grid in free("matrix") if lists_machines(grid)]
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", free("operations"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("routings", free("routings"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", [grid for grid in free("matrix") if all(grid is not other for other in sequences)], True)
    if "operations" not in roles.grids and "orders" not in roles.grids:
        take("orders", free("orders") or free("demand") * ("routings" in roles.grids), True)
    if "operations" in roles.grids and is_matrix(roles.grids["operations"]):
        take("sequence", [grid for grid in sequences if not roles.holds(grid)], True)
    for role in ("orders", "setups", "downtime", "shifts", "holidays", "precedence", "machines", "progress"):
        take(role, free(role), False)
    if "operations" not in roles.grids and not {"orders", "routings"} <= roles.grids.keys() and not reading.error:
        needed = "orders" if "routings" in roles.grids else "operations"
        columns = "job, product and quantity" if needed == "orders" else "job, machine and duration"
        reading.lack(f"{source}: no table has the columns of `{needed}` ({columns}); add one, or name its columns")


def _ask_which(source: str, role: str, grids: list[Grid], reading: Reading) -> None:
    choices = (Choice("sheet", f"{role}={grid.name}") for grid in grids)
    reading.ask_among(f"{source}: {listed(repr(grid.name) for grid in grids)} could each be the {role}", *choices)


def _say_what_became_of(grid: Grid, shape: str | None, roles: Roles, reading: Reading) -> None:
    leave_out = Choice("sheet", f"{IGNORE}={grid.name}", "leave it out")
    role = next((role for role, used in roles.grids.items() if used is grid), None)
    if role in roles.guessed:
        text = f"{grid.place} is read as the {role}, by its columns"
        reading.note(text, Choice("sheet", f"{role}={grid.name}", "as now"), leave_out)
    elif role == "resources" and role in roles.dispensable:
        reading.note(
            f"{grid.place} is read as the {role}, by its name",
            Choice("sheet", f"{role}={grid.name}", "as now"),
            leave_out,
        )
    elif role and grid.is_hidden:
        reading.note(f"{grid.place} is hidden, and is read as the {role}", leave_out)
    elif not role and shape in ROLES:
        text = f"{grid.place} is {'hidden and ' * grid.is_hidden}not read, though it has the columns of `{shape}`"
        reading.suggest(text, Choice("sheet", f"{shape}={grid.name}", "read it"), leave_out)
    elif not role and (shape or _TELLING.search(grid.name)):
        reading.note(f"{grid.place} is not read, as its columns fit no table; --sheet TABLE=NAME names one", leave_out)
