"""Random draws that point a search at where its cost comes from."""

from __future__ import annotations

import numpy as np

from ..model.schedule.criteria import Cause
from .jit import helper, inlined, random_below
from .scoring import MAKESPAN, Array


@helper
def draw_criterion(criteria: Array) -> int:
    """A criterion, drawn by how much a typical change in it would change the cost."""
    chosen, total = MAKESPAN, 0.0
    for index in range(len(criteria)):
        criterion = criteria[index]
        pull = criterion.spread * (criterion.weight + criterion.penalty * (criterion.value > criterion.limit))
        if pull > 0 and criterion.value > criterion.lower_bound:
            total += pull
            if np.random.random() * total <= pull:
                chosen = index
    return chosen


@inlined
def share_in(jobs: Array, index: int, criterion: np.record) -> int:
    """How much a job's end has to do with a criterion's value; 0 for nothing."""
    job, cause = jobs[index], criterion.cause
    if cause == Cause.LATE_JOBS:
        return (job.end > job.due) * (job.weight if criterion.is_weighted else 1)
    if cause == Cause.LAST_JOB:
        return int(job.end == criterion.value)
    if cause == Cause.LATEST_JOB:
        return int(job.end - job.due == criterion.value)
    if cause == Cause.DEADLINES:
        return int(job.end > job.deadline)
    return int(cause == Cause.EVERY_JOB or (cause == Cause.ONE_JOB and index == criterion.job))


@helper
def draw_job(jobs: Array, criterion: np.record) -> int:
    """A job that adds to the criterion, or any if none does."""
    chosen, total = random_below(len(jobs)), 0
    for index in range(0 if criterion.cause == Cause.EVERY_JOB else len(jobs)):
        share = share_in(jobs, index, criterion)
        total += share
        if share and random_below(total) < share:
            chosen = index
    return chosen
