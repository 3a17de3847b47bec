"""The arrays that one search works on."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...references import by_reference
from ...scoring import Array, whole_record

# A node's fields, in the order in which the forward and the backward pass read them, which spares the cache.
# Times are on the clock of the node's machine. `end` is the head plus the duration, and `tail` is the latest start
# that keeps the deadlines, negated. `release` is the least head, and `exit` the least tail less the duration.
# `machine` is the machine's node, which holds its `load` and a `cursor` into its list. `wear` counts recent moves.
_FIELDS = (
    "lag_low lag_width lag release job_prev prev end wait setup duration "
    "tail job_next next exit lead lead_low lead_width mark machine position kind own_setup home place head_start "
    "clock option first_option end_option cursor wear table tie_prev tie_next load setups earliest latest"
)
_LINKS = (
    "job_prev prev job_next next machine position kind clock table wear option first_option end_option cursor "
    "home place tie_prev tie_next"
)
# `setup` is the one before the operation, and a machine's `setups` is their sum. `table` is the machine's.
_SETUP_FIELDS = "kind table setup setups"
# A job arc between two clocks has a length and a floor only while the time at its far end stays in a range. Into the
# node they are `lag` and `release`; out of it, `lead` and `exit`. `earliest` and `latest` are its limits in real time.
_CLOCK_FIELDS = "clock lag lag_low lag_width lead lead_low lead_width earliest latest"
# `wait` is the real time that follows the node. The ties are the arcs of assemblies, which take the place of an idle
# node's machine arcs. In a plan the operation had a `place` on the machine `home`, where its setup has a `head_start`.
_DETAIL_FIELDS = "wait earliest own_setup tie_prev tie_next home place head_start"

# `machine` counts from the node for nowhere, so 0 is no machine. The first of a `run` of like machines has its length.
OPTION = np.dtype([("machine", np.int32), ("run", np.int32), ("duration", np.int64)], align=True)
STEP = whole_record("first_option end_option")
ROUTING = whole_record("route routes first_step")  # of a job: its steps lie route after route
ALIKE = whole_record("machine first stop")  # a machine's node, and the rows of its set
STEP_DETAILS = whole_record("wait earliest kind home place head_start")
OPTION_DETAILS = whole_record("setup cost energy")
# The sums of the work in place, and how many operations of the plan are not among it.
PAST = whole_record("setups cost energy planned is_under_way")


@by_reference
class Routes(NamedTuple):
    jobs: Array
    steps: Array
    saved: Array  # scratch: the order, and each operation's option


@by_reference
class Details(NamedTuple):
    steps: Array
    options: Array
    past: Array
    past_loads: Array  # by machine
    tops: Array  # scratch, one entry an operation


@by_reference
class Graph(NamedTuple):
    """The state of one search. A part that the shop lacks is None, and its code is not compiled.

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
    setups: Any  # tables by kind before by kind after
    clocks: Any  # Clocks
    routes: Any  # Routes
    details: Any  # Details


def node_type(has_setups: bool, has_clocks: bool, has_details: bool) -> np.dtype:
    """A record without the fields of the parts that a shop lacks."""
    parts = (_SETUP_FIELDS, has_setups), (_CLOCK_FIELDS, has_clocks), (_DETAIL_FIELDS, has_details)
    needed, optional = ({name for names, has in parts if has or is_any for name in names.split()} for is_any in (0, 1))
    names = [name for name in _FIELDS.split() if name in needed or name not in optional]
    return np.dtype([(name, np.uint32 if name in _LINKS.split() else np.int64) for name in names], align=True)
