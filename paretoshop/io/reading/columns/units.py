"""The names of units."""

from ....model.shop.shop import SECONDS
from ..words import without_accents, words

PIECES = tuple(words("words", "piece"))
MASSES = ("kg", "kgs", "g", "t", "lb", "lbs", "tonnes", "tons")
_OTHERS = (*MASSES, "-", "#", "%", "€", "$", "£", "eur", "usd", "kwh", "date", "text", "no", "hh:mm", "mm:ss")
_NAMES = {without_accents(word): unit for unit in SECONDS for word in words("units", unit)}


def unit_name(text: str) -> str | None:
    return _NAMES.get(without_accents(text.strip(". ")))


def is_unit_text(text: str) -> bool:
    """Whether a cell holds only a unit, as in a row of units under the titles."""
    parts = [part.strip(". ") for part in text.strip("()[]").lower().split("/")]
    return all(unit_name(part) or part in PIECES or part in _OTHERS for part in parts)
