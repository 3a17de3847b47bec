"""The limits that a user sets on criteria."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..shop import plain
from .criteria import MINUS
from .functions import criterion_name

Bounds = Mapping[Any, float] | Iterable[str]
AT_LEAST = (">=", "≥")
SIGNS = "<=|≤|>=|≥"
_BOUND = re.compile(rf"\s*(-?\w+(?::.*?\S)?)\s*({SIGNS})\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*")


def parse_bounds(bounds: Bounds | None) -> dict[str, float]:
    """Upper limits by criterion, from a mapping or from texts such as ``max_lateness<=40``.

    A lower limit such as ``slack>=5`` becomes the upper limit -5 on ``-slack``.
    """
    if isinstance(bounds, Mapping):
        bounds = [f"{criterion_name(name)}<={limit}" for name, limit in bounds.items()]
    limits: dict[str, float] = {}
    for text in [bounds] if isinstance(bounds, str) else bounds or ():
        if not (match := _BOUND.fullmatch(text)):
            raise InputError(f"cannot read the bound {text!r}; write it like 'max_lateness<=40', in quotes")
        name, limit = match[1], plain(float(match[3]))
        name, limit = (negative(name), -limit) if match[2] in AT_LEAST else (name, limit)
        limits[name] = min(limit, limits.get(name, math.inf))
    return limits


def negative(name: str) -> str:
    return name.removeprefix(MINUS) if name.startswith(MINUS) else MINUS + name


def as_written(name: str, value: float) -> tuple[str, float]:
    """The criterion and value that the user knows, where a lower limit has negated them."""
    return (negative(name), -value) if name.startswith(MINUS) else (name, value)


def bound_text(name: str, limit: float) -> str:
    return (">=" if name.startswith(MINUS) else "<=").join(map(str, as_written(name, limit)))


def whole_limit(limit: float, steps: int, most: int) -> int:
    """The last of so many steps a unit that is within a limit as it was written, from ``-most`` to ``most``."""
    return max(-most, min(most, math.floor(Fraction(str(limit)) * steps)))
