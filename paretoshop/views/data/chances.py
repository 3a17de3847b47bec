"""Will it hold? A few options replayed under random durations, side by side."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...decision import Replay, Replays, replay
from ...decision.risk.outcomes import DEFAULT_SPREAD
from ...decision.words import Words, percent
from ...model import Front, Shop
from ...model.comparing import goal_name
from ...model.errors import lookup
from .fronts import option_name

MOST_RISKS = 30


def spreads_of(shop: Shop) -> dict[str, tuple[float | None, str]]:
    """Those on offer, by their keys, with their words. The default's key is empty."""
    is_stated = any(step.spread is not None for step in shop.steps())
    words = "as the file says, else by {:.0%}" if is_stated else "by {:.0%}"
    spreads: dict[str, tuple[float | None, str]] = {"": (None, "as the file says")} if is_stated else {}
    for spread in (0.1, DEFAULT_SPREAD, 0.4):
        spreads["" if spread == DEFAULT_SPREAD and not is_stated else str(spread)] = spread, words.format(spread)
    return spreads


def chances_data(front: Front, rows: Iterable[int], spread: str = "") -> dict[str, Any]:
    from ...decision.risk.scoring import is_quick  # it loads Numba

    spreads, words = spreads_of(front.shop), Words(front.shop)
    goals = list(filter(is_quick, front.objectives))
    scored, share = list(dict.fromkeys([*goals, "makespan"])), lookup("spread", spread, spreads)[0]
    replays = Replays({row: replay(front[row], share, objectives=scored) for row in sorted(set(rows))})
    first = next(iter(replays.by_row.values()))

    def cells(row: int, each: Replay) -> list[list[str]]:
        """Each has a line, and perhaps a smaller one below it."""
        ranks = {replays.steadiest: "the steadiest", replays.most_brittle: "the most brittle"}
        dates = [percent(each.all_on_time), f"{each.expected_late:.1f} late on average"]
        outcomes = [[words.estimate(g, each.median[g]), words.estimate(g, each.p90[g])] for g in goals]
        return [[option_name(row), ranks.get(row, "") * (len(ranks) > 1)], *[dates] * bool(each.on_time), *outcomes]

    return {
        "header": ["Option", *["All on time"] * bool(first.on_time), *map(goal_name, goals)],
        "rows": [
            {"row": row, "cells": cells(row, each), "verdict": replays.verdict(row)}
            for row, each in replays.by_row.items()
        ],
        "sentences": [first.assumption()],
        "risks": {row: _risks(each) for row, each in replays.by_row.items()},
        "spread": spread,
        "spreads": [(key, text) for key, (_, text) in spreads.items()],
    }


def _risks(each: Replay) -> list[tuple[str, float, str]]:
    """The orders that were ever late, the least safe first."""
    unsure = sorted((job for job, chance in each.on_time.items() if chance < 1), key=each.on_time.__getitem__)
    return [(job, each.on_time[job], percent(each.on_time[job])) for job in unsure[:MOST_RISKS]]
