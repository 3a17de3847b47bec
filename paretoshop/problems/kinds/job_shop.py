"""The job shop and the flexible job shop."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from ...model import InputError, Operation, Schedule, Shop
from ...model.errors import lookup
from ...model.schedule.criteria import OVERTIME_COST, Cause
from ...search.graph import searches
from ...search.graph.starts.rules import Tuning
from ...search.rules import RULES
from ...search.scoring import Array
from ..base import LocalSearch, ShopProblem
from ..encodings.encoding import Encoding
from ..encodings.graph import GraphEncoding
from ..encodings.overtime import OvertimeEncoding
from ..encodings.timeline import TimelineEncoding

LARGE = 1000  # operations; from here on, a search for a sum has time for only a few schedules
SMALL = 50  # operations; below, any search has time for all parts of a front
ALL_OVERTIME_SHARE = 0.3  # of the budget
TUNED = 500  # operations; from here on, tuning a dispatching rule pays
MOST_TRIALS = 200
TRIAL_MOVES = 100  # what a trial costs in moves, beside its scan of the jobs


class FlexibleJobShop(ShopProblem):
    """Each job has its own order of steps, and a step may have a choice of machines.

    The shop may have setups, downtime and alternative routes. Genes are a priority key for each operation; then, if
    there is any choice, the index of each one's machine; then, if a job has several routes, each job's route.
    Where overtime may be bought, the last genes are one for each block of it.
    """

    searches = searches.SEARCHES
    handles_plants = True
    times_freely = True

    def _prepare(self) -> Array:
        self.encoding = self._choose_encoding()
        if self.buys_overtime:
            self.encoding = OvertimeEncoding(self.encoding, self.shop, self.table)
        self.layout = self.encoding.layout
        self.searches = {**self.encoding.searches, **_own_searches(type(self))}
        return self.encoding.upper

    def _choose_encoding(self) -> Encoding:
        if self.shop.needs_timeline or any(criterion.needs_timeline for criterion in self.criteria.values()):
            return TimelineEncoding(self.shop, self.table)
        return GraphEncoding(self.shop)

    def _measure(self, genes: Array, criteria: Array) -> Array:
        return self.encoding.measure(genes, criteria)

    def decode(self, x: Array) -> Schedule:
        return self.encoding.decode(self.canonical(x))

    def _genes_of(self, schedule: Schedule) -> Array:
        return self.genes_like(schedule)

    def genes_like(self, schedule: Schedule) -> Array:
        if isinstance(self.encoding, OvertimeEncoding):
            return self.canonical(self.encoding.genes_near(schedule.operations, schedule.overtime))
        return self.genes_near(schedule.operations)

    def without_waste(self, genes: Array) -> Array:
        if not isinstance(self.encoding, OvertimeEncoding):
            return genes

        def standing(trial: Array) -> Array:
            points, excess = self.values(trial[None])
            return np.r_[points[0], np.maximum(excess[0], 0)]

        best = standing(genes)
        for gene in self.encoding.savings(genes):
            trial = np.where(np.arange(len(genes)) == gene, 0, genes)
            if ((values := standing(trial)) <= best).all():
                genes, best = trial, values
        return self.canonical(genes)

    def genes_near(self, operations: Sequence[Operation]) -> Array:
        """A step that is not among them goes to its quickest machine, just before the next of its job or at the end."""
        return self.canonical(self.encoding.genes_near(operations))

    def dispatch(self, rule: str, noise: float = 0.0, seed: int = 0) -> Array:
        lookup("dispatching rule", rule, RULES)
        return self.encoding.by_rule(list(RULES).index(rule), float(noise), seed)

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

        tuning = Tuning(goes_on, self._sums_cost if self.has_sums else None)
        return self.encoding.between_rules(share, caps, seed, tuning)

    def _sums_cost(self, genes: Array) -> float:
        """A per cent counts alike in all objectives that cannot be negative."""
        values = self.measure(genes)
        return sum(np.log1p(values.get(name, 0)) for name in self.objectives if name != "max_lateness")

    @property
    def has_sums(self) -> bool:
        """Whether an objective adds up over the jobs' ends."""
        criteria = (self.criteria[name] for name in self.objectives)
        return any(each.is_textbook and each.cause in (Cause.EVERY_JOB, Cause.LATE_JOBS) for each in criteria)

    def least_population(self) -> int | None:
        return 3 if self._trades_overtime or (self.has_sums and self.layout.size >= LARGE) else None

    def hardest_end(self) -> tuple[int, float]:
        """A good order of work with all overtime open stays good as blocks are given up, so that end comes first."""
        if self._trades_overtime and self.n_obj == 2:
            return 1 - self.objectives.index(OVERTIME_COST), ALL_OVERTIME_SHARE
        return super().hardest_end()

    @property
    def _trades_overtime(self) -> bool:
        """Whether the budget has to stretch over many choices of overtime, in a shop where that is felt."""
        return self.buys_overtime and OVERTIME_COST in self.objectives and self.layout.size >= SMALL

    def dispatch_jobs(self, noise: float = 0.0, seed: int = 0) -> Array:
        """Whole jobs are let in one by one, short and heavy or urgent ones first, and each step takes the first gap."""
        return self.encoding.job_by_job(noise, seed)

    def dispatch_on(self, choices: Array, rule: str, routes: Array | None = None) -> Array:
        """The genes of a rule's schedule when each operation's machine option is given, and perhaps the routes."""
        lookup("dispatching rule", rule, RULES)
        routes = np.zeros(len(self.shop.jobs), np.int64) if routes is None else routes
        return self.encoding.on_machines(list(RULES).index(rule), choices, routes)

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        return self.encoding.blend(a, b, share, rng)

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        return self.encoding.shake(genes, rng)

    def distances(self, genes: Array) -> Array:
        return self.encoding.distances(genes)

    def search_length(self) -> int:
        return self.encoding.search_length(self.run, self.has_sums)


def _own_searches(kind: type[FlexibleJobShop]) -> dict[str, LocalSearch]:
    """The searches that a subclass has added or replaced."""
    return {name: search for name, search in kind.searches.items() if search is not searches.SEARCHES.get(name)}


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
