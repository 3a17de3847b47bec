"""What the user says about a file, by options or in a file of answers."""

from __future__ import annotations

import datetime as dt
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import reduce
from pathlib import Path
from typing import Any

from ...model import InputError
from ...model.errors import lookup, unknown
from ...model.shop.shop import SECONDS
from ..text import at, read_toml
from .columns.titles import MEANINGS, ROLES, parse_title
from .columns.units import unit_name

FIRST_VERSION, FORMAT_VERSION = 1, 2  # a file has the lowest that holds it
_TABLES, _LATER_TABLES = ("columns", "sheets", "assume"), ("units", "skip", "seen")
SEVERAL = "several"  # the option of a choice that holds several answers
SUFFIX = ".answers.toml"
IGNORE = "ignore"
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ASSUMPTIONS = {
    "times": ("lot", "piece", "rate"),  # what a run time beside a quantity is for
    "clock": ("h:mm", "mm:ss"),  # what 12:30 is as a length of time
    "dates": ("dates", "numbers"),  # what 46450, 20270302 and 14:00 are as a due date
    "lists": ("yes", "no"),  # whether commas in a cell separate machines
    "hidden": ("read", "skip"),  # rows
    "shifts": ("replace", "add"),  # a machine's own days and the general ones
    "columns": ("steps", "choices"),  # machines as titles: passed from left to right, or any one of them
    "same_step": ("choice", "all"),  # rows with one step number
    "no_machine": ("outside", "fault"),  # a step that has a time and no machine
    "week": ("mon-fri", "mon-sat", "daily"),  # the days of the hours in a table of machines
}
_RELATIVE = re.compile(rf"(today|tomorrow|{'|'.join(WEEKDAYS)})(?: +(\d\d?):(\d\d))?", re.IGNORECASE)


@dataclass(frozen=True)
class Answers:
    """``columns`` gives titles by meaning, and ``sheets`` names by role; under "ignore", those to leave out.

    ``units`` gives a column's unit by its title. A title may be ``Sheet!Title``, for one sheet alone, or ``#3`` for the
    third column. ``skip`` has the rows to leave out, by sheet. ``seen`` has each sheet's titles when the answers were
    kept, which tells whether they still fit.
    """

    columns: Mapping[str, Any] = field(default_factory=dict)
    sheets: Mapping[str, Any] = field(default_factory=dict)
    assume: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    start: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    skip: Mapping[str, Any] = field(default_factory=dict)
    seen: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key, kind, valid in (("columns", "column", MEANINGS), ("sheets", "table", ROLES)):
            for name in getattr(self, key):
                lookup(kind, name, dict.fromkeys([*valid, IGNORE]))
            object.__setattr__(self, key, {name: _texts(given) for name, given in getattr(self, key).items()})
        for name, value in self.assume.items():
            lookup(f"answer for {name}:", value, dict.fromkeys(lookup("assumption", name, ASSUMPTIONS)))
        if self.unit is not None:
            if not unit_name(str(self.unit)):
                raise unknown("unit", self.unit, SECONDS)
            object.__setattr__(self, "unit", unit_name(self.unit))
        lookup("decimal mark", self.decimal or ".", dict.fromkeys(".,"))
        lookup("date order", self.date_order or "dmy", dict.fromkeys(("dmy", "mdy")))
        object.__setattr__(self, "start", None if self.start is None else str(self.start))
        self.start_time()
        for title, unit in self.units.items():
            if unit and not parse_title(f"time ({unit})").unit:
                raise InputError(f"the unit of {title!r} is {unit!r}; write it like min, h, s/pc, h/100 pcs or pcs/h")
        object.__setattr__(self, "skip", {sheet: _rows(sheet, rows) for sheet, rows in self.skip.items()})
        object.__setattr__(self, "seen", {sheet: _texts(titles) for sheet, titles in self.seen.items()})

    @classmethod
    def of(cls, option: str, value: str) -> Answers:
        """From a choice of a question, or from a flag and its value."""
        if option == SEVERAL:
            return reduce(lambda all_, pair: cls.of(*pair).over(all_), answers_in(value), cls())
        key, _, text = value.partition("=") if option in ("column", "sheet", "assume") else value.rpartition("=")
        tables = {"column": "columns", "sheet": "sheets", "assume": "assume", "column_unit": "units", "skip": "skip"}
        if option in tables and not key:
            raise InputError(f"cannot read the answer {value!r}; write it as a name, = and a value")
        if option not in (*tables, "unit", "start", "decimal", "date_order", "encoding"):
            raise InputError(f"{option!r} is no answer about a file")
        given: dict[str, Any] = {tables[option]: {key: text}} if option in tables else {option: value}
        return cls(**given)

    def titles_in(self, sheet: str) -> dict[str, list[str]]:
        """``columns`` as they hold on one sheet, where what is said about it overrides what is said about all."""
        own = {name: [t for text in texts if (t := on_sheet(text, sheet))] for name, texts in self.columns.items()}
        taken = {title for titles in own.values() for title in titles}
        return {name: [*(t for t in texts if t not in taken), *own[name]] for name, texts in self.columns.items()}

    def units_in(self, sheet: str) -> dict[str, str]:
        return dict(self.units) | {title: unit for text, unit in self.units.items() if (title := on_sheet(text, sheet))}

    def skipped_in(self, sheet: str) -> set[int]:
        return {row for name, rows in self.skip.items() if name.casefold() == sheet.casefold() for row in rows}

    def start_time(self) -> dt.datetime | None:
        """A weekday is the next such day, from today on."""
        try:
            if found := _RELATIVE.fullmatch(self.start or ""):
                word, today = found[1].lower(), dt.date.today()
                days = (WEEKDAYS.index(word) - today.weekday()) % 7 if word in WEEKDAYS else int(word == "tomorrow")
                return dt.datetime.combine(today + dt.timedelta(days), dt.time(int(found[2] or 0), int(found[3] or 0)))
            return None if self.start is None else dt.datetime.fromisoformat(self.start).replace(tzinfo=None)
        except ValueError:
            raise InputError(
                f"the start is {self.start!r}; write it like '2027-03-01 06:00' or 'monday 06:00'"
            ) from None

    def utc_offset(self) -> dt.timedelta | None:
        """That of the start, if it states one."""
        is_fixed = self.start is not None and not _RELATIVE.fullmatch(self.start)
        return dt.datetime.fromisoformat(self.start or "").utcoffset() if is_fixed else None

    def over(self, earlier: Answers) -> Answers:
        """These answers, and the earlier ones where these are silent."""
        merged: dict[str, Any] = {
            key: getattr(earlier, key) if value is None else value for key, value in vars(self).items()
        }
        for key in ("columns", "sheets"):
            new, old = getattr(self, key), getattr(earlier, key)
            taken = {text for texts in new.values() for text in texts}
            taken |= {text for texts in old.values() for text in texts if text.partition("!")[2] in taken}
            both = {name: [*(t for t in old.get(name, ()) if t not in taken), *new.get(name, ())] for name in old | new}
            merged[key] = {name: texts for name, texts in both.items() if texts}
        merged["assume"] = {**earlier.assume, **self.assume}
        merged["units"] = {title: unit for title, unit in {**earlier.units, **self.units}.items() if unit}
        skip = {sheet: rows and (*earlier.skip.get(sheet, ()), *rows) for sheet, rows in self.skip.items()}
        merged["skip"] = {sheet: rows for sheet, rows in {**earlier.skip, **skip}.items() if rows}  # none: put back
        merged["seen"] = self.seen or earlier.seen
        return Answers(**merged)

    def lasting(self) -> Answers:
        """Without a fixed start and the rows to leave out, which next week would be wrong."""
        return replace(self, start=self.start if _RELATIVE.fullmatch(self.start or "") else None, skip={})


