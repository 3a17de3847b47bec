"""When a team is free, and booking it. People are held while the work runs, and tools through its pauses too."""

from __future__ import annotations

from ..jit import inlined, outlined
from ..scoring import NEVER
from .calendars import begin, finish, last_open, next_open
from .levels import FREE, blocked_span, hold
from .state import NONE, Timeline


@inlined
def all_people(timeline: Timeline) -> int:
    return len(timeline.levels.resources) - 1


@inlined
def _people_blocked(timeline: Timeline, number: int, start: int, end: int) -> tuple[int, int]:
    """Within one open stretch."""
    team = timeline.tables.teams[number]
    for row in range(team.first_use, team.end_use):
        use = timeline.tables.uses[row]
        if not use.is_tool:
            span = blocked_span(timeline.levels, use.resource, start, end, use.amount)
            if span[1] != FREE:
                return span
    if timeline.status[0].counts_people and team.people:
        return blocked_span(timeline.levels, all_people(timeline), start, end, team.people)
    return FREE, FREE


@outlined
def tools_blocked(timeline: Timeline, number: int, start: int, end: int) -> tuple[int, int]:
    team = timeline.tables.teams[number]
    for row in range(team.first_use, team.end_use if team.has_tool and start < end else 0):
        use = timeline.tables.uses[row]
        if use.is_tool:
            span = blocked_span(timeline.levels, use.resource, start, end, use.amount)
            if span[1] != FREE:
                return span
    return FREE, FREE


@inlined
def _blocked(timeline: Timeline, number: int, start: int, end: int) -> tuple[int, int]:
    """A span in which a member is taken and the work needs it. Its end is FREE if there is none."""
    team, reached = timeline.tables.teams[number], start
    while reached < end and team.people:
        opens, reached = next_open(timeline.calendars, team.calendar, reached)
        span = _people_blocked(timeline, number, opens, min(reached, end))
        if span[1] != FREE:
            return span
    return tools_blocked(timeline, number, start, end) if team.has_tool else (FREE, FREE)


@outlined
def earliest_window(timeline: Timeline, team: int, time: int, work: int, may_pause: int, limit: int) -> tuple[int, int]:
    """The first start from a time on at which a team can do some work, and its end; NEVER if that is after a limit."""
    table, calendar = timeline.calendars, timeline.tables.teams[team].calendar
    while True:
        start, closes = next_open(table, calendar, time)
        end = start + work if start + work <= closes or not may_pause else finish(table, calendar, start, work)
        if end > limit:
            return NEVER, NEVER
        if end > closes and not may_pause:
            if start > table.repeats_from and work > table.calendars[calendar].longest:
                return NEVER, NEVER
            time = closes
        else:
            time = _blocked(timeline, team, start, end)[1]
            if time == FREE:
                return start, end


@outlined
def latest_start(timeline: Timeline, team: int, end_by: int, work: int, may_pause: int, earliest: int) -> int:
    """The last start at which a team can do some work by a time; NEVER if that is before the earliest."""
    table, calendar = timeline.calendars, timeline.tables.teams[team].calendar
    while end_by - work >= earliest:
        opens, end = last_open(table, calendar, end_by)
        start = begin(table, calendar, end, work)
        if start < opens and not may_pause:
            end_by = opens
        elif start < earliest:
            break
        else:
            end_by, blocked_until = _blocked(timeline, team, start, end)
            if blocked_until == FREE:
                return start
    return NEVER


@inlined
def _holds(timeline: Timeline, number: int, resource: int) -> bool:
    found = False
    for row in range(timeline.tables.teams[number].first_use, timeline.tables.teams[number].end_use):
        found |= timeline.tables.uses[row].resource == resource
    return found


@outlined
def _book_tools(timeline: Timeline, number: int, span: tuple[int, int], sign: int, unless_in: int) -> None:
    team, start = timeline.tables.teams[number], max(span[0], timeline.status[0].now)
    for row in range(team.first_use, team.end_use):
        use = timeline.tables.uses[row]
        if use.is_tool and (unless_in == NONE or not _holds(timeline, unless_in, use.resource)):
            hold(timeline.levels, use.resource, start, span[1], sign * use.amount)


@outlined
def _book_people(timeline: Timeline, number: int, start: int, end: int, sign: int) -> None:
    team, reached = timeline.tables.teams[number], max(start, timeline.status[0].now)
    while reached < end:
        opens, reached = next_open(timeline.calendars, team.calendar, reached)
        for row in range(team.first_use, team.end_use):
            use = timeline.tables.uses[row]
            if not use.is_tool:
                hold(timeline.levels, use.resource, opens, min(reached, end), sign * use.amount)
        if timeline.status[0].counts_people:
            hold(timeline.levels, all_people(timeline), opens, min(reached, end), sign * team.people)


@inlined
def book(timeline: Timeline, x: int, sign: int) -> None:
    """Take what an operation and its setup hold, or with a sign of -1 give it back."""
    node, teams = timeline.nodes[x], timeline.tables.teams
    if teams[node.team].people:
        _book_people(timeline, node.team, node.start, node.end, sign)
    if teams[node.team].has_tool:
        _book_tools(timeline, node.team, (node.setup_start, node.end), sign, NONE)
    if node.setup and node.setter != NONE:
        ready = finish(timeline.calendars, teams[node.setter].calendar, node.setup_start, node.setup)
        if teams[node.setter].people:
            _book_people(timeline, node.setter, node.setup_start, ready, sign)
        if teams[node.setter].has_tool:
            _book_tools(timeline, node.setter, (node.setup_start, ready), sign, node.team)
