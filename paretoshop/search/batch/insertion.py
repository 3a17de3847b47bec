"""The end of phase 1 of Drótos, Erdős and Kis: insert the batches greedily into an empty schedule."""

from __future__ import annotations

from ..jit import helper, kernel
from ..permutations import shift
from ..scoring import NEVER, Array, weighted_days
from .layout import Tables
from .moves import machine_of, uses
from .simulate import reset, run_stage


@helper
def _rank(tables: Tables, state: Array, count: int, ahead: Array) -> tuple[int, int, int]:
    """Of the first stages: weighted days late, tardiness and flow time, as if the work ``ahead`` followed at once."""
    reset(tables)
    for stage in state[:count]:
        if run_stage(tables, state, stage) < 0:
            return NEVER, NEVER, NEVER
    days = tardiness = flow_time = 0
    for index in range(len(tables.jobs)):
        job, leader = tables.jobs[index], tables.families[tables.families[index].leader]
        end = job.end + (ahead[job.last] if job.last >= 0 else 0)
        tables.families[index].days = 0
        added = max(0, weighted_days(job, end, tables.day) - leader.days)
        leader.days += added
        days, tardiness, flow_time = days + added, tardiness + max(0, end - job.due), flow_time + end
    return days, tardiness, flow_time


@helper
def _shares_a_machine(tables: Tables, state: Array, stage: int, other: int) -> bool:
    shares = False
    for x in range(tables.stages[stage].first_operation, tables.stages[stage].end_operation):
        shares = shares or uses(tables, state, other, machine_of(tables, state, x))
    return shares


@helper
def _insert(tables: Tables, state: Array, count: int, ahead: Array, most_places: int) -> None:
    """Move the stage at place ``count`` to the best place since its family's last stage."""
    stage, place, tried = state[count], count, 1
    best, lowest = count, _rank(tables, state, count + 1, ahead)
    while place and tables.stages[state[place - 1]].group != tables.stages[stage].group and tried < most_places:
        shift(state, place, place - 1)
        place -= 1
        if _shares_a_machine(tables, state, stage, state[place + 1]):  # passing any other changes nothing
            rank, tried = _rank(tables, state, count + 1, ahead), tried + 1
            if rank <= lowest:
                best, lowest = place, rank
        elif best == place + 1:
            best = place  # of equal places, the earliest leaves the next step most room
    shift(state, place, best)


@kernel
def insert_greedily(tables: Tables, state: Array, active: int, ahead: Array, most_places: int, stop: Array) -> None:
    """Reorder the state's first stages, in their present order. ``ahead`` is each operation's later work."""
    for count in range(1, active):
        if not stop[0]:
            _insert(tables, state, count, ahead, most_places)
