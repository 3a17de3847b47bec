"""Between the preferences panel and `paretoshop.decision`.

A preference states its thresholds as distances from the best value, which a search moves. The panel's *wishes* state
them as values of the goal, so that "never more than 2 late orders" means the same after any search.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ...decision import Preference, parse_preferences, points_of
from ...decision.satisfaction import SHAPES
from ...decision.selector import Rule, resolve
from ...model import Front, InputError
from ...model.comparing import goal_name, goal_text
from ...model.errors import unknown
from ...model.values import plain
from .axes import round_values

Wish = dict[str, Any]
Wishes = Mapping[str, Mapping[str, Any]]

# The panel's thresholds, and their keys in a preference.
KEYS = {"enough": "indifference", "poor": "nil", "limit": "veto", "aim": "aspiration"}
MOST_STOPS = 14
NO_WEIGHT = "Give at least one goal some importance."


class Goal:
    """One column of the panel. It starts from the preference that the search was given, and keeps its shape."""

    def __init__(self, front: Front, name: str, stated: Preference, values: list[float], best: float, worst: float):
        self.shop, self.name, self.stated, self.values = front.shop, name, stated, values
        self.best, self.worst = best, worst
        self.thresholds = [own for own, key in KEYS.items() if key in (*SHAPES[stated.shape], "veto", "aspiration")]

    @cached_property
    def wish(self) -> Wish:
        """The stated preference as a wish."""
        stated, function = self.stated, self.stated.resolve(self.best, self.worst)
        wish: Wish = {"weight": stated.weight, "aim": stated.aspiration}
        for own in ("enough", "poor", "limit"):
            is_stated = getattr(stated, KEYS[own]) is not None or (own == "enough" and stated.ideal is not None)
            value = plain(round(function.ideal + getattr(function, KEYS[own]), 9)) if is_stated else None
            wish[own] = value if own in self.thresholds else None
        return wish

    def stops(self, wish: Mapping[str, Any]) -> list[float]:
        """The values on offer for its thresholds: round ones, the best, and those that are set."""
        low, high = min(self.values), max(self.values)
        levels = round_values(self.shop, self.name, self.values, (low, high), 8 * MOST_STOPS) if high > low else []
        ordered, stops = sorted(self.values), list[float]()
        for level in levels:
            # Of round values between the same two options, one is enough.
            useful = {np.searchsorted(ordered, value, "right"): value for value in reversed(level)}
            stops = list(useful.values()) if len(useful) <= MOST_STOPS else stops
        none_late = [0] if self.name == "max_lateness" and low <= 0 <= high else []
        return sorted({low, *stops, *none_late, *(wish[own] for own in KEYS if wish.get(own) is not None)})

    def ideal(self, wish: Mapping[str, Any]) -> float | None:
        """None, so that it follows the best value found, unless a threshold lies below that or a shape hangs on it."""
        fixed = None if "enough" in self.thresholds else self.stated.ideal
        values = (each.get(own) for each in (wish, self.wish) for own in ("enough", "poor", "limit"))
        lowest = min((value for value in values if value is not None), default=math.inf)
        return lowest if lowest < (self.best if fixed is None else fixed) else fixed

    def table(self, wish: Mapping[str, Any]) -> dict[str, Any]:
        """A wish as a table of a preferences file."""
        ideal, stated = self.ideal(wish), self.stated
        table = {"weight": wish["weight"], "shape": stated.shape, "ideal": ideal, "sigma": stated.sigma}
        table["points"] = stated.points and list(map(list, stated.points))
        for own in (own for own in self.thresholds if wish.get(own) is not None):
            table[KEYS[own]] = self.threshold(own, wish[own], ideal)
        return {key: value for key, value in table.items() if value is not None}

    def threshold(self, own: str, value: float, ideal: float | None) -> float:
        """A value as a preference has it: an aim as it is, and the others as distances from the ideal."""
        return value if own == "aim" else plain(round(max(0, value - (self.best if ideal is None else ideal)), 9))


def goals_of(front: Front) -> dict[str, Goal]:
    """The objectives, and any other criteria that the search's preferences name. One that they omit has no weight."""
    stated = parse_preferences(front.run["preferences"]) if front.run.get("preferences") else {}
    points = points_of(front, stated)
    plainly = resolve(points.names, points.values, dict.fromkeys(points.names, Preference()), points.ranges)
    return {
        name: Goal(
            front,
            name,
            stated.get(name, Preference(weight=0 if stated else 0.5)),
            list(map(plain, column.tolist())),
            plainly[name].ideal,
            plainly[name].ideal + plainly[name].nil,
        )
        for name, column in zip(points.names, points.values.T, strict=True)
    }


