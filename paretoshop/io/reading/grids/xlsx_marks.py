"""What an xlsx file says about its cells beyond their values: errors, hidden rows, and formats that show a time."""

from __future__ import annotations

import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

MAX_CELLS = 30_000_000
_CELL = rb'<(?:\w+:)?c\s(?=[^>]*?\br="([A-Z]{1,3})(\d{1,9})")'
_NO_VALUE = _CELL + rb'(?:[^>]*\bt="(e)"|(?![^>]*\bt="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:</c>|<v ?/>|<v></v>))'
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_DATE_AND_TIME = "22"  # the built-in format


@dataclass
class Marks:
    fault: str = ""
    broken: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    timed: list[tuple[int, int]] = field(default_factory=list)  # the cells that show a date with a time


def read_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By the name of the sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    styles, marks = _timed_styles(archive), {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        marks[sheet.get("name", "")] = _marks(archive.read(targets[link]), styles)
    return marks


def _timed_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    timed = {key for key, code in codes.items() if re.search(r"(?i)[dy].*h", re.sub(r'\[.*?\]|".*?"', "", code))}
    formats = [each.get("numFmtId") for each in styles.iterfind("{*}cellXfs/{*}xf")]
    return [index for index, key in enumerate(formats) if key in timed or key == _DATE_AND_TIME]


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _marks(xml: bytes, timed_styles: list[int]) -> Marks:
    columns, rows = set(re.findall(rb'\br="([A-Z]{1,3})\d', xml)), re.findall(rb'\br="[A-Z]{1,3}(\d{1,9})"', xml)
    if (1 + max(map(_column, columns), default=0)) * max(map(int, set(rows)), default=0) > MAX_CELLS:
        return Marks(f"the used range has over {MAX_CELLS:,} cells; delete stray cells")
    marks = Marks(hidden_rows=set(map(int, _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ())))
    for letters, row, is_error in re.findall(_NO_VALUE, xml) if b"<f" in xml or b't="e"' in xml else ():
        fault = "an error" if is_error else "a formula with no stored value, as a program saves it"
        marks.broken[int(row), _column(letters)] = f"cell {(letters + row).decode()} holds {fault}"
    if timed_styles:
        pattern = _CELL + rb'[^>]*?\bs="(?:%s)"' % "|".join(map(str, timed_styles)).encode()
        marks.timed = [(int(row), _column(letters)) for letters, row in re.findall(pattern, xml)]
    return marks
