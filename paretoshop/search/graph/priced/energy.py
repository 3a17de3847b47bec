"""The energy that the annealing lowers, and what it knows about a delay: slack from tails, and cost from flows."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper, inlined, unsigned
from ...scoring import NEVER, PIN_DELAY, Array, cost
from ..core.arcs import job_rest, machine_ready, machine_rest, renew_lead, set_latest
from ..core.paths import head, store, visit
from ..core.pins import pin_delay
from ..core.state import Graph
from .state import Market

AT_ONCE = 0.3  # the share of a job's `if_late` that the first tick of lateness costs


@inlined
def job_cost(graph: Graph, market: Market, index: int, end: int) -> float:
    charge, late = market.charges[unsigned(index)], end - graph.jobs[unsigned(index)].due
    total = charge.per_tick * end + charge.per_overrun * max(0, end - charge.deadline)
    if late > 0:
        total += charge.per_late_tick * late
        total += charge.if_late * (AT_ONCE + (1 - AT_ONCE) * late / (late + market.climate[0].hopeless))
    return total


@inlined
def _slope(charge: np.record, late: int, hopeless: float) -> float:
    """What one more real tick would cost a job."""
    slope = charge.per_tick + charge.per_overrun * (charge.end > charge.deadline)
    if late > 0:
        slope += charge.per_late_tick + charge.if_late * (1 - AT_ONCE) * hopeless / (late + hopeless) ** 2
    return slope


@helper
def measure_energy(graph: Graph, market: Market, criteria: Array, finds: Finds) -> float:
    """The energy of a schedule with fresh heads. The schedule is also offered to the finds, and kept if it is best."""
    visit(graph, criteria, finds)
    if cost(criteria) < market.climate[0].lowest:
        market.climate[0].lowest = cost(criteria)
        store(graph, finds.best)
        for row in range(len(criteria)):
            market.best_values[row] = criteria[row].value
    energy = 0.0
    for index in range(len(graph.jobs)):
        energy += job_cost(graph, market, index, graph.jobs[index].end)
    for index in range(1, len(market.machines)):
        machine, price = graph.nodes[len(graph.order) + index], market.machines[index]
        energy += price.work * machine.load + price.setup * machine.setups
    for row in range(len(criteria)):
        energy += market.others[row] * criteria[row].value
    return energy


@helper
def update_flows(graph: Graph, market: Market, last: int) -> None:
    """Tails and flows from a position down. A flow goes back along the arc that decides a start."""
    nodes, flows = graph.nodes, market.flows
    for position in range(last, -1, -1):
        x = graph.order[unsigned(position)]
        node = nodes[x]
        renew_lead(graph, x)
        node.tail = max(job_rest(graph, x), machine_rest(graph, x)) + node.duration
        holds_job = machine_ready(graph, node.job_next) < head(nodes, node.job_next)
        holds_machine = node.end + nodes[node.next].setup == head(nodes, node.next)
        flows[x] = market.pulls[x] + holds_job * flows[node.job_next] + holds_machine * flows[node.next]


@inlined
def _settle_job(graph: Graph, market: Market, index: int) -> None:
    """A job's target is the latest end that costs it no more than now, apart from `per_tick`."""
    job, charge, climate = graph.jobs[index], market.charges[index], market.climate[0]
    charge.end, charge.cost = job.end, job_cost(graph, market, index, job.end)
    charge.slope = _slope(charge, job.end - job.due, climate.hopeless)
    minds_due = charge.per_late_tick > 0 or (charge.if_late > 0 and job.end <= job.due)
    target = max(job.end, min(charge.deadline, job.due if minds_due else NEVER))
    if job.last < len(graph.order):
        market.pulls[job.last] = climate.pace * charge.slope
        if graph.nodes[job.last].latest != target:
            set_latest(graph, job.last, target)


@helper
def settle(graph: Graph, market: Market, energy: float) -> None:
    """Accept the schedule that was measured last."""
    climate = market.climate[0]
    for index in range(len(graph.jobs)):
        _settle_job(graph, market, index)
    for x in graph.pinned:
        if graph.nodes[x].pin < NEVER:
            market.pulls[x] = climate.pace * market.others[PIN_DELAY] * (pin_delay(graph, x) > 0)
    update_flows(graph, market, len(graph.order) - 1)
    count = 0
    for x in range(len(graph.order)):
        market.critical[count] = x
        count += market.flows[x] > 0
    climate.energy, climate.critical = energy, count


@inlined
def draw_allowance(market: Market) -> float:
    """By how much the next move may raise the energy."""
    return -market.climate[0].temperature * np.log(1 - np.random.random())
