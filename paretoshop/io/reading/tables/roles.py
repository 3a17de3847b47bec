"""Which grid is which table: by the user's word, by its name, or by its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ....model import InputError
from ....model.errors import unknown
from ....model.explaining.wording import listed
from ...text import is_number
from ..answers import IGNORE
from ..columns.titles import MEANINGS, ROLES, TIMES, meanings_of, parse_title, squeeze
from ..grids.grid import Grid
from ..record import Choice, Reading
from .header import header_index

_NAMES = {name.removesuffix("s"): name for name in ROLES} | {"changeover": "setups", "setuptime": "setups"}
_SEQUENCE = re.compile(r"(?i)sequence|machine|rout|order of")
_TELLING = re.compile(
    r"(?i)set-?up|change|shift|holiday|calendar|down|maint|stop|transport|bom|assembl|order|rout|time"
)


@dataclass
class Roles:
    grids: dict[str, Grid] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)  # the roles that the shop could do without, told by columns alone

    def holds(self, grid: Grid) -> bool:
        return any(grid is used for used in self.grids.values())


def role_of(name: str) -> str | None:
    return _NAMES.get(squeeze(parse_title(name).stem).removesuffix("s"))


def assign_roles(source: str, grids: list[Grid], reading: Reading, is_file: bool) -> Roles:
    roles, answered = Roles(), reading.answers.sheets
    by_name = {grid.name.casefold(): grid for grid in grids}
    for role, names in answered.items():
        found = [by_name[key] for name in names if (key := re.sub(r"\.[ct]sv$", "", name.casefold())) in by_name]
        if not found and role != IGNORE:
            raise InputError(f"{source}: {unknown('sheet', names[-1], (grid.name for grid in grids))}")
        roles.grids |= {role: found[-1]} if role != IGNORE else {}
        grids = [grid for grid in grids if not any(grid is named for named in found)]
    grids = [grid for grid in grids if grid.rows or grid.fault]
    if len(grids) == 1 and is_file and not roles.grids:
        return Roles({"operations": grids[0]})
    shapes = {id(grid): _role_by_columns(grid, reading) for grid in grids}
    for grid in grids:
        named = _confirmed(role_of(grid.name), shapes[id(grid)], grid, reading)
        if named and named not in answered and roles.grids.setdefault(named, grid) is not grid:
            _ask_which(source, named, [roles.grids[named], grid], reading)
    _guess_others(source, roles, [(grid, shapes[id(grid)]) for grid in grids if not grid.is_hidden], reading)
    for grid in grids:
        _say_what_became_of(grid, shapes[id(grid)], roles, reading)
    return roles


def _meanings(grid: Grid, reading: Reading) -> set[str]:
    header = grid.rows[header_index(grid, MEANINGS, reading)][1] if grid.rows else []
    return {meaning for title in header for meaning in meanings_of(title, reading.answers.columns)}


def _confirmed(named: str | None, shape: str | None, grid: Grid, reading: Reading) -> str | None:
    """A name holds, unless the columns show another table of work, or a list of machines has nothing to say."""
    work = ("operations", "routings", "orders")
    if named in work and shape in work[:2]:
        return shape
    if named == "machines" and (shape == "matrix" or not _meanings(grid, reading) & {"machine", "group"}):
        return None
    return None if named == "sequence" and shape != "matrix" else named


def _role_by_columns(grid: Grid, reading: Reading) -> str | None:
    found = _meanings(grid, reading)
    has_time, has_span = bool(found & set(TIMES)), {"start", "end"} <= found
    if "machine" in found and has_time and found & {"job", "product"}:
        return "operations" if "job" in found else "routings"
    if {"before", "after"} <= found and not has_time:
        return "precedence"
    if ({"from", "to"} <= found and has_time) or _is_square(grid):
        return "setups"
    if has_span and "job" not in found:
        return "shifts" if "day" in found else "holidays" if re.search("(?i)holiday|clos", grid.name) else "downtime"
    if "machine" in found and not has_time and found & {"count", "group", "speed"} and "job" not in found:
        return "machines"
    if found & {"due", "product", "release", "quantity", "weight"} and "machine" not in found and not _is_matrix(grid):
        return "orders" if "job" in found or _has_blank_corner(grid) else None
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


def _is_matrix(grid: Grid) -> bool:
    """A column of jobs, and two or more that have no meaning of their own and are filled with short texts."""
    header, *rows = _wide_rows(grid) or [[]]
    free = [i for i, title in enumerate(header) if title and not meanings_of(title, {})]
    filled = [i for i in free if any(re.fullmatch(r".{0,14}\d", cells[i]) for cells in rows if i < len(cells))]
    has_jobs = _has_blank_corner(grid) or any("job" in meanings_of(title, {}) for title in header)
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
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", free("operations"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("routings", free("routings"), True)
    if not roles.grids.keys() & {"operations", "routings"}:
        take("operations", [grid for grid in free("matrix") if all(grid is not other for other in sequences)], True)
    if "operations" not in roles.grids and "orders" not in roles.grids:
        take("orders", free("orders"), True)
    if "operations" in roles.grids and _is_matrix(roles.grids["operations"]):
        take("sequence", [grid for grid in sequences if not roles.holds(grid)], True)
    for role in ("orders", "setups", "downtime", "shifts", "holidays", "precedence", "machines"):
        take(role, free(role), False)
    if "operations" not in roles.grids and not {"orders", "routings"} <= roles.grids.keys() and not reading.error:
        needed = "orders" if "routings" in roles.grids else "operations"
        choices = (Choice("sheet", f"{needed}={grid.name}") for grid, _ in shaped[:8] if not roles.holds(grid))
        text = f"{source}: no table has the columns of `{needed}`"
        reading.ask(text + ("" if needed == "orders" else " (job, machine and duration)"), *choices)


def _ask_which(source: str, role: str, grids: list[Grid], reading: Reading) -> None:
    choices = (Choice("sheet", f"{role}={grid.name}") for grid in grids)
    reading.ask(f"{source}: {listed(repr(grid.name) for grid in grids)} could each be the {role}", *choices)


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
        reading.note(text, Choice("sheet", f"{shape}={grid.name}", "read it"), leave_out)
    elif not role and (shape or _TELLING.search(grid.name)):
        reading.note(f"{grid.place} is not read, as its columns fit no table; --sheet TABLE=NAME names one", leave_out)
