"""Annealing on the list and the wishes. A trial is decoded from the first position that it affects."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..finds import Finds, claim_slot, is_news
from ..jit import by_reference, inlined, kernel, outlined, random_below
from ..scoring import LATENESS, MAKESPAN, TARDY_JOBS, TOTAL_WORKLOAD, Array, Task, cost, is_unbeatable
from .decoding import place_rest, rewind
from .genes import store
from .holding_back import hold_back, slope, wish_for_times
from .justifying import justify
from .lists import adopt_order, list_by_start
from .measuring import measure
from .moves import CHANGE_HOLD, REROUTE, SHARE_LOAD, SHIFT_JOB, TRADE_JOBS, draw_critical, load_mate, make_move
from .placing import clear, follow_route
from .state import NONE, Timeline

PLACEMENTS_A_MOVE = 32  # which take about as long as a move in a graph
POOL = 24  # operations that hold up costly jobs, round which moves are made
TIE_SHARE = 0.01  # what the guided cost counts, beside the true one, in the choice of the best schedule
COSTS = np.dtype([(name, np.float64) for name in ("current", "lowest")] + [("valid", np.int64)])


class Settings(NamedTuple):
    first_heat: float
    last_heat: float
    step_size: float  # the real time that a mean operation takes
    reach: float  # the positions by which a job is shifted, in the mean
    critical_share: float  # of the moves
    sort_share: float  # of the accepted moves, those after which the list is sorted by start,
    justify_share: float  # and those after which the schedule is justified
    keeps_ends: bool  # in justifying
    softness: float  # within how many ticks of the worst a job counts towards a maximum
    work_price: float  # what a tick of work counts beside a tick of makespan or lateness
    holds_back: bool


@by_reference
class Walk(NamedTuple):
    """The accepted solution. ``costs.valid`` is the position up to which the timeline agrees with it."""

    order: Array
    wishes: Array
    routes: Array
    drawn: Array
    odds: Array  # of the kinds of move, added up
    costs: Array
    twin: Timeline  # on which a schedule that was held back is decoded from its own genes


@outlined
def _soft_excess(timeline: Timeline, worst: int, minds_due_dates: bool, softness: float) -> float:
    """How far a smooth maximum of the jobs' ends or latenesses lies above the true one."""
    total = 0.0
    for job in timeline.jobs:
        behind = (worst - job.end + minds_due_dates * job.due) / softness
        total += np.exp(-behind) if behind < 8 else 0.0
    return softness * np.log(max(1.0, total))


@outlined
def _guided_cost(timeline: Timeline, criteria: Array, settings: Settings) -> float:
    """A maximum or a count is flat for most moves. So the jobs near the worst count too, and the work chosen."""
    total, work = cost(criteria), criteria[TOTAL_WORKLOAD].value - criteria[TOTAL_WORKLOAD].lower_bound
    for row in (MAKESPAN, LATENESS):
        if slope(criteria[row]):
            excess = _soft_excess(timeline, criteria[row].value, row == LATENESS, settings.softness)
            total += slope(criteria[row]) * (excess + settings.work_price * work)
    for index in range(len(timeline.jobs) if slope(criteria[TARDY_JOBS]) else 0):
        late = max(0, timeline.jobs[index].end - timeline.jobs[index].due)
        total += slope(criteria[TARDY_JOBS]) * late / (late + 4 * settings.step_size)
    return total


@outlined
def _offer(timeline: Timeline, criteria: Array, finds: Finds, walk: Walk, guided: float) -> None:
    """Keep a measured schedule if it is new to the front, or the best for the aim."""
    slot, rank = claim_slot(finds, criteria), cost(criteria) + TIE_SHARE * guided
    if slot >= 0:
        store(timeline, finds.genes[slot])
    if rank < walk.costs[0].lowest:
        walk.costs[0].lowest = rank
        store(timeline, finds.best)


@outlined
def _judge(timeline: Timeline, criteria: Array, finds: Finds, walk: Walk, settings: Settings) -> float:
    """Decode the rest of the list, and offer the schedule; return its guided cost."""
    if not place_rest(timeline):
        return np.inf
    measure(timeline, criteria)
    guided = _guided_cost(timeline, criteria, settings)
    _offer(timeline, criteria, finds, walk, guided)
    if not settings.holds_back:
        return guided
    hold_back(timeline, criteria)
    measure(timeline, criteria)
    later = _guided_cost(timeline, criteria, settings)
    if cost(criteria) + TIE_SHARE * later < walk.costs[0].lowest or is_news(finds, criteria):
        wish_for_times(timeline, walk.twin)
        clear(walk.twin)
        if place_rest(walk.twin):
            measure(walk.twin, criteria)
            _offer(walk.twin, criteria, finds, walk, _guided_cost(walk.twin, criteria, settings))
    return min(guided, later)


