"""The job shop and the flexible job shop."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import pdist, squareform

from ...model import InputError, Operation, Schedule, Shop
from ...model.errors import lookup
from ...model.schedule.criteria import BUILT_IN
from ...search.graph import searches
from ...search.graph.arrays.layout import Layout
from ...search.graph.core.paths import evaluate
from ...search.graph.starts.rules import Starts, Tuning
from ...search.graph.sums.search import packed
from ...search.rules import RULES
from ...search.scoring import FLOW_TIME, NEVER, TARDY_JOBS, Array
from ..base import ShopProblem

SEARCH_MOVES = 4000
# Searches among stops are shorter, as one that has lost a night seldom wins it back.
CLIFF_MOVES, CLIFF_MOVES_A_STEP = 1500, 4
SUM_MOVES, SUM_MOVES_A_STEP = 6000, 8
LARGE = 1000  # operations; from here on, a search for a sum has time for only a few schedules
TUNED = 500  # operations; from here on, tuning a dispatching rule pays
MOST_TRIALS = 200
TRIAL_MOVES = 100  # what a trial costs in moves, beside its scan of the jobs
DOUBLING_MOVES = 4_000_000


class FlexibleJobShop(ShopProblem):
    """Each job has its own order of steps, and a step may have a choice of machines.

    The shop may have setups, downtime and alternative routes. Genes are a priority key for each operation; then, if
    there is any choice, the index of each one's machine; then, if a job has several routes, each job's route.
    """

    searches = searches.SEARCHES
    handles_plants = True

    def _prepare(self) -> Array:
        self.layout = layout = Layout(self.shop)
        self._starts = Starts(layout)
        keys = np.full(max(1, layout.size), max(1.0, self.shop.ticks(self.shop.worst_end)))
        return np.r_[keys, layout.choices - 0.501, layout.route_counts - 0.501][: layout.width]

    def _measure(self, genes: Array, criteria: Array) -> Array:
        canonical = np.empty(self.layout.width, np.int64)
        evaluate(self.layout.graph(genes), criteria, canonical)
        return canonical

    def decode(self, x: Array) -> Schedule:
        genes, shop, size = self.canonical(x), self.shop, self.layout.size
        steps, choices = self.layout.steps_on(self.layout.routes_in(genes)), genes[size:].tolist() or [0] * size
        operations = list(self.layout.progress.operations)
        for (job, route, step), start, choice in zip(steps, genes.tolist(), choices, strict=False):
            if step:
                machine, duration = step.options[choice]
                times = shop.time(start), shop.time(shop.calendar(machine).finish(start, shop.ticks(duration)))
                operations.append(Operation(job.name, step.name, machine, *times, job.route_label(route)))
        return Schedule(shop, tuple(operations))

    def _genes_of(self, schedule: Schedule) -> Array:
        return self.genes_near(schedule.operations)

    def genes_near(self, operations: Sequence[Operation]) -> Array:
        """A step that is not among them goes to its quickest machine, just before the next of its job or at the end."""
        placed, size = {op.key: op for op in operations}, self.layout.size
        named, routes = {op.job: op.route for op in operations}, self.layout.shortest_routes()
        for index, (name, chains) in enumerate(self.layout.progress.left.items()):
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
        return self.canonical(np.r_[genes, routes][: self.n_var])

    def dispatch(self, rule: str, noise: float = 0.0, seed: int = 0) -> Array:
        lookup("dispatching rule", rule, RULES)
        return self._starts.by_rule(list(RULES).index(rule), float(noise), seed)

    def dispatch_between(self, share: float, caps: bool, seed: int = 0, effort: float = 0.0) -> Array:
        """A rule from most work remaining, at a share of 0, to least slack, at 1.

        It is least slack against due dates that are drawn together: capped at that quantile, or else scaled. The seed
        draws how much setups count against slack. In a large shop, the share ``effort`` of the run's budget goes into
        tuning the rule to look ahead.
        """
        run, started = self.run, time.perf_counter()

        def goes_on(trials: int) -> bool:
            if not run or run.stop[0] or self.layout.size < TUNED or trials >= MOST_TRIALS:
                return False
            if run.iterations is not None:
                return trials * (TRIAL_MOVES + len(self.shop.jobs) / 2) < effort * run.iterations
            return time.perf_counter() - started < effort * (run.time_limit or 0)

        return self._starts.between(share, caps, seed, Tuning(goes_on, self._sums_cost if self.has_sums else None))

    def _sums_cost(self, genes: Array) -> float:
        """A per cent counts alike in all objectives that cannot be negative."""
        values = self.measure(genes)
        return sum(np.log1p(values.get(name, 0)) for name in self.objectives if name != "max_lateness")

    @property
    def has_sums(self) -> bool:
        """Whether an objective adds up over the jobs' ends."""
        return not set(self.objectives).isdisjoint(BUILT_IN[FLOW_TIME : TARDY_JOBS + 1])

    def least_population(self) -> int | None:
        return 3 if self.has_sums and self.layout.size >= LARGE else None

    def dispatch_jobs(self, noise: float = 0.0, seed: int = 0) -> Array:
        """Whole jobs are let in one by one, short and heavy or urgent ones first, and each step takes the first gap."""
        layout, rng = self.layout, np.random.default_rng(seed)
        jobs, work = layout.jobs, np.array([self.shop.ticks(job.work) + 1 for job in self.shop.jobs])
        dues = np.minimum(jobs["due"], jobs["deadline"])
        dues = np.minimum(dues, dues[dues < NEVER].max(initial=0))
        by_ratio, by_date = (np.searchsorted(np.sort(keys), keys) for keys in (work / (jobs["weight"] + 1e-9), dues))
        share = min(1.0, np.ptp(dues) / (1 + np.median(np.abs(dues)))) * rng.random()  # like dates tell little
        turns = (1 - share) * by_ratio + share * by_date + rng.normal(0, 0.05 * noise * len(jobs), len(jobs))
        genes = np.r_[turns[layout.job_of], np.zeros(layout.size), layout.shortest_routes()]
        return packed(layout, genes[: self.n_var])

    def dispatch_on(self, choices: Array, rule: str, routes: Array | None = None) -> Array:
        """The genes of a rule's schedule when each operation's machine option is given, and perhaps the routes."""
        lookup("dispatching rule", rule, RULES)
        routes = np.zeros(len(self.shop.jobs), np.int64) if routes is None else routes
        return self._starts.on_machines(list(RULES).index(rule), choices, routes)

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """A weighted mean of start times. With one weight for all, it keeps each order on which the parents agree."""
        layout, size = self.layout, self.layout.size
        shares, b = self._shares(a[:size], share, rng), self._named_like(b, a)
        if layout.has_routes:  # a job whose parents differ in route is taken whole from one of them
            from_b = rng.random(len(layout.jobs)) < np.r_[shares, 0][layout.jobs["first"]]
            shares = np.where((a != b)[2 * size :][layout.job_of], from_b[layout.job_of], shares)
        child = np.where(rng.random(self.n_var) < np.resize(shares, self.n_var), b, a).astype(float)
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
            if self.n_var > size:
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
        return squareform(shifts + (pdist(choices, "hamming") if self.n_var > size else 0))

    def search_length(self) -> int:
        """Longer as a run goes on, which spends less time between searches."""
        size, spent = self.layout.size, self.run.moves if self.run else 0
        is_cliffy = bool(self.run and self.run.archive.genes and self.layout.meets_stops(self.run.archive.genes[0]))
        most = max(CLIFF_MOVES, CLIFF_MOVES_A_STEP * size) if is_cliffy else SEARCH_MOVES
        most = min(most, SEARCH_MOVES)
        if self.has_sums:
            most = (
                min(most, SUM_MOVES)
                if is_cliffy
                else max(SUM_MOVES, min(SUM_MOVES_A_STEP * size, 10**8 // max(1, size)))
            )
        return int(min(most, 20 + size * size) * (1 + (spent / DOUBLING_MOVES) ** 0.5))


class JobShop(FlexibleJobShop):
    """Each job has its own order of steps, and each step has one machine."""

    @classmethod
    def require_fit(cls, shop: Shop) -> None:
        for job in shop.jobs:
            for step in (step for route in job.routes for step in route.steps):
                if len(step.options) > 1:
                    raise InputError(
                        f"job {job.name!r}, step {step.name} has a choice of machines; use flexible-job-shop"
                    )
