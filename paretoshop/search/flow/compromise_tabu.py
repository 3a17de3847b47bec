"""The tabu search of Allouche: random swaps, for one criterion or for the manager's satisfaction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..finds import Finds
from ..jit import helper, kernel, random_below
from ..permutations import copy_order, swap
from ..scoring import Array, Task, cost
from .line import Line, evaluate, visit


class Settings(NamedTuple):
    list_length: int
    neighbours: int
    idle_limit: int


@helper
def _dissatisfaction(criteria: Array, curves: Array) -> float:
    """The cost, less the satisfaction. ``curves`` has, for each criterion, rising values and their weighted levels."""
    total = cost(criteria)
    for index in range(len(curves)):
        values, levels, value = curves[index, 0], curves[index, 1], criteria[index].value
        knot = 0
        while knot < len(values) and values[knot] < value:
            knot += 1
        if knot in (0, len(values)):
            total -= levels[min(knot, len(values) - 1)]
        else:
            share = (value - values[knot - 1]) / (values[knot] - values[knot - 1])
            total -= levels[knot - 1] + share * (levels[knot] - levels[knot - 1])
    return total


@helper
def _pair(order: Array, a: int, b: int) -> int:
    return min(order[a], order[b]) * len(order) + max(order[a], order[b])


@helper
def _is_listed(tabu: Array, pair: int) -> bool:
    listed = False
    for entry in tabu:
        listed |= entry == pair
    return listed


@kernel
def compromise_tabu(line: Line, task: Task, finds: Finds, curves: Array, tabu: Array, settings: Settings) -> int:
    """Return the neighbours evaluated."""
    np.random.seed(task.seed)
    order, criteria = line.order, task.criteria
    evaluate(line, criteria)
    visit(line, criteria, finds)
    record, iteration, improved_at, spent = _dissatisfaction(criteria, curves), 0, 0, 0
    while len(order) > 1 and iteration - improved_at < settings.idle_limit and spent < task.moves and not task.stop[0]:
        best_a, best_b, lowest = 0, 0, np.inf
        for _ in range(settings.neighbours):
            a = random_below(len(order))
            b = (a + 1 + random_below(len(order) - 1)) % len(order)
            swap(order, a, b)
            visit(line, criteria, finds)
            reached = _dissatisfaction(criteria, curves)
            if reached < lowest and (reached < record or not _is_listed(tabu, _pair(order, a, b))):
                best_a, best_b, lowest = a, b, reached
            swap(order, a, b)
        swap(order, best_a, best_b)
        tabu[iteration % len(tabu)] = _pair(order, best_a, best_b)
        iteration, spent = iteration + 1, spent + settings.neighbours
        if lowest < record:
            record, improved_at = lowest, iteration
            copy_order(order, finds.best)
    return spent