def opening_wishes(goals: Mapping[str, Goal]) -> dict[str, Wish]:
    """The search's own preferences, with weights that the sliders can show."""
    heaviest = max(1, *(goal.wish["weight"] for goal in goals.values()))
    return {name: goal.wish | {"weight": goal.wish["weight"] / heaviest} for name, goal in goals.items()}


def _completed(goals: Mapping[str, Goal], wishes: Wishes | None) -> dict[str, Wish]:
    """Checked, and with the search's own preferences for whatever they leave out."""
    complete = opening_wishes(goals)
    if not isinstance(wishes or {}, Mapping):
        raise InputError("the wishes must be a mapping from goals to their settings")
    for name, wish in (wishes or {}).items():
        if name not in goals:
            raise unknown("goal", name, goals)
        if not isinstance(wish, Mapping):
            raise InputError(f"the wish for {name} must be a mapping with keys such as weight and limit")
        for key, value in wish.items():
            if key not in complete[name]:
                raise unknown(f"setting of {name}:", key, complete[name])
            if not (isinstance(value, Real) and math.isfinite(value)) and (value is not None or key == "weight"):
                raise InputError(f"the {key} of {name} is {value!r}; give a number")
        complete[name] |= wish
    return complete


def preferences_of(front: Front, wishes: Wishes) -> dict[str, dict[str, Any]]:
    """The tables that `select` and `explore` take, for the panel's wishes. Make them anew for each front."""
    goals = goals_of(front)
    complete = _completed(goals, wishes)
    if not any(wish["weight"] for wish in complete.values()):
        raise InputError(NO_WEIGHT)
    return {name: goal.table(complete[name]) for name, goal in goals.items()}


def rule_of(front: Front, tables: Mapping[str, Any] | None) -> Rule:
    points = points_of(front, tables or ())
    return Rule(points.names, points.values, parse_preferences(tables) if tables else None, None, points.ranges)


def panel_data(front: Front, wishes: Wishes | None = None) -> dict[str, Any]:
    """The panel's columns, its opening settings, and the rows that these rule out."""
    goals = goals_of(front)
    complete = _completed(goals, wishes)
    columns = [
        {
            "key": name,
            "name": goal_name(name),
            "thresholds": goal.thresholds,
            "stops": [(value, goal_text(front.shop, name, value)) for value in goal.stops(complete[name])],
        }
        for name, goal in goals.items()
    ]
    vetoed = np.flatnonzero(rule_of(front, front.run.get("preferences")).excess).tolist()
    return {"goals": columns, "wishes": opening_wishes(goals), "vetoed": vetoed}


def verdict_data(front: Front, wishes: Wishes) -> dict[str, Any]:
    """The row that `select` takes or, if all are ruled out, names as the nearest."""
    tables = preferences_of(front, wishes)
    rule = rule_of(front, tables)
    file = "\n".join(toml_head(name) + toml_lines(table) for name, table in tables.items())
    return {"row": int(rule.ranking()[0]), "vetoed": np.flatnonzero(rule.excess).tolist(), "file": file}


def toml_head(name: str) -> str:
    return f"[{json.dumps(name, ensure_ascii=False)}]\n"


def toml_lines(table: Mapping[str, Any]) -> str:
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())
