"""Steps that are pinned to a start: they cannot start earlier, and the pin is their deadline."""

from __future__ import annotations

from ...jit import inlined, outlined, random_below, unless_plain
from ...scoring import NEVER
from .arcs import from_real, real_start, set_latest, to_real
from .state import Graph


@unless_plain(otherwise=NEVER)
def pinned_start(graph: Graph, x: int) -> int:
    """In real time, or NEVER."""
    return graph.nodes[x].pin


@outlined
def _set_pinned_end(graph: Graph, x: int, option: int) -> None:
    start = from_real(graph, x, graph.nodes[x].pin)
    set_latest(graph, x, to_real(graph, x, start + graph.options[option].duration))


@inlined
def hold_to_pin(graph: Graph, x: int, option: int) -> None:
    """Call when x takes an option, as its deadline is an end."""
    if graph.nodes[x].pin < NEVER:
        _set_pinned_end(graph, x, option)


@outlined
def pin_delay(graph: Graph, x: int) -> int:
    """By how much real time x starts after its pin."""
    return max(0, real_start(graph, x, graph.nodes[x].end - graph.nodes[x].duration) - pinned_start(graph, x))


@outlined
def draw_delayed(graph: Graph) -> int:
    """A random node that misses its pin, or nowhere."""
    chosen, count = len(graph.order), 0
    for x in graph.pinned:
        if pin_delay(graph, x):
            count += 1
            chosen = x if random_below(count) == 0 else chosen
    return chosen
