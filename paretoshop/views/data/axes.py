"""A goal's axis: round values with their words, and the closed time that is folded away."""

from __future__ import annotations

import datetime as dt
import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import Any

from ...model import Shop
from ...model.comparing import goal_text
from ...model.comparing.goals import is_time
from ...model.explaining.wording import is_moment
from ...model.shop.shop import SECONDS
from ...model.values import plain

Span = tuple[float, float]

MOST_TICKS = 120  # in the finest level
MINUTE_STEPS = (1, 5, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 10_080)
LEAST_FOLD, LEAST_FOLD_HOURS = 0.12, 6  # a share of the axis; shorter closed times are not worth a break in it
FOLD_WIDTH = 0.05  # of the rest of the axis


def axis_data(shop: Shop, goal: str, values: Sequence[float], dues: dict[float, float] | None = None) -> dict[str, Any]:
    """``dues`` is for lateness: for each value, the due date from which it counts."""
    low, high = min(values), max(values)
    landmarks = {*values, *([0] if low < 0 < high else [])}  # where lateness begins must not be folded away
    folds = _folds(shop, sorted(landmarks), {high: 0} if is_moment(goal) else dues or {})
    margin = (high - low) / 2 or 1
    levels = [
        [(value, _tick_text(shop, goal, value)) for value in level if not any(a < value < b for a, b in folds)]
        for level in round_values(shop, goal, values, (low - margin, high + margin), MOST_TICKS * (1 + 2 * bool(folds)))
    ]
    return {"knots": _knots(folds, high - low), "folds": folds, "ticks": levels}


def round_values(shop: Shop, goal: str, values: Sequence[float], span: Span, most: int) -> list[list[float]]:
    """Lists of round values within a span, from coarse to fine. A goal of whole numbers gets whole ones."""
    low, high = span if min(values) < 0 or goal == "max_lateness" else (max(0, span[0]), span[1])
    is_dated = bool(shop.start) and is_time(goal)
    least = max((high - low) / most, 1e-6 if is_dated or any(value % 1 for value in values) else 1)
    zero = _midnight(shop) if is_dated and is_moment(goal) else 0
    levels = []
    for step in _minute_steps(shop) if is_dated else _decimal_steps(least):
        if step >= least:
            turns = range(math.ceil((low - zero) / step), math.floor((high - zero) / step) + 1)
            levels.append([plain(round(zero + turn * step, 6)) for turn in turns])
            if len(turns) < 3:
                break
    return levels[::-1]


def _decimal_steps(least: float) -> Iterator[float]:
    return (factor * 10.0**power for power in count(math.floor(math.log10(least))) for factor in (1, 2, 5))


def _minute_steps(shop: Shop) -> Iterator[float]:
    minute = 60 / SECONDS[shop.unit or ""]
    yield from (minutes * minute for minutes in MINUTE_STEPS)
    yield from (days * 1440 * minute for days in _decimal_steps(10))


def _midnight(shop: Shop) -> float:
    start = shop.date(0)
    return (dt.datetime.combine(start, dt.time()) - start).total_seconds() / SECONDS[shop.unit or ""]


def _tick_text(shop: Shop, goal: str, value: float) -> str:
    if not (shop.start and is_moment(goal)):
        return goal_text(shop, goal, value)
    moment = shop.date(value)
    if moment.year != shop.date(0).year and moment.time() == dt.time():
        return f"{moment:%d %b %Y}"
    return f"{moment:%a %d %b}" if moment.time() == dt.time() else f"{moment:%a %d, %H:%M}"


def _folds(shop: Shop, values: list[float], dues: dict[float, float]) -> list[Span]:
    """The long stretches between neighbouring values that stand for times at which most machines are closed."""
    if not dues or not shop.has_stops:
        return []
    known, closed = sorted(dues), []
    for low, high in pairwise(values):
        due = dues[known[min(bisect_left(known, high), len(known) - 1)]]
        if high - low > LEAST_FOLD * (values[-1] - values[0]) / 8:
            closed += [(start - due, end - due) for start, end in _mostly_closed(shop, due + low, due + high)]
    folds, rest = [], values[-1] - values[0]
    shortest = LEAST_FOLD_HOURS * SECONDS["h"] / SECONDS[shop.unit or ""] if shop.start else 0
    for start, end in sorted(closed, key=lambda span: span[0] - span[1]):
        if end - start > max(LEAST_FOLD * rest, shortest):
            folds.append((start, end))
            rest -= end - start
    return sorted(folds)


def _mostly_closed(shop: Shop, start: float, end: float) -> list[Span]:
    """A machine that runs unmanned through the weekend does not make the weekend a time at which work ends."""
    changes = Counter[float]()
    for machine in shop.machines:
        for stop in shop.stops(machine, start, end):
            changes.update({stop.start: 1, stop.end: -1})
    edges, closed = list[float](), 0
    for time in sorted(changes):
        closed += changes[time]
        if (2 * closed > len(shop.machines)) != len(edges) % 2:
            edges.append(time)
    return list(zip(edges[::2], edges[1::2], strict=True))


def _knots(folds: list[Span], length: float) -> list[Span]:
    rest = length - sum(end - start for start, end in folds)
    width, knots, saved = FOLD_WIDTH * (rest or length), list[Span](), 0.0
    for start, end in folds:
        knots += [(start, start - saved), (end, start - saved + width)]
        saved += end - start - width
    return knots
