"""Read a shop in any layout, telling the layout from the content."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model import InputError, Shop
from ..model.errors import lookup, unknown
from ..model.values import settle
from .layouts.detection import FORMATS, evident_format, parse_layout
from .reading.answers import IGNORE, Answers, answers_path, read_answers
from .reading.building.shop import clock_fields
from .reading.columns.titles import meanings_of
from .reading.grids.workbooks import is_workbook
from .reading.pipeline import read_frames, read_tables
from .reading.record import Reading, Unsettled
from .reading.summary import summary
from .text import at, read_text

__all__ = ["FORMATS", "examine"]


def examine(source: Any, format: str | None, instance: str | int | None, given: Answers, kept: Path | None) -> Reading:
    """Read a path or frames as far as they can be read. ``kept`` is a file of answers, by default the shop's own."""
    if isinstance(source, Path) and kept is None and answers_path(source).is_file():
        kept = answers_path(source)
    reading = Reading(given.over(read_answers(kept)) if kept else given)
    if kept:
        reading.remark(f"answers from {kept.name}")
    if format is not None:
        lookup("format", format, FORMATS)
    shop = None
    try:
        shop = (
            _read_path(source, format, instance, reading) if isinstance(source, Path) else read_frames(source, reading)
        )
    except Unsettled:
        pass
    except InputError as error:
        reading.faults.append(str(error))
    _check_titles(source if isinstance(source, Path) else "the frames", given, reading)
    if shop and not reading.error:
        name = source.name or shop.name if isinstance(source, Path) else "the frames"
        settle(shop, reading=(*summary(name, shop, reading), *(f"Note: {note}" for note in reading.notes)))
        reading.shop = shop
    return reading


def _check_titles(source: object, given: Answers, reading: Reading) -> None:
    """An option that names no column is a slip. A file of answers may name columns that this week's export lacks."""
    titles = [title for table in reading.tables for title, _ in table.columns]
    for named in (named for each in given.columns.values() for named in each if titles):
        if not any(IGNORE in meanings_of(title, {IGNORE: [named]}) for title in titles):
            reading.fault(source, f"--column names {named!r}, but no column has that title; check the spelling")


def _read_path(path: Path, format: str | None, instance: str | int | None, reading: Reading) -> Shop:
    if not (path.is_dir() or is_workbook(path)):
        text = read_text(path, reading.answers.encoding, reading.note)
        with at(path):
            format = format or evident_format(text)
        if format not in ("csv", "xlsx"):
            with at(path):
                format, shops = parse_layout(text, format, path.stem)
                shop = _pick(shops, instance)
            reading.remark(f"the layout is {format}")
            fields = clock_fields(str(path), reading)
            return replace(shop, **fields) if fields else shop
    shop = read_tables(path, reading)
    with at(path):
        return _pick([shop], instance)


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
