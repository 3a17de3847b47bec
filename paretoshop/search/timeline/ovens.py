"""Loads. The operation that opens a load sets its time, and others join it if that changes nothing about it."""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from .calendars import next_open
from .handover import step_of
from .state import Timeline


@inlined
def _are_alike(timeline: Timeline, a: np.record, b: np.record) -> bool:
    return a.first_team == b.first_team and a.first_setter == b.first_setter


@outlined
def may_join(timeline: Timeline, x: int, leader: int, fit: np.record) -> bool:
    """Whether x fits a load with the fit's option and team. If so, the fit is that place."""
    load, step = timeline.nodes[leader], step_of(timeline, x)
    own, theirs = timeline.tables.options[fit.option], timeline.tables.options[load.option]
    if step.load_group != step_of(timeline, leader).load_group or step.size > load.room:
        return False
    if own.duration > theirs.duration or own.setup > theirs.setup:
        return False
    if own.duration == theirs.duration and not _are_alike(timeline, own, theirs):  # either may count as the longest
        return False
    team = load.team if own.first_team == theirs.first_team else fit.team
    opens, closes = next_open(timeline.calendars, timeline.tables.teams[team].calendar, load.start)
    if opens > load.start or closes < load.end:
        return False
    fit.leader, fit.team, fit.start, fit.end = leader, team, load.start, load.end
    return True


@inlined
def join(timeline: Timeline, x: int) -> None:
    node = timeline.nodes[x]
    load = timeline.nodes[node.leader]
    node.mate, load.mate = load.mate, x
    load.room -= step_of(timeline, x).size


@inlined
def leave(timeline: Timeline, x: int) -> None:
    """For the one that joined last."""
    load = timeline.nodes[timeline.nodes[x].leader]
    load.mate = timeline.nodes[x].mate
    load.room += step_of(timeline, x).size
