"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..finds import Finds, new_finds
from ..scoring import CRITERION, criteria_count, CHANGES, DEADLINES, LATENESS, MAKESPAN, NEVER, Array, Outcome, Task, with_finer_days
from .annealing import BATCH, anneal
from .bicriteria_tabu import bicriteria_tabu
from .cooling import delay_cost, new_heat
from .first_last_tabu import Scratch, Settings, first_last_tabu
from .layout import Layout
from .memory import new_memory
from .moves import MOVE
from .neighbours import CHOICE
from .packing import new_turns, pack
from .path_tabu import path_tabu
from .squeezing import squeeze
from .vnd import vnd

PARAMS = {"share": 0.8, "p0": 0.3, "p1": 0.05, "a0": 0.1, "a1": 0.02, "sq": 0.0, "gain": 0.3, "pat": 0}


def is_longest_path(task: Task) -> bool:
    """Whether only makespan and maximum lateness are lowered or limited, besides firm deadlines."""
    limited = set(np.flatnonzero(task.criteria["limit"] < NEVER).tolist())
    return task.primary in (MAKESPAN, LATENESS) and limited <= {MAKESPAN, LATENESS, DEADLINES}


def tabu(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    if not is_longest_path(task):
        return annealing(layout, genes, with_finer_days(task, layout.families), finds), {}
    choices = np.zeros(1, CHOICE)
    choices["has_cliffs"] = layout.meets_stops(genes)
    return path_tabu(layout.graph(genes), task, finds, new_memory(layout.size), choices), {}


def annealing(layout: Layout, genes: Array, task: Task, finds: Finds) -> int:
    """Shifts of whole jobs first, and then moves of single operations from the best of that."""
    unit = delay_cost(task.criteria, layout.mean_duration, layout.jobs["weight"].mean()) or 1e-9
    spent, counts_changes = 0, len(task.criteria) > CHANGES and task.criteria[CHANGES]["limit"] < NEVER
    if not counts_changes:
        heat = new_heat(PARAMS["p0"] * unit, PARAMS["p1"] * unit, layout.mean_duration * layout.pace)
        spent = pack(
            layout.graph(genes),
            task._replace(moves=int(PARAMS["share"] * task.moves)),
            finds,
            new_turns(layout.size),
            heat,
        )
        genes = finds.best
    if PARAMS["sq"]:
        choices = np.zeros(1, CHOICE)
        choices["has_cliffs"] = layout.meets_stops(genes)
        gain = PARAMS["gain"] * layout.mean_duration / layout.jobs["weight"].mean()
        own = task._replace(moves=int(PARAMS["sq"] * task.moves) // 2)
        spent += 2 * squeeze(layout.graph(genes), own, finds, new_memory(layout.size), choices, gain, int(PARAMS["pat"]))
        genes = finds.best
    heat = new_heat(PARAMS["a0"] * unit, PARAMS["a1"] * unit, 0)
    return spent + anneal(
        layout.graph(genes), task._replace(moves=task.moves - spent), finds, np.zeros(BATCH, MOVE), heat
    )


def packed(layout: Layout, genes: Array) -> Array:
    """The genes after each operation, in their order, has taken the best gap on any of its machines."""
    criteria = np.zeros(criteria_count(layout.shop), CRITERION)
    task, finds = Task(criteria, -1, NEVER, 0, 0, np.zeros(1, np.int64)), new_finds(np.zeros(1, np.int64), np.zeros((1, 1)), len(genes))
    pack(layout.graph(genes), task, finds, new_turns(layout.size), new_heat(1, 1, 1))
    return finds.best


def descent(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    return vnd(layout.graph(genes), task, finds, np.zeros(2, MOVE), *np.zeros((2, layout.size + 1), bool)), {}


def bicriteria(layout: Layout, genes: Array, task: Task, finds: Finds, list_length: int, idle_limit: int) -> Outcome:
    scratch = new_memory(layout.size), np.zeros(2, MOVE), np.zeros(layout.size + 1, bool)
    task = task._replace(primary=max(task.primary, MAKESPAN))
    moves, met_at, iterations = bicriteria_tabu(layout.graph(genes), task, finds, scratch, list_length, idle_limit)
    bounded = task.criteria["bound"][LATENESS] < NEVER
    notes = {"epsilon_met_at_iteration": met_at} if bounded and met_at >= 0 else {}
    return moves, notes | {"tabu_iterations": iterations}


def first_last(layout: Layout, genes: Array, task: Task, finds: Finds, elites: int, **settings: int) -> Outcome:
    size = layout.size
    visits = np.zeros(1 << 16, np.uint8)
    scratch = Scratch(new_memory(size), np.zeros(size, MOVE), np.zeros((elites, size), np.uint32), visits)
    return first_last_tabu(layout.graph(genes), task, finds, scratch, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": tabu, "vnd": descent, "bicriteria-tabu": bicriteria, "first-last-tabu": first_last}
