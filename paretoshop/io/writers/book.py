"""A workbook in which names stay text."""

from __future__ import annotations

import datetime as dt
import io
import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from ...model import ShopWarning

_PLAIN_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
_DATES: dict[type, str] = {dt.datetime: "ddd yyyy-mm-dd hh:mm", dt.date: "ddd yyyy-mm-dd"}
LONGEST_NAME, LONGEST_TEXT = 31, 32_767  # in UTF-16 units, as Excel counts
A4 = 9
_OUT_OF_RANGE = -1  # XlsxWriter's return code


def _units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _first_units(text: str, units: int) -> str:
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")  # less half an emoji


def _without_middle(name: str) -> str:
    return f"{_first_units(name, 16)}…{_first_units(name[::-1], 14)[::-1]}"


class Band(str):
    """A row that heads those below it, and begins a new page."""


class Book:
    def __init__(self) -> None:
        import xlsxwriter

        self.file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.file, _PLAIN_TEXT)
        self._styles: dict[str, Any] = {}

    def style(self, **properties: Any) -> Any:
        return self._styles.get(key := repr(properties)) or self._styles.setdefault(
            key, self.book.add_format(properties)
        )

    def add(
        self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]], heading: str = "", moments: str = ""
    ) -> Any:
        """A sheet that prints on a page's width, with its titles on each page. A ``heading`` stands above them.

        ``moments`` is the number format of dates with a time.
        """
        sheet, top, widths = self.book.add_worksheet(self._free_name(title)), 2 * bool(heading), list(map(len, header))
        if heading:
            sheet.set_row(0, 24)
            sheet.write_string(0, 0, heading, self.style(bold=True, font_size=15))
        for column, text in enumerate(header):
            sheet.write_string(top, column, text, self.style(bold=True, bottom=1, bg_color="#dcecf7"))
        formats = _DATES | ({dt.datetime: moments} if moments else {})
        styles = {kind: self.style(align="left", num_format=code) for kind, code in formats.items()}
        usual = self.style(align="left")
        breaks = []
        for row, values in enumerate(rows, top + 1):
            if isinstance(values, Band):
                band = self.style(bold=True, top=1, bg_color="#f2f2f2")
                sheet.write_row(row, 0, [None] * len(header), band)
                sheet.write_string(row, 0, values, band)
                breaks += [row] * (row > top + 1)
                continue
            if not self._write_row(sheet, row, values, styles, usual):
                break
            for column, value in enumerate(values):
                widths[column] = max(widths[column], len(formats.get(type(value)) or str(value or "")))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(70, width + 3))
        sheet.set_h_pagebreaks(breaks)
        sheet.freeze_panes(top + 1, 0)
        sheet.set_paper(A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, top)
        sheet.hide_gridlines(0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def leave_for_dates(self, sheet: Any, first: int, last: int) -> None:
        """Empty columns that show what is typed into them as a date with a time."""
        code = _DATES[dt.datetime]
        sheet.set_column(first, last, len(code) + 3, self.style(align="left", num_format=code))

    def _write_row(self, sheet: Any, row: int, values: Sequence[object], styles: dict, usual: Any) -> bool:
        """Whether the sheet has room for it."""
        for column, value in enumerate(values):
            if value is None:  # so that the column's own format holds
                continue
            if isinstance(value, str):  # `write` would still take {=...} for an array formula
                code = sheet.write_string(row, column, self._fitted(sheet, value), usual)
            else:
                code = sheet.write(row, column, value, styles.get(type(value), usual))
            if code == _OUT_OF_RANGE:
                text = f"the sheet {sheet.name!r} ends at row {row:,}, as Excel holds no more; the CSV file has all"
                sheet.write_string(row - 1, 0, f"Cut off: {text}")
                warnings.warn(text, ShopWarning, stacklevel=2)
                return False
        return True

    def _fitted(self, sheet: Any, text: str) -> str:
        if 2 * len(text) <= LONGEST_TEXT or _units(text) <= LONGEST_TEXT:
            return text
        warnings.warn(
            f"a text on the sheet {sheet.name!r} is cut to Excel's {LONGEST_TEXT:,} characters", ShopWarning, 2
        )
        return _first_units(text, LONGEST_TEXT - 1) + "…"

    def _free_name(self, title: str) -> str:
        """A long name loses its middle, since like machines differ at the end."""
        name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", title) or "_"
        taken = {sheet.name.lower() for sheet in self.book.worksheets()} | {"history"}
        names = (name + f" ({number})" * (number > 1) for number in count(1))
        short = (each if _units(each) <= LONGEST_NAME else _without_middle(each) for each in names)
        return next(each for each in short if each.lower() not in taken)

    def close(self) -> bytes:
        self.book.close()
        return self.file.getvalue()
