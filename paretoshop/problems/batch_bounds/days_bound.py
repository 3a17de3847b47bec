"""A lower bound on family tardiness from each step's head and tail. docs/methods.md states the program."""

from __future__ import annotations

import time
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...model import Job
from ...search.scoring import Array
from ..kinds.batch_shop import BatchShop
from .program import Program

MOST_SHARES, MOST_DATES = 28_000, 40  # variables, and dates a family; beyond, later dates lie ever further apart
WINDOW_STARTS, ENDS_A_PERIOD = 6, 4


class _Step(NamedTuple):
    head: int  # the earliest start of any of its jobs
    tail: int  # the least work that follows any of them
    times: dict[int, float]  # by machine
    setups: dict[int, int]


class _Load(NamedTuple):
    """A step's share of a machine, if its family is to finish by a certain date."""

    start: int
    end: int
    time: float  # with the setup
    setup: int
    share: int  # the variable


class _Model:
    def __init__(self, problem: BatchShop) -> None:
        self.shop, self.layout, self.tables = problem.shop, problem.layout, problem.layout.template
        self.program, self.loads = Program(), defaultdict[int, list[_Load]](list)
        self.calendars = [self.shop.calendar(machine) for machine in self.shop.machines]
        self.horizon = problem.horizon
        options = self.tables.operations["choices"][self.tables.stages["first_operation"]].sum()
        self.most_dates = int(np.clip(MOST_SHARES // max(1, options), 1, MOST_DATES))
        self.period = self.tables.day * max(1, -(-self.horizon // (MOST_DATES * self.tables.day)))
        self.least_setups = self._least_setups([jobs[0] for jobs in problem.families.values()])
        for group, jobs in enumerate(problem.families.values()):
            if jobs[0].due is not None:
                self._add_family(group, jobs)
        for machine, loads in self.loads.items():
            self._add_windows(machine, loads)

    def _least_setups(self, leaders: list[Job]) -> Array:
        """Tables by families: the shortest setup from any other family."""
        kind_of = dict(zip(self.shop.jobs_by_name, self.tables.kinds, strict=True))
        kinds, of_family, counts = np.unique(
            [kind_of[job.name] for job in leaders], return_inverse=True, return_counts=True
        )
        times = self.tables.setups[:, kinds[:, None], kinds]
        is_other = ~np.diag(counts == 1) | (len(kinds) == 1)
        return times.min(axis=1, where=is_other, initial=times.max())[:, of_family]

    def _steps(self, group: int, chain: int) -> list[_Step]:
        tables, steps, seen = self.tables, [], set[int]()
        stages = tables.stages[tables.chains[chain] : tables.chains[chain + 1]]
        members = [tables.operations[stage["first_operation"] : stage["end_operation"]] for stage in stages]
        works = [
            {int(op["job"]): int(tables.options[op["first_option"] :][: op["choices"], 1].min()) for op in operations}
            for operations in members
        ]
        for index, stage in enumerate(stages):
            head = min(tables.jobs["ready"][job] + sum(work[job] for work in works[:index]) for job in works[index])
            tail = min(sum(work.get(job, 0) for work in works[index + 1 :]) for job in works[index])
            times = self.layout.stage_times(stage)
            # A family that stays on a machine for a later step needs no second setup.
            setups = {m: self.least_setups[tables.machines["table"][m], group] * (m not in seen) for m in times}
            steps.append(_Step(int(head), tail, times, setups))
            seen |= set(times)
        return steps

    def _add_family(self, group: int, jobs: list[Job]) -> None:
        """One choice for each route and date, at the least cost of missing the date before; and one for later."""
        record, day, due = self.tables.groups[group], self.tables.day, self.shop.ticks(jobs[0].due or 0)
        routes = [self._steps(group, record["first_chain"] + route) for route in range(record["routes"])]
        earliest = max(self.shop.ticks(job.release + job.work) for job in jobs)
        weight, least = round(jobs[0].weight * self.shop.weight_scale), max(0, -((due - earliest) // day))
        choices = []
        for days in self._days_late(least, (self.horizon - due) // day):
            for steps in routes:
                choices += self._add_choice(steps, due + days * day, weight * least)
            least = days + 1
        self.program.row(dict.fromkeys([*choices, self.program.variable(weight * least, binary=True)], 1), 1, 1)

    def _days_late(self, least: int, most: int) -> list[int]:
        if most - least < self.most_dates:
            return list(range(least, most + 1))
        return sorted({least - 1 + round(days) for days in np.geomspace(1, 1 + most - least, self.most_dates).tolist()})

    def _add_choice(self, steps: list[_Step], date: int, cost: int) -> list[int]:
        """Its variable; none if the family could not keep the date even alone."""
        rooms = [
            {m: max(0, self.calendars[m].working_time(head, date - tail)) / work for m, work in times.items()}
            for head, tail, times, _ in steps
        ]
        if any(sum(room.values()) < 1 - 1e-9 for room in rooms):
            return []
        choice = self.program.variable(cost, binary=True)
        for step, room in zip(steps, rooms, strict=True):
            shares = {machine: self.program.variable() for machine in room if room[machine]}
            self.program.row(dict.fromkeys(shares.values(), 1.0) | {choice: -1}, 0, 0)
            for machine, share in shares.items():
                if room[machine] < 1:
                    self.program.row({share: 1, choice: -room[machine]}, -1, 0)
                setup = step.setups[machine]
                self.loads[machine].append(
                    _Load(step.head, date - step.tail, step.times[machine] + setup, setup, share)
                )
        return [choice]

    def _add_windows(self, machine: int, loads: list[_Load]) -> None:
        """What must lie within a window fits into it, but for one setup. Each row adds to the window before."""
        unit, spare = self.period, max(load.setup for load in loads)
        by_end, starts = defaultdict[int, list[_Load]](list), sorted({load.start for load in loads}, reverse=True)
        for load in sorted(loads, key=lambda load: load.end):
            by_end[(load.end - 1) * ENDS_A_PERIOD // unit].append(load)
        apart = max(unit, starts[0] // WINDOW_STARTS)
        for start in {start // apart: start for start in starts}.values():
            before: dict[int, float] = {}
            for ending in by_end.values():
                if within := [load for load in ending if load.start >= start]:
                    room = (self.calendars[machine].working_time(start, within[-1].end) + spare) / unit
                    used = self.program.variable()
                    terms = {load.share: load.time / unit for load in within}
                    self.program.row(terms | before | {used: -room}, -np.inf, 0)
                    before = {used: room}


def tardiness_bound(problem: BatchShop, seconds: float, mixed_seconds: float) -> float:
    """Of the seconds, at most ``mixed_seconds`` go beyond the linear program."""
    if seconds <= 0:
        return 0
    deadline, program = time.perf_counter() + seconds, _Model(problem).program
    return program.least(deadline, mixed_seconds)[0] / problem.shop.weight_scale if program.costs else 0
