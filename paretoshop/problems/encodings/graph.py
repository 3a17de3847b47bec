"""Genes as an order of operations on each machine, in which each starts as early as it can."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import pdist, squareform

from ...model import Operation, Schedule, Shop
from ...search.graph.arrays.layout import Layout
from ...search.graph.core.paths import evaluate
from ...search.graph.searches import PRICED, SEARCHES, priced
from ...search.graph.starts.rules import Starts, Tuning
from ...search.graph.sums.search import packed
from ...search.scoring import NEVER, Array
from ..running.run import Run
from .encoding import Encoding

SEARCH_MOVES = 4000
# Searches among stops are shorter, as one that has lost a night seldom wins it back.
STOPS_MOVES, STOPS_MOVES_A_STEP = 1500, 4
SUM_MOVES, SUM_MOVES_A_STEP = 6000, 8
DOUBLING_MOVES = 4_000_000


class GraphEncoding(Encoding):
    searches = SEARCHES
    layout: Layout

    def __init__(self, shop: Shop) -> None:
        self.shop, self.layout = shop, (layout := Layout(shop))
        self._starts = Starts(layout)
        if layout.has_setups:
            self.searches = SEARCHES | {PRICED: priced}
        keys = np.full(max(1, layout.size), max(1.0, shop.ticks(shop.worst_end)))
        self.upper = np.r_[keys, layout.choices - 0.501, layout.route_counts - 0.501][: layout.width]

    def measure(self, genes: Array, criteria: Array) -> Array:
        canonical = np.empty(self.layout.width, np.int64)
        evaluate(self.layout.graph(genes), criteria, canonical)
        return canonical

    def decode(self, canonical: Array) -> Schedule:
        genes, shop, size = canonical, self.shop, self.layout.size
        steps, choices = self.layout.steps_on(self.layout.routes_in(genes)), genes[size:].tolist() or [0] * size
        operations = list(self.layout.placement.operations)
        for (job, route, step), start, choice in zip(steps, genes.tolist(), choices, strict=False):
            if step:
                machine, duration = step.options[choice]
                times = shop.time(start), shop.time(shop.calendar(machine).finish(start, shop.ticks(duration)))
                operations.append(Operation(job.name, step.name, machine, *times, job.route_label(route)))
        return Schedule(shop, tuple(operations))

    def genes_near(self, operations: Sequence[Operation]) -> Array:
        placed, size = {op.key: op for op in operations}, self.layout.size
        named, routes = {op.job: op.route for op in operations}, self.layout.shortest_routes()
        for index, (name, chains) in enumerate(self.layout.placement.left.items()):
            taken = [chain.route.name == named[name] if name in named else not chain.steps for chain in chains]
            routes[index] = taken.index(True) if any(taken) else routes[index]
        genes, keys, end = np.zeros(2 * size), dict[str, float](), max((op.end for op in operations), default=0)
        for x, (job, route, step) in reversed(list(enumerate(self.layout.steps_on(routes)))):
            if step:
                op = placed.get((job.name, job.route_label(route), step.name))
                keys |= {job.name: op.start} if op else {}
                quickest = [duration for _, duration in step.options].index(step.shortest)
                genes[size + x] = step.machines.index(op.machine) if op and op.machine in step.machines else quickest
            genes[x] = keys.get(job.name, end)
        return np.r_[genes, routes][: self.layout.width]

    def by_rule(self, rule: int, noise: float, seed: int) -> Array:
        return self._starts.by_rule(rule, noise, seed)

    def between_rules(self, share: float, caps: bool, seed: int, tuning: Tuning) -> Array:
        return self._starts.between(share, caps, seed, tuning)

    def on_machines(self, rule: int, choices: Array, routes: Array) -> Array:
        return self._starts.on_machines(rule, choices, routes)

    def job_by_job(self, noise: float, seed: int) -> Array:
        layout, rng = self.layout, np.random.default_rng(seed)
        jobs, work = layout.jobs, np.array([self.shop.ticks(job.work) + 1 for job in self.shop.jobs])
        dues = np.minimum(jobs["due"], jobs["deadline"])
        dues = np.minimum(dues, dues[dues < NEVER].max(initial=0))
        by_ratio, by_date = (np.searchsorted(np.sort(keys), keys) for keys in (work / (jobs["weight"] + 1e-9), dues))
        share = min(1.0, np.ptp(dues) / (1 + np.median(np.abs(dues)))) * rng.random()  # like dates tell little
        turns = (1 - share) * by_ratio + share * by_date + rng.normal(0, 0.05 * noise * len(jobs), len(jobs))
        genes = np.r_[turns[layout.job_of], np.zeros(layout.size), layout.shortest_routes()]
        return packed(layout, genes[: self.layout.width])

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """A weighted mean of start times. With one weight for all, it keeps each order on which the parents agree."""
        layout, size = self.layout, self.layout.size
        shares, b = self._shares(a[:size], share, rng), self._named_like(b, a)
        if layout.has_routes:  # a job whose parents differ in route is taken whole from one of them
            from_b = rng.random(len(layout.jobs)) < np.r_[shares, 0][layout.jobs["first"]]
            shares = np.where((a != b)[2 * size :][layout.job_of], from_b[layout.job_of], shares)
        child = np.where(rng.random(self.layout.width) < np.resize(shares, self.layout.width), b, a).astype(float)
        child[:size] = (1 - shares) * a[:size] + shares * b[:size]
        if layout.has_routes:
            child[2 * size :] = np.where(from_b, b[2 * size :], a[2 * size :])
        return child

    def _named_like(self, genes: Array, model: Array) -> Array:
        """The same schedule, with its like machines named so that most operations are where the model has them."""
        if not self.layout.like_sets:
            return genes
        own, wanted = self.layout.machines_in(genes), self.layout.machines_in(model)
        shifts = np.zeros(len(self.shop.machines) + 1, np.int64)
        for numbers in map(np.array, self.layout.like_sets):
            shared = (own == numbers[:, None]) @ (wanted[:, None] == numbers).astype(np.float32)
            shifts[numbers] = linear_sum_assignment(shared, maximize=True)[1] - np.arange(len(numbers))
        renamed = genes.copy()
        renamed[self.layout.size : 2 * self.layout.size] += shifts[own]
        return renamed

    def _shares(self, starts: Array, share: float, rng: np.random.Generator) -> Array:
        """Each operation's weight: one for all, one a job, or fading from one parent to the other over time."""
        kind = rng.integers(3) if 0 < share < 1 else 0
        if kind == 0:
            return np.full(len(starts), share)
        if kind == 1:
            return rng.beta(2 * share, 2 * (1 - share), len(self.shop.jobs))[self.layout.job_of]
        times = starts / max(1, starts.max(initial=0))
        times = times if rng.random() < 0.5 else 1 - times
        return np.clip(0.5 + 4 * (share + rng.uniform(-0.15, 0.15) - times), 0, 1)

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        """Shift one job, or its last steps, in time, give one of its operations a random machine, and draw a route."""
        size, shaken = self.layout.size, genes.astype(float)
        if size:
            x = rng.integers(size)
            moved = self.layout.job_of == self.layout.job_of[x]
            if rng.random() < 0.5:
                moved[:x] = False
            shaken[:size][moved] += rng.normal(0, rng.choice([0.1, 0.3])) * (1 + genes[:size].max())
            if self.layout.width > size:
                shaken[size + x] = rng.integers(self.layout.choices[x])
            if self.layout.has_routes:
                job = rng.integers(len(self.layout.jobs)) if rng.random() < 0.2 else int(self.layout.job_of[x])
                shaken[2 * size + job] = rng.integers(self.layout.route_counts[job])
        return shaken

    def distances(self, genes: Array) -> Array:
        """The mean shift in start time, in mean durations, plus the share of operations on an unlike machine."""
        size = self.layout.size
        if not size:
            return np.zeros((len(genes), len(genes)))
        shifts = pdist(genes[:, :size], "cityblock") / (size * (self.layout.options["duration"].mean() or 1))
        choices = genes[:, size:]
        if self.layout.like_sets:
            kinds = np.arange(len(self.shop.machines) + 1)
            for numbers in self.layout.like_sets:
                kinds[numbers] = numbers[0]
            choices = np.c_[[kinds[self.layout.machines_in(row)] for row in genes], genes[:, 2 * size :]]
        return squareform(shifts + (pdist(choices, "hamming") if self.layout.width > size else 0))

    def search_length(self, run: Run | None, has_sums: bool) -> int:
        """Longer as a run goes on, which spends less time between searches."""
        size, spent = self.layout.size, run.moves if run else 0
        meets_stops = bool(run and run.archive.genes and self.layout.meets_stops(run.archive.genes[0]))
        most = max(STOPS_MOVES, STOPS_MOVES_A_STEP * size) if meets_stops else SEARCH_MOVES
        most = min(most, SEARCH_MOVES)
        if has_sums:
            most = (
                min(most, SUM_MOVES)
                if meets_stops
                else max(SUM_MOVES, min(SUM_MOVES_A_STEP * size, 10**8 // max(1, size)))
            )
        return int(min(most, 20 + size * size) * (1 + (spent / DOUBLING_MOVES) ** 0.5))
