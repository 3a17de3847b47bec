"""A beam search for total flow time and total tardiness. It grows many orders from the front, side by side.

The guide is after Liu and Reeves (2001) and Fernandez-Viagas, Valente and Framinan (2018): the jobs' ends so far, plus
the idle time that later jobs will feel. An early job counts as ending when it is due, as it wastes a good place.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import helper, inlined, kernel
from ..scoring import Array
from ..setups import FIRST
from .line import Layout

IDLE_WEIGHTS = 0.6, 1.3  # the range of what a tick of idle time costs each later job
LEVELS = 0.0, 0.5  # the range of how evenly the machines' idle time counts at first


class Jobs(NamedTuple):
    """Times are floats, in mean durations: the search only ranks orders, and knows neither stops nor lags."""

    durations: Array  # machines by jobs
    ready: Array
    due: Array
    kinds: Array
    setups: Array  # kind before by machine by kind after; empty in a shop without them


class Orders(NamedTuple):
    """A row for each order in the beam."""

    free: Array  # when each machine is
    taken: Array  # for each job, 0 or else infinity
    kind: Array  # of the last job
    cost: Array
    idle: Array


def beam_search(layout: Layout, minds_due_dates: bool, width: int, rng: np.random.Generator, stop: Array) -> Array:
    jobs, (size, machines) = _jobs_of(layout, minds_due_dates), layout.durations.shape
    free, taken, sums = (np.zeros(shape, np.float32) for shape in ((1, machines), (1, size), 1))
    orders, choices = Orders(free, taken, np.full(1, FIRST), sums, sums), list[tuple[Array, Array]]()
    idle_weight, level, scratch = rng.uniform(*IDLE_WEIGHTS), rng.uniform(*LEVELS), np.empty((3, size), np.float32)
    for place in range(size):
        shares = _idle_shares(machines, level + (1 - level) * place / size)
        guides = np.empty(orders.taken.shape, np.float32)
        _rate_children(jobs, orders, shares, np.float32(idle_weight * (size - place - 1)), scratch, guides)
        kept = _lowest(guides.ravel(), min(width, len(guides) * (size - place)))
        parents, added = np.divmod(kept, size)
        orders = Orders(*(rows[parents] for rows in orders))
        _append(jobs, orders, shares, added)
        choices.append((parents, added))
        if stop[0]:
            break
    row = int(orders.cost.argmin())
    return np.r_[_trace_back(choices, row), np.flatnonzero(orders.taken[row] == 0)]


def _jobs_of(layout: Layout, minds_due_dates: bool) -> Jobs:
    unit, ready = layout.durations.mean() or 1, layout.jobs["ready"] - layout.jobs["ready"].min()
    due = np.clip(layout.jobs["due"] - layout.jobs["ready"].min(), 0, ready.max() + layout.durations.sum())
    setups = np.zeros((0, 0, 0)) if layout.setup_times is None else layout.setup_times.transpose(0, 2, 1)
    tables: tuple[Array, ...] = layout.durations.T, ready, due * minds_due_dates, setups
    durations, ready, due, setups = (np.ascontiguousarray(table / unit, np.float32) for table in tables)
    return Jobs(durations, ready, due, np.resize(layout.kinds, len(ready)).astype(np.uint32), setups)


def _idle_shares(machines: int, level: float) -> Array:
    """Idle time counts more on early machines, and at level 1 the same on all."""
    before = np.arange(machines)
    shares = 1 / (1 + before + level * (machines - 1 - before))
    return (shares / shares.sum()).astype(np.float32)


def _lowest(values: Array, count: int) -> Array:
    """Where the lowest values are; of equal ones, the first. Unlike `argpartition`, the same on every processor."""
    highest = np.partition(values, count - 1)[count - 1]
    found = np.flatnonzero(values <= highest)
    return found[np.argsort(values[found] == highest, kind="stable")[:count]]


def _trace_back(choices: list[tuple[Array, Array]], row: int) -> Array:
    order = []
    for parents, added in reversed(choices):
        order.append(added[row])
        row = parents[row]
    return np.array(order[::-1])


@inlined
def _setup(jobs: Jobs, kind: int, machine: int, job: int) -> np.float32:
    return jobs.setups[kind, machine, jobs.kinds[job]] if len(jobs.setups) else np.float32(0)


@helper
def _time_children(jobs: Jobs, free: Array, kind: int, shares: Array, scratch: Array) -> None:
    """Each job's end and idle time if it came next, in loops that compile to vector instructions."""
    ends, idles, setups = scratch[0], scratch[1], scratch[2]
    for job in range(len(ends)):
        ends[job], idles[job], setups[job] = jobs.ready[job], 0, 0
    for machine in range(len(free)):
        since, share, durations = free[machine], shares[machine], jobs.durations[machine]
        for job in range(len(ends) if len(jobs.setups) else 0):
            setups[job] = _setup(jobs, kind, machine, job)
        for job in range(len(ends)):
            prepared = since + setups[job]
            start = prepared if prepared > ends[job] else ends[job]
            ends[job], idles[job] = start + durations[job], idles[job] + share * (start - since)


@kernel
def _rate_children(jobs: Jobs, orders: Orders, shares: Array, idle_price: float, scratch: Array, guides: Array) -> None:
    ends, idles = scratch[0], scratch[1]
    for row in range(len(guides)):
        _time_children(jobs, orders.free[row], orders.kind[row], shares, scratch)
        own, taken, so_far = guides[row], orders.taken[row], orders.cost[row] + idle_price * orders.idle[row]
        for job in range(len(own)):
            end = ends[job] if ends[job] > jobs.due[job] else jobs.due[job]
            own[job] = so_far + end + idle_price * idles[job] + taken[job]


@kernel
def _append(jobs: Jobs, orders: Orders, shares: Array, added: Array) -> None:
    for row in range(len(added)):
        job, free = added[row], orders.free[row]
        end = jobs.ready[job]
        for machine in range(len(free)):
            start = max(end, free[machine] + _setup(jobs, orders.kind[row], machine, job))
            orders.idle[row] += shares[machine] * (start - free[machine])
            end = free[machine] = start + jobs.durations[machine, job]
        orders.cost[row] += max(end, jobs.due[job])
        orders.taken[row, job], orders.kind[row] = np.inf, jobs.kinds[job]
