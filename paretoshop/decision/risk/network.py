"""A schedule's nodes as the replay's kernel takes them, and their times under any durations. Times are in ticks."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from ...model import Schedule
from ...model.shop.spans import merged
from ...search.replay import ARC, NODE, Array, time_runs
from .nodes import Node, nodes_of

HELD = 1 - 1e-6  # ticks; a planned start may lie less after the earliest one, as that is rounded up


class Network:
    """``rows`` has the row of each node by its name, and ``durations`` each row's planned work."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.shop = schedule, schedule.shop
        self.nodes = nodes = nodes_of(schedule)
        self.rows = {node.name: row for row, node in enumerate(nodes)}
        self.durations = np.array([node.duration for node in nodes], float)
        self._arcs = np.array([(self.rows[arc.source], *arc[1:]) for node in nodes for arc in node.arcs], ARC)
        self._table = np.zeros(len(nodes), NODE)
        self._table["end_arc"] = list(accumulate(len(node.arcs) for node in nodes))
        self._table["first_arc"][1:] = self._table["end_arc"][:-1]
        self._table["release"] = [node.release for node in nodes]
        self._lay_out_stops(2 * self.shop.ticks(max(schedule.completions.values())) + 1)
        self._keep_waits(nodes)

    def _lay_out_stops(self, horizon: int) -> None:
        calendars = {node.calendar: None for node in self.nodes}
        tables = [self._stops_of(names, horizon) for names in calendars]
        ends = dict(zip(calendars, accumulate(map(len, tables)), strict=True))
        self._table["end_stop"] = [ends[node.calendar] for node in self.nodes]
        firsts = dict(zip(calendars, [0, *ends.values()], strict=False))
        self._table["first_stop"] = [firsts[node.calendar] for node in self.nodes]
        self._stops, self._horizon = np.vstack(tables), horizon

    def _stops_of(self, names: tuple[str, ...], horizon: int) -> Array:
        spans = merged(span for name in names for span in self.shop.calendar(name).between(0, horizon))
        starts, ends = np.array([(0, 0), *spans], float).T
        return np.c_[starts, ends, ends - np.cumsum(ends - starts)]

    def _keep_waits(self, nodes: list[Node]) -> None:
        """An operation that starts later than it could is held back on purpose, and never starts sooner.

        To find those, time each node twice: first as planned, and then as early as the planned ones allow.
        """
        planned = np.array([node.release if node.planned_start is None else node.planned_start for node in nodes])
        twice = np.concatenate([self._table, self._table])
        twice["release"][: len(nodes)] = planned
        durations = np.tile(self.durations, (1, 2))
        starts, ends = np.empty((2, *durations.shape))
        time_runs(twice, self._arcs, self._stops, durations, starts, ends)
        is_held = planned >= starts[0, len(nodes) :] + HELD
        self._table["release"][is_held] = planned[is_held]

    def time(self, durations: Array) -> Array:
        """The starts and the ends of all nodes, for each row of durations."""
        times = np.empty((2, *durations.shape))
        while True:
            time_runs(self._table, self._arcs, self._stops, durations, times[0], times[1])
            if not self.shop.has_stops or (latest := times[1].max()) <= self._horizon:
                return times
            self._lay_out_stops(2 * int(latest))
