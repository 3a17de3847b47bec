"""What a dispatcher keeps track of: each job's next operation, and the work ahead of each machine."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...jit import by_reference
from ...scoring import Array, whole_record
from ..core.state import Graph

# A job's next operation, or nowhere. It needs `setup` if it follows `behind`, its machine's last when it was queued.
WAITING = whole_record("operation setup behind")
# The work that waits for a machine, and its even share of all that is still to do.
BACKLOG = whole_record("queued left")


@by_reference
class Queues(NamedTuple):
    waiting: Array  # by job
    starts: Array  # by job: the real time from which its next operation competes; kept apart for a quick scan
    work_left: Array  # by node: the least work from its start to the end of its job and of the assemblies after that
    backlogs: Array  # by machine
    last_end: Array  # the latest time at which any machine is expected to be through


def new_queues(graph: Graph) -> Queues:
    waiting = np.zeros(len(graph.jobs), WAITING)
    waiting["operation"] = graph.jobs["first"]
    starts, work_left = np.zeros(len(graph.jobs), np.int64), np.zeros(len(graph.order) + 1, np.int64)
    return Queues(waiting, starts, work_left, np.zeros(len(graph.nodes) - len(graph.order), BACKLOG), np.zeros(1))
