"""Tabu memory: for an ordered pair of nodes, the iteration until which it must not come back.

It is a hash table, so its size is linear in the shop's. A collision only forbids a move for a while.
"""

from __future__ import annotations

import numpy as np

from ...jit import helper, inlined
from ...scoring import Array


def new_memory(size: int) -> Array:
    return np.zeros(1 << max(13, (4 * size).bit_length()), np.int32)


@inlined
def cell(memory: Array, a: int, b: int) -> np.uint64:
    mixed = (np.uint64(a) * np.uint64(0x9E3779B1) + np.uint64(b)) * np.uint64(0x9E3779B97F4A7C15)
    return (mixed >> np.uint64(38)) & np.uint64(len(memory) - 1)


@inlined
def _passed(nodes: Array, x: int, after: int) -> tuple[int, int, bool]:
    """For a move within a machine: the first node that x passes, the node past the last, and whether x goes later."""
    if nodes[after].duration > 0 and nodes[after].position > nodes[x].position:
        return nodes[x].next, nodes[after].next, True
    return nodes[after].next, x, False


@helper
def tabu_until(nodes: Array, memory: Array, x: int, after: int) -> int:
    """The iteration until which putting x behind ``after`` would undo a recent move."""
    if nodes[after].machine != nodes[x].machine:
        return memory[cell(memory, x, nodes[after].machine)]
    y, stop, later = _passed(nodes, x, after)
    until = 0
    while y != stop:
        until = max(until, memory[cell(memory, y, x) if later else cell(memory, x, y)])
        y = nodes[y].next
    return until


@helper
def forbid_undoing(nodes: Array, memory: Array, x: int, after: int, until: int) -> None:
    """Call before the move: forbid the arcs that it reverses, or the machine that it leaves."""
    if nodes[after].machine != nodes[x].machine:
        memory[cell(memory, x, nodes[x].machine)] = until
        return
    y, stop, later = _passed(nodes, x, after)
    while y != stop:
        memory[cell(memory, x, y) if later else cell(memory, y, x)] = until
        y = nodes[y].next
