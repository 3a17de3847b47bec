"""A shift moves one operation, or a run of one family, to another place or machine.

Most shifts are refused on an estimate from heads, tails and flows. Only the others are made and measured.
"""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import helper, inlined, random_below, unsigned
from ...scoring import Array
from ..core.arcs import changeover, from_real, job_ready, machine_ready, real_window, seen_from, to_real
from ..core.estimates import last_done
from ..core.moves import relocate
from ..core.paths import head, update_heads
from ..core.state import Graph, options_of
from .energy import draw_allowance, job_cost, measure_energy, settle
from .state import LONGEST_RUN, Market, signed

CRITICAL_SHARE, RUN_SHARE = 0.8, 0.4  # of the shifts: those that start from an operation with a flow, and take a run
REACH = 4.0  # the mean number of further places that a shift passes on its own machine
RUN_SKIPS = 3  # places that it goes on so as not to split a run of another family
IDLE_SHARE = 0.3  # of the shifts that promise nothing, those that are tried

Run = tuple[int, int, int]  # its first and last operation, and their number
# A machine as it is timed anew: its last node, that one's end, the change in cost so far, and the longest overrun.
Timing = tuple[int, int, float, int]


@inlined
def _draw_run(graph: Graph, x: int) -> Run:
    """x with those of its family that come right before it, or right after it, or both."""
    nodes, first, last, count = graph.nodes, x, x, 1
    sides = 1 + random_below(3) if graph.has.setups and np.random.random() < RUN_SHARE else 0
    while sides & 1 and count < LONGEST_RUN and _is_of_kind(graph, nodes[first].prev, x):
        first, count = signed(nodes[first].prev), count + 1
    while sides & 2 and count < LONGEST_RUN and _is_of_kind(graph, nodes[last].next, x):
        last, count = signed(nodes[last].next), count + 1
    return first, last, count


@inlined
def _is_of_kind(graph: Graph, y: int, x: int) -> bool:
    return y < len(graph.order) and graph.nodes[y].kind == graph.nodes[x].kind


@inlined
def _choose_options(graph: Graph, market: Market, run: Run, machine: int) -> bool:
    """Note each operation's option for a machine; False if one has none."""
    x = run[0]
    for index in range(run[2]):
        market.options[index] = -1
        for option in options_of(graph, x):
            if len(graph.order) + graph.options[option].machine == machine:
                market.options[index] = option
        if market.options[index] < 0:
            return False
        x = signed(graph.nodes[x].next)
    return True


@inlined
def _draw_place(graph: Graph, run: Run, machine: int, goes_later: bool) -> int:
    """The node that the run goes behind, or -1."""
    nodes, first = graph.nodes, run[0]
    steps = int(-REACH * np.log(1 - np.random.random()))
    if machine == nodes[first].machine:
        passed = nodes[run[1]].next if goes_later else nodes[first].prev
        if passed == machine:
            return -1
        after = signed(passed if goes_later else nodes[passed].prev)
    else:
        ready = job_ready(graph, first)
        time = seen_from(graph, first, machine, ready + random_below(nodes[first].end - ready), 0)
        after, steps = signed(last_done(nodes, machine, time)), steps // 2
    for step in range(steps + RUN_SKIPS * graph.has.setups):
        before = nodes[after].next
        splits_run = nodes[after].kind == nodes[before].kind != nodes[first].kind
        if (before if goes_later else after) == machine or (step >= steps and not splits_run):
            break
        after = signed(before if goes_later else nodes[after].prev)
    return after


@inlined
def _delay(graph: Graph, market: Market, y: int, start: int) -> tuple[float, int]:
    """If y started then: the change in cost by its flow, and if it has none, by how much it would overrun."""
    flow = market.flows[unsigned(y)]
    return flow * (start - head(graph.nodes, unsigned(y))), 0 if flow > 0 else start + graph.nodes[unsigned(y)].tail


@helper
def _append(graph: Graph, market: Market, timing: Timing, x: int, machine: int, duration: int) -> Timing:
    """Time x as the machine's next operation, and count what that does to the rest of its job."""
    node, (before, end, change, overrun) = graph.nodes[unsigned(x)], timing
    is_same_clock = node.clock == graph.nodes[machine].clock
    ready = job_ready(graph, x) if is_same_clock else from_real(graph, machine, real_window(graph, x)[0])
    end = max(ready, end + changeover(graph, machine, before, x)) + duration
    real, following = to_real(graph, machine, end) + node.wait, node.job_next
    if following == len(graph.order):
        job = market.job_of[x]
        return x, end, change + job_cost(graph, market, job, real) - market.charges[job].cost, overrun
    start = max(from_real(graph, following, real), machine_ready(graph, following))
    added, over = _delay(graph, market, following, start)
    return x, end, change + added, max(overrun, over)


@helper
def _append_passed(graph: Graph, market: Market, timing: Timing, x: int, stop: int) -> Timing:
    while x != stop:
        timing = _append(graph, market, timing, x, graph.nodes[x].machine, graph.nodes[x].duration)
        x = signed(graph.nodes[x].next)
    return timing


