"""The words of each language that the reader knows. They are data: a TOML file a language, beside this one."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_FILES = sorted(
    (f for f in files(__name__).iterdir() if f.name.endswith(".toml")), key=lambda f: (f.name != "en.toml", f.name)
)
LANGUAGES: dict[str, dict[str, Any]] = {file.name[:2]: tomllib.loads(file.read_text("utf-8")) for file in _FILES}


def without_accents(text: str) -> str:
    """In lower case."""
    if text.isascii():
        return text.lower()
    return "".join(mark for mark in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(mark))


def folded(text: str) -> str:
    """What is left to compare: letters and digits."""
    return re.sub(r"[\W_]+", "", without_accents(text))


def entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


def words(table: str, key: str) -> list[str]:
    """Those of all languages."""
    return [word for language in LANGUAGES.values() for word in entries(language.get(table, {}).get(key, ""))]


@cache
def _folded_words(key: str) -> frozenset[str]:
    return frozenset(map(folded, words("words", key)))


def is_word(text: str, key: str) -> bool:
    """Whether a whole text is one of the words for something, such as "done" or "yes"."""
    return folded(text) in _folded_words(key)


@cache
def _hint(key: str) -> re.Pattern[str]:
    patterns = (language.get("hints", {}).get(key) for language in LANGUAGES.values())
    return re.compile("|".join(filter(None, patterns)))


@lru_cache(maxsize=4096)
def _spaced(text: str) -> str:
    return re.sub(r"[\W_]+", " ", without_accents(re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:200])))


def hints_at(text: str, *keys: str) -> bool:
    """Whether a title or a cell has a word that points to any of these subjects."""
    return any(_hint(key).search(_spaced(text)) for key in keys)
