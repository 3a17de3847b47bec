"""The temperature of the two annealing searches."""

from __future__ import annotations

import numpy as np

from ...jit import inlined
from ...scoring import (
    CHANGES,
    COST,
    CRITERIA_COUNT,
    DEADLINES,
    FAMILY_TARDINESS,
    FLOW_TIME,
    TARDY_JOBS,
    WEIGHTED_TARDINESS,
    Array,
)

# `first` and `last` are temperatures, and `reach` is the real time that a mean operation takes.
HEAT = np.dtype([(name, np.float64) for name in ("first", "last", "now", "current", "lowest", "reach")])
LONGEST_PATHS = 0.2  # a delay costs makespan or lateness less than this, in the mean, as few jobs decide them
COUNTS = 0.5


def delay_cost(criteria: Array, duration: float, weight: float) -> float:
    """What it costs to delay one job of this weight by one operation: the natural unit of temperature."""
    delays = np.full(CRITERIA_COUNT, LONGEST_PATHS * duration)
    delays[FLOW_TIME:TARDY_JOBS], delays[[TARDY_JOBS, FAMILY_TARDINESS, CHANGES]] = duration, COUNTS
    delays[WEIGHTED_TARDINESS] *= weight
    delays[COST:DEADLINES][: len(criteria) - COST] = 0.02 * criteria["spread"][COST:DEADLINES]
    return float(criteria["weight"] @ delays[: len(criteria)])


def new_heat(shares: tuple[float, float], unit: float, reach: float = 0) -> Array:
    first, last = (share * unit for share in shares)
    return np.array([(first, last, first, np.inf, np.inf, reach)], HEAT)


@inlined
def cool(heat: np.record, progress: float) -> None:
    heat.now = heat.first * (heat.last / heat.first) ** progress


@inlined
def accepts(heat: np.record, cost: float) -> bool:
    return cost <= heat.current or cost < heat.current - heat.now * np.log(1 - np.random.random())
