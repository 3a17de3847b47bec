"""Dispatching: the stage that can start first goes, whole, to the machine that would finish it first."""

from __future__ import annotations

import numpy as np

from ..jit import helper, kernel, random_below
from ..rules import priority
from ..scoring import NEVER, Array
from .layout import Tables
from .moves import eligible_machine, reassign
from .simulate import reset, route_gene, run_stage, setup_time


@helper
def _best_machine(tables: Tables, stage: np.record) -> tuple[int, int]:
    """The machine, and the start there, as if the stage's other operations were like its first."""
    x, chosen, lowest = stage.first_operation, (0, 0), 4 * NEVER
    operation = tables.operations[x]
    for choice in range(operation.choices):
        index = eligible_machine(tables, x, choice)
        start = max(tables.machines[index].free, tables.jobs[operation.job].end)
        work = tables.options[operation.first_option + choice, 1] * (stage.end_operation - x)
        finish = start + setup_time(tables, tables.machines[index], operation.job) + work
        if finish < lowest:
            chosen, lowest = (index, start), finish
    return chosen


@helper
def _choose_route(tables: Tables, group: np.record, remaining: Array, noise: float) -> int:
    """The route with the least work."""
    best, lowest = 0, 4 * NEVER
    for route in range(group.routes):
        first, end = tables.chains[group.first_chain + route], tables.chains[group.first_chain + route + 1]
        if (remaining[first] if end > first else 0) < lowest:
            best, lowest = route, remaining[first] if end > first else 0
    return random_below(group.routes) if np.random.random() < noise else best


@helper
def _next_stage(tables: Tables, rule: int, noise: float, work: Array, remaining: Array, mean: float) -> int:
    chosen, lowest = -1, (4 * NEVER, 0.0)
    for group in tables.groups:
        index = group.next_stage
        if index >= 0:
            stage = tables.stages[index]
            start, job = _best_machine(tables, stage)[1], tables.jobs[tables.operations[stage.first_operation].job]
            rank = priority(rule, job, start, work[index], remaining[index], mean)
            if noise > 0 and np.random.random() < noise:
                rank = 4.0 * NEVER * (1 + np.random.random())
            if (start, rank) < lowest:
                chosen, lowest = index, (start, rank)
    return chosen


@kernel
def dispatch(tables: Tables, rule: int, noise: float, seed: int, work: Array, remaining: Array, genes: Array) -> None:
    """Write the genes of a rule's schedule. ``work`` and ``remaining`` are each stage's least, and its chain's."""
    np.random.seed(seed)
    reset(tables)
    mean = 0.0
    for amount in work:
        mean += amount / len(work)
    for index in range(len(tables.groups)):
        group = tables.groups[index]
        route = genes[route_gene(tables, index)] = _choose_route(tables, group, remaining, noise)
        first = tables.chains[group.first_chain + route]
        group.next_stage = first if tables.chains[group.first_chain + route + 1] > first and work[first] else -1
    for turn in range(len(tables.stages)):
        index = _next_stage(tables, rule, noise, work, remaining, mean)
        if index < 0:
            return
        stage = tables.stages[index]
        reassign(tables, genes, index, -1, _best_machine(tables, stage)[0])
        run_stage(tables, genes, index)
        genes[index] = turn
        tables.groups[stage.group].next_stage = index + 1 if index + 1 < stage.end_stage else -1
