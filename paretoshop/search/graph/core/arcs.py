"""The lengths of arcs: setups on machine arcs, and lags and changes of clock on job arcs."""

from __future__ import annotations

from ...clocks import linear_piece, real_end, translate, worked
from ...jit import helper, inlined, unless_plain, unsigned
from ...scoring import NEVER
from .state import Graph


@unless_plain(otherwise=False)
def has_setups(graph: Graph) -> bool:
    return graph.has.setups


@unless_plain(otherwise=False)
def has_stops(graph: Graph) -> bool:
    return graph.has.stops


@unless_plain(otherwise=0)
def setup_before(graph: Graph, x: int) -> int:
    return graph.nodes[x].setup


@unless_plain(otherwise=0)
def setup_change(graph: Graph, x: int, option: int) -> int:
    """How much longer x's own setup is with another option."""
    return graph.extras.options[option].setup - graph.nodes[x].own_setup


@unless_plain(otherwise=0)
def changeover(graph: Graph, machine: int, a: int, b: int) -> int:
    """The setup if b followed a on a machine. The machine's own node is its start as a, and its end as b."""
    if not graph.has.setups:
        return 0
    node = graph.nodes[b]
    setup = graph.setups[graph.nodes[machine].table, graph.nodes[a].kind, node.kind]
    return setup + node.own_setup - (node.head_start if node.home == a else 0) if graph.has.extras else setup


@unless_plain(otherwise=0)
def kind_of(graph: Graph, x: int) -> int:
    return graph.nodes[x].kind


@unless_plain(otherwise=0)
def setups_on(graph: Graph, machine: int) -> int:
    return graph.nodes[machine].setups


@unless_plain()
def set_setup(graph: Graph, x: int, setup: int) -> None:
    node = graph.nodes[x]
    graph.nodes[node.machine].setups += setup - node.setup
    node.setup = setup


@unless_plain()
def clear_setups(graph: Graph) -> None:
    for node in graph.nodes:
        node.setup = node.setups = 0


@unless_plain(otherwise=0)
def wait_after(graph: Graph, x: int) -> int:
    return graph.nodes[x].wait


@unless_plain(otherwise=0)
def _lag(graph: Graph, x: int) -> int:
    return graph.nodes[x].lag


@unless_plain(otherwise=0)
def _lead(graph: Graph, x: int) -> int:
    return graph.nodes[x].lead


@inlined
def job_ready(graph: Graph, x: int) -> int:
    """When the job allows x to start."""
    return max(graph.nodes[x].release, graph.nodes[graph.nodes[x].job_prev].end + _lag(graph, x))


@inlined
def job_rest(graph: Graph, x: int) -> int:
    """The latest end that the job allows x, negated."""
    return max(graph.nodes[x].exit, graph.nodes[graph.nodes[x].job_next].tail + _lead(graph, x))


@inlined
def machine_ready(graph: Graph, x: int) -> int:
    return graph.nodes[graph.nodes[x].prev].end + setup_before(graph, x)


@inlined
def machine_rest(graph: Graph, x: int) -> int:
    following = graph.nodes[x].next
    return graph.nodes[following].tail + setup_before(graph, following)


@helper
def _measure_lag(graph: Graph, x: int) -> None:
    node = graph.nodes[x]
    before = graph.nodes[node.job_prev]
    piece = linear_piece(graph.clocks, before.clock, node.clock, before.end, before.wait)
    node.lag_low, node.lag_width, node.lag, least = piece
    node.release = max(least, worked(graph.clocks, node.clock, node.earliest) if node.earliest else 0)


@helper
def _measure_lead(graph: Graph, x: int) -> None:
    node = graph.nodes[x]
    after, mirror = graph.nodes[node.job_next], node.clock + 1
    piece = linear_piece(graph.clocks, after.clock + 1, mirror, after.tail, node.wait)
    node.lead_low, node.lead_width, node.lead, least = piece
    node.exit = max(least, worked(graph.clocks, mirror, -node.latest) if node.latest < NEVER else -NEVER)


@unless_plain()
def renew_lag(graph: Graph, x: int) -> None:
    """Call when the end of x's job predecessor has changed. It seldom leaves the stretch that it was in."""
    node = graph.nodes[x]
    if graph.has.stops and unsigned(graph.nodes[node.job_prev].end - node.lag_low) >= unsigned(node.lag_width):
        _measure_lag(graph, x)


