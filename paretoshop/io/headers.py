"""Find a sheet's header, and tell its columns from their titles."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..model import InputError
from .sheets import TITLE_ROWS, Sheet
from .table import unguard
from .text import is_number
from .units import unit_name

_SYNONYMS = {
    "job": "order, order no, order number, order id, job id, job no, job name, job number, work order",
    "step": "operation, op, op no, operation no, operation number, sequence, seq, step no, stage",
    "machine": "machines, work centre, work center, resource, resources, workstation, station, machine id, equipment",
    "duration": "processing time, process time, time, run time, proc time, operation time",
    "due": "due date, deadline, delivery date, due by, due time",
    "release": "release date, release time, ready, ready date, earliest start, arrival",
    "weight": "priority, importance",
    "family": "setup family, product family, setup group",
    "route": "routing, alternative",
    "product": "item, article, part, material, sku, part no",
    "quantity": "qty, units, amount, order quantity, size",
    "rate": "speed, units per hour",
    "unit_time": "time per unit, time a unit, time per piece, cycle time, duration per unit",
    "from": "from family, previous",
    "to": "to family, next",
    "start": "begin, starts",
    "end": "finish, ends, until",
    "day": "days, weekday, weekdays",
    "date": "holiday",
    "start_time": "",
    "end_time": "",
}
COLUMNS = tuple(_SYNONYMS)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


def squeeze(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


_MEANINGS = {squeeze(word): name for name, words in _SYNONYMS.items() for word in [name, *words.split(",")] if word}


@lru_cache(maxsize=4096)
def split_title(title: str) -> tuple[str, str | None]:
    """A title without its unit, and the unit: from ``Duration (h)``, ``Rate [pcs/h]`` or ``duration_min``."""
    if len(title) > 200:
        return title, None
    if bracketed := _BRACKETED.fullmatch(title):
        return bracketed[1], next(filter(None, map(unit_name, re.split(r"[/ ]", bracketed[2]))), None)
    if squeeze(title) == "unitsperhour":
        return title, "h"
    stem, last = re.fullmatch(r"(.*?)(?:[ _]in)?[ _]?([^ _]*)", title, re.DOTALL).groups()  # type: ignore[union-attr]
    return (stem, unit_name(last)) if stem and unit_name(last) else (title, None)


def meaning(title: str, mapping: Mapping[str, str]) -> str | None:
    keys = squeeze(title), squeeze(split_title(title)[0])
    for name, mapped in mapping.items():
        if squeeze(mapped) in keys:
            return name
    return _MEANINGS.get(keys[1])


def likeness(cells: Sequence[str], mapping: Mapping[str, str]) -> int:
    """How many different known columns a row names."""
    return len({meaning(cell.strip(), mapping) for cell in cells} - {None})


@dataclass
class Table:
    """The rows under a header. ``columns`` are the known columns' places, ``others`` the other titled ones."""

    sheet: Sheet
    header_row: int
    titles: list[str]
    columns: dict[str, int]
    others: list[int]
    rows: list[tuple[int, list[str]]]

    def title(self, name: str) -> str:
        return self.titles[self.columns[name]]

    def unit(self, name: str) -> str | None:
        return split_title(self.title(name))[1] if name in self.columns else None

    def cell(self, cells: list[str], name: str) -> str:
        text = cells[self.columns[name]] if name in self.columns else ""
        return unguard(text) if self.sheet.delimiter and text.startswith("'") else text

    def place(self, row: int) -> str:
        return f"{self.sheet.place}, row {row}" if row >= 0 else self.sheet.place  # a frame's header is no row

    def require(self, *names: str) -> None:
        for name in names:
            if name not in self.columns:
                titles = ", ".join(filter(None, self.titles))[:200]
                raise InputError(
                    f"{self.place(self.header_row)}: no column {name!r} among {titles}; "
                    f'add it, or name it with --column {name}="Title"'
                )


def find_table(sheet: Sheet, wanted: Sequence[str], mapping: Mapping[str, str]) -> Table:
    if not sheet.rows:
        raise InputError(f"{sheet.place}: there is nothing in it")

    def rank(index: int) -> tuple[int, bool]:
        cells = sheet.rows[index][1]
        return len({meaning(cell, mapping) for cell in cells} & set(wanted)), sum(map(bool, cells)) > 1

    top = max(range(min(TITLE_ROWS, len(sheet.rows))), key=rank)
    (number, titles), rows = sheet.rows[top], sheet.rows[top + 1 :]
    for row, cells in rows:
        cut_off = len(cells) < len(titles) and sheet.ends_abruptly and row == rows[-1][0]
        if cut_off or any(cells[len(titles) :]):
            raise InputError(
                f"{sheet.place}, row {row}: {len(cells)} cells under {len(titles)} columns; "
                "complete the row, or quote cells that hold the separator"
            )
        cells += [""] * (len(titles) - len(cells))
    rows = [(row, cells) for row, cells in rows if cells != titles]  # printed exports repeat the header
    table = Table(sheet, number, titles, {}, [], rows)
    for name in wanted:
        if candidates := [index for index, title in enumerate(titles) if meaning(title, mapping) == name]:
            table.columns[name] = _best_candidate(table, name, candidates, mapping)
    table.others = [index for index, title in enumerate(titles) if title and index not in table.columns.values()]
    return table


def _best_candidate(table: Table, name: str, candidates: list[int], mapping: Mapping[str, str]) -> int:
    """A mapped or exact title beats a synonym, and of two step columns the numbered one wins."""
    for key in (mapping.get(name, name), name):
        titles = {index: table.titles[index] for index in candidates}
        exact = [i for i, title in titles.items() if squeeze(key) in (squeeze(title), squeeze(split_title(title)[0]))]
        candidates = exact or candidates
    if name == "step":
        numbered = [i for i in candidates if all(is_number(cells[i]) for _, cells in table.rows if cells[i])]
        candidates = numbered or candidates
    if len(candidates) > 1:
        first, second = (table.titles[index] for index in candidates[:2])
        raise InputError(
            f"{table.place(table.header_row)}: both {first!r} and {second!r} could be the {name}; "
            f'rename one, or choose with --column {name}="{first}"'
        )
    return candidates[0]
