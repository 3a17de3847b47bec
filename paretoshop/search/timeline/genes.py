"""The genotype.

Genes begin as a graph's do: a key for each node, the index of each node's option, and, if a job has several routes,
each job's route. Four more blocks of a gene a node follow: its team, its setter, its hold and its `setup_by`. The last
two genes are the cap on people, and the mode. Nodes are listed in order of key; a search writes positions as keys.
"""

from __future__ import annotations

from ..jit import outlined
from ..scoring import NEVER, Array
from .state import Timeline
from .teams import all_people

WISH_BLOCKS = "team", "setter", "hold", "setup_by"
# The mode's bits.
APPENDS = 1  # no operation takes a gap before another that is already on its machine
HOLDS = 2  # without it, holds and `setup_by` are ignored, so that random genes can do without idle time
KEEPS_TEAMS = 4  # a team that is wished for is taken even if another would end earlier
MODES = 8


@outlined
def store(timeline: Timeline, genes: Array) -> None:
    """Write genes that decode to the present schedule."""
    size, status, has_holds = len(timeline.wishes), timeline.status[0], False
    tail = len(genes) - 2 - len(WISH_BLOCKS) * size
    for x in range(size):
        wish, is_used = timeline.wishes[x], x < timeline.courses[timeline.nodes[x].job].stop
        options = timeline.tables.steps[timeline.nodes[x].step].options
        genes[x], genes[size + x] = size, is_used * max(0, min(wish.choice, options - 1))
        genes[tail + x], genes[tail + size + x] = wish.team, wish.setter
        genes[tail + 2 * size + x], genes[tail + 3 * size + x] = wish.hold, wish.setup_by
        has_holds |= wish.hold > 0 or wish.setup_by > 0
    for position in range(status.placed):
        genes[timeline.placed[position]] = position
    for job in range(tail - 2 * size):
        genes[2 * size + job] = timeline.courses[job].route
    cap = timeline.levels.resources[all_people(timeline)].capacity
    genes[-2] = cap // timeline.tables.person if cap < NEVER else 0
    genes[-1] = APPENDS * (not status.fills_gaps) + HOLDS * has_holds + KEEPS_TEAMS * status.keeps_teams
