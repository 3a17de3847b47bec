"""The annealing's settings for a shop and an aim."""

from __future__ import annotations

import numpy as np

from ...model.schedule.criteria import Cause, Unit
from ..finds import Finds
from ..scoring import NEVER, Array, Task, caused_by, copy_records
from .annealing import COSTS, POOL, Settings, Walk, anneal
from .genes import APPENDS, HOLDS, KEEPS_TEAMS
from .holding_back import PRESSING
from .layout import Layout
from .moves import MOVES
from .state import NONE

WAITING = Cause.EARLY_JOBS, Cause.OFF_DUE_JOBS, Cause.STOCK, Cause.PRICES
JOB_SUMS = Cause.EVERY_JOB, Cause.LATE_JOBS, Cause.ONE_JOB, Cause.EARLY_JOBS, Cause.OFF_DUE_JOBS, Cause.STOCK
TINY = 20  # operations; up to here every kind of move is tried, as the best schedule may need an odd one
HEATS, TIED_HEATS, TINY_HEATS = (0.2, 0.03), (1.0, 0.3), (0.3, 0.003)  # the first and the last, in `_delay_cost`
DROP_HOLDS, HOLD_BACK = 0.5, 0.8  # the shares of searches that start without their holds, and that hold back


def search(layout: Layout, genes: Array, task: Task, finds: Finds, pace: float) -> int:
    """Anneal from some genes; return the moves made. A tick of work takes ``pace`` ticks of real time."""
    rng, criteria = np.random.default_rng(task.seed), task.criteria
    counts = ~criteria["is_ignored"]
    pulls = np.where(counts, criteria["weight"] * criteria["spread"] + (criteria["limit"] < NEVER), 0)
    waits = bool(counts[caused_by(criteria, *WAITING)].any())
    genes = _prepared(layout, genes, task, pulls, waits, rng)
    counts_people = bool(counts[caused_by(criteria, Cause.PEOPLE)].any())
    timeline = layout.timeline(genes, counts_people)
    twin = layout.timeline(genes, counts_people) if waits else timeline
    odds = np.cumsum(_odds(layout, criteria, pulls, waits))
    kept = timeline.order.copy(), copy_records(timeline.wishes), timeline.courses["route"].copy()
    walk = Walk(*kept, np.full(POOL, NONE), odds, np.array([(np.inf, np.inf, 0)], COSTS), twin)
    return anneal(timeline, task, finds, walk, _settings(layout, task, pulls, waits, pace, rng))


def _prepared(layout: Layout, genes: Array, task: Task, pulls: Array, waits: bool, rng: np.random.Generator) -> Array:
    """The genes with the cap on people and the mode that suit the aim."""
    genes, criteria = np.array(genes, float), task.criteria
    mode = int(genes[-1])
    keeps_plan = bool(pulls[caused_by(criteria, Cause.PLAN)].max() > PRESSING)
    if rng.random() < DROP_HOLDS and mode & HOLDS and not keeps_plan:  # they would stand in the way of a new order
        mode = APPENDS * waits
    elif not keeps_plan and not waits:
        mode &= HOLDS
    if layout.size <= TINY and rng.random() < 0.2:
        mode ^= int(rng.choice([APPENDS, KEEPS_TEAMS]))
    genes[-1] = mode
    for row in np.flatnonzero(caused_by(criteria, Cause.PEOPLE)):
        people, limit = criteria["value"][row], criteria["limit"][row]
        if row == task.primary:
            limit = min(limit, task.target, people - 1)
            if np.count_nonzero(pulls > PRESSING) == 1:  # an end of the front: one person at a time would take long
                limit = rng.integers(1, max(1, limit) + 1)
        elif pulls[row] > PRESSING and limit == NEVER:
            limit = people + rng.integers(-1, 2)
        genes[-2] = 0 if limit == NEVER else max(1, limit)
    return genes


def _odds(layout: Layout, criteria: Array, pulls: Array, waits: bool) -> list[float]:
    shop, options, is_tiny = layout.shop, layout.tables.options, layout.size <= TINY
    minds_jobs = bool(pulls[caused_by(criteria, *JOB_SUMS)].max() > PRESSING)
    tied = float(np.mean(layout.rows.steps["max_wait"] < NEVER)) if layout.size else 0.0
    odds = {
        "pass_rivals": 1.0,
        "change_option": 1.0 * shop.is_flexible,
        "shift_job": (0.5 if minds_jobs else 0.05) + tied,
        "trade_jobs": 0.05 * minds_jobs + tied,
        "change_team": 0.1 * (max(options["teams"].max(initial=0), options["setters"].max(initial=0)) > 1),
        "change_hold": (5.0 if is_tiny else 1.0) if waits else 0.2 * (is_tiny or bool(shop.ovens)),
        "share_load": 0.5 * bool(shop.ovens),
        "reroute": 0.1 * layout.has_routes,
    }
    return [odds[name] for name in MOVES]


def _delay_cost(layout: Layout, criteria: Array) -> float:
    """What it costs to delay one job by one operation: the natural unit of temperature."""
    weights = np.where(criteria["is_weighted"], layout.jobs["weight"].mean(), 1)
    times = layout.mean_duration * np.where(caused_by(criteria, *JOB_SUMS), weights, 0.2)
    others = np.where(criteria["unit"] == Unit.COUNT, 0.5, min(0.3, 2 / max(1, layout.size)) * criteria["spread"])
    pulls = criteria["weight"] + criteria["penalty"] * (criteria["value"] > criteria["limit"])
    pulls[caused_by(criteria, Cause.PEOPLE, Cause.OVERTIME)] = 0  # no move changes them
    pulls = np.minimum(pulls, np.maximum(criteria["weight"], 1 / criteria["spread"]))
    return float(pulls @ np.where(criteria["unit"] == Unit.TIME, times, others)) or 1e-9


def _heats(layout: Layout, criteria: Array, rng: np.random.Generator) -> tuple[float, float]:
    """A move of tied steps delays as much as all of them. A tiny shop has time to try many temperatures."""
    unit = _delay_cost(layout, criteria) * _stretch_length(layout)
    if layout.size <= TINY:
        unit *= 10 ** rng.uniform(-1, 1)
    first, last = TINY_HEATS if layout.size <= TINY else TIED_HEATS if _stretch_length(layout) > 2 else HEATS
    return first * unit, last * unit


def _stretch_length(layout: Layout) -> float:
    """The mean number of steps that are tied together."""
    waits = layout.rows.steps["max_wait"]
    return max(1, len(waits)) / max(1, int(np.count_nonzero(waits == NEVER)))


def _settings(layout: Layout, task: Task, pulls: Array, waits: bool, pace: float, rng: np.random.Generator) -> Settings:
    criteria, machines, is_loose = task.criteria, len(layout.shop.machines), _stretch_length(layout) <= 2
    return Settings(
        *_heats(layout, criteria, rng),
        step_size=layout.mean_duration * pace,
        reach=2.0 * max(machines, float(layout.lengths.mean())),
        critical_share=0.6,
        sort_share=0.05 * is_loose,
        justify_share=(0.5 if is_loose else 0.05) * (layout.is_reversible and not waits),
        keeps_ends=bool(pulls[caused_by(criteria, Cause.LATEST_JOB, *JOB_SUMS)].max() > PRESSING),
        softness=0.5 * layout.mean_duration,
        work_price=0.3 / machines,
        holds_back=bool(waits and rng.random() < HOLD_BACK),
    )
