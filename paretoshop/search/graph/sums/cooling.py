"""The temperature of the two annealing searches."""

from __future__ import annotations

import numpy as np

from ....model.schedule.criteria import Cause, Unit
from ...jit import inlined
from ...scoring import Array, caused_by, sums_of_ends

# `first` and `last` are temperatures, and `reach` is the real time that a mean operation takes.
HEAT = np.dtype([(name, np.float64) for name in ("first", "last", "now", "current", "lowest", "reach")])
LONGEST_PATHS = 0.2  # a delay costs makespan or lateness less than this, in the mean, as few jobs decide them
COUNTS, AMOUNTS = 0.5, 0.02  # what a delay costs a count; and cost or energy, as a share of its spread


def delay_cost(criteria: Array, duration: float, weight: float) -> float:
    """What it costs to delay one job of this weight by one operation: the natural unit of temperature."""
    feels_all = sums_of_ends(criteria) | caused_by(criteria, Cause.ONE_JOB)
    times = np.where(feels_all, duration * np.where(criteria["is_weighted"], weight, 1), LONGEST_PATHS * duration)
    others = np.where(criteria["unit"] == Unit.COUNT, COUNTS, AMOUNTS * criteria["spread"])
    return float(criteria["weight"] @ np.where(criteria["unit"] == Unit.TIME, times, others))


def new_heat(shares: tuple[float, float], unit: float, reach: float = 0) -> Array:
    first, last = (share * unit for share in shares)
    return np.array([(first, last, first, np.inf, np.inf, reach)], HEAT)


@inlined
def cool(heat: np.record, progress: float) -> None:
    heat.now = heat.first * (heat.last / heat.first) ** progress


@inlined
def accepts(heat: np.record, cost: float) -> bool:
    return cost <= heat.current or cost < heat.current - heat.now * np.log(1 - np.random.random())
