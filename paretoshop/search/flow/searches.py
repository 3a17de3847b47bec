"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.schedule.criteria import Unit
from ..finds import Finds
from ..scoring import (
    MAKESPAN,
    NEVER,
    TARDINESS,
    WEIGHTED_TARDINESS,
    Array,
    Outcome,
    Task,
    sums_of_ends,
    with_finer_days,
)
from ..stages import stages
from .annealing import anneal
from .compromise_tabu import Settings, compromise_tabu
from .descent import iterated_greedy, vnd
from .line import Layout, Line, evaluate

HEAT = 0.04  # the temperature, in mean durations
FEW_REMOVED, MANY_REMOVED = 5, 9  # the most jobs that a round takes out
MANY_JOBS = 80  # from here on, one long annealing lowers tardiness further than many greedy searches
LATE_HEAT, COOLING = 0.02, 1 / 12  # in mean durations for each late job and root of a machine; the last heat's share
ANNEALING_SHARE, STAGE = 0.92, 20  # of the moves or the time left; the moves at one temperature


def is_makespan_only(layout: Layout, task: Task) -> bool:
    limits = np.delete(task.criteria["limit"], MAKESPAN)
    return layout.is_one_path and task.primary == MAKESPAN and bool((limits == NEVER).all())


def anneals(layout: Layout, columns: Array) -> bool:
    """Whether tardiness is the one objective of a large shop."""
    return len(layout.jobs) >= MANY_JOBS and columns.tolist() in ([TARDINESS], [WEIGHTED_TARDINESS])


def default(layout: Layout, order: Array, task: Task, finds: Finds) -> Outcome:
    if not anneals(layout, finds.columns):
        return greedy(layout, order, task, finds)
    finds.best[:] = order
    spent = _cool_down(layout.line(order, task.criteria), layout.line(order), task, finds)
    rest = task._replace(moves=max(0, min(task.moves - spent, 10 * len(order))))
    return spent + greedy(layout, finds.best, rest, finds)[0], {}


def _cool_down(line: Line, trial: Line, task: Task, finds: Finds) -> int:
    """Return the moves made."""
    evaluate(line, task.criteria)
    weights, late = task.criteria["weight"], line.jobs["end"] > line.jobs["due"]
    pull = (weights[TARDINESS] + weights[WEIGHTED_TARDINESS] * line.jobs["weight"][late]).sum()
    heat = LATE_HEAT * pull * line.durations.mean() * np.sqrt(line.durations.shape[1])
    pulls, lowest, spent = np.zeros(line.heads.shape), np.inf, 0
    for stage, done in stages(task, STAGE, ANNEALING_SHARE):
        lowest, spent = anneal(line, trial, stage, finds, pulls, heat * COOLING**done, lowest), spent + stage.moves
        if lowest == 0:
            break
    return spent


def greedy(layout: Layout, order: Array, task: Task, finds: Finds) -> Outcome:
    makespan_only = is_makespan_only(layout, task)
    delay = np.full(len(task.criteria), HEAT * layout.durations.mean())
    delay[sums_of_ends(task.criteria)] *= len(order)  # a delay is felt by many jobs in a sum
    delay[task.criteria["unit"] == Unit.COUNT] = 0.2
    task = with_finer_days(task, layout.families)
    prices = task.criteria["weight"] * delay
    heat = float(prices[MAKESPAN] if makespan_only else prices.sum())
    most = FEW_REMOVED if makespan_only and not layout.has.setups else MANY_REMOVED
    line, scratch = layout.line(order, task.criteria), np.array([order, order], np.int64)
    return iterated_greedy(line, task, finds, scratch, makespan_only, heat, most), {}


def descent(layout: Layout, order: Array, task: Task, finds: Finds) -> Outcome:
    return vnd(
        layout.line(order, task.criteria), task, finds, order.astype(np.int64), is_makespan_only(layout, task)
    ), {}


def compromise(layout: Layout, order: Array, task: Task, finds: Finds, curves: Array, **settings: int) -> Outcome:
    tabu = np.full(settings["list_length"], -1)
    return compromise_tabu(layout.line(order, task.criteria), task, finds, curves, tabu, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": default, "vnd": descent, "compromise-tabu": compromise}
