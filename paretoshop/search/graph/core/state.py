"""The arrays that one search works on."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...features import Features
from ...jit import by_reference, inlined
from ...scoring import Array, whole_record

_TIME, _INDEX = np.int64, np.uint32
# A node's fields: name, type, and whether the plain build has it. They stand in the order in which the forward and the
# backward pass read them, which spares the cache. Times are on the clock of the node's machine, unless called real.
_FIELDS = (
    # A job arc between two clocks keeps its length only while the time at its far end stays in a range. For the arc
    # into the node, the range is `lag_low` and `lag_width` and the length `lag`; for the arc out of it, `lead`.
    ("lag_low", _TIME, False),
    ("lag_width", _TIME, False),
    ("lag", _TIME, False),
    ("release", _TIME, True),  # the least head
    ("job_prev", _INDEX, True),
    ("prev", _INDEX, True),  # on its machine
    ("end", _TIME, True),  # the head plus the duration
    ("setup", _TIME, False),  # the one before the operation
    ("duration", _TIME, True),
    ("tail", _TIME, True),  # the latest start that keeps the deadlines, negated
    ("job_next", _INDEX, True),
    ("next", _INDEX, True),
    ("exit", _TIME, True),  # the least tail, less the duration
    ("lead", _TIME, False),
    ("lead_low", _TIME, False),
    ("lead_width", _TIME, False),
    ("mark", _TIME, True),  # a flag of walks through the graph, which clear it again
    ("machine", _INDEX, True),  # the machine's node
    ("position", _INDEX, True),  # in the order
    ("kind", _INDEX, False),  # its row and column in the setup tables
    ("clock", _INDEX, False),
    ("own_setup", _TIME, False),  # what its option always needs, on top of the changeover
    ("home", _INDEX, False),  # its machine in an earlier plan,
    ("place", _INDEX, False),  # its place there,
    ("head_start", _TIME, False),  # and how much of its setup is done there
    ("option", _INDEX, True),
    ("first_option", _INDEX, True),
    ("end_option", _INDEX, True),
    ("wear", _INDEX, True),  # its recent moves
    ("tie_prev", _INDEX, False),  # the arcs of assemblies, which take the place of an idle node's machine arcs
    ("tie_next", _INDEX, False),
    ("wait", _TIME, False),  # the real time that follows it
    ("earliest", _TIME, False),  # its real earliest start,
    ("latest", _TIME, False),  # latest end,
    ("pin", _TIME, False),  # and pinned start, or NEVER
    ("cursor", _INDEX, True),  # of a machine: where the last walk along its list ended,
    ("table", _INDEX, False),  # its setup table,
    ("load", _TIME, True),  # its work,
    ("setups", _TIME, False),  # and its setup time
)
PLAIN_NODE = np.dtype([(name, kind) for name, kind, is_plain in _FIELDS if is_plain], align=True)
FULL_NODE = np.dtype([(name, kind) for name, kind, _ in _FIELDS], align=True)

# `machine` counts from the node for nowhere, so 0 is no machine. The first of a `run` of like machines has its length.
OPTION = np.dtype([("machine", np.int32), ("run", np.int32), ("duration", np.int64)], align=True)
STEP = whole_record("first_option end_option")
ROUTING = whole_record("route routes first_step")  # of a job: its steps lie route after route
ALIKE = whole_record("machine first stop")  # a machine's node, and the rows of its set
STEP_EXTRAS = whole_record("wait earliest pin kind home place head_start")
OPTION_EXTRAS = whole_record("setup cost energy")
# The sums of the work in place, and how many operations of the plan are not among it.
PAST = whole_record("setups cost energy planned is_under_way")


@by_reference
class Routes(NamedTuple):
    jobs: Array
    steps: Array
    saved: Array  # scratch: the order, and each operation's option


@by_reference
class Extras(NamedTuple):
    """Lags, earliest starts, pins, setups of single steps, costs, and the work that is already in place."""

    steps: Array
    options: Array
    past: Array
    past_loads: Array  # by machine
    tops: Array  # scratch, one entry an operation


@by_reference
class Graph(NamedTuple):
    """The state of one search. In the plain build, the last four parts are None.

    ``nodes`` holds the operations, then a node for nowhere, then one for each machine, which closes that machine's
    circular list. Nowhere stands for a missing neighbour, so no loop needs a test for an end.
    """

    nodes: Array
    order: Array  # the operations in topological order
    options: Array
    jobs: Array
    families: Array
    stack: Array  # scratch, one entry an operation
    alike: Array
    pinned: Array  # the nodes that have a pinned start on any route
    has: Features
    setups: Any  # tables by kind before by kind after
    clocks: Any  # Clocks
    routes: Any  # Routes
    extras: Any  # Extras


@inlined
def options_of(graph: Graph, x: int) -> range:
    return range(np.int64(graph.nodes[x].first_option), np.int64(graph.nodes[x].end_option))
