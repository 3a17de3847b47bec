"""Phase 2 of Drótos, Erdős and Kis: tabu search that reinserts critical batches, and splits them on stagnation."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..finds import Finds
from ..jit import helper, kernel, random_below
from ..permutations import copy_order
from ..scoring import FAMILY_TARDINESS, TARDINESS, Array, Task, cost, is_unbeatable
from .layout import Tables
from .moves import assign, eligible_machine, machine_of, reassign, reinsert, uses
from .simulate import is_active, store, visit

SMALL_BATCH = 5  # jobs

# The best neighbour so far. `spent` counts all that were evaluated.
BEST = np.dtype([("cost", np.float64), ("record", np.float64), ("stage", np.int64), ("spent", np.int64)], align=True)


class Settings(NamedTuple):
    neighbourhood: int
    tenure: int
    split_after: int  # idle iterations; 0 for never


class Scratch(NamedTuple):
    state: Array
    trial: Array
    chosen: Array
    forest: Array  # a row a critical batch: one of its operations, and its tree's root
    tabu_until: Array  # by stage
    best: Array


@helper
def _rank(tables: Tables, criteria: Array) -> float:
    """The cost. Total job tardiness adds less than one unit of family tardiness, so it only breaks ties."""
    late = criteria[TARDINESS].value
    return cost(criteria) + criteria[FAMILY_TARDINESS].weight * late / (late + tables.day * len(tables.jobs))


@helper
def _grow_forest(tables: Tables, criteria: Array, forest: Array) -> int:
    """List the batches that hold up late jobs (all jobs, if none is late), each once; return their number."""
    operations, count = tables.operations, 0
    for job in tables.jobs:
        x = job.last if job.end > min(job.due, job.deadline) or criteria[TARDINESS].value == 0 else -1
        while x >= 0 and operations[x].root >= 0:
            listed = False
            for other in forest[:count, 0]:
                listed |= (
                    operations[other].stage == operations[x].stage
                    and operations[other].machine == operations[x].machine
                )
            if not listed:
                forest[count, 0], forest[count, 1] = x, operations[x].root
                count += 1
            operations[x].root, x = -1, operations[x].cause  # another job's walk can stop here
    return count


@helper
def _consider(tables: Tables, task: Task, finds: Finds, scratch: Scratch, stage: int, is_tabu: bool) -> None:
    best = scratch.best[0]
    best.spent += 1
    if best.spent <= task.moves and not task.stop[0] and visit(tables, scratch.trial, task.criteria, finds):
        rank = _rank(tables, task.criteria)
        if rank < best.cost and (rank < best.record or not is_tabu):
            best.cost, best.stage = rank, stage
            copy_order(scratch.trial, scratch.chosen)


@helper
def _try_reinsertions(tables: Tables, task: Task, finds: Finds, scratch: Scratch, x: int, iteration: int) -> None:
    """x's batch on each of its machines: past each other batch there, and on another machine at its present place."""
    state, trial, stage = scratch.state, scratch.trial, tables.operations[x].stage
    source = machine_of(tables, state, x)
    for choice in range(tables.operations[x].choices):
        target = eligible_machine(tables, x, choice)
        for place in range(len(tables.stages)):
            other = state[place]
            if (
                target != source
                if other == stage
                else is_active(tables, state, other) and uses(tables, state, other, target)
            ):
                copy_order(state, trial)
                reassign(tables, trial, stage, source, target)
                reinsert(tables, trial, stage, place)
                _consider(tables, task, finds, scratch, stage, scratch.tabu_until[stage] > iteration)


@helper
def _split(tables: Tables, state: Array, x: int, target: int, choice: int, size: int) -> None:
    """Move some jobs of x's batch to a machine. In a small batch a choice is any set of them, by its bits.

    In a large one it is a single job, or else the largest few.
    """
    stage, source, rank = tables.stages[tables.operations[x].stage], machine_of(tables, state, x), 0
    for y in range(stage.first_operation, stage.end_operation):
        if machine_of(tables, state, y) == source:
            if choice >> rank & 1 if size <= SMALL_BATCH else choice == rank + 1 or size < choice <= size + rank:
                assign(tables, state, y, target)
            rank += 1


@helper
def _try_splits(tables: Tables, task: Task, finds: Finds, scratch: Scratch, x: int) -> None:
    """Some of the jobs of x's batch on each other machine."""
    stage, source, size = tables.operations[x].stage, machine_of(tables, scratch.state, x), 0
    for y in range(tables.stages[stage].first_operation, tables.stages[stage].end_operation):
        size += machine_of(tables, scratch.state, y) == source
    for option in range(tables.operations[x].choices):
        target = eligible_machine(tables, x, option)
        for choice in range(1, 1 if target == source else (1 << size) - 1 if size <= SMALL_BATCH else 2 * size - 1):
            copy_order(scratch.state, scratch.trial)
            _split(tables, scratch.trial, x, target, choice, size)
            _consider(tables, task, finds, scratch, stage, choice < 0)


@helper
def _scan_trees(tables: Tables, task: Task, finds: Finds, scratch: Scratch, count: int, plan: tuple) -> int:
    """Try the tree of ``root``, and further trees until a neighbour costs under ``enough``; return the last root."""
    root, enough, iteration = plan
    forest = scratch.forest[:count]
    while True:
        following = -1
        for row in forest:
            if row[1] == root:
                _try_reinsertions(tables, task, finds, scratch, row[0], iteration)
                row[1] = -1
            following = max(following, row[1])
        if scratch.best[0].cost < enough or following < 0:
            return root
        root = following


@helper
def _first_root(forest: Array, count: int, preferred: int) -> int:
    for root in forest[:count, 1]:
        if root == preferred:
            return root
    return forest[random_below(count), 1]


@kernel
def batch_tabu(tables: Tables, task: Task, finds: Finds, scratch: Scratch, settings: Settings) -> int:
    """Search until the budget ends; return the neighbours evaluated."""
    np.random.seed(task.seed)
    best, previous, root, iteration, idle = scratch.best[0], np.inf, -1, 0, 0
    best.record = np.inf
    while True:
        iteration, idle = iteration + 1, idle + 1
        visit(tables, scratch.state, task.criteria, finds)
        current = _rank(tables, task.criteria)
        if current < best.record:
            best.record, idle = current, 0
            store(tables, scratch.state, finds.best)
        count = _grow_forest(tables, task.criteria, scratch.forest)
        if best.spent >= task.moves or task.stop[0] or not count or is_unbeatable(task.criteria):
            return min(best.spent, task.moves)
        best.cost, best.stage, best.spent = current, -1, best.spent + 1
        if settings.split_after and idle >= settings.split_after:
            for x in scratch.forest[:count, 0]:
                _try_splits(tables, task, finds, scratch, x)
            idle *= best.stage >= 0  # go on splitting while it pays
        if best.stage < 0:
            persist = current < previous and settings.neighbourhood > 1
            root = _first_root(scratch.forest, count, root if persist and settings.neighbourhood == 3 else -1)
            best.cost = np.inf
            root = _scan_trees(tables, task, finds, scratch, count, (root, current if persist else np.inf, iteration))
        if best.stage >= 0:
            scratch.tabu_until[best.stage] = iteration + 1 + settings.tenure
            copy_order(scratch.chosen, scratch.state)
        previous = current