def answers_in(value: str) -> list[tuple[str, str]]:
    """The options and values in a choice of several answers."""
    try:
        return [(str(option), str(text)) for option, text in json.loads(value)]
    except (ValueError, TypeError):
        raise InputError(f"cannot read the answers {value[:80]!r}; choose again") from None


def on_sheet(text: str, sheet: str) -> str:
    """The title in ``Sheet!Title``, if that is the sheet."""
    return text[len(sheet) + 1 :] if text.casefold().startswith(f"{sheet.casefold()}!") else ""


def _rows(sheet: str, given: Any) -> tuple[int, ...]:
    texts = [part.strip() for text in _texts(given) for part in text.split(",") if part.strip()]
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        raise InputError(f"the rows to leave out of {sheet!r} are {given!r}; write their numbers, such as 4,7")
    return tuple(sorted(set(map(int, texts))))


def _texts(given: Any) -> tuple[str, ...]:
    return tuple(map(str, given)) if isinstance(given, Sequence) and not isinstance(given, str) else (str(given),)


def answers_path(shop: Path) -> Path:
    """Beside the shop, and named without its digits, so that orders-week-12 and orders-week-13 share it."""
    shop = shop.absolute()
    return shop.parent / ((re.sub(r"[\W\d_]+", "-", shop.stem).strip("-") or "shop") + SUFFIX)


def read_answers(path: Path) -> Answers:
    tables, keys = read_toml(path), [each.name for each in fields(Answers)]
    with at(path):
        if (version := tables.pop("format_version", FORMAT_VERSION)) not in (FIRST_VERSION, FORMAT_VERSION):
            raise InputError(
                f"format version {version!r}, but this paretoshop reads 1 and {FORMAT_VERSION}; upgrade it"
            )
        for key, value in tables.items():
            lookup("key", key, dict.fromkeys(keys))
            if isinstance(value, dict) != (is_table := key in (*_TABLES, *_LATER_TABLES)):
                raise InputError(f"{key} is {value!r}; write {f'a table [{key}]' if is_table else 'a text'}")
        return Answers(**tables)


def format_answers(answers: Answers) -> str:
    def line(key: str, value: object) -> str:
        name = key if re.fullmatch(r"[A-Za-z_]+", key) else json.dumps(key, ensure_ascii=False)
        return f"{name} = {json.dumps(value, ensure_ascii=False)}"

    given = {key: value for key, value in vars(answers).items() if value}
    version = FORMAT_VERSION if given.keys() & set(_LATER_TABLES) else FIRST_VERSION
    lines = [line("format_version", version), *(line(k, v) for k, v in given.items() if isinstance(v, str))]
    for name, table in given.items():
        if not isinstance(table, str):
            lines += ["", f"[{name}]", *(line(key, value) for key, value in table.items())]
    return "\n".join(lines) + "\n"
