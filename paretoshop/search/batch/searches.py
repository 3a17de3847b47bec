"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..finds import Finds
from ..scoring import FAMILY_TARDINESS, Array, Outcome, Task
from ..stages import stages
from .annealing import anneal, new_walk
from .batch_tabu import BEST, Scratch, Settings, batch_tabu
from .layout import Layout

HEAT = 0.15  # at most, in spreads of the objective
DAYS_HEAT, COOLING = 1.2, 1 / 16  # in `_delay_cost`; the last heat's share
WHOLE_DAYS = 0.5  # how far the search goes by days begun in the end, and not by the time itself
STAGE, SHORT_MOVES = 500, 6000  # the moves at one temperature, and those of a short search


def default(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    """A long search for family tardiness alone starts hot enough to forget its start; others at a random low heat."""
    tables, spent = layout.tables(), 0
    walk = new_walk(tables, layout.state(genes))
    if is_long := finds.columns.tolist() == [FAMILY_TARDINESS] and task.moves > SHORT_MOVES:
        heat = DAYS_HEAT * _delay_cost(layout, task)
    else:
        heat = HEAT * np.random.default_rng(task.seed).random() ** 2
    for stage, done in stages(task, STAGE):
        now = (heat * COOLING**done, done * WHOLE_DAYS) if is_long else (heat * (1 - done), WHOLE_DAYS)
        made = anneal(tables, stage, finds, walk, *now)
        spent += made
        if made < stage.moves:
            break
    return spent, {}


def _delay_cost(layout: Layout, task: Task) -> float:
    """What it costs if a family waits for a mean batch."""
    tables = layout.template
    if not layout.size:
        return 0.0
    work = tables.options[:, 1].mean() * len(tables.operations) / layout.size
    return task.criteria["weight"][FAMILY_TARDINESS] * tables.jobs["weight"].mean() * work / tables.day


def published(layout: Layout, genes: Array, task: Task, finds: Finds, **settings: int) -> Outcome:
    state, forest = layout.state(genes), np.zeros((len(layout.steps), 2), np.int64)
    scratch = Scratch(state, state.copy(), state.copy(), forest, np.zeros(layout.size, np.int64), np.zeros(1, BEST))
    return batch_tabu(layout.tables(), task, finds, scratch, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": default, "batch-tabu": published}
