"""Operations with a column a machine or a column a step, and their turning into a row a step."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....model import InputError
from ....model.explaining.wording import listed
from ...text import is_number
from ..grids.cells import Exact
from ..record import Choice, Reading
from ..tables.header import TOTAL
from ..tables.table import Column, Table
from ..words import hints_at
from .names import key_of
from .numbers import states_its_unit
from .titles import FACTS, LOOSE, TIMES, meanings_of, parse_title

_KEPT = ("job", "step", "route", "product", "quantity", "customer", "status", *FACTS)
_CANNOT = ("-", "–", "x", "n/a")
_NO_MACHINE = re.compile(
    r"(?i)#|no\.?|nr\.?|id|index|row|unnamed.*|.*\b(id|no|number|code|price|cost|value|kg|weight)\b.*"
)
_NUMBERED = re.compile(r"(\D*?)[ _]?(\d+)[ _]?(\D*)")
STEP_TITLE = re.compile(r"(?i)(o|op|operation|step|task|stage|position)?[ _.]?\d+")


class Cell(NamedTuple):
    """One time of the table, and where it belongs."""

    row: int
    step: str
    machine: str
    column: Column


def is_wide(table: Table, reading: Reading) -> bool:
    """Whether no column lists machines or times. A loose title alone, such as Run, may be a machine's name."""
    _take_corner(table)
    work = [column for column in table.columns if column.meaning in ("machine", *TIMES)]
    is_sure = any(column.is_answered or meanings_of(column.title, {})[column.meaning] < LOOSE for column in work)
    is_sure = is_sure or (table.has("machine") and not _holds_times(table["machine"]))
    if is_sure or (table.has("machine") and table.has(*TIMES)):
        return False
    return "columns" in reading.answers.assume or bool(_pairs(table)) or _has_machines_as_titles(table)


def names_a_machine(title: str) -> bool:
    """Such as Saw, M2, Op 3, or Painting (min)."""
    parts = parse_title(title)
    if _is_a_measure(title) or (not parts.stem and parts.unit):
        return False
    is_timed = parts.unit and not hints_at(parts.stem, "time", "setup", "wait")
    return bool(is_timed or hints_at(parts.stem, "process") or re.fullmatch(r"\D{0,12}\d{1,3}|[A-Z]", parts.stem))


def _is_a_measure(title: str) -> bool:
    """Such as Width or Price (EUR). A Thickness planer is a machine, and so is a Pressure (min)."""
    parts = parse_title(title)
    is_one_word = len(parts.stem.split()) == 1
    return not parts.unit and hints_at(title, "measure") and (is_one_word or not hints_at(title, "process"))


def _has_machines_as_titles(table: Table) -> bool:
    """Titles or cells say so; or else nothing speaks against it, such as sizes or a column that lists machines."""
    others = [column for column in table.columns if column.meaning not in _KEPT and not column.is_answered]
    figures = [column for column in others if column.title and _holds_times(column)]
    if any(names_a_machine(column.title) or all(map(states_its_unit, column.distinct)) for column in figures):
        return not (table.has("job") and _lists_steps(table, others, figures))
    if any(_is_a_measure(column.title) for column in figures) or not table.has("job"):
        return False
    jobs = table.filled("job")
    if len(set(jobs)) < len(jobs) and (not table.has("step", "route") or any(map(_holds_codes, figures))):
        return False
    has_names = any(column.distinct and not column.meaning and not _holds_times(column) for column in others)
    is_one_time = len(figures) == 1 and (has_names or hints_at(figures[0].title, "time", "quantity"))
    return not is_one_time and not _lists_steps(table, others, figures)


def _holds_codes(column: Column) -> bool:
    """Numbers of one length that recur on every row, as those of machines do."""
    lengths = {len(text) if text.isdigit() else 0 for text in column.texts}
    return len(lengths) == 1 and min(lengths) > 2 and 2 * len(column.distinct) <= len(column.texts)


def _lists_steps(table: Table, others: list[Column], figures: list[Column]) -> bool:
    """Whether jobs have several rows, each with all its figures and with a name that could be its machine's."""
    jobs = table.filled("job")
    if len(set(jobs)) == len(jobs) or any("" in column.texts for column in figures if names_a_machine(column.title)):
        return False
    names = [
        c for c in others if c.distinct and not _holds_times(c) and "" not in c.texts and c.meaning != "description"
    ]
    varying = [c for c in names if len(set(zip(jobs, c.texts, strict=True))) > len(set(jobs))]
    return bool(varying) and (not table.has("step") or sum(names_a_machine(c.title) for c in figures) < 2)


