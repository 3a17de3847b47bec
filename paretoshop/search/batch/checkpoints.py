"""Simulate a trial from the last checkpoint before its first change."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import helper, wide
from ..permutations import copy_order
from ..scoring import Array
from .layout import Plant
from .simulate import is_active, measure, reset, run_places

COUNT = 16


class Checkpoints(NamedTuple):
    """The plant at evenly spaced places of the accepted state, a row for each."""

    machines: Array
    jobs: Array  # ends and last operations
    visited: Array
    setups: Array
    valid: Array  # the last row that is up to date; row 0 needs no keeping


def new_checkpoints(plant: Plant) -> Checkpoints:
    machines, jobs = np.zeros((COUNT, len(plant.machines)), plant.machines.dtype), (COUNT, len(plant.jobs), 2)
    visited = np.zeros((COUNT, *plant.visited.shape), plant.visited.dtype)
    return Checkpoints(machines, np.zeros(jobs, np.int64), visited, np.zeros(COUNT, np.int64), np.zeros(1, np.int64))


@helper
def _place(plant: Plant, row: int) -> int:
    return row * len(plant.stages) // COUNT


@helper
def last_shared(plant: Plant, state: Array, trial: Array) -> int:
    """The last checkpoint up to which two states run alike."""
    size = len(plant.stages)
    for place in range(size):
        stage = plant.stages[state[place]]
        differs = state[place] != trial[place]
        differs |= is_active(plant, state, state[place]) != is_active(plant, trial, state[place])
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
def _save(plant: Plant, points: Checkpoints, row: int, setups: int) -> None:
    copy_order(plant.machines, points.machines[row])
    _copy_table(plant.visited, points.visited[row])
    for index in range(len(plant.jobs)):
        points.jobs[row, index, 0], points.jobs[row, index, 1] = plant.jobs[index].end, plant.jobs[index].last
    points.setups[row], points.valid[0] = setups, row


@helper
def _restore(plant: Plant, points: Checkpoints, row: int) -> None:
    copy_order(points.machines[row], plant.machines)
    _copy_table(points.visited[row], plant.visited)
    for index in range(len(plant.jobs)):
        plant.jobs[index].end, plant.jobs[index].last = points.jobs[row, index, 0], points.jobs[row, index, 1]


@helper
def resume(plant: Plant, trial: Array, criteria: Array, points: Checkpoints, shared: int) -> bool:
    """As `simulate`, but earlier operations keep the times of other trials. It renews the shared checkpoints."""
    first = min(shared, points.valid[0])
    if first:
        _restore(plant, points, first)
    else:
        reset(plant)
    setups = points.setups[first]
    for row in range(first + 1, shared + 1):
        setups = run_places(plant, trial, _place(plant, row - 1), _place(plant, row), setups)
        _save(plant, points, row, setups)
    setups = run_places(plant, trial, _place(plant, shared), _place(plant, wide(COUNT)), setups)
    if setups >= 0:
        measure(plant, trial, criteria, setups)
    return setups >= 0
