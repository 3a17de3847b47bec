"""Dispatching: the stage that can start first goes, whole, to the machine that would finish it first."""

from __future__ import annotations

import numpy as np

from ..jit import below, helper, kernel, wide
from ..rules import priority
from ..scoring import NEVER, Array
from .layout import Plant
from .moves import eligible_machine, reassign
from .simulate import reset, route_gene, run_stage, setup_time


@helper
def _best_machine(plant: Plant, stage: np.record) -> tuple[int, int]:
    """The machine, and the start there, as if the stage's other operations were like its first."""
    x, chosen, lowest = stage.first_operation, (0, 0), 4 * NEVER
    operation = plant.operations[x]
    for choice in range(operation.choices):
        index = eligible_machine(plant, x, choice)
        start = max(plant.machines[index].free, plant.jobs[operation.job].end)
        work = plant.options[operation.first_option + choice, 1] * (stage.end_operation - x)
        finish = start + setup_time(plant, plant.machines[index], operation.job) + work
        if finish < lowest:
            chosen, lowest = (index, start), finish
    return chosen


@helper
def _choose_route(plant: Plant, group: np.record, remaining: Array, noise: float) -> int:
    """The route with the least work."""
    best, lowest = 0, 4 * NEVER
    for route in range(group.routes):
        first, end = plant.chains[group.first_chain + route], plant.chains[group.first_chain + route + 1]
        if (remaining[first] if end > first else 0) < lowest:
            best, lowest = route, remaining[first] if end > first else 0
    return below(group.routes) if np.random.random() < noise else best


@helper
def _next_stage(plant: Plant, rule: int, noise: float, work: Array, remaining: Array, mean: float) -> int:
    chosen, lowest = -1, (4 * NEVER, 0.0)
    for group in plant.groups:
        index = group.next_stage
        if index >= 0:
            stage = plant.stages[index]
            start, job = _best_machine(plant, stage)[1], plant.jobs[plant.operations[stage.first_operation].job]
            rank = priority(rule, job, start, work[index], remaining[index], mean)
            if noise > 0 and np.random.random() < noise:
                rank = 4.0 * NEVER * (1 + np.random.random())
            if (start, rank) < lowest:
                chosen, lowest = index, (start, rank)
    return chosen


@kernel
def dispatch(plant: Plant, rule: int, noise: float, seed: int, work: Array, remaining: Array, genes: Array) -> None:
    """Write the genes of a rule's schedule. ``work`` and ``remaining`` are each stage's least, and its chain's."""
    np.random.seed(seed)
    reset(plant)
    mean = 0.0
    for amount in work:
        mean += amount / len(work)
    for index in range(len(plant.groups)):
        group = plant.groups[index]
        route = genes[route_gene(plant, index)] = _choose_route(plant, group, remaining, noise)
        first = plant.chains[group.first_chain + route]
        group.next_stage = first if plant.chains[group.first_chain + route + 1] > first and work[first] else -1
    for turn in range(len(plant.stages)):
        index = _next_stage(plant, rule, noise, work, remaining, mean)
        if index < 0:
            return
        stage = plant.stages[index]
        reassign(plant, genes, index, wide(-1), _best_machine(plant, stage)[0])
        run_stage(plant, genes, index)
        genes[index] = turn
        plant.groups[stage.group].next_stage = index + 1 if index + 1 < stage.end_stage else -1
