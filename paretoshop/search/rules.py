"""Dispatching rules: which waiting job goes first."""

from __future__ import annotations

import numpy as np

from .jit import helper
from .scoring import Array

RULES = {
    "mwkr": "most work remaining",
    "slack": "least slack",
    "edd": "earliest due date",
    "spt": "shortest processing time",
    "atc": "apparent tardiness cost",
    "fifo": "first in, first out",
    "lpt": "longest processing time",
}
MWKR, SLACK, EDD, SPT, ATC, FIFO, LPT = range(len(RULES))
ATC_LOOK_AHEAD = 2.0  # in mean durations


@helper
def priority(rule: int, job: np.record, now: int, duration: int, remaining: int, mean_duration: float) -> float:
    """Lower goes first. ``job.end`` is when the job joined the queue."""
    slack = job.due - now - remaining
    if rule == MWKR:
        return -float(remaining)
    if rule == SLACK:
        return float(slack)
    if rule == EDD:
        return float(job.due)
    if rule == ATC:  # the logarithm of the index, which cannot underflow
        return max(slack, 0) / (ATC_LOOK_AHEAD * mean_duration) - np.log((job.weight + 1e-9) / (duration + 1e-9))
    if rule == FIFO:
        return float(job.end)
    return float(duration if rule == SPT else -duration)


def static_priorities(rule: str, jobs: Array, work: Array) -> Array:
    """The rules for whole jobs at time 0, as a flow shop needs them. Lower goes first."""
    slack = jobs["due"] - work
    urgency = np.maximum(slack, 0) / (ATC_LOOK_AHEAD * work.mean() + 1e-9)
    atc = urgency - np.log((jobs["weight"] + 1e-9) / (work + 1e-9))
    return dict(zip(RULES, (-work, slack, jobs["due"], work, atc, jobs["release"], -work), strict=True))[rule]
