"""The first place for one operation. Nothing is changed here but the fits."""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from ..scoring import NEVER
from .calendars import ALWAYS, finish
from .handover import lots_ready, step_of
from .ovens import may_join
from .setups import first_set_up, leaves_room, machine_of, own_setter, place_setup, setup_between
from .state import NONE, Timeline
from .teams import earliest_window, tools_blocked

TRIAL, BEST_TEAM, BEST_OPTION = range(3)  # the fits


@outlined
def _fit_with_setters(timeline: Timeline, x: int, free: int, time: int, may_pause: int, limit: int) -> None:
    fit = timeline.fits[TRIAL]
    option = timeline.tables.options[fit.option]
    while True:
        set_up = first_set_up(timeline, option, fit, free, limit - option.duration)
        fit.start, fit.end = earliest_window(timeline, fit.team, max(time, set_up), option.duration, may_pause, limit)
        if fit.start == NEVER:
            return
        fit.setup_start = place_setup(timeline, x, (fit.team, fit.setter), fit.setup, (free, fit.start))
        if fit.setup_start < NEVER:
            return
        free = tools_blocked(timeline, fit.team, free, fit.start)[1]  # a tool is taken between the setup and the start


@inlined
def _fit_behind(timeline: Timeline, x: int, after: int, time: int, may_pause: int, limit: int) -> None:
    """Put the first run behind a node into the trial; its start is NEVER if it would end after a limit."""
    fit, step, before = timeline.fits[TRIAL], step_of(timeline, x), timeline.nodes[after]
    option = timeline.tables.options[fit.option]
    has_head_start = step.is_next and after == step.home
    free = before.end if has_head_start else max(before.end, timeline.status[0].now)
    fit.after, fit.leader, fit.setup = after, x, setup_between(timeline, before.kind, option)
    if fit.setup and fit.setter != NONE:
        _fit_with_setters(timeline, x, free, time, may_pause, limit)
    else:
        set_up = finish(timeline.calendars, machine_of(timeline, option).calendar, free, fit.setup)
        fit.start, fit.end = earliest_window(timeline, fit.team, max(time, set_up), option.duration, may_pause, limit)
        fit.setup_start = fit.start


@inlined
def _first_gap(timeline: Timeline, x: int, option: np.record, time: int) -> int:
    """The node behind which the search for a gap begins."""
    nodes, after = timeline.nodes, timeline.nodes[option.machine].prev
    if timeline.status[0].fills_gaps and not step_of(timeline, x).is_frozen:
        first_gap = machine_of(timeline, option).first_gap
        while after != first_gap and nodes[after].start >= time:
            after = nodes[after].prev
    return after


@inlined
def _joins(timeline: Timeline, x: int, option: np.record, leader: int, time: int) -> bool:
    """Frozen loads take no others, which would then not stay behind them."""
    if leader == option.machine or timeline.nodes[leader].start < time:
        return False
    is_open = step_of(timeline, x).is_frozen or not step_of(timeline, leader).is_frozen
    return is_open and may_join(timeline, x, leader, timeline.fits[TRIAL])


@outlined
def _fit_team(timeline: Timeline, x: int, number: int, team: int, time: int, limit: int) -> int:
    """Put the first place for an option and a team into the trial; return its end, or NEVER if after a limit."""
    nodes, fit, step, option = (
        timeline.nodes,
        timeline.fits[TRIAL],
        step_of(timeline, x),
        timeline.tables.options[number],
    )
    is_oven = machine_of(timeline, option).capacity > 0
    may_pause = step.may_pause * (not is_oven)
    if step.lots > 1:
        calendar = timeline.tables.teams[team].calendar if may_pause else ALWAYS
        time = max(time, lots_ready(timeline, x, calendar, option.duration))
    fit.option, fit.team = number, team
    fit.setter = NONE if team == option.alone and team != option.first_team else own_setter(timeline, x, option, team)
    after, team_end = _first_gap(timeline, x, option, time), 0
    while True:
        if is_oven and _joins(timeline, x, option, after, time):
            return fit.end if fit.end <= limit else NEVER
        following = nodes[after].next
        soonest = max(max(time, nodes[after].end) + option.duration, team_end)
        closes = limit if following == option.machine else min(limit, nodes[following].start)
        if soonest <= closes:
            _fit_behind(timeline, x, after, time, may_pause, closes)
            if fit.start < NEVER and (following == option.machine or leaves_room(timeline, following, fit)):
                return fit.end
            if following != option.machine and not is_oven:  # no gap will do that closes before the team could be done
                team_end = earliest_window(timeline, team, nodes[following].end, option.duration, may_pause, limit)[1]
        if following == option.machine or soonest > limit:
            return NEVER
        after = following


@outlined
def fit_option(timeline: Timeline, x: int, number: int, time: int, limit: int) -> int:
    """Put the place of the team that ends first into BEST_TEAM; return its end, or NEVER if that is after a limit."""
    option, soonest, unbeatable = timeline.tables.options[number], NEVER, 0
    if timeline.status[0].keeps_teams:
        unbeatable = NEVER
    elif option.teams > 1:
        unbeatable = _fit_team(timeline, x, number, option.alone, time, limit)
    for turn in range(option.teams):
        team = option.first_team + ((timeline.wishes[x].team + turn) % option.teams if option.teams > 1 else 0)
        end = _fit_team(timeline, x, number, team, time, min(limit, soonest - 1))
        if end < soonest:
            soonest, timeline.fits[BEST_TEAM] = end, timeline.fits[TRIAL]
            if end <= unbeatable:
                break
    return soonest


@outlined
def fit_any_option(timeline: Timeline, x: int, time: int, work_price: float, shunned: int) -> int:
    """Put the best option's place into BEST_TEAM; return its end, or NEVER. Its work counts so much on top of that."""
    step, lowest, soonest = step_of(timeline, x), float(NEVER), NEVER
    for number in range(step.first_option, step.first_option + step.options):
        work = work_price * timeline.tables.options[number].duration
        if number != shunned and time + timeline.tables.options[number].duration + work < lowest:
            end = fit_option(timeline, x, number, time, min(NEVER - 1, int(lowest - work)))
            if end < NEVER and end + work + work_price * timeline.fits[BEST_TEAM].setup < lowest:
                lowest, soonest = end + work + work_price * timeline.fits[BEST_TEAM].setup, end
                timeline.fits[BEST_OPTION] = timeline.fits[BEST_TEAM]
    timeline.fits[BEST_TEAM] = timeline.fits[BEST_OPTION]
    return soonest
