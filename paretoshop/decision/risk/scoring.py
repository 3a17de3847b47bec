"""Criteria over many replays at once. One that has no formula here is called on each replay's own schedule."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from ...model import Operation, Schedule
from ...model.schedule.criteria import END_OF, get_criterion, has_data, machine_loads
from ...search.replay import Array
from .network import Network
from .nodes import SetupOf

TOLERANCE = 1e-9


class Runs:
    """Some replays of one schedule. Each array has a row a run, in the shop's unit."""

    def __init__(self, network: Network, durations: Array) -> None:
        self._network, self._durations, self.shop = network, durations, network.shop
        self._times = network.time(durations)
        self.jobs = self.shop.jobs
        self.completions = self._times[1][:, [network.rows[job.name] for job in self.jobs]] / self.shop.scale

    def values(self, name: str, most: int | None = None) -> Array:
        """A criterion without a formula is called on the first runs only, at ``most``."""
        schedule, function = self._network.schedule, get_criterion(name, self.shop).function
        if name.startswith(END_OF):
            return self.completions[:, list(self.shop.jobs_by_name).index(name.removeprefix(END_OF))]
        if is_quick(name) and has_data(name, self.shop):
            return _FORMULAS[name](self) if name in _FORMULAS else np.full(len(self.completions), function(schedule))
        return np.array(list(map(function, self.schedules(most))), float)

    def past(self, date: str) -> Array:
        """How far each job ends after its ``due`` or ``latest_end``; minus infinity where it has none."""
        dates = [np.inf if getattr(job, date) is None else getattr(job, date) for job in self.jobs]
        past = self.completions - np.array(dates)
        return np.where(np.abs(past) < TOLERANCE, 0, past)

    @cached_property
    def tardiness(self) -> Array:
        return np.maximum(0, self.past("due"))

    @property
    def earliness(self) -> Array:
        return np.nan_to_num(np.maximum(0, -self.past("due")), posinf=0)

    @property
    def weights(self) -> Array:
        return np.array([job.weight for job in self.jobs])

    @cached_property
    def loads(self) -> Array:
        """By machine: its load in the plan, and what the durations add to it."""
        network, added = self._network, (self._durations - self._network.durations) / self.shop.scale
        rows = [[network.rows[load.lead] for load in loads] for loads in network.schedule.loads().values()]
        return np.column_stack([added[:, own].sum(axis=1) for own in rows]) + machine_loads(network.schedule)

    def family_tardiness(self) -> Array:
        days, worst = np.ceil(self.tardiness / self.shop.day - TOLERANCE) * self.weights, dict[str, Array]()
        for job, column in zip(self.jobs, days.T, strict=True):
            worst[job.family] = np.maximum(worst.get(job.family, 0), column)
        return np.sum(list(worst.values()), axis=0)

    def earliness_tardiness(self) -> Array:
        early_weights = np.array([job.earliness_weight for job in self.jobs])
        return self.earliness @ early_weights + self.tardiness @ self.weights

    def work_in_progress(self) -> Array:
        network, total = self._network, np.zeros(len(self.completions))
        for job, ends in zip(self.jobs, self.completions.T, strict=True):
            for first in network.schedule.by_job[job.name][:1]:
                has_begun = self.shop.history.has_begun(first) or first not in network.rows
                total += ends - (first.start if has_begun else self._times[0][:, network.rows[first]] / self.shop.scale)
        return total

    def schedules(self, most: int | None = None) -> Iterator[Schedule]:
        network = self._network

        def timed(operation: Operation, starts: list[float], ends: list[float]) -> Operation:
            if (row := network.rows.get(operation)) is None or not network.durations[row]:
                return operation
            start = operation.start if self.shop.history.has_begun(operation) else starts[row]
            setup = None if operation.setup_start is None else network.rows.get(SetupOf(operation))
            setup_start = operation.setup_start if setup is None else starts[setup]
            return operation._replace(start=start, end=ends[row], setup_start=setup_start)

        runs = zip(*(self._times[:, :most] / self.shop.scale).tolist(), strict=True)
        return (Schedule(self.shop, tuple(timed(op, *run) for op in network.schedule.operations)) for run in runs)


_FORMULAS: dict[str, Callable[[Runs], Array]] = {
    "makespan": lambda runs: runs.completions.max(axis=1),
    "max_lateness": lambda runs: runs.past("due").max(axis=1),
    "total_flow_time": lambda runs: runs.completions.sum(axis=1) - sum(job.release for job in runs.jobs),
    "total_tardiness": lambda runs: runs.tardiness.sum(axis=1),
    "weighted_tardiness": lambda runs: runs.tardiness @ runs.weights,
    "tardy_jobs": lambda runs: (runs.tardiness > 0).sum(axis=1),
    "total_workload": lambda runs: runs.loads.sum(axis=1),
    "max_workload": lambda runs: runs.loads.max(axis=1),
    "family_tardiness": Runs.family_tardiness,
    "latest_end_overrun": lambda runs: np.maximum(0, runs.past("latest_end")).sum(axis=1),
    "total_earliness": lambda runs: runs.earliness.sum(axis=1),
    "earliness_tardiness": Runs.earliness_tardiness,
    "work_in_progress": Runs.work_in_progress,
}
_OF_THE_ORDER_ALONE = ("total_setup_time", "total_cost", "total_energy", "overtime_cost", "changes")


def is_quick(name: str) -> bool:
    """Whether the built-in criterion of this name is scored for all runs at once."""
    return name in _FORMULAS or name in _OF_THE_ORDER_ALONE or name.startswith(END_OF)
