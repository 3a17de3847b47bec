"""A reinsertion takes stretches of a few neighbouring jobs out, and puts each back where it costs least.

It carries a job past many others on several machines at once, which shifts could do only by way of worse schedules.
"""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper, inlined, random_below
from ...scoring import NEVER, Array
from ..core.arcs import to_real
from ..core.moves import link, unlink
from ..core.paths import update_heads
from ..core.state import Graph
from .energy import draw_allowance, measure_energy, settle, update_flows
from .insertion import insert
from .state import MOST_STEPS, MOST_STRETCHES, Market, signed

COSTLY_SHARE, RUN_SHARE = 0.2, 0.1  # of the moves: those that take a whole costly job, and the jobs of a whole run
ANOTHER_STEP, ANOTHER_JOB = 0.6, 0.3  # chances
NEAR = 3  # places on a machine


@inlined
def _is_movable(graph: Graph, x: int) -> bool:
    return graph.nodes[x].duration > 0 and graph.nodes[x].pin == NEVER


@helper
def _add_stretch(graph: Graph, market: Market, count: int, x: int, growth: float) -> int:
    """Add a stretch around x, which takes each further step with the chance ``growth``; return the new count."""
    is_taken = count == MOST_STRETCHES or not _is_movable(graph, x)
    for index in range(count):
        is_taken |= market.job_of[market.stretches[index].first] == market.job_of[x]
    if is_taken:
        return count
    nodes, first, last = graph.nodes, x, x
    while last - first + 1 < MOST_STEPS and _is_movable(graph, nodes[first].job_prev) and np.random.random() < growth:
        first -= 1
    while last - first + 1 < MOST_STEPS and _is_movable(graph, nodes[last].job_next) and np.random.random() < growth:
        last += 1
    place = random_below(count + 1)  # they go back in a random order
    market.stretches[count] = market.stretches[place]
    market.stretches[place].first, market.stretches[place].last = first, last
    return count + 1


@inlined
def _draw_costly(graph: Graph, market: Market, otherwise: int) -> int:
    """An operation of a job that is drawn by its cost."""
    chosen, total = otherwise, 0.0
    for index in range(len(graph.jobs)):
        job, cost = graph.jobs[index], market.charges[index].cost
        if cost > 0 and job.last < len(graph.order):
            total += cost
            if np.random.random() * total <= cost:
                chosen = job.first + random_below(job.last - job.first + 1)
    return chosen


@inlined
def _draw_stretches(graph: Graph, market: Market) -> int:
    nodes, size, x, draw = graph.nodes, len(graph.order), random_below(len(graph.order)), np.random.random()
    if draw < COSTLY_SHARE:
        return _add_stretch(graph, market, 0, _draw_costly(graph, market, x), 1.0)
    count, kind = _add_stretch(graph, market, 0, x, ANOTHER_STEP), nodes[x].kind
    if draw < COSTLY_SHARE + RUN_SHARE and graph.has.setups:
        while nodes[x].prev < size and nodes[nodes[x].prev].kind == kind:
            x = signed(nodes[x].prev)
        while nodes[x].next < size and nodes[nodes[x].next].kind == kind:
            count, x = _add_stretch(graph, market, count, x, ANOTHER_STEP), signed(nodes[x].next)
        count = _add_stretch(graph, market, count, x, ANOTHER_STEP)
    while np.random.random() < ANOTHER_JOB:
        goes_later = random_below(2)
        for _ in range(1 + random_below(NEAR)):
            neighbour = signed(nodes[x].next if goes_later else nodes[x].prev)
            x = neighbour if neighbour < size else x
        count = _add_stretch(graph, market, count, x, ANOTHER_STEP)
    return count


@inlined
def _take_out(graph: Graph, market: Market, stretches: Array) -> tuple[int, int, int]:
    """The operations stay in their jobs, but take no time. Returns their number, and their first and last position."""
    size, taken, low, high = len(graph.order), 0, len(graph.order), 0
    for position in range(size):
        market.saved_order[position] = graph.order[position]
    for stretch in stretches:
        for x in range(stretch.first, stretch.last + 1):
            node, place = graph.nodes[x], market.places[taken]
            place.operation, place.option, place.after = x, node.option, node.prev
            unlink(graph, x)
            link(graph, x, node.option, size)
            node.duration, taken = 0, taken + 1
            low, high = min(low, signed(node.position)), max(high, signed(node.position))
    return taken, low, high


@inlined
def _put_back(graph: Graph, market: Market, taken: int, stale: int) -> None:
    for index in range(taken):
        if graph.nodes[market.places[index].operation].duration:
            unlink(graph, market.places[index].operation)
    for index in range(taken - 1, -1, -1):
        place = market.places[index]
        link(graph, place.operation, place.option, place.after)
    for position in range(stale, len(graph.order)):
        x = graph.order[position] = market.saved_order[position]
        graph.nodes[x].position = position
    update_heads(graph, stale)


@helper
def reinsert(graph: Graph, market: Market, criteria: Array, finds: Finds) -> int:
    """Draw a reinsertion, and keep it if the temperature allows; return how many stretches it took."""
    count, climate = _draw_stretches(graph, market), market.climate[0]
    taken, low, high = _take_out(graph, market, market.stretches[:count])
    overrun, stale_head, stale_tail = climate.overrun * np.exp(2 * np.random.random() - 1), low, high
    for index in range(count):
        update_heads(graph, stale_head)
        update_flows(graph, market, stale_tail)
        stretch = market.stretches[index]
        stale_head, stale_tail = insert(graph, market, stretch.first, stretch.last, overrun)
        if stale_head < 0:
            break
        low, high = min(low, stale_head), max(high, stale_tail)
    if stale_head >= 0:
        update_heads(graph, stale_head)
        energy = measure_energy(graph, market, criteria, finds)
        if energy < climate.energy + draw_allowance(market):
            settle(graph, market, energy)
            return count
    _put_back(graph, market, taken, low)
    update_flows(graph, market, high)
    return count


@helper
def sort_by_end(graph: Graph, market: Market) -> None:
    """A reinsertion keeps the order of all other operations, so it has most choice if that is their order in time."""
    order, keys = graph.order, market.keys
    for filled in range(len(order)):
        x, place = order[filled], filled
        key = to_real(graph, x, graph.nodes[x].end)
        while place and keys[place - 1] > key:
            order[place], keys[place], place = order[place - 1], keys[place - 1], place - 1
        order[place], keys[place] = x, key
    for position in range(len(order)):
        graph.nodes[order[position]].position = position
