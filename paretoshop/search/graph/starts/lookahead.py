"""A look ahead for dispatching: a job goes first if it feeds a machine that would starve, and cannot afford to."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...jit import helper, inlined
from ..core.arcs import to_real
from ..core.state import Graph, options_of
from .queues import Queues


class Foresight(NamedTuple):
    """What a dispatcher weighs beside slack. Prices are in ticks of slack."""

    stretch: float = 0.0  # the waiting that is expected with each tick of a job's remaining work
    own_price: float = 0.0  # of a tick of the operation's duration
    next_price: float = 0.0  # of a tick of starvation at the job's next step
    later_price: float = 0.0  # at the step after that
    safe_queue: float = 0.0  # a machine starves by as much as its queue falls short of this
    reserve: float = 1.0  # a machine that will be through so much before the last counts 1/e


@inlined
def backlog_at(graph: Graph, queues: Queues, x: int) -> np.record:
    return queues.backlogs[graph.nodes[x].machine - len(graph.order)]


@helper
def book_work(graph: Graph, queues: Queues, x: int, sign: int) -> None:
    """Add an operation's work to its machines in equal parts, or take it off."""
    options = graph.options[graph.nodes[x].first_option : graph.nodes[x].end_option]
    for option in options:
        queues.backlogs[option.machine].left += sign * (option.duration // len(options))


@inlined
def _through_at(graph: Graph, queues: Queues, machine: int, now: int, pace: float) -> float:
    node = len(graph.order) + machine
    return max(now, to_real(graph, node, graph.nodes[node].end)) + pace * queues.backlogs[machine].left


@helper
def note_end(graph: Graph, queues: Queues, machine: int, now: int, pace: float) -> None:
    queues.last_end[0] = max(queues.last_end[0], _through_at(graph, queues, machine, now, pace))


@inlined
def _starvation(graph: Graph, queues: Queues, x: int, now: int, pace: float, foresight: Foresight) -> float:
    """The mean over x's machines; 0 past a job's end."""
    total = 0.0
    for option in options_of(graph, x):
        machine = graph.options[option].machine
        backlog, through = queues.backlogs[machine], _through_at(graph, queues, machine, now, pace)
        lack = foresight.safe_queue - (through - now - pace * (backlog.left - backlog.queued))
        if lack > 0 and machine:
            total += lack * np.exp(min(0.0, through - queues.last_end[0]) / foresight.reserve)
    return total / max(1, len(options_of(graph, x)))


@helper
def foreseen(graph: Graph, queues: Queues, x: int, now: int, pace: float, foresight: Foresight) -> float:
    """What to add to a waiting operation's slack."""
    node = graph.nodes[x]
    price = pace * (foresight.own_price * node.duration - foresight.stretch * queues.work_left[x])
    price -= foresight.next_price * _starvation(graph, queues, node.job_next, now, pace, foresight)
    if node.job_next < len(graph.order):
        later = graph.nodes[node.job_next].job_next
        price -= foresight.later_price * _starvation(graph, queues, later, now, pace, foresight)
    return price
