"""Which grid is which table: by the user's word, by its name, or by its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ....model import InputError
from ....model.errors import unknown
from ....model.explaining.wording import listed
from ...text import is_number
from ..answers import IGNORE
from ..columns.titles import MEANINGS, NEEDS, REPORTS, RESOURCE_ROLES, ROLES, TIMES, meanings_of, parse_title
from ..columns.wide import STEP_TITLE, names_a_machine
from ..grids.grid import TITLE_ROWS, Grid
from ..record import Choice, Reading
from ..words import folded, hints_at, words
from .header import header_index

WORK = ("operations", "routings")
_NAMES = {folded(name).removesuffix("s"): role for role in ROLES for name in (role, *words("tables", role))}
_SEQUENCE = re.compile(r"(?i)sequence|machine|rout|order of")
_TELLING = re.compile(
    r"(?i)set-?up|change|shift|holiday|calendar|down|maint|stop|transport|bom|assembl|order|rout|time|progress|pins|"
    r"resource|absence|people|staff|operator|worker|skill|tool|mou?ld|tariff"
)
# Other sheets have these names too. So a sheet must also have a column of each of these sets.
_NEEDED = {
    "progress": [{"job"}],
    "pins": [{"job"}],
    "absences": [{"resource"}, {"start", "date"}],
    "overtime": [{"start"}, {"end"}],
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
    for grid in grids:
        named = _confirmed(role_of(grid.name), shapes[id(grid)], grid, reading)
        if named == "resources" and _lists_the_machines(grid, [g for g in grids if shapes[id(g)] in WORK], reading):
            continue
        if named in RESOURCE_ROLES and named not in roles.grids and folded(grid.name) != "resources":
            roles.dispensable.append(named)
        if named and named not in answered and roles.grids.setdefault(named, grid) is not grid:
            _ask_which(source, named, [roles.grids[named], grid], reading)
    _guess_others(source, roles, [(grid, shapes[id(grid)]) for grid in grids if not grid.is_hidden], reading)
    for grid in grids:
        _say_what_became_of(grid, shapes[id(grid)], roles, reading)
    return roles


def _key_in(by_name: dict[str, Grid], name: str) -> str:
    keys = name.casefold(), re.sub(r"\.[ct]sv$", "", name.casefold())
    return next((key for key in keys if key in by_name), "")


def _meanings(grid: Grid, reading: Reading) -> set[str]:
    header = grid.rows[header_index(grid, MEANINGS, reading)][1] if grid.rows else []
    answered = reading.answers.titles_in(grid.name)
    return {meaning for title in header for meaning in meanings_of(title, answered)}


def _confirmed(named: str | None, shape: str | None, grid: Grid, reading: Reading) -> str | None:
    """A name holds, unless the columns show another table of work, or a list of machines has nothing to say."""
    work = ("operations", "routings", "orders")
    if named in work and shape in work[:2]:
        return shape
    if named == "machines" and (shape == "matrix" or not _meanings(grid, reading) & {"machine", "group"}):
        return None
    if named in _NEEDED and not grid.fault and not all(each & _meanings(grid, reading) for each in _NEEDED[named]):
        return None
    return None if named == "sequence" and shape != "matrix" else named


def _lists_the_machines(grid: Grid, work: list[Grid], reading: Reading) -> bool:
    """Many systems call machines resources."""
    if folded(grid.name) != "resources" or any(_meanings(each, reading) & set(NEEDS) for each in work):
        return False
    names = {cell for _, cells in grid.rows[1:] for cell in cells[:2] if not is_number(cell)} - {""}
    used = {cell for each in work for _, cells in each.rows[1:TITLE_ROWS] for cell in cells}
    is_of_people = any(hints_at(cell, "person") for _, cells in grid.rows[:2] for cell in cells)
    return bool(names & used) and not is_of_people and "machine" in _meanings(grid, reading)


def shape_of(grid: Grid, reading: Reading) -> str | None:
    """The table that a sheet's titles fit, or "matrix"."""
    found = _meanings(grid, reading)
    has_time, has_span = bool(found & set(TIMES)), {"start", "end"} <= found
    if "machine" in found and has_time and found & {"job", "product"}:
        return "operations" if "job" in found else "routings"
    if {"job", "step"} <= found and found & set(REPORTS) and not has_time:
        return "progress"
    if "product" in found and not found & {"job", "machine"} and has_machine_titles(grid):
        return "routings"
    if {"before", "after"} <= found and not has_time:
        return "precedence"
    if ({"from", "to"} <= found and has_time) or _is_square(grid):
        return "setups"
    if has_span and "job" not in found and not ("machine" in found and found & {"count", "speed"}):
        return "shifts" if "day" in found else "holidays" if re.search("(?i)holiday|clos", grid.name) else "downtime"
    if (
        "machine" in found
        and not has_time
        and found & {"count", "group", "speed", "daily_hours"}
        and "job" not in found
    ):
        return "machines"
    if found & {"due", "product", "release", "quantity", "weight"} and "machine" not in found and not _is_matrix(grid):
        is_demand = {"product", "quantity"} <= found and not found & {"after", "step"}
        return "orders" if "job" in found or _has_blank_corner(grid) else "demand" if is_demand else None
    if "date" in found and re.search("(?i)holiday|clos", grid.name):
        return "holidays"
    return "matrix" if _is_matrix(grid) else None


