"""Read a shop in any layout, telling the layout from the content."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from ..model import InputError, Shop
from ..model.errors import lookup, unknown
from ..model.values import settle
from .layouts.detection import FORMATS, evident_format, parse_layout
from .reading.answers import IGNORE, SUFFIX, Answers, read_answers
from .reading.building.shop import clock_fields
from .reading.columns.titles import meanings_of
from .reading.grids.workbooks import is_workbook
from .reading.interpreting import interpret
from .reading.kept import find_kept, fitted, name_of, titles_seen
from .reading.record import Reading, TableUse, Unsettled
from .reading.sources import of_frames, of_path
from .reading.summary import summary
from .text import at, read_text

__all__ = ["FORMATS", "examine"]


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Reading makes millions of objects and few cycles; looking for those takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def examine(source: Any, format: str | None, instance: str | int | None, given: Answers, kept: Path | None) -> Reading:
    """Read a path or frames as far as they can be read.

    ``kept`` is a file of answers, or a folder of them to choose from; by default, the one that the shop is in.
    """
    is_path, is_store = isinstance(source, Path), kept is None or kept.is_dir()
    name = name_of(source, kept is not None and is_store) if is_path else "frames"
    store = (kept or (source.absolute().parent if is_path else None)) if is_store else None
    kept = store / f"{name}{SUFFIX}" if store else kept
    kept = None if kept and store and not kept.is_file() else kept
    reading = Reading(given.over(read_answers(kept)) if kept else given, name=name)
    if format is not None:
        lookup("format", format, FORMATS)
    try:
        if is_path and (shop := _of_layout(source, format, instance, reading)):
            reading.shop, reading.remarks = (
                shop,
                dict.fromkeys([f"answers from {kept.name}"] if kept else []) | reading.remarks,
            )
        else:
            reading = _of_tables(source, given, kept, store, reading)
            with at(source if is_path else "the frames"):
                reading.shop = reading.shop and _pick([reading.shop], instance)
    except Unsettled:
        pass
    except InputError as error:
        reading.faults.append(str(error))
    _check_titles(source if is_path else "the frames", given, reading)
    if reading.error:
        reading.shop = None
    elif shop := reading.shop:
        lines = summary(source.name or shop.name if is_path else "the frames", shop, reading)
        settle(shop, reading=(*lines, *(f"Note: {note}" for note in reading.notes)))
    return reading


def examine_path(path: Path, answers: Answers, kept: Path | None = None) -> Reading:
    """`examine` for a file or folder whose layout is told from its content."""
    return examine(path, None, None, answers, kept)


def _of_tables(given_source: Any, given: Answers, named: Path | None, store: Path | None, reading: Reading) -> Reading:
    load = of_path if isinstance(given_source, Path) else of_frames
    source = load(given_source, reading)
    reading.seen = titles_seen(source.grids)
    kept = find_kept(store, reading.name, reading.seen) if store else named
    earlier = read_answers(kept) if kept else Answers()
    if given.over(earlier).encoding != reading.answers.encoding:
        reading = Reading(given.over(earlier), name=reading.name)
        source = load(given_source, reading)
        reading.seen = titles_seen(source.grids)
    if kept:
        reading.remarks = {f"answers from {kept.name}": None} | reading.remarks
    elif named:
        reading.note(f"the answers in {named.name} are not used, as they are about a file with other columns")
    return interpret(source, reading.fork(given.over(fitted(earlier, reading))))


def _check_titles(source: object, given: Answers, reading: Reading) -> None:
    """An option that names no column is a slip. A file of answers may name columns that this week's export lacks."""
    read = [table for table in reading.tables if table.columns]
    for flag, names in (("column", chain(*given.columns.values())), ("column-unit", given.units)):
        for named in names if any(table.role for table in read) else ():
            if not any(_has_column(table, named) for table in read):
                reading.fault(source, f"--{flag} names {named!r}, but no column has that title; check the spelling")
    for sheet in given.skip if reading.seen else ():
        if sheet.casefold() not in map(str.casefold, reading.seen):
            reading.fault(source, unknown("sheet", sheet, reading.seen))


def _has_column(table: TableUse, named: str) -> bool:
    answered = Answers({IGNORE: named}).titles_in(table.name)
    titles = (*(title for title, _ in table.columns), *(f"#{number}" for number in table.numbers))
    return any(IGNORE in meanings_of(title, answered) for title in titles)


def _of_layout(path: Path, format: str | None, instance: str | int | None, reading: Reading) -> Shop | None:
    """None if the path holds tables."""
    if path.is_dir() or is_workbook(path):
        return None
    text = read_text(path, reading.answers.encoding, reading.note)
    with at(path):
        format = format or evident_format(text)
        if format in ("csv", "xlsx"):
            return None
        format, shops = parse_layout(text, format, path.stem)
        shop = _pick(shops, instance)
    reading.remark(f"the layout is {format}")
    fields = clock_fields(str(path), reading)
    return replace(shop, **fields) if fields else shop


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
