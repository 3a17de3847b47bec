"""Satisfaction functions (Martel and Aouni): how content a manager is with a deviation from the ideal."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..io.text import at, read_toml
from ..io.typed_times import preferences_in_numbers
from ..model import InputError, Shop
from ..model.errors import lookup, unknown
from ..model.values import unquoted

Threshold = float | str  # a deviation, absolute or as "5%" of the ideal

# Each shape, and the keys that it reads besides weight, ideal, veto and aspiration.
SHAPES = {
    "linear": ("indifference", "nil"),
    "strict": (),
    "step": ("indifference",),
    "v": ("nil",),
    "staircase": ("indifference", "nil"),
    "gaussian": ("indifference", "sigma"),
    "curve": ("points",),
}
_THRESHOLDS = ("indifference", "nil", "veto", "sigma")
TOLERANCE = 1e-9


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.number) and not isinstance(value, bool) and abs(float(value)) < 1e100


def _built_in(value: Any) -> Any:
    """NumPy's numbers as Python's, so that they can be saved."""
    if isinstance(value, list | tuple):
        return type(value)(map(_built_in, value))
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def _parse(key: str, threshold: Any) -> tuple[float, bool]:
    """The amount, and whether it is a percentage."""
    percent = isinstance(threshold, str) and threshold.strip().endswith("%")
    try:
        amount = float(threshold.strip()[:-1]) if percent else threshold
    except ValueError:
        amount = math.nan
    if not _is_number(amount) or amount < 0:
        raise InputError(f'{key} is {threshold!r}; write a number, 0 or more, or a percentage such as "5%"')
    return amount, percent


@dataclass(frozen=True)
class Preference:
    """What a manager wants of one criterion. Thresholds are deviations from the ideal.

    Without ``ideal``, the best value found is used. Without ``nil``, the veto is, or else the worst value found.
    ``points`` are the (deviation, satisfaction) corners of the shape ``curve``. ``aspiration`` is a value that would
    be about right: where any criterion has one, the choice goes by those, not by satisfaction.
    """

    weight: float = 1
    ideal: float | None = None
    shape: str = "linear"
    indifference: Threshold | None = None
    nil: Threshold | None = None
    veto: Threshold | None = None
    sigma: Threshold | None = None
    points: tuple[tuple[Threshold, float], ...] | None = None
    aspiration: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "shape", str(self.shape).lower())
        for key, value in vars(self).items():
            object.__setattr__(self, key, unquoted(_built_in(value)))
        reads = lookup("shape", self.shape, SHAPES)
        if not _is_number(self.weight) or self.weight < 0:
            raise InputError(f"weight is {self.weight!r}; write a number, 0 or more")
        for key in ("ideal", "aspiration"):
            if (value := getattr(self, key)) is not None and not _is_number(value):
                raise InputError(f"{key} is {value!r}; write a number")
        for key in ("indifference", "nil", "sigma", "points"):
            if getattr(self, key) is not None and key not in reads:
                raise InputError(f"the shape {self.shape} does not use {key}; remove it or choose another shape")
        given = {key: _parse(key, getattr(self, key)) for key in _THRESHOLDS if getattr(self, key) is not None}
        ordered = [key for key in given if key != "sigma"]
        for low, high in pairwise(ordered):
            if given[low][1] == given[high][1] and given[low][0] > given[high][0]:
                raise InputError(
                    f"{low} ({getattr(self, low)}) is above {high} ({getattr(self, high)}); "
                    "keep indifference <= nil <= veto"
                )
        if self.shape == "curve":
            self._check_points()

    @property
    def uses_percentages(self) -> bool:
        thresholds = [getattr(self, key) for key in _THRESHOLDS] + [deviation for deviation, _ in self.points or ()]
        return any(isinstance(threshold, str) for threshold in thresholds)

    def _check_points(self) -> None:
        points: Any = self.points
        if not isinstance(points, list | tuple) or not points:
            raise InputError("the shape curve needs points, such as [[0, 1], [50, 0.8], [100, 0]]")
        for point in points:
            if not isinstance(point, list | tuple) or len(point) != 2 or not _is_number(point[1]):
                raise InputError(f"the point {point!r} is not a [deviation, satisfaction] pair")
        deviations = [_parse("a point's deviation", deviation) for deviation, _ in points]
        rising = all(a[0] < b[0] or a[1] != b[1] for a, b in pairwise(deviations))
        if not rising or any(a < b for a, b in pairwise([1, *(level for _, level in points), 0])):
            raise InputError(f"the points are {points}; deviations must rise and satisfaction fall, within 1 to 0")

    def resolve(self, best: float, worst: float) -> Satisfaction:
        """The function in absolute numbers, given the best and worst values found."""
        ideal = best if self.ideal is None else self.ideal

        def absolute(key: str, threshold: Threshold | None) -> Any:
            amount, percent = (None, False) if threshold is None else _parse(key, threshold)
            if percent and ideal <= 0:
                raise InputError(f"{key} is {threshold}, but the ideal is {ideal:g}; give it as an absolute deviation")
            return (amount or 0) * ideal / 100 if percent else amount

        known = {key: absolute(key, getattr(self, key)) for key in _THRESHOLDS}
        points = tuple((absolute("a point", deviation), level) for deviation, level in self.points or ())
        replace(self, **known, points=points or None)  # checks the order of thresholds of mixed kinds
        indifference, veto = known["indifference"] or 0, math.inf if known["veto"] is None else known["veto"]
        widest = max(indifference, worst - ideal) if veto == math.inf else veto
        nil = points[-1][0] if points else widest if known["nil"] is None else known["nil"]
        if self.shape in ("strict", "step"):
            nil = indifference
        sigma = (nil - indifference) / 2 if known["sigma"] is None else known["sigma"]
        return Satisfaction(self.shape, self.weight, ideal, indifference, nil, veto, sigma, points)


@dataclass(frozen=True)
class Satisfaction:
    """A preference in absolute numbers. Call it with a criterion's value to get a level from 0 to 1."""

    shape: str
    weight: float
    ideal: float
    indifference: float
    nil: float
    veto: float
    sigma: float
    points: tuple[tuple[float, float], ...]

    def deviation(self, value: float) -> float:
        return max(0.0, round(value - self.ideal, 9))

    def is_vetoed(self, value: float) -> bool:
        return self.deviation(value) > self.veto + TOLERANCE

    def __call__(self, value: float) -> float:
        deviation = self.deviation(value)
        if self.shape == "curve":
            return float(np.interp(deviation, *np.transpose(self.points)))
        beyond = deviation - self.indifference
        if beyond <= TOLERANCE:
            return 1.0
        if self.shape == "gaussian":
            return math.exp(-(min(beyond / self.sigma, 40) ** 2) / 2) if self.sigma else 0.0
        if deviation > self.nil + TOLERANCE:
            return 0.0
        return 0.5 if self.shape == "staircase" else max(0.0, 1 - beyond / (self.nil - self.indifference))


Preferences = Mapping[str, Preference]


def parse_preferences(tables: Mapping[str, Any]) -> dict[str, Preference]:
    """Preferences from one table of keys a criterion."""
    keys, preferences = [field.name for field in fields(Preference)], {}
    for name, table in tables.items():
        try:
            if not isinstance(table, Mapping | Preference):
                raise InputError("this must be a table named after a criterion, with keys such as weight under it")
            for key in table if isinstance(table, Mapping) else ():
                if key not in keys:
                    raise unknown("key", key, keys)
            preferences[name] = table if isinstance(table, Preference) else Preference(**table)
        except InputError as error:
            raise InputError(f"[{name}]: {error}") from None
    if not any(preference.weight for preference in preferences.values()):
        raise InputError("no criterion has a weight above 0; give one")
    return preferences


def preferences_of(source: Any, shop: Shop | None) -> dict[str, Preference] | None:
    """From tables or their TOML file. In a shop with a unit or dates, they may hold lengths such as 8h, and dates."""
    if source is None:
        return None
    tables = source if isinstance(source, Mapping) else read_toml(Path(source))
    with at("preferences" if isinstance(source, Mapping) else source):
        return parse_preferences(preferences_in_numbers(tables, shop) if isinstance(shop, Shop) else tables)
