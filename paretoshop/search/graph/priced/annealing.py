"""One stage of the priced annealing: shifts and reinsertions at fixed prices and a fixed temperature."""

from __future__ import annotations

import numpy as np

from ...finds import Finds
from ...jit import inlined, kernel
from ...scoring import NEVER, Task, is_unbeatable
from ..core.paths import build
from ..core.state import Graph
from .energy import measure_energy, settle
from .reinsertion import reinsert, sort_by_end
from .shifts import shift
from .state import Market

# What counts as a move: a measured shift is one, and so are so many estimates. A reinsertion is one and two a stretch.
ESTIMATES_A_MOVE, MOVES_A_STRETCH = 20, 2
ROUND = 60  # moves, in which both kinds have their turn


@inlined
def _add_flows(graph: Graph, market: Market) -> None:
    for x in range(len(graph.order)):
        machine = market.machines[graph.nodes[x].machine - len(graph.order)]
        machine.flow, machine.count = machine.flow + market.flows[x], machine.count + 1


@kernel
def anneal_stage(graph: Graph, market: Market, task: Task, finds: Finds) -> int:
    """Return the moves made. The first stage takes a fresh graph, and each later one goes on where the last ended."""
    np.random.seed(task.seed)
    criteria, climate, spent = task.criteria, market.climate[0], 0.0
    if climate.lowest == np.inf:
        build(graph)
        for machine in range(len(graph.order), len(graph.nodes)):
            graph.nodes[machine].tail = -NEVER
    while True:
        settle(graph, market, measure_energy(graph, market, criteria, finds))
        _add_flows(graph, market)
        if spent >= task.moves or task.stop[0] or is_unbeatable(criteria):
            return int(spent)
        sort_by_end(graph, market)
        end = min(spent + ROUND, task.moves)
        turn = spent + climate.reinserting * (end - spent)
        while spent < turn:
            spent += 1 + MOVES_A_STRETCH * reinsert(graph, market, criteria, finds)
        while spent < end:
            spent += 1 / ESTIMATES_A_MOVE + shift(graph, market, criteria, finds)
