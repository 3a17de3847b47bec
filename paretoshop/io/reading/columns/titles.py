"""What the title of a column may mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from .units import MASSES, PIECES, unit_name

TIMES = ("duration", "unit_time", "rate")
FACTS = ("due", "release", "weight", "rank", "family", "latest_end")
WAY = ("setup", "cost", "energy")
STEP = ("setup_family", "lag", "earliest")
_WORK = ("step", "machine", "route", *TIMES, "base_quantity", *WAY, *STEP)
# Each table, and the meanings that its columns can have.
ROLES = {
    "operations": ("job", "line", "product", "quantity", *_WORK, *FACTS),
    "orders": ("job", "line", "product", "quantity", *FACTS, "setup_family"),
    "routings": ("product", *_WORK),
    "sequence": ("job",),
    "setups": ("machine", "from", "to", "duration"),
    "downtime": ("machine", "start", "end", "date", "duration"),
    "shifts": ("machine", "day", "start", "end"),
    "holidays": ("machine", "date", "start", "end"),
    "precedence": ("before", "after", "step"),
    "machines": ("machine", "group", "count", "speed"),
}
# The usual titles, and after the bar looser ones, which count only if no column has a usual one.
_SYNONYMS = {
    "job": "order, order no, order number, order id, job id, job no, job name, job number, work order"
    "| wo, mo, production order, prod order, manufacturing order, shop order, sales order, jobs, auftrag",
    "step": "operation, op, op no, operation no, operation number, sequence, seq, step no, stage"
    "| op seq, oper, oper seq, operation sequence, operation seq, step sequence, task, activity, vorgang, process step",
    "machine": "machines, work centre, work center, resource, resources, workstation, station, machine id, equipment"
    "| work ctr, wrk ctr, wc, mach, work cell, machine group, resource group, workplace, maschine, arbeitsplatz",
    "duration": "processing time, process time, time, run time, proc time, operation time"
    "| run, processing, machine time, machining time, production time, op time, std time, standard time, work time, "
    "changeover, changeover time, dauer, bearbeitungszeit",
    "due": "due date, deadline, delivery date, due by, due time",
    "release": "release date, release time, ready, ready date, earliest start, arrival",
    "weight": "priority, importance",
    "family": "product family",
    "setup_family": "setup group",
    "route": "routing, alternative",
    "product": "item, article, part, material, sku, part no | artikel",
    "line": "| order line, line item, position, pos",
    "quantity": "qty, units, amount, order quantity, size"
    "| lot size, batch size, order qty, pieces, pcs, lot qty, batch qty, planned qty, planned quantity, menge",
    "base_quantity": "base qty",
    "rate": "speed, units per hour | run rate, output",
    "unit_time": "time per unit, time a unit, time per piece, cycle time, duration per unit | piece time, cycle",
    "setup": "setup time, setup duration | changeover, changeover time, preparation time, prep time, rüstzeit",
    "lag": "lag time, time lag, transport time, move time, wait time, waiting time, cooling time, drying time, "
    "curing time, transfer time, transit time, transport, move, wait, cooling, drying, curing, transfer",
    "earliest": "not before",
    "latest_end": "latest finish, hard deadline, firm deadline",
    "cost": "operation cost, step cost",
    "energy": "energy use, energy consumption",
    "rank": "priority rank",
    "from": "from family, previous | from product, before",
    "to": "to family, next | to product, after",
    "start": "begin, starts | start time, start date, from, first day, opens",
    "end": "finish, ends, until | end time, end date, to, last day, closes",
    "day": "days, weekday, weekdays | date, day of week",
    "date": "holiday | day",
    "before": "predecessor, component, part, child",
    "after": "successor, assembly, parent",
    "group": "machine group | work centre, work center, work ctr",
    "count": "number, quantity, qty, number of machines, units",
    "speed": "speed factor, efficiency",
    "start_time": "",
    "end_time": "",
}
MEANINGS = tuple(_SYNONYMS)
ANSWERED, EXACT, USUAL, LOOSE = range(4)  # how well a title fits
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_PER = re.compile(r"(.*?)[ _]*(?:/|[ _](?:per|an?|je)[ _])[ _]*(\d{0,6}) ?([^\W\d_]*)\.?", re.DOTALL | re.IGNORECASE)


class Title(NamedTuple):
    """A title taken apart: ``Run time (min/100 pcs)`` has a stem, a unit, and the pieces that the time is for."""

    stem: str
    unit: str | None = None
    pieces: int = 0
    is_rate: bool = False
    is_mass: bool = False
    has_seconds: bool = False  # mm:ss


def squeeze(title: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())


def _vocabulary() -> dict[str, dict[str, int]]:
    fits: dict[str, dict[str, int]] = {}
    for name, words in _SYNONYMS.items():
        usual, _, loose = words.partition("|")
        for fit, titles in ((LOOSE, loose.split(",")), (USUAL, usual.split(",")), (EXACT, [name])):
            for key in filter(None, map(squeeze, titles)):
                fits.setdefault(key, {})[name] = fit
    return fits


_FITS = _vocabulary()


@lru_cache(maxsize=4096)
def parse_title(title: str) -> Title:
    if len(title) > 200:
        return Title(title)
    title = unicodedata.normalize("NFKC", title)
    if not (bracketed := _BRACKETED.fullmatch(title)):
        return _parse_words(title)
    inside, outside = _parse_words(bracketed[2]), _parse_words(bracketed[1])
    words = re.split(r"[/ ]", bracketed[2].lower())
    unit = next(filter(None, map(unit_name, words)), None) or outside.unit
    pieces = inside.pieces or outside.pieces or int(words[0] in ("each", "per") and words[-1] in PIECES)
    is_rate, is_mass, has_seconds = inside.is_rate or outside.is_rate, words[0] in MASSES, words[0] in ("mm:ss", "m:ss")
    return Title(outside.stem, unit, pieces, is_rate, is_mass, has_seconds or words[0] == "min:sec")


def _parse_words(title: str) -> Title:
    if (per := _PER.fullmatch(title)) and per[1]:
        if per[3].lower() in PIECES or (per[2] and not per[3]):
            return _parse_words(per[1])._replace(pieces=int(per[2] or 1))
        if unit_name(per[3]) and not per[2]:
            return Title(per[1], unit_name(per[3]), is_rate=True)
    stem, last = re.fullmatch(r"(.*?)(?:[ _]in)?[ _]?([^ _]*)", title, re.DOTALL).groups()  # type: ignore[union-attr]
    if unit_name(last) and (stem or (len(last) > 2 and unit_name(last) != "d")):
        return Title(stem, unit_name(last))
    return Title(stem, is_mass=True) if stem and last.lower() in MASSES else Title(title)


def meanings_of(title: str, answered: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Each meaning that a title may have, and how well it fits."""
    if answered:
        keys = squeeze(title), squeeze(parse_title(title).stem), squeeze(title.split("(")[0])
        for key in keys:
            if found := {name: ANSWERED for name, titles in answered.items() if key and key in map(squeeze, titles)}:
                return found
    return _meanings_of(title)


