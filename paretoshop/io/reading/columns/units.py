"""The names of units."""

_SPELLINGS = {
    "s": "s sec secs second seconds",
    "min": "m min mins minute minutes minuten",
    "h": "h hr hrs hour hours stunden",
    "d": "d day days",
}
PIECES = ("pc", "pcs", "piece", "pieces", "unit", "units", "ea", "each", "part", "parts", "item", "stk", "stück")
MASSES = ("kg", "kgs", "g", "t", "lb", "lbs", "tonnes", "tons")
_OTHERS = (*MASSES, "-", "#", "%", "€", "$", "£", "eur", "usd", "kwh", "date", "text", "no", "hh:mm", "mm:ss")
_NAMES = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def unit_name(text: str) -> str | None:
    return _NAMES.get(text.strip(". ").lower())


def is_unit_text(text: str) -> bool:
    """Whether a cell holds only a unit, as in a row of units under the titles."""
    parts = [part.strip(". ") for part in text.strip("()[]").lower().split("/")]
    return all(unit_name(part) or part in PIECES or part in _OTHERS for part in parts)
