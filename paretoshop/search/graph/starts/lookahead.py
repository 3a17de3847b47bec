"""A look ahead for dispatching: a job goes first if it feeds a machine that is running dry and cannot afford to."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...jit import helper, inlined, wide
from ...scoring import Array, whole_record
from ..core.arcs import to_real
from ..core.state import Graph

# The work that waits for a machine, and its even share of all that is still to do.
BACKLOG = whole_record("queued left")


class Foresight(NamedTuple):
    """What a dispatcher weighs beside slack. Prices are in ticks of slack."""

    stretch: float = 0.0  # the waiting that is expected with each tick of a job's remaining work
    own_price: float = 0.0  # of a tick of the operation's duration
    next_price: float = 0.0  # of a tick of hunger at the job's next step
    later_price: float = 0.0  # at the step after that
    appetite: float = 0.0  # a machine is hungry by as much as its queue falls short of this
    reserve: float = 1.0  # a machine that will be through so much before the last counts 1/e


class Floor(NamedTuple):
    backlogs: Array  # by machine
    last_end: Array  # the latest time at which any machine is expected to be through
    marks: Array  # for each job, when it is in the running; kept apart from the nodes for a quick scan


def new_floor(graph: Graph) -> Floor:
    backlogs = np.zeros(len(graph.nodes) - len(graph.order), BACKLOG)
    return Floor(backlogs, np.zeros(1), np.zeros(len(graph.jobs), np.int64))


@inlined
def backlog_at(graph: Graph, floor: Floor, x: int) -> np.record:
    return floor.backlogs[graph.nodes[x].machine - len(graph.order)]


@helper
def book_work(graph: Graph, floor: Floor, x: int, sign: int) -> None:
    """Add an operation's work to its machines in equal parts, or take it off."""
    options = graph.options[graph.nodes[x].first_option : graph.nodes[x].end_option]
    for option in options:
        floor.backlogs[option.machine].left += sign * (option.duration // len(options))


@inlined
def _through_at(graph: Graph, floor: Floor, machine: int, now: int, pace: float) -> float:
    node = len(graph.order) + machine
    return max(now, to_real(graph, node, graph.nodes[node].end)) + pace * floor.backlogs[machine].left


@helper
def note_end(graph: Graph, floor: Floor, machine: int, now: int, pace: float) -> None:
    floor.last_end[0] = max(floor.last_end[0], _through_at(graph, floor, machine, now, pace))


@inlined
def _hunger(graph: Graph, floor: Floor, x: int, now: int, pace: float, foresight: Foresight) -> float:
    """The mean over x's machines; 0 past a job's end."""
    total, first, end = 0.0, wide(graph.nodes[x].first_option), wide(graph.nodes[x].end_option)
    for option in range(first, end):
        machine = wide(graph.options[option].machine)
        backlog, through = floor.backlogs[machine], _through_at(graph, floor, machine, now, pace)
        lack = foresight.appetite - (through - now - pace * (backlog.left - backlog.queued))
        if lack > 0 and machine:
            total += lack * np.exp(min(0.0, through - floor.last_end[0]) / foresight.reserve)
    return total / max(1, end - first)


@helper
def foreseen(graph: Graph, floor: Floor, x: int, pace: float, foresight: Foresight) -> float:
    """What to add to a waiting operation's slack."""
    node, now = graph.nodes[x], graph.nodes[x].mark
    price = pace * (foresight.own_price * node.duration - foresight.stretch * node.tail)
    price -= foresight.next_price * _hunger(graph, floor, node.job_next, now, pace, foresight)
    if node.job_next < len(graph.order):
        later = graph.nodes[node.job_next].job_next
        price -= foresight.later_price * _hunger(graph, floor, later, now, pace, foresight)
    return price
