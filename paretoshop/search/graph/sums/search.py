"""The search for anything but makespan and lateness alone: three kinds of move, one after another."""

from __future__ import annotations

import numpy as np

from ....model.schedule.criteria import Cause
from ...criteria_table import CriteriaTable
from ...finds import Finds, new_finds
from ...scoring import NEVER, Array, Task, caused_by
from ..arrays.layout import Layout
from ..core.moves import MOVE
from ..tabu.memory import new_memory
from ..tabu.neighbours import new_choice
from .annealing import BATCH, anneal
from .cooling import delay_cost, new_heat
from .job_shifts import new_turns, pack
from .targets import PRESSING, squeeze

# Shares of a search's moves. Annealing gets the rest.
PACKING_SHARE, SQUEEZING_SHARE = 0.25, 0.6
PACKING_SIZE = 500  # operations; beyond, a shift of one job upsets so much that packing gets ever less
PACKING_HEAT, ANNEALING_HEAT = (0.3, 0.05), (0.4, 0.03)  # in `delay_cost`
GAIN = 0.2  # mean durations
JOB_ENDS = Cause.LAST_JOB, Cause.LATEST_JOB, Cause.EVERY_JOB, Cause.LATE_JOBS, Cause.ONE_JOB
FEW_CHANGES = 0.35  # of the operations; below, only moves of single operations stay within the limit


def search_sums(layout: Layout, genes: Array, task: Task, finds: Finds) -> int:
    """Shift whole jobs, squeeze the best of that, and anneal the best of that; return the moves made."""
    weight, spent = layout.jobs["weight"].mean() or 1, 0
    unit = delay_cost(task.criteria, layout.mean_duration, weight) or 1e-9
    if _is_about_time(layout, task):
        own = task._replace(moves=1 + int(PACKING_SHARE * min(1, PACKING_SIZE / max(1, layout.size)) * task.moves))
        heat = new_heat(PACKING_HEAT, unit, layout.mean_duration * layout.pace)
        spent += pack(layout.graph(genes), own, finds, new_turns(layout.size), heat)
        own, gain = task._replace(moves=int(SQUEEZING_SHARE * task.moves)), GAIN * layout.mean_duration / weight
        choice = new_choice(layout.meets_stops(finds.best))
        spent += squeeze(layout.graph(finds.best), own, finds, new_memory(layout.size), choice, gain)
        genes = finds.best
    heat, own = (
        new_heat(ANNEALING_HEAT, unit),
        task._replace(moves=max(0, task.moves - spent)),
    )
    return spent + anneal(layout.graph(genes), own, finds, np.zeros(BATCH, MOVE), heat)


def _is_about_time(layout: Layout, task: Task) -> bool:
    """Whether the aim is to end jobs earlier, and leaves room to move many operations."""
    pulls, limits = task.criteria["weight"] * task.criteria["spread"], task.criteria["limit"]
    changes = caused_by(task.criteria, Cause.PLAN)
    if (pulls[changes] > PRESSING).any() or (limits[changes] < FEW_CHANGES * layout.size).any():
        return False
    return bool(pulls[caused_by(task.criteria, *JOB_ENDS)].max() > PRESSING)


def packed(layout: Layout, genes: Array) -> Array:
    """The genes after each operation, in their order, has taken the best gap on any of its machines."""
    task = Task(CriteriaTable(layout.shop).blank(), -1, NEVER, 0, 0, np.zeros(1, np.int64))
    finds = new_finds(np.zeros(1, np.int64), np.zeros((1, 1)), len(genes))
    pack(layout.graph(genes), task, finds, new_turns(layout.size), new_heat(PACKING_HEAT, 1))
    return finds.best
