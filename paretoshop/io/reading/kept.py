"""Answers that are kept for the next file: found by its name and its columns, and dropped where they no longer fit."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...model import InputError
from ..folders import write_files
from .answers import IGNORE, SUFFIX, Answers, answers_path, format_answers, on_sheet, read_answers
from .columns.titles import MEANINGS, squeeze
from .grids.grid import Grid
from .record import Reading
from .tables.header import header_index

Seen = Mapping[str, Sequence[str]]
_RELATED, _ALIKE = 0.5, 0.8  # shares of the titles that two files, or two sheets, have in common


def titles_seen(grids: list[Grid]) -> dict[str, list[str]]:
    headers = {grid.name: grid.rows[header_index(grid, MEANINGS, Reading())][1] for grid in grids if grid.rows}
    return {name: [str(title) for title in header if title] for name, header in headers.items()}


def name_of(path: Path, in_a_store: bool) -> str:
    """What its answers are kept under. In a store of answers, a folder goes by the names of its files."""
    stems = "-".join(sorted(file.stem for file in path.iterdir()))[:80] if in_a_store and path.is_dir() else ""
    return answers_path(path.parent / stems if stems else path).name.removesuffix(SUFFIX)


def remember(reading: Reading, folder: Path) -> Path:
    """Keep a reading's lasting answers in a store, where `examine` finds them for files with the same columns."""
    key = hashlib.sha256(repr(sorted(_titles(reading.seen))).encode()).hexdigest()[:12]
    name = f"{reading.name[:60]}.{key}{SUFFIX}"
    write_files(folder, {name: format_answers(reading.to_keep())})
    return folder / name


def find_kept(folder: Path, name: str, seen: Seen) -> Path | None:
    """Those under the file's name whose columns are related; else those that explain the very same columns."""

    def candidates() -> Iterator[tuple[tuple[bool, float, float], Path]]:
        for path in folder.glob(f"*{SUFFIX}"):
            with suppress(InputError, OSError):  # another file's answers cannot block this one
                kept, is_named = read_answers(path), path.name.partition(".")[0] in (name, name[:60])
                share = _in_common(_titles(kept.seen), _titles(seen)) if kept.seen else _RELATED
                if share >= _RELATED if is_named else share == 1 and kept.columns:
                    yield (is_named, share, path.stat().st_mtime), path

    return max(candidates(), default=(None, None))[1]


def fitted(kept: Answers, reading: Reading) -> Answers:
    """With the sheets under today's names, and without the choice of a sheet that is gone or has a new rival."""
    seen, sheets = reading.seen, dict[str, list[str]]()
    new = [name for name in seen if kept.seen and name not in kept.seen]
    heirs = {old: [name for name in new if _are_alike(titles, seen[name])] for old, titles in kept.seen.items()}
    renamed = {old: names[0] for old, names in heirs.items() if len(names) == 1 and old not in seen}
    present = {name.casefold() for name in seen}
    for role, names in kept.sheets.items():
        for name in names if role == IGNORE else names[-1:]:
            if role == IGNORE or name in renamed:
                sheets.setdefault(role, []).append(name if role == IGNORE else renamed[name])
            elif heirs.get(name) or not present & {name.casefold(), Path(name).stem.casefold()}:
                why = f"{heirs[name][0]!r} is new and has its columns" if heirs.get(name) else "it is gone"
                reading.note(f"the kept answer that {name!r} holds the {role} is not used, as {why}")
            else:
                sheets[role] = [name]

    def also_on_heirs(text: str) -> list[str]:
        return [text, *(f"{name}!{title}" for old in heirs if (title := on_sheet(text, old)) for name in heirs[old])]

    columns = {
        meaning: [new for text in texts for new in also_on_heirs(text)] for meaning, texts in kept.columns.items()
    }
    units = {new: unit for text, unit in kept.units.items() for new in also_on_heirs(text)}
    return replace(kept, sheets=sheets, columns=columns, units=units)


def _titles(seen: Seen) -> set[str]:
    return {squeeze(title) for titles in seen.values() for title in titles}


def _in_common(a: set[str], b: set[str]) -> float:
    return len(a & b) / max(1, len(a | b))


def _are_alike(a: Collection[str], b: Collection[str]) -> bool:
    return _in_common(set(map(squeeze, a)), set(map(squeeze, b))) >= _ALIKE
