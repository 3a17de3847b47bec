"""Text files in whatever encoding they come, and the numbers in them."""

from __future__ import annotations

import codecs
import os
import re
import tomllib
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..model import InputError, ShopWarning
from ..model.shop import plain

MAX_BYTES = 500 << 20
MAX_ROWS = 2_000_000
_CODE_PAGES = [f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)]
_NOT_WESTERN = "[\u0080-\uffff]{4}|\ufffd|[a-z][£³¹¿¥][a-z]"
_OUTSIDE_QUOTES = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)|[\u00a0\u202f]""")  # no-break spaces
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x1a]")
_MARKS = codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
_NO_TEXT = "this is not a text file or a workbook; save it as one of those"
_NUMBER = re.compile(r"[-+]?(\d{1,20}(\.\d*)?|\.\d+)([eE][-+]?\d\d?)?", re.ASCII)


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put a place in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _warn(text: str) -> None:
    warnings.warn(text, ShopWarning, stacklevel=2)


def read_text(path: Path, encoding: str | None = None, note: Callable[[str], None] = _warn) -> str:
    """``note`` is told if the encoding is a guess."""
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError(f"{path}: larger than {MAX_BYTES >> 20} MB; split the plan")
            data = file.read()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; check the path") from None
    try:
        text = data.decode(encoding or _encoding(path, data, note)).removeprefix("\ufeff")
    except (UnicodeError, LookupError) as error:
        if not encoding and _CONTROL.search(data[:2000].replace(b"\0", b"")) and not data.startswith(_MARKS):
            raise InputError(f"{path}: {_NO_TEXT}") from None
        raise InputError(f"{path}: cannot read it as text ({error}); save it as UTF-8, or give --encoding") from None
    text = re.sub(r'\0+(?=[,;\t|"\r\n]|$)', "", text) if "\0" in text else text  # as exports of fixed width pad a cell
    if "\0" in text:
        raise InputError(f"{path}: {_NO_TEXT}")
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text


def _encoding(path: Path, data: bytes, note: Callable[[str], None]) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 8 * data[:400].count(0) > len(data[:400]):
        return "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    with suppress(UnicodeDecodeError):
        data.decode()
        return "utf-8"
    beyond_ascii = re.sub("[\0-\x7f]", "", data.decode(errors="replace"))
    if data.startswith(codecs.BOM_UTF8) or 3 * beyond_ascii.count("\ufffd") < len(beyond_ascii):
        return "utf-8"  # with a stray byte, which decoding reports
    from charset_normalizer import from_bytes

    # Statistics cannot tell the Latin code pages apart on a few names, so the commonest wins wherever it is plausible.
    western = data.decode("cp1252", "replace")
    best = from_bytes(data, cp_isolation=_CODE_PAGES).best() if re.search(_NOT_WESTERN, western) else None
    guess = best.encoding if best else "cp1252"
    note(f"{path} is not UTF-8, so it is read as {guess}; --encoding names another")
    return guess


def read_toml(path: Path) -> dict[str, Any]:
    try:
        text = re.sub(r"(?m)^```\w*$", "", re.sub(r"\r\n?", "\n", read_text(path)))  # a fence comes with copying
        return tomllib.loads(_OUTSIDE_QUOTES.sub(lambda found: found[1] or " ", text))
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
