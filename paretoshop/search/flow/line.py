"""A flow shop as arrays, and the evaluation of one job order. Genes are the jobs in order."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..finds import Finds, claim_slot
from ..jit import helper, kernel, wide
from ..permutations import copy_order
from ..scoring import CRITERIA_COUNT, MAX_WORKLOAD, TOTAL_WORKLOAD, Array, score_jobs

LANES = 8  # places are evaluated in multiples of this, so that vector loops have no remainder


class Line(NamedTuple):
    """The state of one search."""

    durations: Array  # jobs by machines; 0 where a job skips the machine
    jobs: Array
    order: Array
    heads: Array  # a row a place: when each machine is free before it
    tails: Array
    lanes: Array  # machines by places, and one more row for the job in hand
    values: Array  # criteria by places


class Layout:
    """The arrays that all searches on one flow shop start from."""

    def __init__(self, durations: Array, jobs: Array) -> None:
        narrow = durations.sum() + jobs["release"].max() < 2**30  # twice as many lanes fit a vector
        self.durations, self.jobs = durations.astype(np.int32 if narrow else np.int64), jobs
        self.is_plain = bool(durations.all() and not jobs["release"].any())

    def line(self, order: Array) -> Line:
        (jobs, machines), dtype = self.durations.shape, self.durations.dtype
        heads, tails = np.zeros((2, jobs + 1, machines), dtype)
        lanes, values = (
            np.zeros((machines + 1, jobs + LANES), dtype),
            np.zeros((CRITERIA_COUNT, jobs + LANES), np.int64),
        )
        return Line(self.durations, self.jobs.copy(), order.astype(np.int64), heads, tails, lanes, values)


@helper
def update_heads(line: Line, first: int, stop: int) -> None:
    """Schedule the places from ``first`` up to ``stop``, and set their jobs' ends."""
    heads, durations = line.heads, line.durations
    for place in range(np.uint64(first), np.uint64(stop)):
        job, following = np.uint64(line.order[place]), place + np.uint64(1)
        end = line.jobs[job].release
        for machine in range(durations.shape[1]):
            free = heads[place, machine]
            if durations[job, machine]:
                free = end = max(end, free) + durations[job, machine]
            heads[following, machine] = free
        line.jobs[job].end = end


@helper
def visit(line: Line, criteria: Array, finds: Finds, first: int) -> None:
    """Measure the order, unchanged before ``first``, and keep it if nothing found so far is as good."""
    update_heads(line, first, len(line.order))
    score_jobs(line.jobs, criteria)
    slot = claim_slot(finds, criteria)
    if slot >= 0:
        copy_order(line.order, finds.genes[slot])


@kernel
def evaluate(line: Line, criteria: Array) -> None:
    update_heads(line, wide(0), len(line.order))
    score_jobs(line.jobs, criteria)
    criteria[TOTAL_WORKLOAD].value = criteria[MAX_WORKLOAD].value = 0
    for machine in range(line.durations.shape[1]):
        load = 0
        for job in range(len(line.jobs)):
            load += line.durations[job, machine]
        criteria[TOTAL_WORKLOAD].value += load
        criteria[MAX_WORKLOAD].value = max(criteria[MAX_WORKLOAD].value, load)
