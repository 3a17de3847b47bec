"""Between the stages of the annealing: turn an aim into charges for jobs, prices for machines and a temperature."""

from __future__ import annotations

import numpy as np

from ....model.schedule.criteria import Cause
from ...scoring import (
    DEADLINES,
    FLOW_TIME,
    LATENESS,
    MAKESPAN,
    NEVER,
    SETUP_TIME,
    TARDINESS,
    TARDY_JOBS,
    TOTAL_WORKLOAD,
    WEIGHTED_TARDINESS,
    Array,
    caused_by,
)
from ..arrays.layout import Layout
from ..sums.targets import PRESSING
from .state import Market

# Costs are in pressures. One pressure is what a tick of work costs if it holds up one late job.
HEAT = 2.5, 0.12  # the first and last temperature, in pressures times mean durations
BASE_PRICE, FLOW_PRICE = 0.12, 1.2  # of a tick on a machine: in pressures, and as a share of the machine's mean flow
LAST_PRICES = 0.15  # the share of those prices that is left in the end
FLOW_MEMORY = 0.9  # of a machine's mean flow, from stage to stage
OVERRUN, NOISE, REINSERTING = 4.0, 0.3, 0.6  # in pressures; in temperatures; the share of the moves
LATE_JOB = 5.0  # mean durations of delay that are as bad as a late job, where those are counted
SETUP_PRESSURE, WORST_CASE_PRESSURE = 0.1, 0.5  # of those criteria's weights
# A worst case is lowered through deadlines that a share of the jobs miss, and that lie a gap below the best so far.
MISSING, GAPS = (0.15, 0.02), (3.0, 0.6)  # at first and in the end; the gaps are in mean durations
URGENCY_STEP, URGENCY_MEMORY, NEAR_WORST = 0.35, 0.975, 0.7
MULTIPLIER_STEP, MULTIPLIERS = 1.1, (0.005, 0.25, 4.0)  # the least, first and most, as shares of a limit's penalty
PIN_PRESSURE = 30.0


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


