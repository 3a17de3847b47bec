"""What the priced annealing keeps beside the graph."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...jit import by_reference
from ...scoring import Array, whole_record
from ..core.state import Graph

MOST_STEPS, MOST_STRETCHES = 10, 8  # in a stretch of a job that is taken out, and of those in one move
MOST_LABELS, LONGEST_RUN = 8, 24
signed: Any = np.int64  # Numba would make a float of an unsigned index that meets a signed one


def _record(whole: str, real: str) -> np.dtype:
    fields = [(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()]
    return np.dtype(fields, align=True)


# A job pays `per_tick` for each tick until its end, `per_late_tick` past its due date and `per_overrun` past its
# `deadline`. Of `if_late`, a part is paid at once and the rest as the job gets later. `end`, `cost` and `slope` are
# those of the accepted schedule.
CHARGE = _record("deadline end", "per_tick per_late_tick per_overrun if_late cost slope")
# The price of a tick of work and of setup on a machine, and the sum of its operations' flows.
MACHINE_PRICE = _record("count", "work setup flow")
# `pace` is the real time that a tick of work takes, `overrun` the guessed cost of a tick by which a path misses its
# target, and `hopeless` the lateness at which a job has paid half of what is left of its `if_late`.
CLIMATE = _record("critical", "temperature pace overrun hopeless energy lowest reinserting noise")
# One way to place the first steps of a stretch: the last of them takes `option` behind the node `after` and frees the
# job at the real `time`. In the order it comes behind `position`. `ready` is scratch: `time` on a machine's clock.
LABEL = _record("time parent option after position ready", "cost")
STRETCH, PLACE = whole_record("first last"), whole_record("operation option after")


@by_reference
class Market(NamedTuple):
    climate: Array  # one record
    charges: Array  # by job
    machines: Array  # by machine, from the node for nowhere on
    others: Array  # by criterion: the weight of one that neither jobs nor machines pay for
    best_values: Array  # by criterion, of the best schedule
    job_of: Array  # by operation
    pulls: Array  # by node: what a tick of delay costs at that node itself
    flows: Array  # by node: what it costs there and at all nodes that this one holds up
    critical: Array  # the first `climate.critical` are the operations that have a flow
    # The rest is scratch.
    places: Array  # where the moved operations were
    options: Array  # of a run's operations on their new machine
    stretches: Array
    labels: Array
    label_counts: Array
    saved_order: Array
    keys: Array


def new_market(graph: Graph, job_of: Array, criteria: int) -> Market:
    size, nodes = len(graph.order), len(graph.nodes)
    climate = np.zeros(1, CLIMATE)
    climate["lowest"] = np.inf
    return Market(
        climate=climate,
        charges=np.zeros(len(graph.jobs), CHARGE),
        machines=np.zeros(nodes - size, MACHINE_PRICE),
        others=np.zeros(criteria),
        best_values=np.zeros(criteria, np.int64),
        job_of=job_of.astype(np.uint32),
        pulls=np.zeros(nodes),
        flows=np.zeros(nodes),
        critical=np.zeros(size + 1, np.uint32),
        places=np.zeros(max(LONGEST_RUN, MOST_STEPS * MOST_STRETCHES), PLACE),
        options=np.zeros(LONGEST_RUN, np.int64),
        stretches=np.zeros(MOST_STRETCHES, STRETCH),
        labels=np.zeros((MOST_STEPS + 1, MOST_LABELS), LABEL),
        label_counts=np.zeros(MOST_STEPS + 1, np.int64),
        saved_order=np.zeros(size, np.uint32),
        keys=np.zeros(size, np.int64),
    )
