"""Criteria, their values and their differences in a sentence. Points without a shop keep their own names."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..model import Shop
from ..model.comparing import goal_name, goal_text
from ..model.explaining.wording import WORKING_TIMES, is_length, is_moment, length_text
from ..model.shop import plain
from ..model.shop.shop import SECONDS

_UNITS = {"s": "second", "min": "minute", "h": "hour", "d": "day"}


@dataclass(frozen=True)
class Words:
    shop: Shop | None

    def name(self, criterion: str) -> str:
        title = goal_name(criterion)
        return title[:1].lower() + title[1:] if self.shop else criterion

    def names(self, criteria: Iterable[str]) -> str:
        return joined(map(self.name, criteria))

    def value(self, criterion: str, value: float) -> str:
        return goal_text(self.shop, criterion, value) if self.shop else number_text(value)

    def estimate(self, criterion: str, value: float) -> str:
        """Without digits that a random trial cannot vouch for."""
        is_dated = self.shop and self.shop.start and _is_time(criterion)
        return self.value(criterion, value if is_dated else rounded(value))

    def values(self, values: Mapping[str, float]) -> str:
        return joined(f"{self.name(name)} ({self.value(name, value)})" for name, value in values.items())

    def amount(self, criterion: str, difference: float) -> str:
        """The size of a difference, without its sign."""
        if self.shop and self.shop.unit and _is_time(criterion):
            return length_text(self.shop, round(abs(difference), 6), criterion not in WORKING_TIMES)
        return number_text(abs(difference))

    def amounts(self, differences: Mapping[str, float]) -> str:
        return joined(f"{self.amount(name, change)} in {self.name(name)}" for name, change in differences.items())

    def unit(self, criterion: str) -> tuple[float, str]:
        """What a rate is given for, in the criterion's numbers and in words."""
        if not (self.shop and self.shop.unit and _is_time(criterion)):
            return 1, "each unit"
        unit = "h" if self.shop.start else self.shop.unit
        return SECONDS[unit] / SECONDS[self.shop.unit], f"each {_UNITS[unit]}"


def _is_time(criterion: str) -> bool:
    return is_moment(criterion) or is_length(criterion)


def joined(items: Iterable[str]) -> str:
    *first, last = list(items) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def number_text(value: float) -> str:
    return f"{plain(round(value, 6)):,}"


def rounded(value: float) -> float:
    """To three digits, or to a whole number: as much as an estimate deserves."""
    return round(value) if abs(value) >= 100 else float(f"{value:.3g}")


def percent(share: float) -> str:
    """Only what never happened is 0%, and only what always did is 100%."""
    return "under 1%" if 0 < share < 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
