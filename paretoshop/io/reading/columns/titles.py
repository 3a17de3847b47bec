"""What the title of a column may mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..words import LANGUAGES, entries, folded, hints_at, is_word, words
from .units import MASSES, PIECES, unit_name

TIMES = ("duration", "unit_time", "rate")
FACTS = ("due", "release", "weight", "rank", "family", "latest_end", "early_weight")
WAY = ("setup", "cost", "energy")
STEP = ("setup_family", "lag", "earliest", "max_wait", "lots", "transfer_batch", "may_pause", "size", "load_group")
NEEDS = ("needs", "setup_needs", "person", "tool", "crew")
RESOURCE_ROLES = ("resources", "skills", "tools")
AMOUNTS_DONE = ("quantity_done", "scrapped", "quantity_left", "share_done")
REPORTS = ("status", "actual_start", "actual_end", "actual_machine", *AMOUNTS_DONE, "remaining")  # of progress
_OF_PIECES = ("base_quantity", "batch_size", "fixed_time")
_WORK = ("step", "machine", "other_machine", "route", *TIMES, *_OF_PIECES, *WAY, *STEP, *NEEDS, "spread", "description")
# Each table, and the meanings that its columns can have.
ROLES = {
    "operations": ("job", "line", "product", "quantity", *_WORK, *FACTS, "customer", *REPORTS),
    "orders": ("job", "line", "product", "quantity", *FACTS, "setup_family", "customer", "status", "quantity_left"),
    "routings": ("product", *_WORK),
    "sequence": ("job",),
    "setups": ("machine", "from", "to", "duration"),
    "downtime": ("machine", "resource", "start", "end", "date", "duration", "firm"),
    "shifts": ("machine", "resource", "day", "start", "end"),
    "holidays": ("machine", "resource", "date", "start", "end"),
    "precedence": ("before", "after", "step"),
    "machines": ("machine", "group", "count", "speed", "capacity", "day", "start", "end", "daily_hours"),
    "progress": ("job", "step", "route", "machine", "start", "end", "quantity", *REPORTS),
    "pins": ("job", "step", "route", "machine", "start"),
    **dict.fromkeys(RESOURCE_ROLES, ("resource", "machine", "count", "group", "kind", "day", "start", "end")),
    "absences": ("resource", "start", "end", "date", "count"),
    "overtime": ("name", "machine", "resource", "day", "start", "end", "cost", "hourly_cost"),
    "tariffs": ("day", "start", "end", "price"),
}
MEANINGS = tuple(LANGUAGES["en"]["titles"])
# How well a title fits. The tiers of English titles begin at USUAL, and those of other languages at FAR.
ANSWERED, EXACT, USUAL, LOOSE, FAR, FARTHEST = FITS = range(6)
_NAMED = (
    "job",
    "step",
    "machine",
    "product",
    "line",
    "tool",
    "person",
    "resource",
)  # these may have a number, a code or a name
_BY_PATH = (*_NAMED, *TIMES, "quantity", "due", "setup", "status")  # as in Work Orders/Work Center
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_PER = re.compile(
    r"(.*?)[ _]*(?:/|[ _](?:per|an?|je|pro|por)[ _])[ _]*(\d{0,6}) ?([^\W\d_]*)\.?", re.DOTALL | re.IGNORECASE
)


class Title(NamedTuple):
    """A title taken apart: ``Run time (min/100 pcs)`` has a stem, a unit, and the pieces that the time is for."""

    stem: str
    unit: str | None = None
    pieces: int = 0
    is_rate: bool = False
    is_mass: bool = False
    has_seconds: bool = False  # mm:ss
    is_a_batch: bool = False  # the time is for one load or cycle


def squeeze(title: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", title).casefold())


def _vocabulary() -> dict[str, dict[str, int]]:
    fits: dict[str, dict[str, int]] = {folded(name): {name: EXACT} for name in MEANINGS}
    for code, language in LANGUAGES.items():
        for name, tiers in language["titles"].items():
            for fit, titles in enumerate(tiers, USUAL if code == "en" else FAR):
                for title in entries(titles):
                    fits.setdefault(folded(title), {}).setdefault(name, fit)
    return fits


_FITS = _vocabulary()
_GERMAN = {folded(title) for tiers in LANGUAGES["de"]["titles"].values() for tier in tiers for title in entries(tier)}
_NUMBER = "|".join(map(folded, words("words", "number")))
_NUMBERED = re.compile(rf"(.+?)(?:{_NUMBER})")
_NUMBER_OF = re.compile(r"(?:numero|num|no|n|codigo)(?:de)?(.+)")


@lru_cache(maxsize=4096)
def parse_title(title: str) -> Title:
    if len(title) > 200:
        return Title(title)
    title = unicodedata.normalize("NFKC", title)
    if not (bracketed := _BRACKETED.fullmatch(title)):
        return _parse_words(title)
    inside, outside = _parse_words(bracketed[2]), _parse_words(bracketed[1])
    parts = re.split(r"[/ ]", bracketed[2].lower())
    unit = next(filter(None, map(unit_name, parts)), None) or outside.unit
    unit = unit or ("h" if parts[0].strip(".") == "std" and folded(outside.stem) in _GERMAN else None)  # else: standard
    pieces = inside.pieces or outside.pieces or int(parts[0] in ("each", "per") and parts[-1] in PIECES)
    is_rate, is_mass = inside.is_rate or outside.is_rate, parts[0] in MASSES
    has_seconds, is_a_batch = parts[0] in ("mm:ss", "m:ss", "min:sec"), inside.is_a_batch or outside.is_a_batch
    return Title(outside.stem, unit, pieces, is_rate, is_mass, has_seconds, is_a_batch)


def _parse_words(title: str) -> Title:
    if (per := _PER.fullmatch(title)) and per[1]:
        if per[3].lower() in PIECES or (per[2] and not per[3]):
            return _parse_words(per[1])._replace(pieces=int(per[2] or 1))
        if is_word(per[3], "batch") and not per[2] and (hints_at(per[1], "time") or unit_name(per[1])):
            return _parse_words(per[1])._replace(is_a_batch=True)
        if unit_name(per[3]) and not per[2]:
            return Title(per[1], unit_name(per[3]), is_rate=True)
    stem, last = re.fullmatch(r"(.*?)(?:[ _]in)?[ _]?([^ _]*)", title, re.DOTALL).groups()  # type: ignore[union-attr]
    if unit_name(last) and (stem or (len(last) > 2 and unit_name(last) != "d")):
        return Title(stem, unit_name(last))
    return Title(stem, is_mass=True) if stem and last.lower() in MASSES else Title(title)


@lru_cache(maxsize=4096)
def answer_key(title: str) -> str:
    """A column's number, such as #3, is not the title 3."""
    return title if re.fullmatch(r"#\d+", title) else squeeze(title)


