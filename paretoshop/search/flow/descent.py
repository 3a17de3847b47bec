"""Iterated greedy (Ruiz and Stützle, 2007) and plain descent on a job order. A move is one job tried at every place."""

from __future__ import annotations

import numpy as np

from ..finds import Finds
from ..jit import helper, kernel, random_below
from ..permutations import copy_order, shift, shuffle, swap
from ..scoring import MAKESPAN, Array, Task, cost, is_unbeatable
from .insertion import insert_best
from .line import Line, evaluate, visit


@helper
def _insertion_descent(line: Line, task: Task, finds: Finds, turns: Array, makespan_only: bool, budget: int) -> int:
    """Reinsert jobs, in random turns, until a whole round gains nothing; return the moves made."""
    order, last = line.order, len(line.order) - 1
    shuffle(turns)
    lowest, spent, idle = np.inf, 0, 0
    while idle < last and spent < budget and not task.stop[0]:
        place = 0
        while order[place] != turns[spent % len(turns)]:
            place += 1
        shift(order, place, last)
        reached = insert_best(line, last, place, task.criteria, finds, makespan_only)
        lowest, spent, idle = reached, spent + 1, 0 if reached < lowest else idle + 1
    visit(line, task.criteria, finds)
    return spent


@helper
def _exchange_round(line: Line, task: Task, finds: Finds, reach: int) -> bool:
    """Keep every swap of two jobs, at most ``reach`` places apart, that lowers the cost; return whether any did."""
    start = lowest = cost(task.criteria)
    for a in range(len(line.order) - 1):
        for b in range(a + 1, a + 1 if task.stop[0] else min(len(line.order), a + 1 + reach)):
            swap(line.order, a, b)
            visit(line, task.criteria, finds)
            if cost(task.criteria) < lowest:
                lowest = cost(task.criteria)
            else:
                swap(line.order, a, b)
    visit(line, task.criteria, finds)
    return lowest < start


@kernel
def vnd(line: Line, task: Task, finds: Finds, turns: Array, makespan_only: bool) -> int:
    """Insertion, then exchange, until neither improves; return the moves made."""
    np.random.seed(task.seed)
    evaluate(line, task.criteria)
    spent, improved = 0, True
    while improved:
        spent += _insertion_descent(line, task, finds, turns, makespan_only, task.moves - spent)
        improved = spent < task.moves and _exchange_round(line, task, finds, len(turns))
        spent += len(turns)
    copy_order(line.order, finds.best)
    return spent


@helper
def _rebuild(line: Line, task: Task, finds: Finds, makespan_only: bool, removed: int) -> None:
    size = len(line.order)
    for taken in range(removed):
        shift(line.order, random_below(size - taken), size - 1)
    for count in range(size - removed, size):
        insert_best(line, count, count, task.criteria, finds, makespan_only)


@kernel
def iterated_greedy(
    line: Line, task: Task, finds: Finds, scratch: Array, makespan_only: bool, heat: float, most: int
) -> int:
    """Remove a few jobs, put them back greedily, descend, and accept at a constant temperature; return the moves."""
    np.random.seed(task.seed)
    turns, accepted, criteria = scratch[0], scratch[1], task.criteria
    evaluate(line, criteria)
    lowest, current, spent = np.inf, np.inf, 0
    while True:
        spent += _insertion_descent(line, task, finds, turns, makespan_only, task.moves - spent)
        reached = criteria[MAKESPAN].weight * line.heads[-1, -1] if makespan_only else cost(criteria)
        if reached < lowest:
            lowest = reached
            copy_order(line.order, finds.best)
        if spent >= task.moves or task.stop[0] or is_unbeatable(criteria):
            return spent
        if reached <= current - heat * np.log(1 - np.random.random()):
            current = reached
            copy_order(line.order, accepted)
        else:
            copy_order(accepted, line.order)
        removed = min(len(turns), 2 + random_below(most - 1))
        _rebuild(line, task, finds, makespan_only, removed)
        spent += removed
