"""Put one operation on the timeline, and take the last one off."""

from __future__ import annotations

import numpy as np

from ..jit import inlined, outlined
from .handover import route_of, step_of
from .levels import clear_levels, hold
from .ovens import join, leave
from .setups import change_setup, machine_of
from .state import NONE, Timeline
from .teams import all_people, book


@outlined
def follow_route(timeline: Timeline, job: int) -> None:
    """Give the nodes of a job that is not placed the steps of its route."""
    first, route = timeline.jobs[job].first, route_of(timeline, job)
    timeline.courses[job].next, timeline.courses[job].stop = first, first + route.steps
    for index in range(route.steps):
        timeline.nodes[first + index].step = route.first_step + index


@outlined
def clear(timeline: Timeline) -> None:
    """Take everything off the timeline but what has started."""
    status, size = timeline.status[0], len(timeline.wishes)
    status.placed = status.setups = status.cost = status.energy = 0
    status.misfit = NONE
    clear_levels(timeline.levels)
    for booking in timeline.tables.bookings:
        if status.counts_people or booking.resource != all_people(timeline):
            hold(timeline.levels, booking.resource, booking.start, booking.end, booking.amount)
    for index in range(len(timeline.machines)):
        node, machine = timeline.nodes[size + index], timeline.machines[index]
        node.prev = node.next = machine.first_gap = size + index
        machine.load = 0
    for job in range(len(timeline.jobs)):
        follow_route(timeline, job)


@inlined
def _count(timeline: Timeline, x: int, sign: int) -> None:
    node, status = timeline.nodes[x], timeline.status[0]
    option = timeline.tables.options[node.option]
    status.cost, status.energy = status.cost + sign * option.cost, status.energy + sign * option.energy
    if node.leader == x:
        status.setups += sign * node.setup
        machine_of(timeline, option).load += sign * option.duration
        book(timeline, x, sign)


@inlined
def _enter_machine(timeline: Timeline, x: int, fit: np.record) -> None:
    nodes, node, option = timeline.nodes, timeline.nodes[x], timeline.tables.options[fit.option]
    machine, following = machine_of(timeline, option), nodes[fit.after].next
    node.setter, node.setup, node.setup_start, node.kind = fit.setter, fit.setup, fit.setup_start, option.kind
    node.prev, node.next, node.mate = fit.after, following, NONE
    node.room = machine.capacity - step_of(timeline, x).size
    nodes[fit.after].next = nodes[following].prev = x
    if following != option.machine:
        node.kept_setup, node.kept_start = nodes[following].setup, nodes[following].setup_start
        if node.kept_setup != fit.next_setup or node.kept_start != fit.next_start:
            change_setup(timeline, following, fit.next_setup, fit.next_start)
    if step_of(timeline, x).is_frozen:
        machine.first_gap = x


@inlined
def _leave_machine(timeline: Timeline, x: int) -> None:
    nodes, node = timeline.nodes, timeline.nodes[x]
    option, following = timeline.tables.options[node.option], nodes[node.next]
    nodes[node.prev].next, following.prev = node.next, node.prev
    if node.next != option.machine and (following.setup != node.kept_setup or following.setup_start != node.kept_start):
        change_setup(timeline, node.next, node.kept_setup, node.kept_start)
    if step_of(timeline, x).is_frozen:
        machine_of(timeline, option).first_gap = node.prev


@outlined
def put(timeline: Timeline, x: int, fit: np.record) -> None:
    node, status = timeline.nodes[x], timeline.status[0]
    node.start, node.end, node.option, node.team, node.leader = fit.start, fit.end, fit.option, fit.team, fit.leader
    if fit.leader == x:
        _enter_machine(timeline, x, fit)
    else:
        join(timeline, x)
    _count(timeline, x, 1)
    timeline.placed[status.placed], timeline.courses[node.job].next = x, x + 1
    status.placed, status.last_end = status.placed + 1, max(status.last_end, fit.end)


@outlined
def take_last(timeline: Timeline) -> int:
    """Undo the last `put`; return its node."""
    timeline.status[0].placed -= 1
    x = timeline.placed[timeline.status[0].placed]
    _count(timeline, x, -1)
    if timeline.nodes[x].leader == x:
        _leave_machine(timeline, x)
    else:
        leave(timeline, x)
    timeline.courses[timeline.nodes[x].job].next = x
    return x