@unless_plain()
def renew_lead(graph: Graph, x: int) -> None:
    """The mirror image of `renew_lag`."""
    node = graph.nodes[x]
    if graph.has.stops and unsigned(graph.nodes[node.job_next].tail - node.lead_low) >= unsigned(node.lead_width):
        _measure_lead(graph, x)


@unless_plain()
def forget_job_arcs(graph: Graph, x: int) -> None:
    """Among stops they are measured when next needed. Without, they are simply the waits."""
    nodes, node = graph.nodes, graph.nodes[x]
    node.lead = node.wait
    if node.job_next < len(graph.order):
        nodes[node.job_next].lag = node.wait
    node.lag_width = node.lead_width = nodes[node.job_next].lag_width = nodes[node.job_prev].lead_width = 0


@unless_plain()
def adopt_clock(graph: Graph, x: int) -> None:
    """Put x on its machine's clock, and forget the lengths of its job arcs if that is another."""
    nodes, node = graph.nodes, graph.nodes[x]
    if node.clock != nodes[node.machine].clock:
        node.clock = nodes[node.machine].clock
        forget_job_arcs(graph, x)


def _set_exit(graph: Graph, x: int, time: int) -> None:
    graph.nodes[x].exit = -time


@unless_plain(otherwise=_set_exit)
def set_latest(graph: Graph, x: int, time: int) -> None:
    """x has to end by this real time."""
    node = graph.nodes[x]
    node.latest, node.lead_width, node.exit = time, 0, node.exit if graph.has.stops else -time


def _same_time(graph: Graph, x: int, time: int) -> int:
    return time


@unless_plain(otherwise=_same_time)
def to_real(graph: Graph, x: int, end: int) -> int:
    """An end on x's clock, in real time."""
    return real_end(graph.clocks, graph.nodes[x].clock, end) if graph.has.stops else end


@unless_plain(otherwise=_same_time)
def from_real(graph: Graph, x: int, time: int) -> int:
    return worked(graph.clocks, graph.nodes[x].clock, time) if graph.has.stops else time


@unless_plain(otherwise=False)
def waits_for_date(graph: Graph, x: int) -> bool:
    """Whether its earliest start, and no step before it, decides when the job is ready for x."""
    node = graph.nodes[x]
    return graph.has.extras and node.earliest > 0 and from_real(graph, x, node.earliest) >= job_ready(graph, x)


@inlined
def real_start(graph: Graph, x: int, start: int) -> int:
    """A start on x's clock, in real time: after a stop, not before it."""
    return to_real(graph, x, start + 1) - 1


def _own_time(graph: Graph, a: int, b: int, time: int, mirror: int) -> int:
    return time


@unless_plain(otherwise=_own_time)
def seen_from(graph: Graph, a: int, b: int, time: int, mirror: int) -> int:
    """An end on a's clock, or with a ``mirror`` of 1 a tail, as b's clock shows it."""
    source, target = graph.nodes[a].clock, graph.nodes[b].clock
    return time if source == target else translate(graph.clocks, source + mirror, target + mirror, time)


def _own_window(graph: Graph, x: int) -> tuple[int, int]:
    return job_ready(graph, x), job_rest(graph, x)


@unless_plain(otherwise=_own_window)
def real_window(graph: Graph, x: int) -> tuple[int, int]:
    """`job_ready` and `job_rest` in real time."""
    if not graph.has.stops:
        return job_ready(graph, x), job_rest(graph, x)
    node = graph.nodes[x]
    before, after = graph.nodes[node.job_prev], graph.nodes[node.job_next]
    ready = real_end(graph.clocks, before.clock, before.end) + wait_after(graph, node.job_prev)
    rest = real_end(graph.clocks, after.clock + 1, after.tail) + wait_after(graph, x)
    return max(ready, node.earliest), max(rest, -node.latest)


def _same_window(graph: Graph, machine: int, window: tuple[int, int]) -> tuple[int, int]:
    return window


@unless_plain(otherwise=_same_window)
def window_on(graph: Graph, machine: int, window: tuple[int, int]) -> tuple[int, int]:
    """A real window on a machine's clock."""
    if not graph.has.stops:
        return window
    clock = graph.nodes[machine].clock
    return worked(graph.clocks, clock, window[0]), worked(graph.clocks, clock + 1, window[1])
