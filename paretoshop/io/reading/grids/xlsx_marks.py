"""What an xlsx file says about its cells beyond their values: errors, hidden rows, and number formats."""

from __future__ import annotations

import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

MAX_CELLS = 30_000_000
_CELL = rb'<(?:\w+:)?c\s(?=[^>]*?\br="([A-Z]{1,3})(\d{1,9})")'
_NO_VALUE = _CELL + rb'(?:[^>]*\bt="(e)"|(?![^>]*\bt="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:</c>|<v ?/>|<v></v>))'
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_FORMULA = _CELL + rb"[^>]*><(?:\w+:)?f(?:[^>]*/>|[^>]*>[^<]*</(?:\w+:)?f>)<(?:\w+:)?v>([^<]*)<"
_UNCALCULATED = "a formula with no stored value, as a program saves it"
# What a format shows: its pattern, and the built-in formats that do.
_FORMATS = {"timed": (r"[dy].*h", (22,)), "date": ("y|mmm", (14, 15, 16, 17, 22)), "percent": ("%", (9, 10))}


@dataclass
class Marks:
    fault: str = ""
    broken: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    xml: bytes = b""
    styles: dict[str, list[int]] = field(default_factory=dict)

    def showing(self, kind: str) -> list[tuple[int, int]]:
        """The row and column of each cell whose format is "timed" (a date with a time), "date" or "percent"."""
        if not self.styles.get(kind):
            return []
        pattern = _CELL + rb'[^>]*?\bs="(?:%s)"' % "|".join(map(str, self.styles[kind])).encode()
        return [(int(row), _column(letters)) for letters, row in re.findall(pattern, self.xml)]


def read_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By the name of the sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    book, styles, marks = ElementTree.fromstring(archive.read("xl/workbook.xml")), _styles(archive), {}
    awaits_calculation = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    for sheet in book.iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        marks[sheet.get("name", "")] = own = _marks(archive.read(targets[link]), styles)
        own.broken |= _placeholders(own.xml) if awaits_calculation else {}
    return marks


def _styles(archive: zipfile.ZipFile) -> dict[str, list[int]]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {
        each.get("numFmtId"): re.sub(
            r'\[.*?\]|".*?"|[\\_*].', "", each.get("formatCode", "")
        ).lower()  # less literal text
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = [each.get("numFmtId", "") for each in styles.iterfind("{*}cellXfs/{*}xf")]
    return {
        kind: [i for i, key in enumerate(formats) if key in map(str, built_in) or re.search(shown, codes.get(key, ""))]
        for kind, (shown, built_in) in _FORMATS.items()
    }


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _marks(xml: bytes, styles: dict[str, list[int]]) -> Marks:
    columns, rows = set(re.findall(rb'\br="([A-Z]{1,3})\d', xml)), re.findall(rb'\br="[A-Z]{1,3}(\d{1,9})"', xml)
    if (1 + max(map(_column, columns), default=0)) * max(map(int, set(rows)), default=0) > MAX_CELLS:
        return Marks(f"the used range has over {MAX_CELLS:,} cells; delete stray cells")
    marks = Marks(
        hidden_rows=set(map(int, _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ())), xml=xml, styles=styles
    )
    for letters, row, is_error in re.findall(_NO_VALUE, xml) if b"<f" in xml or b't="e"' in xml else ():
        fault = "an error" if is_error else _UNCALCULATED
        marks.broken[int(row), _column(letters)] = f"cell {(letters + row).decode()} holds {fault}"
    return marks


def _placeholders(xml: bytes) -> dict[tuple[int, int], str]:
    """XlsxWriter stores 0 for a formula unless it is told the result, as it was if the column has any other."""
    formulas = re.findall(_FORMULA, xml) if b"<f" in xml or b":f" in xml else []
    calculated = {letters for letters, _, value in formulas if value != b"0"}
    return {
        (int(row), _column(letters)): f"cell {(letters + row).decode()} holds {_UNCALCULATED}"
        for letters, row, _ in formulas
        if letters not in calculated
    }
