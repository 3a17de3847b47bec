"""Simulate a trial from the last checkpoint before its first change."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import helper
from ..permutations import copy_order
from ..scoring import Array
from .layout import Tables
from .simulate import is_active, measure, reset, run_places

COUNT = 16


class Checkpoints(NamedTuple):
    """The tables at evenly spaced places of the accepted state, a row for each."""

    machines: Array
    jobs: Array  # ends and last operations
    visited: Array
    setups: Array
    valid: Array  # the last row that is up to date; row 0 needs no keeping


def new_checkpoints(tables: Tables) -> Checkpoints:
    machines, jobs = np.zeros((COUNT, len(tables.machines)), tables.machines.dtype), (COUNT, len(tables.jobs), 2)
    visited = np.zeros((COUNT, *tables.visited.shape), tables.visited.dtype)
    return Checkpoints(machines, np.zeros(jobs, np.int64), visited, np.zeros(COUNT, np.int64), np.zeros(1, np.int64))


@helper
def _place(tables: Tables, row: int) -> int:
    return row * len(tables.stages) // COUNT


@helper
def last_shared(tables: Tables, state: Array, trial: Array) -> int:
    """The last checkpoint up to which two states run alike."""
    size = len(tables.stages)
    for place in range(size):
        stage = tables.stages[state[place]]
        differs = state[place] != trial[place]
        differs |= is_active(tables, state, state[place]) != is_active(tables, trial, state[place])
        for x in range(size + stage.first_operation, size + stage.end_operation):
            differs |= state[np.uint64(x)] != trial[np.uint64(x)]
        if differs:
            return place * COUNT // size
    return COUNT - 1


@helper
def _copy_table(source: Array, target: Array) -> None:
    for cell in range(source.size):
        target.flat[cell] = source.flat[cell]


@helper
def _save(tables: Tables, points: Checkpoints, row: int, setups: int) -> None:
    copy_order(tables.machines, points.machines[row])
    _copy_table(tables.visited, points.visited[row])
    for index in range(len(tables.jobs)):
        points.jobs[row, index, 0], points.jobs[row, index, 1] = tables.jobs[index].end, tables.jobs[index].last
    points.setups[row], points.valid[0] = setups, row


@helper
def _restore(tables: Tables, points: Checkpoints, row: int) -> None:
    copy_order(points.machines[row], tables.machines)
    _copy_table(points.visited[row], tables.visited)
    for index in range(len(tables.jobs)):
        tables.jobs[index].end, tables.jobs[index].last = points.jobs[row, index, 0], points.jobs[row, index, 1]


@helper
def resume(tables: Tables, trial: Array, criteria: Array, points: Checkpoints, shared: int) -> bool:
    """As `simulate`, but earlier operations keep the times of other trials. It renews the shared checkpoints."""
    first = min(shared, points.valid[0])
    if first:
        _restore(tables, points, first)
    else:
        reset(tables)
    setups = points.setups[first]
    for row in range(first + 1, shared + 1):
        setups = run_places(tables, trial, _place(tables, row - 1), _place(tables, row), setups)
        _save(tables, points, row, setups)
    setups = run_places(tables, trial, _place(tables, shared), _place(tables, COUNT), setups)
    if setups >= 0:
        measure(tables, trial, criteria, setups)
    return setups >= 0