@helper
def _close(graph: Graph, market: Market, timing: Timing, y: int) -> float:
    """The cost of a timing that the node y follows."""
    before, end, change, overrun = timing
    if y < len(graph.order):
        start = max(job_ready(graph, y), end + changeover(graph, graph.nodes[y].machine, before, y))
        added, over = _delay(graph, market, y, start)
        change, overrun = change + added, max(overrun, over)
    return change + market.climate[0].overrun * overrun


@inlined
def _behind(graph: Graph, x: int) -> Timing:
    return signed(x), graph.nodes[x].end, 0.0, 0


@inlined
def _delay_change(graph: Graph, market: Market, run: Run, after: int, goes_later: bool) -> float:
    """An estimate of what a shift changes in the jobs' costs."""
    nodes, x = graph.nodes, run[0]
    machine, left, right, before = nodes[after].machine, nodes[x].prev, nodes[run[1]].next, nodes[after].next
    stays, timing = machine == nodes[x].machine, _behind(graph, after)
    if stays and goes_later:
        timing = _append_passed(graph, market, _behind(graph, left), right, before)
    for index in range(run[2]):
        timing = _append(graph, market, timing, x, machine, graph.options[market.options[index]].duration)
        x = signed(nodes[x].next)
    if not stays:
        return _close(graph, market, timing, before) + _close(graph, market, _behind(graph, left), right)
    if goes_later:
        return _close(graph, market, timing, before)
    return _close(graph, market, _append_passed(graph, market, timing, before, run[0]), right)


@inlined
def _price_change(graph: Graph, market: Market, run: Run, after: int) -> float:
    """What a shift changes in the machines' priced time."""
    nodes, (first, last, count) = graph.nodes, run
    source, target, right, before = nodes[first].machine, nodes[after].machine, nodes[last].next, nodes[after].next
    old, new = market.machines[source - len(graph.order)], market.machines[target - len(graph.order)]
    saved = nodes[first].setup + nodes[right].setup - changeover(graph, source, nodes[first].prev, right)
    added = changeover(graph, target, after, first) + changeover(graph, target, last, before) - nodes[before].setup
    change = new.setup * added - old.setup * saved
    for index in range(count):
        change += new.work * graph.options[market.options[index]].duration - old.work * nodes[first].duration
        first = signed(nodes[first].next)
    return change


@inlined
def _move_run(graph: Graph, market: Market, run: Run, after: int) -> tuple[int, int]:
    """Move the operations one by one; return how many went before any closed a cycle, and the first stale head."""
    nodes, stale = graph.nodes, len(graph.order)
    last_leads = after < len(graph.order) and nodes[after].position > nodes[run[1]].position
    x = run[1] if last_leads else run[0]
    for moved in range(run[2]):
        place, following = market.places[moved], nodes[x].prev if last_leads else nodes[x].next
        place.operation, place.option, place.after = x, nodes[x].option, nodes[x].prev
        first, _ = relocate(graph, x, market.options[run[2] - 1 - moved if last_leads else moved], after)
        if first < 0:
            return moved, stale
        x, after, stale = signed(following), after if last_leads else x, min(stale, first)
    return run[2], stale


@helper
def _try(graph: Graph, market: Market, criteria: Array, finds: Finds, run: Run, after: int, most: float) -> None:
    moved, stale = _move_run(graph, market, run, after)
    if moved == run[2]:
        update_heads(graph, stale)
        energy = measure_energy(graph, market, criteria, finds)
        if energy < most:
            settle(graph, market, energy)
            return
    for index in range(moved - 1, -1, -1):
        place = market.places[index]
        stale = min(stale, relocate(graph, place.operation, place.option, place.after)[0])
    update_heads(graph, stale)


@inlined
def _draw_operation(graph: Graph, market: Market) -> int:
    count = market.climate[0].critical
    if count and np.random.random() < CRITICAL_SHARE:
        return signed(market.critical[random_below(count)])
    return random_below(len(graph.order))


@helper
def shift(graph: Graph, market: Market, criteria: Array, finds: Finds) -> bool:
    """Draw a shift, and keep it if the temperature allows. True if it had to be measured."""
    x, goes_later = _draw_operation(graph, market), np.random.random() < 0.5
    if not graph.nodes[x].duration:
        return False
    option = graph.nodes[x].first_option + random_below(len(options_of(graph, x)))
    run, machine = _draw_run(graph, x), len(graph.order) + graph.options[option].machine
    after = _draw_place(graph, run, machine, goes_later) if _choose_options(graph, market, run, machine) else -1
    if after < 0:
        return False
    allowance = draw_allowance(market)
    price, delay = _price_change(graph, market, run, after), _delay_change(graph, market, run, after, goes_later)
    if price + delay > allowance or (delay == 0 and price >= 0 and np.random.random() > IDLE_SHARE):
        return False
    _try(graph, market, criteria, finds, run, after, market.climate[0].energy + allowance)
    return True