@outlined
def _copy_wishes(timeline: Timeline, walk: Walk, job: int, keeps: bool) -> None:
    """Keep a job's wishes and route, or else take back the kept ones."""
    course = timeline.courses[job]
    for x in range(timeline.jobs[job].first, timeline.jobs[job].last + 1):
        if keeps:
            walk.wishes[x] = timeline.wishes[x]
        else:
            timeline.wishes[x] = walk.wishes[x]
    if keeps:
        walk.routes[job] = course.route
    elif course.route != walk.routes[job]:
        rewind(timeline, walk.costs[0].valid)
        course.route = walk.routes[job]
        follow_route(timeline, job)


@outlined
def _settle(timeline: Timeline, walk: Walk, first: int, jobs: tuple[int, int], is_accepted: bool) -> None:
    """Keep a trial that begins at a position, or take it back. It has changed two jobs' wishes, or with NONE all."""
    status = timeline.status[0]
    walk.costs[0].valid = status.placed if is_accepted else first
    if is_accepted:
        adopt_order(timeline, first)
    source, target = (timeline.order, walk.order) if is_accepted else (walk.order, timeline.order)
    for position in range(first, status.listed):
        target[position] = source[position]
    for index in range(len(timeline.jobs) if jobs[0] == NONE else 2):
        _copy_wishes(timeline, walk, index if jobs[0] == NONE else jobs[index], is_accepted)


@inlined
def _draw_node(timeline: Timeline, walk: Walk, settings: Settings) -> int:
    x = walk.drawn[random_below(POOL)] if np.random.random() < settings.critical_share else NONE
    if x == NONE or x >= timeline.courses[timeline.nodes[x].job].stop:
        x = timeline.order[random_below(timeline.status[0].listed)]
    return x


@outlined
def _propose(timeline: Timeline, walk: Walk, settings: Settings) -> tuple[int, tuple[int, int]]:
    """Make a random move; return the first position that it affects, and the jobs whose wishes it may change."""
    nodes, draw, kind = timeline.nodes, np.random.random() * walk.odds[-1], 0
    while walk.odds[kind] <= draw:
        kind += 1
    x = y = _draw_node(timeline, walk, settings)
    if kind == SHARE_LOAD:
        y = load_mate(timeline, x)
        y = x if y == NONE or y >= timeline.courses[nodes[y].job].stop else y
    elif kind == TRADE_JOBS:
        offset = (1 - 2 * random_below(2)) * int(1 + settings.reach * np.random.exponential())
        y = timeline.order[max(0, min(timeline.status[0].listed - 1, nodes[x].position + offset))]
    is_whole = kind in (REROUTE, SHIFT_JOB, CHANGE_HOLD)
    first = min(nodes[timeline.jobs[nodes[x].job].first if is_whole else x].position, nodes[y].position)
    first = min(first, make_move(timeline, kind, x, y, settings.step_size, settings.reach))
    return first, (nodes[x].job, nodes[y].job)


@kernel
def anneal(timeline: Timeline, task: Task, finds: Finds, walk: Walk, settings: Settings) -> int:
    """Search from a fresh timeline; return the moves made."""
    np.random.seed(task.seed)
    criteria, costs, status = task.criteria, walk.costs[0], timeline.status[0]
    first, jobs, placements, is_accepted = 0, (NONE, NONE), 0, False
    clear(timeline)
    while True:
        first = status.placed
        reached = _judge(timeline, criteria, finds, walk, settings)
        placements += (1 + settings.holds_back) * (status.placed - first) + len(timeline.jobs) // 4 + 4
        spent = placements // PLACEMENTS_A_MOVE
        heat = settings.first_heat * (settings.last_heat / settings.first_heat) ** (spent / max(1, task.moves))
        has_changed = reached != costs.current
        is_accepted = reached <= costs.current - heat * np.log(1 - np.random.random())
        _settle(timeline, walk, first, jobs, is_accepted)
        if spent >= task.moves or task.stop[0] or not status.listed or (is_accepted and is_unbeatable(criteria)):
            return spent
        was_move, draw = jobs[0] != NONE, np.random.random()
        if is_accepted:
            costs.current = reached
            if has_changed and settings.critical_share:
                draw_critical(timeline, criteria, walk.drawn)
        if is_accepted and was_move and has_changed and draw < settings.justify_share:
            first, jobs = justify(timeline, criteria, settings.keeps_ends), (NONE, NONE)
            placements += status.listed
        elif is_accepted and was_move and draw > 1 - settings.sort_share:
            first, jobs = list_by_start(timeline), (NONE, NONE)
        else:
            first, jobs = _propose(timeline, walk, settings)
        if settings.holds_back:
            clear(timeline)
        rewind(timeline, min(first, costs.valid))
        if jobs[0] != NONE and timeline.courses[jobs[0]].route != walk.routes[jobs[0]]:
            follow_route(timeline, jobs[0])
