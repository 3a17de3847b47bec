"""A schedule's nodes as the replay's kernel takes them, and their times under any durations. Times are in ticks."""

from __future__ import annotations

from graphlib import TopologicalSorter
from itertools import accumulate, pairwise

import numpy as np

from ...model import InputError, Schedule
from ...search.replay import ARC, NODE, Array, time_runs
from .crews import add_crews
from .nodes import Name, Node, nodes_of

HELD = 1 - 1e-6  # ticks; a planned start may lie less after the earliest one, as that is rounded up


class Network:
    """``nodes`` are in an order to time them in, ``rows`` has each name's place, and ``durations`` each one's work.

    ``loose`` names the resources that a run may use beyond their number.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.shop, named = schedule, schedule.shop, nodes_of(schedule)
        self.loose = add_crews(schedule, named) if self.shop.resources else []
        self.nodes = nodes = _in_order(named)
        places = {id(node): row for row, node in enumerate(nodes)}
        self.rows = {name: places[id(node)] for name, node in named.items()}
        self.durations = np.array([node.duration for node in nodes], float)
        self._arcs = np.array([(self.rows[arc.source], *arc[1:]) for node in nodes for arc in node.arcs], ARC)
        self._table = np.zeros(len(nodes), NODE)
        self._table["end_arc"] = list(accumulate(len(node.arcs) for node in nodes))
        self._table["first_arc"][1:] = self._table["end_arc"][:-1]
        self._table["release"] = [node.release for node in nodes]
        longest = {names: self._longest_piece(names) for names in {n.calendar for n in nodes if not n.may_pause}}
        self._table["longest_piece"] = [0 if node.may_pause else longest[node.calendar] for node in nodes]
        self._lay_out_stops(2 * self.shop.ticks(max(schedule.completions.values())) + 1)
        self._keep_waits()

    def _longest_piece(self, names: tuple[str, ...]) -> float:
        """The longest stretch that a calendar has in every week. A draw that is longer has to pause."""
        start = self.shop.ticks(self.shop.repeats_from)
        stops = self.shop.calendar(*names).between(start, start + 3 * self.shop.week_ticks)
        return max((opens_until - opens for (_, opens), (opens_until, _) in pairwise(stops)), default=np.inf)

    def _lay_out_stops(self, horizon: int) -> None:
        calendars = dict.fromkeys(node.calendar for node in self.nodes)
        tables = [self._stops_of(names, horizon) for names in calendars]
        rows = dict(zip(calendars, pairwise([0, *accumulate(map(len, tables))]), strict=True))
        self._table["first_stop"], self._table["end_stop"] = np.transpose([rows[node.calendar] for node in self.nodes])
        self._stops, self._horizon = np.vstack(tables), horizon

    def _stops_of(self, names: tuple[str, ...], horizon: int) -> Array:
        starts, ends = np.array([(0, 0), *(self.shop.calendar(*names).between(0, horizon) if names else ())], float).T
        return np.c_[starts, ends, ends - np.cumsum(ends - starts)]

    def _keep_waits(self) -> None:
        """An operation that starts later than it could is held back on purpose, and never starts sooner.

        To find those, time each node twice: first as planned, and then as early as the planned ones allow.
        """
        planned = np.array([node.release if node.planned_start is None else node.planned_start for node in self.nodes])
        twice, durations = np.concatenate([self._table, self._table]), np.tile(self.durations, (1, 2))
        twice["release"][: len(planned)] = planned
        starts, ends = np.empty((2, *durations.shape))
        time_runs(twice, self._arcs, self._stops, durations, starts, ends)
        is_held = planned >= starts[0, len(planned) :] + HELD
        self._table["release"][is_held] = planned[is_held]

    def time(self, durations: Array) -> Array:
        """The starts and the ends of all nodes, for each row of durations."""
        times = np.empty((2, *durations.shape))
        while True:
            time_runs(self._table, self._arcs, self._stops, durations, times[0], times[1])
            if (latest := times[1].max()) <= self._horizon:
                return times
            for row in np.flatnonzero(times[1].max(axis=0) > self._horizon):
                if (names := self.nodes[row].calendar) and not self.shop.calendar(*names).ever_opens:
                    raise InputError(f"the replay cannot end: {' and '.join(names)} share no hour but dated ones")
            self._lay_out_stops(2 * int(latest))


def _in_order(named: dict[Name, Node]) -> list[Node]:
    nodes = {id(node): node for node in named.values()}
    sorter = TopologicalSorter({key: [id(named[arc.source]) for arc in node.arcs] for key, node in nodes.items()})
    return [nodes[key] for key in sorter.static_order()]
