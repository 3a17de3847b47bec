"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..finds import Finds
from ..scoring import Array, Outcome, Task
from .annealing import DRAWS, anneal
from .batch_tabu import BEST, Scratch, Settings, batch_tabu
from .layout import Layout


def default(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    state = layout.state(genes)
    return anneal(layout.plant(), task, finds, state, state.copy(), np.zeros(DRAWS, np.int64)), {}


def published(layout: Layout, genes: Array, task: Task, finds: Finds, **settings: int) -> Outcome:
    state, forest = layout.state(genes), np.zeros((len(layout.steps), 2), np.int64)
    scratch = Scratch(state, state.copy(), state.copy(), forest, np.zeros(layout.size, np.int64), np.zeros(1, BEST))
    return batch_tabu(layout.plant(), task, finds, scratch, Settings(**settings)), {}


SEARCHES: dict[str, Any] = {"tabu": default, "batch-tabu": published}
