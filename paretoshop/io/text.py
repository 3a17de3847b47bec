"""Text files in whatever encoding they come, and the numbers in them."""

from __future__ import annotations

import codecs
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..model import InputError
from ..model.shop import plain

_NUMBER = re.compile(r"[-+]?(\d{1,20}(\.\d*)?|\.\d+)([eE][-+]?\d\d?)?", re.ASCII)


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put a place in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; check the path") from None
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{path}: this is a workbook or an archive; save the sheet as CSV")
    text = _decode(data)
    if text is None or "\0" in text:
        raise InputError(f"{path}: this is not a text file in a known encoding; save it as UTF-8")
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text


def _decode(data: bytes) -> str | None:
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        return None  # a guessed code page would change names in silence


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path).replace("\r\n", "\n").replace("\r", "\n"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def parse_number(what: str, text: str, signed: bool = False) -> float:
    if not is_number(text):
        raise InputError(f"{what} is {text[:40]!r}; write a number such as 12 or 1.5")
    value = plain(float(text))
    if value < 0 and not signed:
        raise InputError(f"{what} is {text}; it cannot be negative")
    return value
