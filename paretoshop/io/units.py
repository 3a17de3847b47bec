"""The names of time units."""

_SPELLINGS = {
    "s": "s sec secs second seconds",
    "min": "m min mins minute minutes",
    "h": "h hr hrs hour hours",
    "d": "d day days",
}
_NAMES = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def unit_name(text: str) -> str | None:
    return _NAMES.get(text.strip(". ").lower())
