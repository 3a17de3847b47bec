"""A beam search for total flow time, after Liu and Reeves (2001) and Fernandez-Viagas and Framinan (2017)."""

from __future__ import annotations

import numpy as np

from ..scoring import Array

WORK = 10_000_000  # operations scheduled in one search, which sets the beam's width


def beam_search(durations: Array, releases: Array, idle_weight: float, stop: Array) -> Array:
    """Grow orders from the front; keep those with the least flow time plus idle time that later jobs will feel."""
    jobs, machines = durations.shape
    width = max(1, min(20 * jobs, 2 * WORK // (jobs * jobs * machines)))
    orders, left = np.empty((1, 0), np.int64), np.arange(jobs)[None]
    free, flow, idle = np.zeros((1, machines), np.int64), np.zeros(1), np.zeros(1)
    for place in range(jobs):
        if stop[0]:
            break
        ends, waits = _append(durations, releases, left, free, place / jobs)
        flows, idles = flow[:, None] + ends[-1], idle[:, None] + waits
        guide = (flows + idle_weight * (jobs - place - 1) * idles).ravel()
        kept = np.argpartition(guide, min(width, len(guide)) - 1)[:width]
        parent, choice = np.divmod(kept, left.shape[1])
        orders = np.c_[orders[parent], left[parent, choice]]
        free, flow, idle = ends[:, parent, choice].T, flows[parent, choice], idles[parent, choice]
        left = left[parent][np.arange(left.shape[1]) != choice[:, None]].reshape(len(kept), -1)
    return np.r_[orders[flow.argmin()], left[flow.argmin()]]


def _append(durations: Array, releases: Array, left: Array, free: Array, progress: float) -> tuple[Array, Array]:
    """For each order and each job left: its end on each machine, and the idle time, weighing more on early ones."""
    machines = durations.shape[1]
    ends, waits, end = np.empty((machines, *left.shape), np.int64), np.zeros(left.shape), releases[left]
    for machine, column in enumerate(durations.T):
        wait = np.maximum(end - free[:, machine, None], 0)
        end = ends[machine] = free[:, machine, None] + wait + column[left]
        waits += wait * machines / (machine + 1 + progress * (machines - machine - 1))
    return ends, waits
