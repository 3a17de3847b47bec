"""Checked values from a request. None of them is ever used as a path."""

from __future__ import annotations

import math
from typing import Any

from ...model import InputError

MOST_SECONDS = 3600
_KINDS = {str: "a text", dict: "a table", list: "a list", int: "a whole number", float: "a number"}


def field(body: Any, key: str, kind: type, default: Any = ...) -> Any:
    value = body.get(key) if isinstance(body, dict) else None
    if value in (None, "") and default is not ...:
        return default
    is_kind = isinstance(value, int | float if kind is float else kind) and not isinstance(value, bool) and value != ""
    if not is_kind or (kind is float and not math.isfinite(value)):  # type: ignore[arg-type]
        raise InputError(f"{key} is {'missing' if value in (None, '') else repr(value)[:60]}; give {_KINDS[kind]}")
    return value


def seconds_in(body: Any) -> float:
    seconds = field(body, "seconds", float, 10)
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"the search time is {seconds}; give up to {MOST_SECONDS} seconds")
    return seconds


def text_in(body: Any, key: str, default: Any = ...) -> str:
    """A page sends dates as 2027-03-01T06:00."""
    return field(body, key, str, default).strip()[:200]