class Pricing:
    """The criteria's values and the jobs' ends are read from the kernel's own arrays, as each stage leaves them."""

    def __init__(self, layout: Layout, market: Market, criteria: Array, jobs: Array) -> None:
        self.layout, self.market, self.criteria, self.jobs = layout, market, criteria, jobs
        self._is_worst_case = caused_by(criteria, Cause.LAST_JOB, Cause.LATEST_JOB, Cause.ONE_JOB)
        self._presses = criteria["weight"] * criteria["spread"] > PRESSING
        self._is_bounded_sum = (criteria["limit"] < NEVER) & ~self._is_worst_case & ~criteria["is_ignored"]
        self._is_bounded_sum &= ~caused_by(criteria, Cause.DEADLINES, Cause.PINS)
        self._is_pin = caused_by(criteria, Cause.PINS) & ~criteria["is_ignored"]
        self._is_other = ~self._is_worst_case & ~criteria["is_ignored"]
        paid = FLOW_TIME, TARDINESS, WEIGHTED_TARDINESS, TARDY_JOBS, TOTAL_WORKLOAD, SETUP_TIME, DEADLINES
        self._is_other[[row for row in paid if row < len(criteria)]] = False
        self._bounds = [
            (row, self._origins(row))
            for row in np.flatnonzero(self._is_worst_case & (self._presses | (criteria["limit"] < NEVER))).tolist()
        ]
        self._multipliers, self._urgencies = np.full(len(criteria), MULTIPLIERS[1]), np.ones(len(jobs))
        self._flows, self._stages = np.zeros(len(market.machines)), 0
        self._mean_weight = float(jobs["weight"].mean() or 1)
        market.climate["pace"], market.climate["reinserting"] = layout.pace, REINSERTING
        market.climate["hopeless"] = LATE_JOB * layout.mean_duration * layout.pace

    def _origins(self, row: int) -> Array:
        """The time from which a worst case counts each job's end; NEVER for a job that it does not count."""
        if row == LATENESS:
            return self.jobs["due"]
        counts = row == MAKESPAN or np.arange(len(self.jobs)) == self.criteria["job"][row]
        return np.where(counts & (self.jobs["last"] < self.layout.size), 0, NEVER)

    def update(self, heat: float) -> None:
        """Set everything for a stage. The heat falls from 1, the hottest, to 0."""
        progress, weights = 1 - heat, self._weights()
        pressure, climate = self._pressure(weights), self.market.climate[0]
        climate["temperature"] = temperature = _between(HEAT, progress) * pressure * self.layout.mean_duration
        climate["overrun"], climate["noise"] = OVERRUN * pressure, NOISE * temperature
        self._charge_jobs(weights, pressure, progress)
        self._price_machines(weights, pressure, progress)
        self.market.others[:] = np.where(self._is_pin, PIN_PRESSURE * pressure, weights * self._is_other)

    def _weights(self) -> Array:
        """A limit on a sum becomes a weight, which rises while the limit is broken and falls while it holds."""
        criteria = self.criteria
        steps = np.where(criteria["value"] > criteria["limit"], MULTIPLIER_STEP, 1 / MULTIPLIER_STEP)
        self._multipliers = (self._multipliers * steps).clip(MULTIPLIERS[0], MULTIPLIERS[2])
        return criteria["weight"] + self._is_bounded_sum * self._multipliers * criteria["penalty"]

    def _pressure(self, weights: Array) -> float:
        per_tick = weights[FLOW_TIME] + weights[TARDINESS] + self._mean_weight * weights[WEIGHTED_TARDINESS]
        per_tick += WORST_CASE_PRESSURE * weights[self._is_worst_case].sum()
        counted = weights[TARDY_JOBS] / (LATE_JOB * self.layout.mean_duration)
        return float(self.layout.pace * per_tick + counted + SETUP_PRESSURE * weights[SETUP_TIME])

    def _charge_jobs(self, weights: Array, pressure: float, progress: float) -> None:
        charges, ends = self.market.charges, self.jobs["end"]
        charges["per_tick"], charges["if_late"] = weights[FLOW_TIME], weights[TARDY_JOBS]
        charges["per_late_tick"] = weights[TARDINESS] + weights[WEIGHTED_TARDINESS] * self.jobs["weight"]
        charges["deadline"] = deadlines = self._deadlines(progress)
        overruns = ends - deadlines
        self._urgencies = 1 + URGENCY_MEMORY * (self._urgencies - 1)
        self._urgencies += URGENCY_STEP * (overruns > NEAR_WORST * max(0, overruns.max()))
        charges["per_overrun"] = self._urgencies * (pressure / self.layout.pace)

    def _deadlines(self, progress: float) -> Array:
        deadlines = self.jobs["deadline"]
        for row, origins in self._bounds:
            limit = self.criteria["limit"][row]
            if self._presses[row]:
                values = np.sort((self.jobs["end"] - origins)[origins < NEVER])
                below_best = self.market.best_values[row] - _between(GAPS, progress) * self.layout.mean_duration
                missed = values[-1 - int(_between(MISSING, progress) * len(values))] if len(values) else NEVER
                limit = min(limit, int(max(self.criteria["lower_bound"][row], min(below_best, missed))))
            deadlines = np.minimum(deadlines, np.where(origins < NEVER, origins + limit, NEVER))
        return deadlines

    def _price_machines(self, weights: Array, pressure: float, progress: float) -> None:
        """Time is dear on a machine whose operations have lately held up many costly jobs."""
        machines, self._stages = self.market.machines, self._stages + 1
        share = max(1 - FLOW_MEMORY, 1 / max(1, self._stages - 1))
        self._flows += share * (machines["flow"] / np.maximum(1, machines["count"]) / pressure - self._flows)
        prices = pressure * LAST_PRICES**progress * (BASE_PRICE + FLOW_PRICE * self._flows)
        machines["work"], machines["setup"] = prices + weights[TOTAL_WORKLOAD], prices + weights[SETUP_TIME]
        machines["flow"] = machines["count"] = 0