def meanings_of(title: str, answered: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Each meaning that a title may have, and how well it fits."""
    if answered:
        for key in map(answer_key, (title, parse_title(title).stem, title.split("(")[0])):
            if found := {name: ANSWERED for name, titles in answered.items() if key and key in map(answer_key, titles)}:
                return found
    return _meanings_of(title)


@lru_cache(maxsize=4096)
def _meanings_of(title: str) -> dict[str, int]:
    fits = _fits_of(title)
    if not fits and (path := re.fullmatch(r"(?s)[^(]*?\w{2} ?[/.:>] ?([^\W\d][^/.:>]{2,}(?:\(.*)?)", title)):
        is_own = not hints_at(title[: path.start(1)], "reported", "limit", "setup", "person", "tool")
        return {name: FARTHEST for name in _fits_of(path[1]) if is_own and name in _BY_PATH}
    return fits


def _fits_of(title: str) -> dict[str, int]:
    parts = parse_title(title)
    key = folded(parts.stem)
    fits = _FITS.get(key, {})
    if "daily_hours" in _FITS.get(folded(title), {}) or (parts.is_rate and parts.unit == "d" and unit_name(key) == "h"):
        return {"daily_hours": FAR}
    if parts.is_rate and "cost" in fits and parts.unit == "h":
        return {"hourly_cost": USUAL}
    if parts.is_rate:
        return {"rate": fits.get("rate", USUAL)} if fits.keys() & {"rate", "quantity"} or key in ("", *PIECES) else {}
    if parts.pieces:
        return {"unit_time": USUAL} if fits.keys() & {"duration", "unit_time"} or not key else {}
    if parts.is_a_batch and "setup" in fits:
        return {"setup": FAR}
    if parts.is_a_batch:
        return {"unit_time": FAR} if fits.keys() & {"duration", "unit_time"} or not key else {}
    if parts.is_mass:
        return {name: fit for name, fit in fits.items() if name == "quantity"}
    if parts.unit and key in ("", "std", "standard", "work", "machine", "planned", "est", "estimated"):
        return {"duration": LOOSE}
    if not fits and (numbered := _NUMBERED.fullmatch(key) or _NUMBER_OF.fullmatch(key)):
        named = _FITS.get(numbered[1], {})
        fits = {name: max(LOOSE, fit) for name, fit in named.items() if name in _NAMED}
    if not fits and re.match(r"(?i)((spot|energy|day.ahead) )?(price|eur|usd|gbp|ct|€|\$).*wh\b", title):
        return {"price": FAR}
    if not fits and hints_at(title, "other_machine") and hints_at(title, "machine") and not parts.unit:
        return {} if hints_at(title, "time", "setup", "measure") else {"other_machine": FAR}
    return fits


def likeness(cells: Sequence[str], answered: Mapping[str, Sequence[str]], wanted: Collection[str] = MEANINGS) -> int:
    """How many of a row's different cells are titles that are wanted."""
    return sum(any(name in wanted for name in meanings_of(cell.strip(), answered)) for cell in set(cells) if cell)
