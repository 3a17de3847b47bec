"""The limits that a user sets on criteria."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..errors import InputError
from ..shop import plain

Bounds = Mapping[str, float] | Iterable[str]


def parse_bounds(bounds: Bounds | None) -> dict[str, float]:
    """Upper limits by criterion, from a mapping or from texts such as ``max_lateness<=40``."""
    if isinstance(bounds, Mapping):
        bounds = [f"{name}<={limit}" for name, limit in bounds.items()]
    limits: dict[str, float] = {}
    for text in [bounds] if isinstance(bounds, str) else bounds or ():
        match = re.fullmatch(r"\s*(\w+|\w+:.*?\S)\s*(?:<=|≤)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*", text)
        if not match:
            raise InputError(f"cannot read the bound {text!r}; write it like 'max_lateness<=40', in quotes")
        limits[match[1]] = min(plain(float(match[2])), limits.get(match[1], math.inf))
    return limits


def whole_limit(limit: float, steps: int, most: int) -> int:
    """The last of so many steps a unit that is within a limit as it was written, from ``-most`` to ``most``."""
    return max(-most, min(most, math.floor(Fraction(str(limit)) * steps)))
