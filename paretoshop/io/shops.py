"""Read a shop in any layout, telling the layout from the content."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..model import InputError, Shop
from ..model.errors import lookup, unknown
from . import benchmarks
from .benchmarks import Line
from .cells import Conventions
from .sheets import is_workbook
from .spreadsheets import read_spreadsheet, with_clock
from .text import at, is_number, read_text

FORMATS = {
    "csv": "the operations table: job, step, machine, duration",
    "xlsx": "a workbook with the same tables as sheets",
    "jobshop": "a line a job, of machine and duration pairs",
    "fjsplib": "a line a job, with the machines that can do each step",
    "orlib": "OR-Library's files of many named instances",
    "taillard": "Taillard's flow shops: a line of durations a machine",
    "flow-setups": "flow shops with setups: a line of durations a job, then a matrix a machine",
}
_PARSERS = {
    "jobshop": benchmarks.parse_job_shop,
    "fjsplib": benchmarks.parse_fjsplib,
    "orlib": benchmarks.parse_or_library,
    "taillard": benchmarks.parse_taillard,
    "flow-setups": benchmarks.parse_flow_setups,
}


def read_shop(path: Path, format: str | None, instance: str | int | None, conventions: Conventions) -> Shop:
    if format is not None:
        lookup("format", format, FORMATS)
    is_table = path.is_dir() or is_workbook(path)
    shops = [read_spreadsheet(path, conventions)] if is_table else _read_file(path, format, conventions)
    with at(path):
        return with_clock(_pick(shops, instance), conventions)


def _read_file(path: Path, format: str | None, conventions: Conventions) -> list[Shop]:
    text = read_text(path, conventions.encoding)
    if not (top := benchmarks.split_lines(text[:200_000])):
        raise InputError(f"{path}: the file holds only comments")
    format = format or _evident_format(top)
    if format in ("csv", "xlsx"):
        return [read_spreadsheet(path, conventions)]
    lines = benchmarks.split_lines(text)
    with at(path):
        shops = _PARSERS[format](lines) if format else _parse_bare_numbers(lines)
    if format == "orlib":
        return shops
    names = [path.stem] if len(shops) == 1 else [f"{path.stem}-{i + 1}" for i in range(len(shops))]
    return [replace(shop, name=name) for shop, name in zip(shops, names, strict=True)]


def _evident_format(lines: list[Line]) -> str | None:
    if benchmarks.starts_taillard(lines[0]):
        return "taillard"
    if any(map(benchmarks.starts_instance, lines)):
        return "orlib"
    if not is_number(lines[0].words[0]) or any(word.isalpha() for word in lines[0].words):
        return "csv"
    if benchmarks.has_flow_setups_shape(lines):
        return "flow-setups"
    return "fjsplib" if len(lines[0].words) == 3 else None


def _parse_bare_numbers(lines: list[Line]) -> list[Shop]:
    """Try both layouts that start with two numbers; never guess between them."""
    fits, faults = {}, []
    for name in ("jobshop", "fjsplib"):
        try:
            fits[name] = _PARSERS[name](lines)
        except InputError as error:
            faults.append(f"as {name}, {error}")
    if len(fits) == 2:
        raise InputError("the file fits two layouts; say which with --format jobshop or --format fjsplib")
    if not fits:
        raise InputError("no layout fits (--format names one). Read " + ". Read ".join(faults))
    return fits.popitem()[1]


def _pick(shops: list[Shop], instance: str | int | None) -> Shop:
    names = [shop.name for shop in shops]
    if instance is None:
        if len(shops) > 1:
            raise InputError(f"{len(shops)} instances; pick one with --instance, from 1 or by name: {', '.join(names)}")
        return shops[0]
    if instance in names:
        return shops[names.index(str(instance))]
    if str(instance).isdecimal() and 1 <= int(instance) <= len(shops):
        return shops[int(instance) - 1]
    raise unknown("instance", instance, [*names, f"a number from 1 to {len(shops)}"])
