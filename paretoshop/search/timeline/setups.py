"""Setups. One that needs people or tools is staffed, and has a time of its own: as late as can be.

Any other only needs its machine's working time before the operation.
"""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from ..scoring import NEVER
from .calendars import finish
from .levels import FREE
from .state import NONE, Timeline
from .teams import book, earliest_window, latest_start, tools_blocked


@inlined
def machine_of(timeline: Timeline, option: np.record) -> np.record:
    return timeline.machines[option.machine - len(timeline.wishes)]


@inlined
def setup_between(timeline: Timeline, kind_before: int, option: np.record) -> int:
    return timeline.tables.setups[machine_of(timeline, option).table, kind_before, option.kind] + option.setup


@inlined
def own_setter(timeline: Timeline, x: int, option: np.record, team: int) -> int:
    """The team that x wishes to be set up by, or NONE if its setup is not staffed."""
    setter = option.first_setter
    if option.setters > 1:
        setter += (timeline.wishes[x].setter + option.is_self_set * (team - option.first_team)) % option.setters
    is_staffed = timeline.tables.teams[setter].end_use > timeline.tables.teams[setter].first_use
    return setter if is_staffed or timeline.tables.teams[team].has_tool else NONE


@outlined
def first_set_up(timeline: Timeline, option: np.record, fit: np.record, free: int, limit: int) -> int:
    """When the fit's setup can first be done, or NEVER. Setters of their own are chosen here."""
    wished, soonest = fit.setter - option.first_setter, NEVER
    for turn in range(1 if option.is_self_set or timeline.status[0].keeps_teams else option.setters):
        setter = option.first_setter + (wished + turn) % option.setters
        end = earliest_window(timeline, setter, free, fit.setup, 1, min(limit, soonest - 1))[1]
        if end < soonest:
            soonest, fit.setter = end, setter
    return soonest


@outlined
def place_setup(timeline: Timeline, x: int, teams: tuple[int, int], setup: int, span: tuple[int, int]) -> int:
    """The start of a staffed setup within a span that ends as x starts, or NEVER. ``teams`` are x's and the setter."""
    (team, setter), (free, start), setup_by = teams, span, timeline.wishes[x].setup_by
    found = NEVER
    if setup_by:
        wished_end = finish(timeline.calendars, timeline.tables.teams[setter].calendar, setup_by - 1, setup)
        found = latest_start(timeline, setter, min(start, wished_end), setup, 1, free)
    if found == NEVER or tools_blocked(timeline, team, found, start)[1] != FREE:
        found = latest_start(timeline, setter, start, setup, 1, free)
    return found if found < NEVER and tools_blocked(timeline, team, found, start)[1] == FREE else NEVER


@outlined
def leaves_room(timeline: Timeline, following: int, fit: np.record) -> bool:
    """Whether the next operation can still be set up behind a fit, which then holds that setup."""
    node, options = timeline.nodes[following], timeline.tables.options
    setup = setup_between(timeline, options[fit.option].kind, options[node.option])
    fit.next_setup, fit.next_start = setup, node.start
    if setup == 0 or node.setter == NONE:
        calendar = machine_of(timeline, options[node.option]).calendar
        return finish(timeline.calendars, calendar, fit.end, setup) <= node.start
    fit.next_start = node.setup_start
    if setup != node.setup or node.setup_start < fit.end:
        if fit.end + setup > node.start:
            return False
        book(timeline, following, -1)
        fit.next_start = place_setup(timeline, following, (node.team, node.setter), setup, (fit.end, node.start))
        book(timeline, following, 1)
    return fit.next_start < NEVER


@outlined
def change_setup(timeline: Timeline, x: int, setup: int, setup_start: int) -> None:
    node = timeline.nodes[x]
    timeline.status[0].setups += setup - node.setup
    if node.setter != NONE:
        book(timeline, x, -1)
    node.setup, node.setup_start = setup, setup_start
    if node.setter != NONE:
        book(timeline, x, 1)
