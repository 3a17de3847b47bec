"""The priced annealing, stage by stage."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...scoring import Array, Task, copy_records
from ..arrays.layout import Layout
from .annealing import anneal_stage
from .pricing import Pricing
from .state import new_market

MOST_STAGES, SHORTEST_STAGE = 200, 300  # the second in moves
FULL_HEAT_MOVES = 30  # for each operation; with fewer, a search could not mend what full heat undoes
# After this share of the moves, the best schedule so far is forgotten. A search that goes on from the result
# gains more from its cold end than from a start that others have polished already.
FORGETTING = 0.75


def anneal_priced(layout: Layout, genes: Array, task: Task, finds: Finds, heat: float) -> int:
    """Cool from a heat, which is 1 at most, to 0; return the moves made."""
    graph, task = layout.graph(genes), task._replace(criteria=copy_records(task.criteria))
    market = new_market(graph, layout.job_of, len(task.criteria))
    pricing = Pricing(layout, market, task.criteria, graph.jobs)
    heat = min(heat, float(np.log1p(task.moves / max(1, layout.size)) / np.log1p(FULL_HEAT_MOVES)))
    spent, length = 0, 0  # the first stage makes no move, and only measures the start
    while True:
        made = anneal_stage(graph, market, task._replace(moves=length, seed=(task.seed + spent) % 2**31), finds)
        if spent < FORGETTING * task.moves <= spent + made:
            market.climate["lowest"] = np.finfo(float).max
        spent += made
        if made < length or spent >= task.moves or task.stop[0]:
            return spent
        pricing.update(heat * (1 - spent / task.moves))
        length = min(task.moves - spent, max(SHORTEST_STAGE, task.moves // MOST_STAGES))
