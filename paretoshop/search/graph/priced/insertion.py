"""The cheapest places for a stretch of a job that is on no machine, by dynamic programming over its steps."""

from __future__ import annotations

import numpy as np

from ...jit import helper, inlined, unsigned
from ..core.arcs import changeover, from_real, real_start, setup_change, to_real
from ..core.estimates import last_done
from ..core.moves import link
from ..core.paths import head
from ..core.state import Graph, options_of
from .energy import job_cost
from .state import MOST_LABELS, Market, signed

MOST_PLACES = 40  # that a step tries on one machine
HASTE = 0.5  # the share of a job's slope that an earlier end of an inner stretch is worth


@helper
def _claim_label(market: Market, step: int, time: int, cost: float) -> int:
    """Make room for a label, or return -1 if another is as early and as cheap. They are kept in order of time."""
    labels, count, place = market.labels[step], market.label_counts[step], 0
    while place < count and labels[place].time <= time:
        if labels[place].cost <= cost:
            return -1
        place += 1
    beaten = place
    while beaten < count and labels[beaten].cost >= cost:
        beaten += 1
    if beaten == place:
        count = min(count + 1, MOST_LABELS)
        place = min(place, count - 1)
        for index in range(count - 1, place, -1):
            labels[index] = labels[index - 1]
    else:
        count -= beaten - place - 1
        for index in range(place + 1, count):
            labels[index] = labels[index + beaten - place - 1]
    market.label_counts[step] = count
    labels[place].time, labels[place].cost = time, cost
    return place


@inlined
def _try_machine(graph: Graph, market: Market, x: int, step: int, option: int, top: int, overrun: float) -> None:
    """Extend the labels of a step by each place on a machine that lies before the position ``top``."""
    nodes, labels, count = graph.nodes, market.labels[step], market.label_counts[step]
    machine, duration = len(graph.order) + graph.options[option].machine, graph.options[option].duration
    price, longer = market.machines[graph.options[option].machine], setup_change(graph, x, option)
    for index in range(count):
        labels[index].ready = from_real(graph, machine, max(labels[index].time, nodes[x].earliest))
    after, latest, lowest = unsigned(last_done(nodes, machine, labels[0].ready)), 0, np.inf
    while after != machine and nodes[after].position >= top:
        after = unsigned(nodes[after].prev)
    for _ in range(MOST_PLACES):
        before = nodes[after].next
        into, out_of = changeover(graph, machine, after, x) + longer, changeover(graph, machine, x, before)
        free, added = nodes[after].end + into, into + out_of - nodes[before].setup
        base = price.work * duration + price.setup * added + market.climate[0].noise * np.random.random()
        while latest + 1 < count and labels[latest + 1].ready <= free:  # the cheapest label that is there in time
            latest += 1
        for index in range(latest, count if base + labels[count - 1].cost < lowest else 0):
            label = labels[index]
            end, cost, over = max(free, label.ready) + duration, label.cost + base, 0
            if before != machine:
                if nodes[before].position <= label.position:  # this could close a cycle
                    break
                over = max(0, end + out_of + nodes[before].tail)
                cost += overrun * over + market.flows[before] * max(0, end + out_of - head(nodes, before))
            if cost < lowest:
                lowest = cost if label.ready <= free else lowest
                place = _claim_label(market, step + 1, to_real(graph, machine, end) + nodes[x].wait, cost)
                if place >= 0:
                    new = market.labels[step + 1, place]
                    new.parent, new.option, new.after = index, option, after
                    new.position = label.position if after == machine else max(label.position, nodes[after].position)
            if over:
                break
        if before == machine or nodes[before].position >= top:
            return
        after = unsigned(before)


@inlined
def _best_label(graph: Graph, market: Market, last: int, step: int, overrun: float) -> int:
    """Of the labels that place a whole stretch, the cheapest once the rest of the job is counted."""
    job, following, chosen, lowest = market.job_of[last], graph.nodes[last].job_next, 0, np.inf
    node = graph.nodes[following]
    for index in range(market.label_counts[step]):
        time, cost = market.labels[step, index].time, market.labels[step, index].cost
        if following == len(graph.order):
            cost += job_cost(graph, market, job, time)
        else:
            start = max(from_real(graph, following, time), graph.nodes[node.prev].end)
            cost += overrun * max(0, start + node.tail)
            cost += HASTE * market.charges[job].slope * real_start(graph, following, start)
        if cost < lowest:
            chosen, lowest = index, cost
    return chosen


@inlined
def _trace_back(market: Market, steps: int, chosen: int) -> None:
    """Make the chosen label and its ancestors the first of their steps."""
    for step in range(steps, 0, -1):
        market.labels[step, 0] = market.labels[step, chosen]
        chosen = market.labels[step, 0].parent


@inlined
def _merge_into_order(graph: Graph, market: Market, first: int, last: int) -> tuple[int, int]:
    """Put each operation behind the position of its label; return the first and last position that changed."""
    nodes, order, merged, x = graph.nodes, graph.order, graph.stack, first
    low = min(signed(nodes[first].position), market.labels[1, 0].position + 1)
    high, filled = max(signed(nodes[last].position), market.labels[1 + last - first, 0].position), low
    for position in range(low - 1, high + 1):
        if position >= low and not first <= order[position] <= last:
            merged[filled], filled = order[position], filled + 1
        while x <= last and market.labels[1 + x - first, 0].position == position:
            merged[filled], filled, x = x, filled + 1, x + 1
    for position in range(low, high + 1):
        order[position], nodes[merged[position]].position = merged[position], position
    return low, high


@helper
def insert(graph: Graph, market: Market, first: int, last: int, overrun: float) -> tuple[int, int]:
    """Link a stretch in, at a cost of ``overrun`` for each tick that others miss their targets.

    Returns the first position with a stale head and the last with a stale tail, or (-1, -1) if there is no place.
    """
    nodes, size, start = graph.nodes, len(graph.order), market.labels[0, 0]
    before, following = nodes[first].job_prev, nodes[last].job_next
    start.time, start.cost = to_real(graph, before, nodes[before].end) + nodes[before].wait, 0.0
    start.position, market.label_counts[0] = signed(nodes[before].position) if before < size else -1, 1
    top = signed(nodes[following].position) if following < size else size
    for step in range(1 + last - first):
        market.label_counts[step + 1] = 0
        for option in options_of(graph, first + step):
            _try_machine(graph, market, first + step, step, option, top, overrun)
        if not market.label_counts[step + 1]:
            return -1, -1
    _trace_back(market, 1 + last - first, _best_label(graph, market, last, 1 + last - first, overrun))
    for x in range(first, last + 1):
        label = market.labels[1 + x - first, 0]
        after = label.after
        while first <= nodes[after].next < x:  # an earlier step has taken the same place
            after = signed(nodes[after].next)
        link(graph, x, label.option, after)
    return _merge_into_order(graph, market, first, last)
