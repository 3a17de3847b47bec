"""Numbers and names as the model keeps them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

from .errors import InputError

MAX_DECIMALS = 6
TOLERANCE = 1e-7  # times that differ by less are equal


def plain(value: float) -> float:
    """A built-in number, whole where it can be, so that 55.0 is written as 55."""
    return int(value) if value == int(value) else float(value)


def decimal_scale(values: Iterable[float]) -> int:
    """The smallest power of ten that makes every value whole."""
    decimals = 0
    for value in set(values):
        while not math.isclose(round(value, decimals), value, rel_tol=1e-14):
            decimals += 1
            if decimals > MAX_DECIMALS:
                raise InputError(f"{value} has more than {MAX_DECIMALS} decimals; round it")
    return 10**decimals


def as_number(what: str, value: Any) -> float:
    """A built-in number for NumPy's and other kinds, which could not be saved."""
    if type(value) in (int, float):
        return value
    if isinstance(value, Integral):
        return int(value)
    if not isinstance(value, Real | Decimal):
        raise InputError(f"{what} is {value!r}; give a number")
    return float(value if isinstance(value, Rational) else str(value))  # a float32 of 0.1 is not 0.1 as a float


def unquoted(value: Any) -> Any:
    """The number that a text holds, as when a settings file has it in quotes; anything else as it is."""
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?\d{1,18}(\.\d{1,18})?\s*", value):
        return float(value) if "." in value else int(value)
    return value


def as_name(value: Any) -> str:
    return "" if value is None else str(value)


def settle(item: object, **fields: Any) -> None:
    """Set fields of a frozen object while it is built."""
    for name, value in fields.items():
        object.__setattr__(item, name, value)


def require_amount(what: str, value: float) -> None:
    if not math.isfinite(value) or value < 0:
        raise InputError(f"{what} is {value}; it must be a number, 0 or more")


def require_distinct(what: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{what} {name!r} is listed {count} times; list it once")
