"""The order of work of people and tools: each is handed on from one node to the next, as the schedule has it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...model import Operation, Schedule
from ...model.schedule.loads import setup_crew
from .nodes import Arc, Away, Name, Node, SetupOf

TOLERANCE = 1e-6


class _Use(NamedTuple):
    """So much of a resource is taken by the node ``first`` and given back by ``last``."""

    start: float
    end: float
    amount: float
    first: Name
    last: Name


@dataclass
class _Share:
    """A part of a pool, and the use that it last went to."""

    amount: float
    use: _Use | None = None


def add_crews(schedule: Schedule, nodes: dict[Name, Node]) -> list[str]:
    """Add the arcs. Return the resources that a late run may use beyond their number.

    Those are the ones that work elsewhere while a step of theirs pauses, and pools of which some are away: such an
    absence keeps its time, whatever is still to do before it.
    """
    shop, uses, loose = schedule.shop, defaultdict(list), []
    for name, use in _uses(schedule):
        uses[name].append(use)
    for name, own in uses.items():
        last = max(use.end for use in own)
        absences = [span for span in shop.away(name) if span[1] > shop.now and span[0] < last]
        for start, end, count in absences:
            nodes[Away(name, start)] = Node(shop.ticks(end))
            own.append(_Use(start, end, count, Away(name, start), Away(name, start)))
        pool = [_Share(shop.resources_by_name[name].count)]
        kept = [_hand_on(pool, use, nodes) for use in sorted(own, key=lambda use: use[:2])]
        loose += [name] * (bool(absences) or not all(kept))
    return loose


def _uses(schedule: Schedule) -> Iterator[tuple[str, _Use]]:
    shop = schedule.shop
    for lead in (load.lead for loads in schedule.loads().values() for load in loads if load.lead.end > shop.now):
        setup, runs = SetupOf(lead), [] if shop.history.has_begun(lead) else schedule.setup_runs(lead)
        for name, amount in lead.uses:
            is_held_for_setup = bool(runs) and shop.is_tool(name)
            start, first = (runs[0][0], setup) if is_held_for_setup else (lead.start, lead)
            yield name, _Use(start, lead.end, amount, first, lead)
        for name, amount in setup_crew(lead) if runs and runs[-1][1] > shop.now else ():
            if not (shop.is_tool(name) and name in dict(lead.uses)):
                yield name, _Use(runs[0][0], runs[-1][1], amount, setup, setup)


def _hand_on(pool: list[_Share], use: _Use, nodes: dict[Name, Node]) -> bool:
    """Take from what is free, and wait for it; return whether that was enough.

    First comes what the node waits for anyway, and then what has been free the longest.
    """
    node, wanted = nodes[use.first], use.amount
    awaited = {arc.source for arc in node.arcs if arc.done == 1 and arc.begun == 0}
    free = [share for share in pool if share.use is None or share.use.end <= use.start + TOLERANCE]
    for share in sorted(free, key=lambda s: (s.use.last not in awaited, s.use.end) if s.use else (True, -1)):
        if wanted > TOLERANCE:
            taken = min(wanted, share.amount)
            share.amount, wanted = share.amount - taken, wanted - taken
            if share.use and share.use.last not in awaited and _can_wait(use.first, node):
                node.arcs.append(Arc(share.use.last))
    pool[:] = [share for share in (*pool, _Share(use.amount - wanted, use)) if share.amount > TOLERANCE]
    return wanted <= TOLERANCE or not _can_wait(use.first, node)


def _can_wait(name: Name, node: Node) -> bool:
    """Work that has begun cannot, nor can an absence."""
    return node.planned_start is not None if isinstance(name, Operation) else isinstance(name, SetupOf)
