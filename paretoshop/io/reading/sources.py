"""A file, a folder or frames, as the grids that a shop is read from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...model import InputError
from ...model.errors import unknown
from ..writers.schedule_csv import SHEET
from .answers import IGNORE
from .columns.titles import ROLES, likeness
from .grids.delimited import read_delimited
from .grids.frames import frame_grids
from .grids.grid import Grid
from .grids.workbooks import is_workbook, read_workbook
from .record import Reading
from .tables.roles import WORK, role_of
from .tables.shapes import shape_of

_TEXTS, _WORKBOOKS = (".csv", ".tsv"), (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True)
class Source:
    place: str
    name: str
    grids: list[Grid]
    is_file: bool = False


def of_path(path: Path, reading: Reading) -> Source:
    if path.is_dir():
        return Source(str(path), path.resolve().name, _of_folder(path, reading))
    return Source(str(path), path.stem, read_grids(path, reading), is_file=True)


def of_frames(frames: Any, reading: Reading) -> Source:
    named = {name for names in reading.answers.sheets.values() for name in names}
    for name in frames if isinstance(frames, Mapping) else ():
        if not role_of(str(name)) and name not in named:
            raise unknown("table", name, ROLES)
    grids = frame_grids(frames, reading)
    if not any(grid.rows[1:] for grid in grids):
        raise InputError("there are no operations; give a frame `operations` with rows, or `orders` and `routings`")
    return Source("the frames", "shop", grids)


def read_grids(file: Path, reading: Reading) -> list[Grid]:
    if is_workbook(file):
        return read_workbook(file)
    answered = reading.answers.titles_in(file.stem)
    return [read_delimited(file, lambda cells: likeness(cells, answered), reading)]


def _of_folder(folder: Path, reading: Reading) -> list[Grid]:
    files = sorted(file for file in folder.iterdir() if file.is_file() and not file.name.startswith((".", "~$")))
    reading.unused_files += [file.name for file in files if file.suffix.lower() not in (*_TEXTS, *_WORKBOOKS, ".toml")]
    grids = [grid for file in files if file.suffix.lower() in _TEXTS for grid in _of_file(file, reading)]
    books = {file: _of_file(file, reading) for file in files if file.suffix.lower() in _WORKBOOKS}
    named = {name.casefold() for role, names in reading.answers.sheets.items() if role != IGNORE for name in names}
    of_texts = list(grids)
    for file, sheets in books.items():
        is_named = not named.isdisjoint((file.name.casefold(), *(sheet.name.casefold() for sheet in sheets)))
        if why := _reason_to_pass_over(file, sheets, of_texts, is_named, reading):
            reading.note(f"{file} is not read, as {why}")
            reading.unused_files.append(file.name)
        else:
            grids += sheets
    counts = Counter(grid.name.casefold() for grid in grids)
    for grid in grids[len(of_texts) :]:
        if counts[grid.name.casefold()] > 1:
            grid.name = grid.file if grid.name == Path(grid.file).stem else f"{Path(grid.file).stem}/{grid.name}"
    return grids


def _of_file(file: Path, reading: Reading) -> list[Grid]:
    """A workbook's only sheet goes by the file's name, unless only its own says what it is."""
    try:
        grids = [grid for grid in read_grids(file, reading) if grid.rows or grid.fault]
    except InputError as error:
        grids = [Grid(file.stem, str(file), [], fault=str(error))]
    if role_of(file.stem) == "progress":
        grids = [grid for grid in grids if grid.name == SHEET] or grids  # a plan's workbook, filled in
    if len(grids) == 1 and (role_of(file.stem) or not role_of(grids[0].name)):
        grids[0].name = file.stem
    for grid in grids:
        grid.file = file.name
    return grids


def _reason_to_pass_over(file: Path, sheets: list[Grid], of_texts: list[Grid], is_named: bool, reading: Reading) -> str:
    """A workbook beside CSV files may be what they were made from, or a plan that was made from them."""

    def roles(grids: list[Grid]) -> set[str | None]:
        return {role_of(grid.name) or shape_of(grid, reading) for grid in grids}

    if is_named:
        return ""
    if {"Summary", SHEET} <= {sheet.name for sheet in sheets}:
        return "it is a plan; to report progress with it, name it progress.xlsx"
    own, taken = roles(sheets), roles(of_texts)
    if (own & set(WORK) and taken & set(WORK)) or (len(sheets) == 1 and own & taken & ROLES.keys()):
        return "the CSV files beside it hold the same table; move those away to read it"
    return ""
