"""Every option's score for every threshold that the panel offers, so that a page without Python need only weigh them.

``page/offline/verdict.js`` reads these tables.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...decision import Preference, Satisfaction
from ...decision.aspiration import AUGMENTATION
from ...decision.compromise import Array, distances, dominated, extents, normalise
from ...decision.selector import assess, veto_excess
from ...model import Front
from .wishes import KEYS, NO_WEIGHT, Goal, Wish, goals_of, toml_head, toml_lines


def verdict_tables(front: Front) -> dict[str, Any]:
    goals = list(goals_of(front).values())
    points = np.array([goal.values for goal in goals], float).T
    scaled, reach = normalise(points), extents(points)
    return {
        "goals": [_table(goal, scaled[:, axis], reach[axis]) for axis, goal in enumerate(goals)],
        "dominated": dominated(points).tolist(),
        "balance": distances(scaled, np.ones((1, len(goals))) / len(goals))[0].round(12).tolist(),
        "augmentation": AUGMENTATION,
        "noWeight": NO_WEIGHT,
    }


def _table(goal: Goal, scaled: Array, extent: float) -> dict[str, Any]:
    stops, values = goal.stops(goal.wish), np.array(goal.values, float)
    return {
        "key": goal.name,
        "stops": stops,
        "shortfalls": {key: _shortfalls(goal, wish) for key, wish in _ranges(goal, stops)},
        "excess": {place: _excess(goal, stop) for place, stop in enumerate(stops)},
        "misses": {place: ((values - stop) / extent).tolist() for place, stop in enumerate(stops)},
        "scaled": scaled.tolist(),
    } | _file_parts(goal, stops)


def _ranges(goal: Goal, stops: list[float]) -> Iterator[tuple[str, Wish]]:
    """Each pair of a value that is good enough and one at which satisfaction has run out, be that by a limit."""
    places = [(-1, None), *enumerate(stops)]
    for first, enough in places if "enough" in goal.thresholds else places[:1]:
        for last, limit in places:
            if last < 0 or first <= last:
                yield f"{first} {last}", {"enough": enough, "limit": limit}


def _function(goal: Goal, wish: Wish) -> Satisfaction:
    return Preference(**goal.table({"weight": 1} | wish)).resolve(goal.best, goal.worst)


def _shortfalls(goal: Goal, wish: Wish) -> list[float]:
    function = _function(goal, wish)
    return [round(1 - function(value), 14) for value in goal.values]


def _excess(goal: Goal, limit: float) -> list[float]:
    functions = {goal.name: _function(goal, {"limit": limit})}
    return [veto_excess(each, functions) for each in assess([goal.name], np.array([goal.values]).T, functions)]


def _file_parts(goal: Goal, stops: list[float]) -> dict[str, Any]:
    """The lines of a preferences file. No stop lies below the ideal of the opening wish, so all can count from that."""
    ideal = goal.ideal(goal.wish)
    head = {key: value for key, value in goal.table({"weight": None}).items() if key != "ideal"}
    head |= {} if ideal is None else {"ideal": ideal}
    lines = {
        own: {place: toml_lines({KEYS[own]: goal.threshold(own, stop, ideal)}) for place, stop in enumerate(stops)}
        for own in goal.thresholds
    }
    return {"head": toml_head(goal.name) + toml_lines(head), "lines": lines}
