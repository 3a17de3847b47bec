"""A workbook in which names stay text."""

from __future__ import annotations

import datetime as dt
import io
import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

_PLAIN_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
_DATES: dict[type, str] = {dt.datetime: "ddd yyyy-mm-dd hh:mm", dt.date: "ddd yyyy-mm-dd"}
LONGEST_NAME = 31
A4 = 9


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

    def add(self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]], heading: str = "") -> Any:
        """A sheet that prints on a page's width, with its titles on each page. A ``heading`` stands above them."""
        sheet, top, widths = self.book.add_worksheet(self._free_name(title)), 2 * bool(heading), list(map(len, header))
        if heading:
            sheet.set_row(0, 24)
            sheet.write_string(0, 0, heading, self.style(bold=True, font_size=15))
        for column, text in enumerate(header):
            sheet.write_string(top, column, text, self.style(bold=True, bottom=1, bg_color="#dcecf7"))
        styles = {kind: self.style(align="left", num_format=code) for kind, code in _DATES.items()}
        usual = self.style(align="left")
        for row, values in enumerate(rows, top + 1):
            for column, value in enumerate(values):
                # `write` would still take {=...} for an array formula
                (sheet.write_string if isinstance(value, str) else sheet.write)(
                    row, column, value, styles.get(type(value), usual)
                )
                widths[column] = max(widths[column], len(_DATES.get(type(value)) or str(value or "")))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(70, width + 3))
        sheet.freeze_panes(top + 1, 0)
        sheet.set_paper(A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, top)
        sheet.hide_gridlines(0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def _free_name(self, title: str) -> str:
        """A long name loses its middle, since like machines differ at the end."""
        name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", title) or "_"
        taken = {sheet.name.lower() for sheet in self.book.worksheets()} | {"history"}
        names = (name + f" ({number})" * (number > 1) for number in count(1))
        short = (each if len(each) <= LONGEST_NAME else f"{each[:16]}…{each[-14:]}" for each in names)
        return next(each for each in short if each.lower() not in taken)

    def close(self) -> bytes:
        self.book.close()
        return self.file.getvalue()
