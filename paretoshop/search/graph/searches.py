"""Each search by name: it allocates what its kernel needs, and runs it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..finds import Finds
from ..scoring import LATENESS, MAKESPAN, NEVER, Array, Task
from .layout import Layout
from .memory import new_memory
from .moves import MOVE
from .path_tabu import CHOICE, path_tabu
from .sampled_tabu import SAMPLE, sampled_tabu

Outcome = tuple[int, dict[str, Any]]


def is_longest_path(task: Task) -> bool:
    """Whether only makespan and maximum lateness are lowered or limited."""
    return task.primary in (MAKESPAN, LATENESS) and bool((task.criteria["limit"][LATENESS + 1 :] == NEVER).all())


def tabu(layout: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
    graph, memory = layout.graph(genes), new_memory(layout.size)
    if is_longest_path(task):
        return path_tabu(graph, task, finds, memory, np.zeros(1, CHOICE)), {}
    return sampled_tabu(graph, task, finds, memory, np.zeros(SAMPLE, MOVE)), {}


SEARCHES = {"tabu": tabu}
