"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.schedule.criteria import Cause
from ..finds import Finds
from ..scoring import (
    LATENESS,
    MAKESPAN,
    NEVER,
    Array,
    Outcome,
    Task,
    caused_by,
    with_finer_days,
)
from .arrays.layout import Layout
from .core.moves import MOVE
from .papers.bicriteria_tabu import bicriteria_tabu
from .papers.first_last_tabu import Scratch, Settings, first_last_tabu
from .papers.vnd import vnd
from .priced.search import anneal_priced
from .sums.search import search_sums
from .tabu.memory import new_memory
from .tabu.neighbours import new_choice
from .tabu.search import path_tabu

PRICED = "priced"
# The share of a priced search that is left to the others, if its aim is a longest path and if not; and their length.
PATH_SHARE, SUMS_SHARE, SHORT_SEARCH = 0.5, 0.15, 3000


def is_longest_path(task: Task) -> bool:
    """Whether only makespan and maximum lateness are lowered or limited, besides firm deadlines and pins."""
    are_paths = caused_by(task.criteria, Cause.LAST_JOB, Cause.LATEST_JOB, Cause.DEADLINES, Cause.PINS)
    return task.primary in (MAKESPAN, LATENESS) and bool(are_paths[task.criteria["limit"] < NEVER].all())


def tabu(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    if not is_longest_path(task):
        return search_sums(layout, genes, with_finer_days(task, layout.families), finds), {}
    choice = new_choice(layout.meets_stops(genes))
    return path_tabu(layout.graph(genes), task, finds, new_memory(layout.size), choice), {}


def priced(layout: Layout, genes: Array, task: Task, finds: Finds, heat: float) -> Outcome:
    """The priced annealing; then short searches of the usual kind, each from the best schedule so far."""
    task = with_finer_days(task, layout.families)
    share = PATH_SHARE if is_longest_path(task) else SUMS_SHARE
    spent = anneal_priced(layout, genes, task._replace(moves=int((1 - share) * task.moves)), finds, heat)
    while spent < task.moves and not task.stop[0]:
        own = task._replace(moves=min(SHORT_SEARCH, task.moves - spent), seed=(task.seed + spent) % 2**31)
        made = tabu(layout, finds.best, own, finds)[0]
        spent += made
        if made < own.moves:
            break
    return spent, {}


def descent(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    return vnd(layout.graph(genes), task, finds, np.zeros(2, MOVE), *np.zeros((2, layout.size + 1), bool)), {}


def bicriteria(layout: Layout, genes: Array, task: Task, finds: Finds, list_length: int, idle_limit: int) -> Outcome:
    scratch = new_memory(layout.size), np.zeros(2, MOVE), np.zeros(layout.size + 1, bool)
    task = task._replace(primary=max(task.primary, MAKESPAN))
    moves, met_at, iterations = bicriteria_tabu(layout.graph(genes), task, finds, scratch, list_length, idle_limit)
    bounded = task.criteria["user_limit"][LATENESS] < NEVER
    notes = {"epsilon_met_at_iteration": met_at} if bounded and met_at >= 0 else {}
    return moves, notes | {"tabu_iterations": iterations}


def first_last(layout: Layout, genes: Array, task: Task, finds: Finds, elites: int, **settings: int) -> Outcome:
    size = layout.size
    visits = np.zeros(1 << 16, np.uint8)
    scratch = Scratch(new_memory(size), np.zeros(size, MOVE), np.zeros((elites, size), np.uint32), visits)
    return first_last_tabu(layout.graph(genes), task, finds, scratch, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": tabu, "vnd": descent, "bicriteria-tabu": bicriteria, "first-last-tabu": first_last}
