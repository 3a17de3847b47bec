"""Random changes to a solution, mostly where its cost comes from. Each returns the first position that it affects."""

from __future__ import annotations

import numpy as np

from ...model.schedule.criteria import Cause
from ..draws import draw_criterion, draw_job
from ..jit import inlined, outlined, random_below
from ..scoring import NEVER, Array
from .calendars import begin, next_price_change
from .handover import step_of
from .lists import advance, postpone, shift_steps, stretch_start, trade_places
from .measuring import waiting_share
from .setups import machine_of
from .state import NONE, OPEN, Timeline

# How often each kind of move is drawn, in this order.
MOVES = "pass_rivals", "change_option", "shift_job", "trade_jobs", "change_team", "change_hold", "share_load", "reroute"
PASS_RIVALS, CHANGE_OPTION, SHIFT_JOB, TRADE_JOBS, CHANGE_TEAM, CHANGE_HOLD, SHARE_LOAD, REROUTE = range(len(MOVES))
LOOK_BACK = 200  # positions in which what holds an operation up is sought


@inlined
def _are_rivals(timeline: Timeline, x: int, y: int) -> bool:
    """Whether two operations of different jobs want the same machine, person or tool."""
    a, b, tables = timeline.nodes[x], timeline.nodes[y], timeline.tables
    if a.job == b.job:
        return False
    are_rivals, own, theirs = (
        tables.options[a.option].machine == tables.options[b.option].machine,
        tables.teams[a.team],
        tables.teams[b.team],
    )
    for mine in range(own.first_use, own.end_use):
        for other in range(theirs.first_use, theirs.end_use):
            are_rivals |= tables.uses[mine].resource == tables.uses[other].resource
    return are_rivals or (timeline.status[0].counts_people != 0 and own.people * theirs.people > 0)


@outlined
def _blocker(timeline: Timeline, x: int) -> int:
    """What x most likely waits for: the step before it, or the rival that ends last before it starts; or NONE."""
    nodes, node = timeline.nodes, timeline.nodes[x]
    found, latest = x - 1 if x > timeline.jobs[node.job].first else NONE, node.ready
    for position in range(
        node.position - 1, max(-1, node.position - LOOK_BACK) if node.start > node.ready else NEVER, -1
    ):
        y = timeline.order[position]
        if latest < nodes[y].end <= node.start and _are_rivals(timeline, x, y):
            found, latest = y, nodes[y].end
            if latest == node.start:
                break
    return found


@outlined
def _draw_costly_job(timeline: Timeline, criterion: np.record) -> int:
    if criterion.cause == Cause.PINS:
        for x in timeline.order[: timeline.status[0].listed]:
            if timeline.nodes[x].start > step_of(timeline, x).pin and random_below(2):
                return timeline.nodes[x].job
    job = draw_job(timeline.jobs, criterion)
    if criterion.cause == Cause.EARLY_JOBS or criterion.cause == Cause.OFF_DUE_JOBS:
        for _ in range(4):
            job = job if waiting_share(timeline, job, criterion.cause) else random_below(len(timeline.jobs))
    return job


@outlined
def draw_critical(timeline: Timeline, criteria: Array, drawn: Array) -> None:
    """Put some of the operations that hold up a costly job among those that moves are made around."""
    job = _draw_costly_job(timeline, criteria[draw_criterion(criteria)])
    x, seen = timeline.courses[job].stop - 1, 0
    x = x if x >= timeline.jobs[job].first else NONE
    while x != NONE and seen < len(timeline.order):
        seen += 1
        if random_below(seen) < len(drawn) // 2:
            drawn[random_below(len(drawn))] = x
        x = _blocker(timeline, x)


@outlined
def _rival_position(timeline: Timeline, x: int, direction: int) -> int:
    """The position of one of the next few rivals in a direction, or x's own."""
    status, found = timeline.status[0], timeline.nodes[x].position
    for position in range(found + direction, status.listed if direction > 0 else status.fixed - 1, direction):
        if _are_rivals(timeline, x, timeline.order[position]):
            found = position
            if np.random.random() < 0.45:
                break
    return found


@outlined
def _pass_rivals(timeline: Timeline, x: int) -> int:
    if random_below(2):
        return postpone(timeline, x, _rival_position(timeline, x, 1))
    return advance(timeline, x, _rival_position(timeline, x, -1))


@outlined
def _change_option(timeline: Timeline, x: int) -> int:
    options = step_of(timeline, x).options
    timeline.wishes[x].choice = OPEN if random_below(8) else random_below(options)
    return _pass_rivals(timeline, x) if random_below(2) or options == 1 else NEVER


@outlined
def _shift_job(timeline: Timeline, x: int, reach: float) -> int:
    """A whole job, its beginning or its end. It may choose its options anew."""
    job, kind = timeline.nodes[x].job, random_below(3)
    first = stretch_start(timeline, x) if kind == 1 else timeline.jobs[job].first
    stop = x + 1 if kind == 2 else timeline.courses[job].stop
    is_open = random_below(2) == 1
    for y in range(first, stop):
        wish = timeline.wishes[y]
        wish.hold, wish.choice = 0, OPEN if is_open and step_of(timeline, y).options > 1 else wish.choice
    places = 1 + int(reach * np.random.exponential())
    if random_below(2):
        return shift_steps(timeline, timeline.jobs[job].first, stop, -places)
    return shift_steps(timeline, first, timeline.courses[job].stop, places)


