"""Random draws that point a search at where its cost comes from."""

from __future__ import annotations

import numpy as np

from .jit import below, helper
from .scoring import DEADLINES, FAMILY_TARDINESS, FLOW_TIME, LATENESS, MAKESPAN, WEIGHTED_TARDINESS, Array


@helper
def draw_criterion(criteria: Array) -> int:
    """A criterion, drawn by how much a typical change in it would change the cost."""
    chosen, total = MAKESPAN, 0.0
    for index in range(len(criteria)):
        criterion = criteria[index]
        pull = criterion.spread * (criterion.weight + criterion.penalty * (criterion.value > criterion.limit))
        if pull > 0 and criterion.value > criterion.floor:
            total += pull
            if np.random.random() * total <= pull:
                chosen = index
    return chosen


@helper
def draw_job(jobs: Array, criteria: Array, criterion: int) -> int:
    """A job that adds to the criterion."""
    chosen = below(len(jobs))
    if criterion == FLOW_TIME:
        return chosen
    total = 0
    for index in range(len(jobs)):
        job = jobs[index]
        if criterion == MAKESPAN:
            share = int(job.end == criteria[MAKESPAN].value)
        elif criterion == LATENESS:
            share = int(job.end - job.due == criteria[LATENESS].value)
        elif criterion == DEADLINES:
            share = int(job.end > job.deadline)
        else:
            share = (job.end > job.due) * (job.weight if criterion in (WEIGHTED_TARDINESS, FAMILY_TARDINESS) else 1)
        total += share
        if share and below(total) < share:
            chosen = index
    return chosen
