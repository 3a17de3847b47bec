"""Make small files as planners have them, and look at the shops that they give."""

import datetime as dt
from typing import NamedTuple

import xlsxwriter

from paretoshop.model import lower_bounds

MONDAY = {"start": "2027-03-01 06:00"}
_CODES = {dt.date: "yyyy-mm-dd", dt.datetime: "yyyy-mm-dd hh:mm", dt.timedelta: "h:mm"}


class Cell(NamedTuple):
    """A value with its number format, the formula that gave it, and the columns that it is merged over."""

    value: object
    shown: str = "General"
    formula: str = ""
    span: int = 1


def write_source(path, source):
    """A text is a file. Tables by name are a folder, or with rows as lists a workbook."""
    if isinstance(source, str):
        path.write_text(source, encoding="utf-8")
    elif isinstance(next(iter(source.values())), list):
        write_workbook(path, source)
    else:
        path.mkdir(exist_ok=True)
        for name, content in source.items():
            write_source(path / (name if "." in name else f"{name}.csv"), content)
    return path


def write_workbook(path, sheets):
    """A sheet whose name starts with _ is hidden, and so is a row that is a tuple."""
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.strip("_"))
            sheet.hide() if name.startswith("_") else None
            for number, row in enumerate(rows):
                sheet.set_row(number, options={"hidden": isinstance(row, tuple)})
                for column, value in enumerate(row):
                    _write_cell(book, sheet, number, column, value)


def _write_cell(book, sheet, row, column, cell):
    if not isinstance(cell, Cell):
        cell = Cell(cell, _CODES.get(type(cell), "General"), "=1/0" if cell == "#REF!" else "")
    style = book.add_format({"num_format": cell.shown})
    if cell.span > 1:
        sheet.merge_range(row, column, row, column + cell.span - 1, "")
    if cell.formula:
        sheet.write_formula(row, column, cell.formula, style, cell.value)
    elif cell.value is not None:
        sheet.write(row, column, cell.value, style)


def routings(shop):
    """Such as {"a": "Saw 2 > Mill 3|Lathe 4"}."""
    return {
        job.name: " > ".join("|".join(f"{m} {t}" for m, t in step.options) for step in job.routes[0].steps)
        for job in shop.jobs
    }


def first(shop):
    return shop.jobs[0].routes[0].steps[0]


def dues(shop):
    return [job.due for job in shop.jobs]


def weights(shop):
    return [job.weight for job in shop.jobs]


def end(shop):
    return lower_bounds(shop)["makespan"]


def assert_reads(reading, view, value, word):
    """A note must hold the ``word``; with None, there must be no note."""
    assert reading.error == "", reading.error
    assert view(reading.shop) == value, view(reading.shop)
    assert any(word in note for note in reading.notes) if word else reading.notes == [], reading.notes