def _take_corner(table: Table) -> None:
    """Over a column of different names, a matrix's corner may say what it holds, or be a title that is not known."""
    first, *others = table.columns
    titles = [column.title for column in others if column.meaning not in _KEPT]
    if table.has("job") or first.is_answered or len(titles) < 2 or 2 * sum(map(names_a_machine, titles)) <= len(titles):
        return
    if len(first.distinct) == len(first.texts) and not _holds_times(first) and first.meaning != "machine":
        for column in others if first.parts.unit else ():
            column.parts = column.parts._replace(unit=column.parts.unit or first.parts.unit)
        first.meaning = "job"


def transposed(table: Table, reading: Reading) -> Table | None:
    """A row a machine and a column a job, turned round; None if the table is something else."""
    first, *others = table.columns
    if first.meaning != "machine" or len(others) < 2 or any(c.meaning or not _holds_times(c) for c in others):
        return None
    reading.note(f"{table.place}: each column is read as a job that passes the machines from the top down")
    columns = [Column(name, [column.texts[row] for column in others]) for row, name in enumerate(first.texts)]
    jobs = Column("job", [column.title for column in others], meaning="job")
    return Table(table.grid, table.header_row, [table.header_row] * len(others), [jobs, *columns], table.role)


def mark_times(table: Table, reading: Reading) -> None:
    """Each other column of figures is the times of a machine or a step, unless it is a total or a number."""
    for column in table.columns:
        column.meaning = column.meaning if column.meaning in _KEPT or column.is_answered else ""
    _spread_sideways(table, reading)
    pairs = _pairs(table)
    for machines, times in pairs:
        machines.meaning, times.meaning = "machines of a step", "duration"
    for column in table.unused if not pairs else ():
        if column.title and not column.is_answered and _holds_times(column) and not TOTAL.fullmatch(column.title):
            is_measure = _is_a_measure(column.title) and "columns" not in reading.answers.assume
            if is_measure or (_NO_MACHINE.fullmatch(column.title) and not column.parts.unit):
                text = f"{table.place}: the column {column.title!r} is not read as a machine; rename it if it is one"
                reading.note(text, Choice("column", f"ignore={column.title}", "as now"))
            else:
                column.meaning = "duration"
    for column in _times(table):
        column.texts = ["" if text.lower() in _CANNOT else text for text in column.texts]
    table.is_wide = table.has("duration")
    titles = [column.title for column in _times(table)]
    is_evident = pairs or any(map(names_a_machine, titles)) or "columns" in reading.answers.assume
    if titles and not is_evident and not all(states_its_unit(text) for c in _times(table) for text in c.distinct):
        text = f"{table.place}: the columns {listed(map(repr, titles))} are read as machines, and their cells as times"
        reading.note(text, Choice("assume", "columns=steps", "as now"))
    doubtful = [column.title for column in _times(table) if meanings_of(column.title, {}) and not pairs]
    for title in doubtful:
        reading.note(f"{table.place}: the column {title!r} is read as a machine", Choice("column", f"ignore={title}"))


def _spread_sideways(table: Table, reading: Reading) -> None:
    """A time or a title that is merged over several columns counts for each."""
    columns, indices = {c.index: c for c in table.unused}, {row: index for index, row in enumerate(table.rows)}
    rows = set()
    for (row, index), left in table.grid.merged_into.items():
        if index not in columns or left not in columns:
            continue
        if row == table.header_row and not columns[index].title:
            columns[index].title, columns[index].parts = columns[left].title, columns[left].parts
            rows.add(row)
        elif row in indices and (text := columns[left].texts[indices[row]]):
            columns[index].texts[indices[row]] = text
            rows.add(row)
    if rows:
        text = f"a cell that is merged over several columns counts in full for each (row {listed(sorted(rows))})"
        reading.note(f"{table.place}: {text}; unmerge it if they share the time")


def _times(table: Table) -> list[Column]:
    return [column for column in table.columns if column.meaning == "duration"]


def _holds_times(column: Column) -> bool:
    return any(re.fullmatch(r"[\d.,]+", t) or isinstance(t, Exact) or states_its_unit(t) for t in column.distinct)


def _pairs(table: Table) -> list[tuple[Column, Column]]:
    """Machine 1, Time 1, Machine 2, Time 2, and so on."""
    found: dict[str, dict[int, Column]] = {"machine": {}, "duration": {}}
    for column in table.unused:
        if parts := _NUMBERED.fullmatch(column.parts.stem):
            for word in (parts[3], parts[1]):
                for meaning in found.keys() & meanings_of(word.strip(), {}).keys():
                    found[meaning].setdefault(int(parts[2]), column)
    machines, times = found.values()
    return [(machines[number], times[number]) for number in sorted(times)] if machines.keys() == times.keys() else []


