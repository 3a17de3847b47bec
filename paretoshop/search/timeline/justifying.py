"""Justification (Valls, Ballestín and Quintanilla, 2005): pack a schedule to the right, and then to the left again.

Packing to the right is decoding the same shop with its routes backwards, so it serves shops whose time can be reversed.
"""

from __future__ import annotations

from ..jit import outlined
from ..scoring import MAKESPAN, Array
from .decoding import place_rest
from .lists import sort_by
from .placing import clear
from .state import Timeline


@outlined
def _turn_round(timeline: Timeline, sign: int) -> None:
    """List the nodes by falling end, and reverse the routes. The sign is 1 on the way there and -1 on the way back."""
    nodes, status, order = timeline.nodes, timeline.status[0], timeline.order
    for position in range(status.placed):
        x = timeline.placed[status.placed - 1 - position]
        order[position] = timeline.jobs[nodes[x].job].first + timeline.courses[nodes[x].job].stop - 1 - x
        timeline.scratch[order[position]] = -nodes[x].end
    sort_by(order[: status.placed], timeline.scratch)
    for index in range(len(timeline.jobs)):
        course = timeline.courses[index]
        course.first_route += sign * (len(timeline.tables.routes) // 2)
        for step in range((course.stop - timeline.jobs[index].first + 1) // 2):
            a, b = timeline.wishes[timeline.jobs[index].first + step], timeline.wishes[course.stop - 1 - step]
            a.choice, b.choice, a.team, b.team, a.hold, b.hold = b.choice, a.choice, b.team, a.team, 0, 0


@outlined
def justify(timeline: Timeline, criteria: Array, keeps_ends: bool) -> int:
    """Leave a new list, still to be decoded. Jobs are packed towards the makespan, or else each towards its own end."""
    for index in range(len(timeline.jobs)):
        timeline.courses[index].not_before = keeps_ends * (criteria[MAKESPAN].value - timeline.jobs[index].end)
    _turn_round(timeline, 1)
    clear(timeline)
    place_rest(timeline)
    _turn_round(timeline, -1)
    for course in timeline.courses:
        course.not_before = 0
    clear(timeline)
    return 0
