"""What the user says about a file, by options or in a file of answers."""

from __future__ import annotations

import datetime as dt
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from ...model import InputError
from ...model.errors import lookup, unknown
from ...model.shop.shop import SECONDS
from ..text import at, read_toml
from .columns.titles import MEANINGS, ROLES
from .columns.units import unit_name

FORMAT_VERSION = 1
SUFFIX = ".answers.toml"
IGNORE = "ignore"
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ASSUMPTIONS = {
    "times": ("lot", "piece"),  # what a run time beside a quantity is for
    "clock": ("h:mm", "mm:ss"),  # what 12:30 is as a length of time
    "dates": ("dates", "numbers"),  # what 46450, 20270302 and 14:00 are as a due date
    "lists": ("yes", "no"),  # whether commas in a cell separate machines
    "hidden": ("read", "skip"),  # rows
    "shifts": ("replace", "add"),  # a machine's own days and the general ones
}
_RELATIVE = re.compile(rf"(today|tomorrow|{'|'.join(WEEKDAYS)})(?: +(\d\d?):(\d\d))?", re.IGNORECASE)


@dataclass(frozen=True)
class Answers:
    """``columns`` gives titles by meaning, and ``sheets`` names by role; under "ignore", those to leave out."""

    columns: Mapping[str, Any] = field(default_factory=dict)
    sheets: Mapping[str, Any] = field(default_factory=dict)
    assume: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    start: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None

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
            both = {name: [*(t for t in old.get(name, ()) if t not in taken), *new.get(name, ())] for name in old | new}
            merged[key] = {name: texts for name, texts in both.items() if texts}
        merged["assume"] = {**earlier.assume, **self.assume}
        return Answers(**merged)

    def lasting(self) -> Answers:
        """Without a fixed start, which next week would be wrong."""
        return self if _RELATIVE.fullmatch(self.start or "") else replace(self, start=None)


def _texts(given: Any) -> tuple[str, ...]:
    return tuple(map(str, given)) if isinstance(given, Sequence) and not isinstance(given, str) else (str(given),)


def answers_path(shop: Path) -> Path:
    """Beside the shop, and named without its digits, so that orders-week-12 and orders-week-13 share it."""
    shop = shop.absolute()
    return shop.parent / ((re.sub(r"[\W\d_]+", "-", shop.stem).strip("-") or "shop") + SUFFIX)


def read_answers(path: Path) -> Answers:
    tables, keys = read_toml(path), [each.name for each in fields(Answers)]
    with at(path):
        if (version := tables.pop("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(f"format version {version!r}, but this paretoshop reads {FORMAT_VERSION}; upgrade it")
        for key, value in tables.items():
            lookup("key", key, dict.fromkeys(keys))
            if isinstance(value, dict) != (key in keys[:3]):
                raise InputError(f"{key} is {value!r}; write {f'a table [{key}]' if key in keys[:3] else 'a text'}")
        return Answers(**tables)


def format_answers(answers: Answers) -> str:
    def line(key: str, value: object) -> str:
        return f"{key} = {json.dumps(value, ensure_ascii=False)}"

    given = {key: value for key, value in vars(answers).items() if value}
    lines = [line("format_version", FORMAT_VERSION), *(line(k, v) for k, v in given.items() if isinstance(v, str))]
    for name, table in given.items():
        if not isinstance(table, str):
            lines += ["", f"[{name}]", *(line(key, value) for key, value in table.items())]
    return "\n".join(lines) + "\n"