@lru_cache(maxsize=4096)
def _meanings_of(title: str) -> dict[str, int]:
    parts = parse_title(title)
    key = squeeze(parts.stem)
    fits = _FITS.get(key, {})
    if parts.is_rate:
        return {"rate": fits.get("rate", USUAL)} if fits.keys() & {"rate", "quantity"} or key in ("parts", "") else {}
    if parts.pieces:
        return {"unit_time": USUAL} if fits.keys() & {"duration", "unit_time"} or not key else {}
    if parts.is_mass:
        return {name: fit for name, fit in fits.items() if name == "quantity"}
    if parts.unit and key in ("", "std", "standard", "work", "machine", "planned", "est", "estimated"):
        return {"duration": LOOSE}
    if not fits and (numbered := re.fullmatch(r"(.+?)(no|nr|num|number|id|code|name)", key)):
        named = ("job", "step", "machine", "product", "line")
        return {name: LOOSE for name in _FITS.get(numbered[1], {}) if name in named}
    return fits


def likeness(cells: Sequence[str], answered: Mapping[str, Sequence[str]], wanted: Collection[str] = MEANINGS) -> int:
    """How many of a row's different cells are titles that are wanted."""
    return sum(any(name in wanted for name in meanings_of(cell.strip(), answered)) for cell in set(cells) if cell)