@outlined
def _draw_hold(timeline: Timeline, x: int, step_size: float) -> int:
    """None; or a start near the present one, at a change of price, behind another operation, or just in time."""
    node, job, table, kind = (
        timeline.nodes[x],
        timeline.jobs[timeline.nodes[x].job],
        timeline.calendars,
        random_below(6),
    )
    if kind == 0:
        return 0
    if kind == 1 and len(table.prices) > 1:
        change = next_price_change(table, node.ready + int(3 * step_size * np.random.exponential()))
        calendar, duration = timeline.tables.teams[node.team].calendar, timeline.tables.options[node.option].duration
        return 0 if change == NEVER else change if random_below(2) else begin(table, calendar, change, duration)
    if kind == 2:
        position = min(timeline.status[0].listed - 1, node.position + 1 + random_below(2 * len(timeline.machines)))
        other = timeline.nodes[timeline.order[position]]
        return other.end if random_below(2) else other.start
    if kind == 3 and job.due < NEVER:
        return node.start + job.due - job.end
    return node.start + (1 - 2 * random_below(2)) * int(1 + step_size * np.random.random() * np.random.exponential())


@outlined
def _change_hold(timeline: Timeline, x: int, step_size: float) -> int:
    wish, node = timeline.wishes[x], timeline.nodes[x]
    if node.setup and node.setter != NONE and random_below(3) == 0:
        wish.setup_by = random_below(2) * max(0, node.setup_start - int(step_size * np.random.exponential()))
        return NEVER
    wish.hold = max(0, _draw_hold(timeline, x, step_size))
    for y in range(timeline.jobs[node.job].first, x if wish.hold < node.start else 0):  # they give way
        timeline.wishes[y].hold = max(0, timeline.wishes[y].hold - node.start + wish.hold) * (wish.hold > 0)
    return NEVER


@outlined
def load_mate(timeline: Timeline, x: int) -> int:
    """An operation nearby in x's oven that is of its load group and not in its load, or NONE."""
    nodes, option = timeline.nodes, timeline.tables.options[timeline.nodes[x].option]
    y, goes_later, found = nodes[x].leader, random_below(2), NONE
    while machine_of(timeline, option).capacity and (found == NONE or np.random.random() < 0.4):
        y = nodes[y].next if goes_later else nodes[y].prev
        if y == option.machine:
            break
        found = y if step_of(timeline, y).load_group == step_of(timeline, x).load_group else found
    while found != NONE and nodes[found].mate != NONE and random_below(2):
        found = nodes[found].mate
    return found


@outlined
def _share_load(timeline: Timeline, x: int, y: int) -> int:
    """The longer of two opens a load when both are ready, and the other follows it in the list."""
    nodes, options = timeline.nodes, timeline.tables.options
    if options[nodes[x].option].duration < options[nodes[y].option].duration:
        x, y = y, x
    timeline.wishes[x].hold, timeline.wishes[y].hold = nodes[y].ready, 0
    if random_below(2):
        timeline.wishes[y].hold = timeline.wishes[x].hold = max(
            nodes[x].start if random_below(2) else nodes[y].start, nodes[x].ready, nodes[y].ready
        )
    if nodes[x].position < nodes[y].position:
        return advance(timeline, y, nodes[x].position + 1)
    return advance(timeline, x, nodes[y].position) if random_below(2) else postpone(timeline, y, nodes[x].position)


@outlined
def _reroute(timeline: Timeline, job: int) -> int:
    course = timeline.courses[job]
    course.route = (course.route + 1 + random_below(course.routes - 1)) % course.routes
    for x in range(timeline.jobs[job].first, timeline.jobs[job].last + 1):
        timeline.wishes[x].choice, timeline.wishes[x].hold, timeline.wishes[x].setup_by = OPEN, 0, 0
    return NEVER


@outlined
def make_move(timeline: Timeline, kind: int, x: int, y: int, step_size: float, reach: float) -> int:
    """Change the list round x, or the wishes of x's and y's jobs. It returns NEVER if the list stays."""
    if kind == CHANGE_OPTION:
        return _change_option(timeline, x)
    if kind == SHIFT_JOB:
        return _shift_job(timeline, x, reach)
    if kind == TRADE_JOBS and timeline.nodes[x].job != timeline.nodes[y].job:
        return trade_places(timeline, timeline.nodes[x].job, timeline.nodes[y].job)
    if kind == CHANGE_TEAM:
        option = timeline.tables.options[timeline.nodes[x].option]
        timeline.wishes[x].team = random_below(option.teams)
        timeline.wishes[x].setter = random_below(option.setters) * (random_below(4) == 0 or not option.is_self_set)
        return NEVER
    if kind == CHANGE_HOLD:
        return _change_hold(timeline, x, step_size)
    if kind == SHARE_LOAD and y != x:
        return _share_load(timeline, x, y)
    if kind == REROUTE and timeline.courses[timeline.nodes[x].job].routes > 1:
        return _reroute(timeline, timeline.nodes[x].job)
    return _pass_rivals(timeline, x)