def to_long(table: Table, sequence: Table | None, reading: Reading) -> Table:
    """Call when the times have their values. With a step column a row is a step's choices; without, it is a job."""
    cells, seen, above = [], set(), ""
    are_choices = reading.answers.assume.get("columns") == "choices" and not table.has("step")
    machine_rows = {key_of(job): row for row, job in enumerate(sequence["job"].texts)} if sequence else {}
    for row, text in enumerate(table["job"].texts):
        job, route = text or above, table["route"].texts[row] if table.has("route") else ""
        with reading.at(table.at(row)):
            if not table.has("step") and (job, route) in seen:
                raise InputError(f"job {job!r} has a second row; add a step column if each row is one operation")
            if sequence and key_of(job) not in machine_rows:
                raise InputError(f"job {job!r} is not in {sequence.grid.name!r}; add it there")
            own = _by_sequence(table, row, sequence, machine_rows[key_of(job)]) if sequence else _in_row(table, row)
            own = [cell._replace(step="1") for cell in own] if are_choices else own
            if not own:
                raise InputError(f"job {job!r} has no machine; fill it in or remove the row")
            cells += own
        seen.add((job, route))
        above = job
    if not sequence and not table.has("machines of a step"):
        reading.remark(f"columns as machines: {listed(map(_machine_of, _times(table)), 12)}")
    return _long_table(table, cells, bool(sequence) or table.has("machines of a step"))


def _machine_of(column: Column) -> str:
    parts = parse_title(column.title)
    return parts.stem if parts.unit and parts.stem else column.title


def _in_row(table: Table, row: int) -> list[Cell]:
    named = [column for column in table.columns if column.meaning == "machines of a step"]
    step = table["step"].texts[row] if table.has("step") else None
    machines = [column.texts[row] for column in named] or list(map(_machine_of, _times(table)))
    filled = [(name, c) for name, c in zip(machines, _times(table), strict=True) if c.texts[row] or (named and name)]
    return [Cell(row, str(number) if step is None else step, *pair) for number, pair in enumerate(filled, 1)]


def _by_sequence(table: Table, row: int, sequence: Table, its_row: int) -> list[Cell]:
    """The second matrix lists a job's machines in order, or under each machine's title gives its turn."""
    times = {key_of(_machine_of(column)): column for column in _times(table)}
    entries = [(column, column.texts[its_row]) for column in sequence.columns if column.meaning != "job"]
    entries = [(column, text) for column, text in entries if text and text.lower() not in _CANNOT]
    if all(key_of(text) in times and not is_number(text) for _, text in entries):
        pairs = [(text, times[key_of(text)]) for _, text in entries]
    elif missing := [column.title for column, _ in entries if key_of(_machine_of(column)) not in times]:
        raise InputError(f"{sequence.grid.name!r} has a column {missing[0]!r} and the times do not; name them alike")
    elif all(STEP_TITLE.fullmatch(column.title) for column, _ in entries) or not all(is_number(t) for _, t in entries):
        pairs = [(text, times[key_of(_machine_of(column))]) for column, text in entries]
    else:
        turns = sorted(entries, key=lambda entry: float(entry[1]))
        pairs = [(_machine_of(column), times[key_of(_machine_of(column))]) for column, _ in turns]
    if len(pairs) < sum(bool(column.values[row]) for column in times.values()):
        raise InputError(f"it has more times than {sequence.grid.name!r} has machines for it; complete that row")
    return [Cell(row, str(number), *pair) for number, pair in enumerate(pairs, 1)]


def _long_table(table: Table, cells: list[Cell], may_list: bool) -> Table:
    columns = [
        Column("step", [cell.step for cell in cells], meaning="step"),
        Column("machine", [cell.machine for cell in cells], 0 if may_list else -1, "machine"),
        Column(_times(table)[0].title, [cell.column.texts[cell.row] for cell in cells], meaning="duration"),
    ]
    columns[-1].values = [cell.column.values[cell.row] for cell in cells]
    for old in (c for c in table.columns if c.meaning not in ("step", "duration", "machines of a step")):
        columns.append(
            Column(old.title, [old.texts[cell.row] for cell in cells], old.index, old.meaning, old.is_answered)
        )
        columns[-1].parts = old.parts
        columns[-1].values = [old.values[cell.row] for cell in cells] if old.values else []
    return Table(
        table.grid,
        table.header_row,
        [table.rows[cell.row] for cell in cells],
        columns,
        table.role,
        False,
        table.idle_names,
    )
