"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..finds import Finds
from ..scoring import FAMILY_TARDINESS, FLOW_TIME, MAKESPAN, NEVER, TARDY_JOBS, Array, Outcome, Task, with_finer_days
from .compromise_tabu import Settings, compromise_tabu
from .descent import iterated_greedy, vnd
from .line import Layout, Line

HEAT = 0.04  # the temperature, in mean durations
FEW_REMOVED, MANY_REMOVED = 5, 9  # the most jobs that a round takes out


def is_makespan_only(layout: Layout, task: Task) -> bool:
    return layout.is_plain and task.primary == MAKESPAN and bool((task.criteria["limit"][1:] == NEVER).all())


def line_for(layout: Layout, order: Array, task: Task) -> Line:
    return layout.line(order, counts_families=not task.criteria["is_ignored"][FAMILY_TARDINESS])


def greedy(layout: Layout, order: Array, task: Task, finds: Finds) -> Outcome:
    makespan_only = is_makespan_only(layout, task)
    delay = np.full(len(task.criteria), HEAT * layout.durations.mean())
    delay[FLOW_TIME:TARDY_JOBS] *= len(order)  # a delay is felt by many jobs in a sum
    delay[[TARDY_JOBS, FAMILY_TARDINESS]] = 0.2
    task = with_finer_days(task, layout.families)
    heat = float((task.criteria["weight"] * delay)[: 1 if makespan_only else None].sum())
    most = FEW_REMOVED if makespan_only and layout.setup_times is None else MANY_REMOVED
    return iterated_greedy(
        line_for(layout, order, task),
        task,
        finds,
        np.array([order, order], np.int64),
        makespan_only,
        heat,
        most,
    ), {}


def descent(layout: Layout, order: Array, task: Task, finds: Finds) -> Outcome:
    return vnd(line_for(layout, order, task), task, finds, order.astype(np.int64), is_makespan_only(layout, task)), {}


def compromise(layout: Layout, order: Array, task: Task, finds: Finds, curves: Array, **settings: int) -> Outcome:
    tabu = np.full(settings["list_length"], -1)
    return compromise_tabu(line_for(layout, order, task), task, finds, curves, tabu, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": greedy, "vnd": descent, "compromise-tabu": compromise}