def _wide_rows(grid: Grid) -> list[list[str]]:
    return [cells for _, cells in grid.rows[:200] if sum(map(bool, cells)) > 1]


def _has_blank_corner(grid: Grid) -> bool:
    rows = _wide_rows(grid)
    return len(rows) > 1 and not rows[0][0] and bool(rows[1][0])


def _is_square(grid: Grid) -> bool:
    """Whether the titles come again as the names of rows."""
    header, *rows = _wide_rows(grid) or [[]]
    labels = {cell for cells in rows for cell in cells[:3] if not is_number(cell)}
    return len(labels & set(header) - {""}) >= max(2, len(header) // 2) and header not in rows


def has_machine_titles(grid: Grid) -> bool:
    header = next(iter(_wide_rows(grid)), [])
    free = [title for title in header if title and not meanings_of(title, {})]
    return len(free) > 1 and (2 * sum(map(names_a_machine, free)) > len(free) or parse_title(grid.name).is_rate)


def _lists_machines(grid: Grid) -> bool:
    """Whether each row of a matrix has the same few entries, each once: machines in order, and not their times."""
    rows = [[cell for cell in cells[1:] if cell] for cells in _wide_rows(grid)[1:]]
    entries = {cell for cells in rows for cell in cells}
    is_once_each = all(len(set(cells)) == len(cells) for cells in rows)
    return len(rows) > 1 and is_once_each and len(entries) == max(map(len, rows))


def _is_matrix(grid: Grid) -> bool:
    """A column of jobs, and two or more that have no meaning of their own and are filled with short texts."""
    header, *rows = _wide_rows(grid) or [[]]
    free = [i for i, title in enumerate(header) if title and not meanings_of(title, {})]
    filled = [i for i in free if any(re.fullmatch(r".{0,14}\d", cells[i]) for cells in rows if i < len(cells))]
    has_jobs = _has_blank_corner(grid) or any("job" in meanings_of(title, {}) for title in header)
    has_jobs = has_jobs or (len(header) > 2 and all(STEP_TITLE.fullmatch(t) and not t.isdigit() for t in header[1:]))
    return has_jobs and len(filled) >= max(2, len(header) // 2)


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
        sequences = [grid for grid in free("matrix") if _lists_machines(grid)]
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", free("operations"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("routings", free("routings"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", [grid for grid in free("matrix") if all(grid is not other for other in sequences)], True)
    if "operations" not in roles.grids and "orders" not in roles.grids:
        take("orders", free("orders") or free("demand") * ("routings" in roles.grids), True)
    if "operations" in roles.grids and _is_matrix(roles.grids["operations"]):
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
    elif role and grid.is_hidden:
        reading.note(f"{grid.place} is hidden, and is read as the {role}", leave_out)
    elif not role and shape in ROLES:
        text = f"{grid.place} is {'hidden and ' * grid.is_hidden}not read, though it has the columns of `{shape}`"
        reading.suggest(text, Choice("sheet", f"{shape}={grid.name}", "read it"), leave_out)
    elif not role and (shape or _TELLING.search(grid.name)):
        reading.note(f"{grid.place} is not read, as its columns fit no table; --sheet TABLE=NAME names one", leave_out)
