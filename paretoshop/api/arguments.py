"""The forms that several functions take their arguments in."""

from __future__ import annotations

import datetime as dt
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..decision import Preferences, parse_preferences
from ..io.text import at, read_toml
from ..io.typed_times import preferences_in_numbers
from ..model import InputError, Shop

PathLike = str | os.PathLike[str]
Tables = Mapping[str, Any] | PathLike  # TOML tables, or the file that holds them
Time = float | str | dt.date
DEFAULT_SECONDS = 10.0


def tables_of(source: Any) -> Mapping[str, Any]:
    return source if isinstance(source, Mapping) else read_toml(Path(source))


def preferences_of(source: Tables | None, shop: Shop | None) -> Preferences | None:
    if source is None:
        return None
    tables = tables_of(source)
    with at("preferences" if isinstance(source, Mapping) else source):
        return parse_preferences(preferences_in_numbers(tables, shop) if isinstance(shop, Shop) else tables)


def check_budget(time_limit: float | None, iterations: int | None) -> float | None:
    """The seconds that a search gets; None under a budget of iterations."""
    if time_limit is not None and iterations is not None:
        raise InputError("both a time limit and iterations are given; keep one")
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"the time limit is {time_limit}; give a number of seconds above 0")
    return None if iterations is not None else time_limit or DEFAULT_SECONDS
