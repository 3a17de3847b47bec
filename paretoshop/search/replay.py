"""Time one fixed order of work again and again, each time with other durations.

Random durations are not whole ticks, so times are floats here, and the calendars are this module's own.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .jit import helper, kernel

Array = np.ndarray[Any, Any]

# An operation or a setup; or, with no duration, a moment such as a job's completion. It follows all that it waits for.
NODE = np.dtype(
    [
        ("first_stop", "i8"),  # of its calendar
        ("end_stop", "i8"),
        ("first_arc", "i8"),
        ("end_arc", "i8"),
        ("release", "f8"),
        ("longest_piece", "f8"),  # up to this duration, it waits for a stretch in which it need not pause
    ]
)
# A node's work beyond the share `begun` waits until `lag` after the share `done` of its source's work is done.
ARC = np.dtype([("source", "i8"), ("lag", "f8"), ("done", "f8"), ("begun", "f8")])
# The columns of a calendar's stops. WORKED is the working time before the stop. The first stop is an empty one at 0.
START, END, WORKED = 0, 1, 2
NOISE = 1e-7  # must not carry work over a stop


@helper
def _last_stop(stops: Array, node: Any, column: int, value: float) -> int:
    """The last stop of a node's calendar that is below a value in a column; else the first."""
    first, end = node.first_stop, node.end_stop
    while end - first > 1:
        middle = (first + end) >> 1
        if stops[middle, column] < value:
            first = middle
        else:
            end = middle
    return first


@helper
def _worked_by(stops: Array, node: Any, time: float) -> float:
    stop = _last_stop(stops, node, np.int64(START), time)
    return stops[stop, WORKED] + max(0.0, time - stops[stop, END])


@helper
def _time_of(stops: Array, node: Any, worked: float, side: float) -> float:
    """When so much is worked. At a stop, that is before it for a ``side`` of -1, and after it for 1."""
    stop = _last_stop(stops, node, np.int64(WORKED), worked + side * NOISE)
    return stops[stop, END] + worked - stops[stop, WORKED]


@helper
def _in_one_piece(stops: Array, node: Any, worked: float, duration: float) -> float:
    """The first working time, from this one on, that no stop follows within the duration."""
    stop = _last_stop(stops, node, np.int64(WORKED), worked + NOISE) + 1
    while stop < node.end_stop and stops[stop, WORKED] < worked + duration - NOISE:
        worked = stops[stop, WORKED]
        stop += 1
    return worked


@kernel
def time_runs(nodes: Array, arcs: Array, stops: Array, durations: Array, starts: Array, ends: Array) -> None:
    """Write each node's start and end. These and the ``durations`` have a row a run and a column a node."""
    for run in range(len(durations)):
        for index in range(len(nodes)):
            node, duration = nodes[index], durations[run, index]
            ready, worked = node.release, 0.0
            for number in range(node.first_arc, node.end_arc):
                arc = arcs[number]
                time, source = ends[run, arc.source], nodes[arc.source]
                if arc.done < 1 and durations[run, arc.source] > 0:
                    left = (1 - arc.done) * durations[run, arc.source]
                    time = _time_of(stops, source, _worked_by(stops, source, time) - left, -1.0)
                if arc.begun > 0:
                    worked = max(worked, _worked_by(stops, node, time + arc.lag) - arc.begun * duration)
                else:
                    ready = max(ready, time + arc.lag)
            starts[run, index] = ends[run, index] = ready
            if duration > 0:
                worked = max(worked, _worked_by(stops, node, ready))
                if duration <= node.longest_piece:
                    worked = _in_one_piece(stops, node, worked, duration)
                starts[run, index] = _time_of(stops, node, worked, 1.0)
                ends[run, index] = max(starts[run, index], _time_of(stops, node, worked + duration, -1.0))
