"""Genes as a list of operations, which take turns to find the first time at which all that they need is free."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ...model import InputError, Operation, Schedule, Shop
from ...model.schedule.criteria import Cause
from ...model.schedule.loads import setup_crew
from ...search.criteria_table import CriteriaTable
from ...search.finds import Finds
from ...search.graph.starts.rules import Tuning
from ...search.scoring import (
    CHANGES,
    NEVER,
    Array,
    Outcome,
    Task,
    caused_by,
)
from ...search.timeline.genes import APPENDS, HOLDS, KEEPS_TEAMS, WISH_BLOCKS
from ...search.timeline.layout import Layout
from ...search.timeline.measuring import evaluate
from ...search.timeline.searches import TINY, WAITING, search
from ...search.timeline.state import NONE, Timeline
from ..running.run import Run
from .encoding import Encoding
from .graph import GraphEncoding
from .relaxing import Relaxation

SEARCH_MOVES = 12_000
# The chance that a search begins on the graph, if that is near the truth, far from it, or right but for holding back.
NEAR_CHANCE, FAR_CHANCE, WAITING_CHANCE = 0.8, 0.05, 0.5
NEAR = 0.8  # a fidelity


class TimelineEncoding(Encoding):
    layout: Layout

    def __init__(self, shop: Shop, table: CriteriaTable) -> None:
        self.shop, self._table, blank = shop, table, table.blank()
        self._waits = bool(caused_by(blank, *WAITING).any())
        self.layout = Layout(shop, caps_people=bool(caused_by(blank, Cause.PEOPLE).any()))
        self._relaxation = Relaxation(self.layout)
        self.searches = {"tabu": self._search}
        latest = max(shop.worst_end, shop.repeats_from, *(job.due or 0 for job in shop.jobs))
        self.upper = self.layout.upper_bounds(shop.ticks(latest) + shop.week_ticks)
        self._require_room()

    def with_calendars(self, shop: Shop) -> TimelineEncoding:
        """The encoding of the same shop with other overtime open. Genes keep their meaning."""
        return TimelineEncoding(shop, self._table)

    @property
    def graph(self) -> GraphEncoding:
        """The encoding of the shop without its people, tools and limits on waiting."""
        return self._relaxation.graph

    def relaxed(self, genes: Array) -> Array:
        """The same order and machines as genes of `graph`."""
        timeline, canonical = self._placed(genes)
        return self._as_graph(canonical, timeline)

    def _require_room(self) -> None:
        """Each stretch has to fit the usual week, or else some orders of the jobs would have no schedule."""
        if self.shop.has("max_wait") or self.shop.has("may_pause") or self.shop.ovens:
            genes = np.zeros(self.layout.width)
            self.layout.block(genes, "hold")[:], genes[-1] = self.shop.ticks(self.shop.repeats_from), HOLDS
            for route in range(self.layout.route_counts.max(initial=1)):
                genes[2 * self.layout.size :][: len(self.layout.route_counts)] = route
                self._placed(genes)

    def _placed(self, genes: Array, criteria: Array | None = None) -> tuple[Timeline, Array]:
        """The timeline of some genes, and their canonical ones."""
        timeline, canonical = (
            self.layout.timeline(genes, self.layout.caps_people),
            np.empty(self.layout.width, np.int64),
        )
        if not evaluate(timeline, self._table.blank() if criteria is None else criteria, canonical):
            job, _, step = self.layout.rows.named[timeline.nodes["step"][timeline.status["misfit"][0]]]
            raise InputError(
                f"job {job.name!r}, step {step.name}: it may not pause or wait, and fits no shift with the steps that "
                "are tied to it; allow a pause or a longer max_wait, or lengthen a shift"
            )
        return timeline, canonical

    def measure(self, genes: Array, criteria: Array) -> Array:
        return self._placed(genes, criteria)[1]

    def decode(self, canonical: Array) -> Schedule:
        return Schedule(self.shop, (*self.layout.placement.operations, *self._operations(self._placed(canonical)[0])))

    def _operations(self, timeline: Timeline) -> Iterator[Operation]:
        shop, crews, options = self.shop, self.layout.teams.crews, timeline.tables.options
        placed = np.sort(timeline.placed[: timeline.status["placed"][0]])
        nodes, leaders = timeline.nodes[placed], timeline.nodes[timeline.nodes["leader"][placed]]
        is_longest = options["duration"][nodes["option"]] == options["duration"][leaders["option"]]
        setters = np.where(is_longest & (leaders["setup"] > 0), leaders["setter"], NONE)
        machines = options["machine"][nodes["option"]] - self.layout.size
        columns = nodes["step"], machines, nodes["start"], nodes["end"], nodes["team"], setters, leaders["setup_start"]
        for row, machine, start, end, team, setter, setup_start in zip(
            *(column.tolist() for column in columns), strict=True
        ):
            job, route, step = self.layout.rows.named[row]
            setup: Any = () if setter == NONE else (shop.time(setup_start), crews[setter])
            times = shop.time(start), shop.time(end)
            yield Operation(
                job.name, step.name, shop.machines[machine], *times, job.route_label(route), crews[team], *setup
            )

    def genes_near(self, operations: Sequence[Operation]) -> Array:
        """Idle time is kept where an objective rewards it, or where a criterion would be worse without."""
        layout, placed = self.layout, {operation.key: operation for operation in operations}
        genes = self._relaxation.to_timeline(self.graph.genes_near(operations))
        rows = layout.rows_on(layout.routes_in(genes))
        for x in np.flatnonzero(rows >= 0).tolist():
            job, route, step = layout.rows.named[rows[x]]
            if operation := placed.get((job.name, job.route_label(route), step.name)):
                self._wish_for(genes, x, rows[x], operation)

        exact = HOLDS | KEEPS_TEAMS
        modes = (exact, exact | APPENDS) if self._waits else (APPENDS | KEEPS_TEAMS, 0, exact, exact | APPENDS)
        values = {mode: self._table.blank() for mode in modes}
        for mode, criteria in values.items():
            self._placed(np.r_[genes[:-1], mode], criteria)
        losses = {mode: (criteria["value"] > values[exact]["value"]).sum() for mode, criteria in values.items()}
        genes[-1] = min(modes, key=lambda mode: (values[mode]["value"][CHANGES], losses[mode]))
        return genes

    def _wish_for(self, genes: Array, x: int, row: int, operation: Operation) -> None:
        layout, shop, step = self.layout, self.shop, self.layout.rows.named[row][2]
        way, crews = shop.way_with(step, operation.machine, operation.uses), layout.teams.crews
        genes[x] = shop.ticks(operation.start) - 0.5 * way.duration / (1 + way.duration)  # the longest opens a load
        layout.block(genes, "hold")[x] = shop.ticks(operation.start)
        if operation.machine not in step.machines:
            return
        genes[layout.size + x] = choice = step.ways.index(way)
        option = layout.rows.options[layout.rows.steps["first_option"][row] + choice]
        teams, setters = (crews[option[f"first_{key}"] :][: option[f"{key}s"]] for key in ("team", "setter"))
        layout.block(genes, "team")[x] = team = teams.index(operation.uses) if operation.uses in teams else 0
        setter = setup_crew(operation)
        if operation.setup_start is not None and setter in setters:
            layout.block(genes, "setter")[x] = (setters.index(setter) - option["is_self_set"] * team) % len(setters)
            layout.block(genes, "setup_by")[x] = shop.ticks(operation.setup_start) + 1

    def _from_graph(self, genes: Array) -> Array:
        """Canonical genes for a graph's. Pinned steps go first, so that nothing takes their time."""
        own = self._relaxation.to_timeline(genes)
        if self.shop.open_pins:
            pins = np.r_[self.layout.rows.steps["pin"], NEVER][self.layout.rows_on(self.layout.routes_in(own))]
            own[: self.layout.size] = np.where(pins < NEVER, -1 / (1 + pins), own[: self.layout.size])
        return self._placed(own)[1]

    def by_rule(self, rule: int, noise: float, seed: int) -> Array:
        return self._from_graph(self.graph.by_rule(rule, noise, seed))

    def between_rules(self, share: float, caps: bool, seed: int, tuning: Tuning) -> Array:
        cost = tuning.cost
        tuning = tuning._replace(cost=(lambda genes: cost(self._from_graph(genes))) if cost else None)
        return self._from_graph(self.graph.between_rules(share, caps, seed, tuning))

    def job_by_job(self, noise: float, seed: int) -> Array:
        return self._from_graph(self.graph.job_by_job(noise, seed))

    def on_machines(self, rule: int, choices: Array, routes: Array) -> Array:
        genes = np.r_[np.zeros(self.layout.size), choices, routes[: len(self.layout.route_counts)]]
        timeline, genes = self._placed(np.r_[genes, np.zeros(self.layout.width - len(genes))])
        relaxed, size = self._as_graph(genes, timeline), self.graph.layout.size
        choices = relaxed[size : 2 * size].astype(int) if len(relaxed) > size else np.zeros(size, int)
        return self._placed(self._relaxation.to_timeline(self.graph.on_machines(rule, choices, routes), genes))[1]

    def _as_graph(self, canonical: Array, timeline: Timeline) -> Array:
        return self._relaxation.to_graph(canonical, timeline.nodes["start"])

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """The graph's blend of the start times. An operation has the wishes of a parent that has it on its machine."""
        (own, a), (other, b) = self._placed(a), self._placed(b)
        if share in (0, 1):
            return b if share else a
        relaxation, size = self._relaxation, self.layout.size
        child = relaxation.graph.blend(self._as_graph(a, own), self._as_graph(b, other), share, rng)
        from_a, from_b = relaxation.to_timeline(child, a), relaxation.to_timeline(child, b)
        fits_a, fits_b = (
            genes[size : 2 * size] == parent[size : 2 * size] for genes, parent in ((from_a, a), (from_b, b))
        )
        takes_b = np.where(fits_a == fits_b, rng.random(size) < share, fits_b)
        routes = np.zeros(len(self.layout.route_counts), bool)
        return np.where(
            np.r_[takes_b, takes_b, routes, np.tile(takes_b, len(WISH_BLOCKS)), share > 0.5, False], from_b, from_a
        )

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        """Shift one job, or its last steps, in the list; and draw one operation's option and team, and a route."""
        layout, size, shaken = self.layout, self.layout.size, genes.astype(float)
        if size:
            x = int(rng.integers(size))
            moved = (layout.job_of == layout.job_of[x]) & (np.arange(size) >= x * rng.integers(2))
            shaken[:size][moved] += rng.normal(0, rng.choice([0.1, 0.3])) * (1 + np.ptp(genes[:size]))
            layout.block(shaken, "hold")[moved] = 0
            shaken[size + x] = rng.integers(layout.choices[x])
            layout.block(shaken, "team")[x] = rng.uniform(0, layout.block(self.upper, "team")[x])
            if layout.has_routes:
                shaken[2 * size + layout.job_of[x]] = rng.integers(layout.route_counts[layout.job_of[x]])
        return shaken

    def distances(self, genes: Array) -> Array:
        """The mean shift in the list, in places for each machine, plus the share of options that differ."""
        size = self.layout.size
        if not size:
            return np.zeros((len(genes), len(genes)))
        shifts = pdist(genes[:, :size], "cityblock") / (size * len(self.shop.machines))
        return squareform(shifts + pdist(genes[:, size : 2 * size + len(self.layout.route_counts)], "hamming"))

    def search_length(self, run: Run | None, has_sums: bool) -> int:
        return min(SEARCH_MOVES, 300 + 2 * self.layout.size**2)

    def _search(self, _: Layout, genes: Array, task: Task, finds: Finds) -> Outcome:
        """The graph's search where it is likely to help, and then, unless its best schedule holds, annealing."""
        timeline, genes = self._placed(genes, task.criteria)
        relaxed, relaxation, spent = self._as_graph(genes, timeline), self._relaxation, 0
        is_warm_up, chance = task.moves == 0, self._graph_chance(relaxation.fidelity(relaxed, task.criteria))
        if self.layout.size > TINY and (is_warm_up or np.random.default_rng(task.seed).random() < chance):
            spent, fidelity = relaxation.search(relaxed, genes, task, finds)
            if fidelity >= 1 and not (self._waits or self.layout.caps_people or is_warm_up):
                return spent, {}
            genes = self._placed(finds.best, task.criteria)[1]
        rest = task._replace(moves=max(task.moves - spent, 0))
        return spent + search(self.layout, genes, rest, finds, relaxation.graph.layout.pace), {}

    def _graph_chance(self, fidelity: float) -> float:
        if fidelity >= 1 and not self.layout.caps_people:
            return WAITING_CHANCE if self._waits else 1.0
        if self.shop.has("max_wait"):
            return 0.0
        return NEAR_CHANCE if fidelity >= NEAR else FAR_CHANCE
