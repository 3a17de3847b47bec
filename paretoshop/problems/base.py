"""What all shop problems share: objectives, bounds, batch evaluation and the bridge to the kernels."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np
from pymoo.core.problem import Problem

from ..model import InputError, Operation, Schedule, Shop, lower_bounds, violations
from ..model.relaxations.lower_bounds import earliest_completions
from ..model.relaxations.obstacles import require_workable
from ..model.replanning.pins import require_pins_hold
from ..model.schedule.criteria import FIRM, OVERTIME_COST, WEIGHTED, Cause, Criterion, get_criterion, has_data
from ..model.schedule.functions import Objective, criterion_names
from ..model.schedule.limits import Bounds, parse_bounds, whole_limit
from ..search import scoring
from ..search.criteria_table import CriteriaTable
from ..search.rules import RULES
from ..search.scoring import NEVER, Array, Task
from .running.aim import Aim
from .running.archive import Archive
from .running.run import Run

MAX_OBJECTIVES = 5
BOUND_PENALTY = 20.0
TIMED_FEATURES = "resources", "ovens", "max_wait", "lots", "may_pause"

# Takes a layout, genes, a task and finds; returns the moves made and anything else worth noting.
LocalSearch = Callable[..., tuple[int, dict[str, Any]]]


class ShopProblem(Problem, ABC):
    """A shop and objectives as a pymoo Problem. Bounds are its inequality constraints.

    Every real vector decodes to a feasible schedule, so pymoo's own operators work too.
    """

    searches: Mapping[str, LocalSearch]
    layout: Any  # the shop as the searches take it
    is_permutation: ClassVar[bool] = False
    keeps_batches: ClassVar[bool] = False
    handles_plants: ClassVar[bool] = False  # setups, downtime, routes and the criteria that go with them
    times_freely: ClassVar[bool] = False  # people, tools, ovens, limited waits, overtime and waiting on purpose
    refuses: ClassVar[Mapping[str, str]] = {}  # the shop's features that it cannot honour, each with the reason

    def __init__(self, shop: Shop, objectives: Sequence[Objective] | None = None, bounds: Bounds | None = None) -> None:
        for feature in (feature for feature in shop.plant_features if feature in self.refuses):
            raise InputError(f"{type(self).__name__} cannot honour {feature}: {self.refuses[feature]}; use a job shop")
        self.require_fit(shop)
        require_workable(shop)
        require_pins_hold(shop)
        self.shop = shop = shop.opened(())  # that of a schedule has its overtime open
        self.objectives = check_objectives(self.default_objectives(shop) if objectives is None else objectives)
        self.given_limits = parse_bounds(bounds)
        self.limits = self.given_limits | {name: 0 for name in FIRM if has_data(name, shop)}
        self.criteria = {name: get_criterion(name, shop) for name in (*self.objectives, *self.limits)}
        if not self.handles_plants and (needs := beyond_the_textbook(shop, self.criteria.values())):
            raise InputError(f"{type(self).__name__} does not know {needs[0]}; subclass a built-in problem")
        if not self.times_freely and (untimed := beyond_machine_orders(shop, self.criteria.values())):
            raise InputError(f"{type(self).__name__} cannot honour {untimed[0]}; use a job shop")
        self._weights_fit = scoring.most_weighted_lateness(shop) < NEVER
        if not self._weights_fit and (weighted := [name for name in self.criteria if name in WEIGHTED]):
            raise InputError(
                f"{weighted[0]} is too large to add up exactly in {shop.name}; "
                "use smaller weights, or fewer decimals in the weights and times"
            )
        self.run: Run | None = None
        self.lower_bounds = lower_bounds(shop)
        self.table = CriteriaTable(shop, self.criteria.values())
        if of_jobs := [criterion for criterion in self.table.rows if criterion.job]:
            ends = earliest_completions(shop)
            self.lower_bounds |= {criterion.name: ends[criterion.job] for criterion in of_jobs}
        self.ticks = self.table.ticks
        is_scored = (has_data(row.name, shop) and (self.handles_plants or row.is_textbook) for row in self.table.rows)
        self._built_in = [row.name * scored for row, scored in zip(self.table.rows, is_scored, strict=True)]
        self._compiled = [axis for axis, name in enumerate(self.objectives) if self.is_built_in(name)]
        self.columns = np.array([self.table.row_of[self.objectives[axis]] for axis in self._compiled], np.int64)
        self.is_compiled = all(map(self.is_built_in, self.criteria))
        upper = self._prepare()
        super().__init__(n_var=len(upper), n_obj=len(self.objectives), n_ieq_constr=len(self.limits), xl=0, xu=upper)

    @property
    def floors(self) -> dict[str, float]:
        """The released name of `lower_bounds`."""
        return self.lower_bounds

    @floors.setter
    def floors(self, values: dict[str, float]) -> None:
        self.lower_bounds = values

    @property
    def buys_overtime(self) -> bool:
        """It is worked only where its cost is an objective or has a bound."""
        return OVERTIME_COST in self.criteria and self.is_built_in(OVERTIME_COST)

    def is_built_in(self, name: str) -> bool:
        """Whether the kernels compute a criterion."""
        return name in self._built_in

    @classmethod
    def default_objectives(cls, shop: Shop) -> tuple[str, str]:
        """Makespan against lateness; without due dates, against what conflicts with it in this shop."""
        if shop.has_due_dates:
            return "makespan", "max_lateness"
        speeds_differ = any(len({option.duration for option in step.options}) > 1 for step in shop.steps())
        return "makespan", "total_workload" if speeds_differ else "total_flow_time"

    @classmethod
    def require_fit(cls, shop: Shop) -> None:
        """Refuse a shop that is not of this kind."""

    @abstractmethod
    def _prepare(self) -> Array:
        """Lay the shop out for the kernels; return each gene's upper bound."""

    @abstractmethod
    def _measure(self, genes: Array, criteria: Array) -> Array:
        """Write the built-in criteria's values, in ticks; return the canonical genes of the same schedule."""

    @abstractmethod
    def decode(self, x: Array) -> Schedule:
        """The schedule that a row of X stands for."""

    def encode(self, schedule: Schedule) -> Array:
        """Genes for a feasible schedule of this shop. They keep its machines, routes and order, but no idle time."""
        own = Schedule(self.shop, schedule.operations, schedule.overtime if self.buys_overtime else ())
        if faults := violations(own, self.is_permutation, self.keeps_batches, deadlines=False):
            raise InputError(f"cannot encode a schedule that is not feasible in {self.shop.name}: {faults[0]}")
        return self.canonical(self._genes_of(own))

    def genes_near(self, operations: Sequence[Operation]) -> Array:
        """Genes that keep as much as they can of a schedule of a shop that has changed since."""
        return self.encode(Schedule(self.shop, tuple(operations)))

    def genes_like(self, schedule: Schedule) -> Array:
        """As `genes_near`, and with the schedule's overtime where that may be bought."""
        return self.genes_near(schedule.operations)

    def without_waste(self, genes: Array) -> Array:
        """Genes that are no worse, and buy nothing that their schedule can do without."""
        return genes

    def own_seeds(self) -> list[Array]:
        """Genes that every search of this problem should start with."""
        return []

    def _genes_of(self, schedule: Schedule) -> Array:
        raise InputError(f"{type(self).__name__} cannot encode; give it a method _genes_of(schedule)")

    @abstractmethod
    def dispatch(self, rule: str, noise: float = 0.0, seed: int = 0) -> Array:
        """The genes of a dispatching rule's schedule. ``noise`` is the chance that the rule is overruled."""

    @abstractmethod
    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        """Genes that are ``share`` of the way from a to b."""

    @abstractmethod
    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        """The genes after one random change."""

    @abstractmethod
    def distances(self, genes: Array) -> Array:
        """How much each pair of rows differs."""

    @abstractmethod
    def search_length(self) -> int:
        """The moves of one local search, by default."""

    def hardest_end(self) -> tuple[int, float]:
        """An objective whose best value is far harder to find than the rest of the front, and its share of time."""
        return 0, 0.0

    def least_population(self) -> int | None:
        """A population below the usual one, where a search has time for only a few schedules."""
        return None

    def with_run(self, run: Run | None = None) -> Self:
        """A view of this problem whose operators share a run's budget, threads and archive."""
        view = copy.copy(self)
        view.run = run or Run(Archive(self.n_obj))
        return view

    def checked(self, x: Array | None) -> Array:
        genes = np.asarray([] if x is None else x, float)
        if genes.shape != (self.n_var,) or not np.isfinite(genes).all():
            raise InputError(f"expected one row of {self.n_var} finite genes; result.X is None if no bound was met")
        return genes

    def measure(self, genes: Array) -> dict[str, float]:
        """The built-in criteria, as the kernels compute them; without those that are too large for them."""
        criteria = self._blank_criteria()
        self._measure(self.checked(genes), criteria)
        values = zip(self._built_in, criteria["value"] / self.ticks, strict=True)
        return {name: value for name, value in values if name and (self._weights_fit or name not in WEIGHTED)}

    def _blank_criteria(self) -> Array:
        return self.table.blank()

    def values(self, X: Array) -> tuple[Array, Array]:
        """Each row's objectives, and its excess over each bound."""
        table = np.empty((len(X), len(self.criteria)))
        for row, genes in zip(table, X, strict=True):
            known = self.measure(genes)
            schedule = None if self.is_compiled else self.decode(genes)
            row[:] = [known[name] if name in known else self.own_value(name, schedule) for name in self.criteria]
        bounded = [list(self.criteria).index(name) for name in self.limits]
        return table[:, : self.n_obj], table[:, bounded] - np.array(list(self.limits.values()))

    def own_value(self, name: str, schedule: Any) -> float:
        """The value of a criterion that is written in Python."""
        value = self.criteria[name].function(schedule)
        if not isinstance(value, int | float | np.number) or not np.isfinite(value):
            raise InputError(f"the criterion {name} returned {value!r}; it must return a finite number")
        return float(value)

    def canonical(self, genes: Array) -> Array:
        """The genes that all genes of the same schedule share."""
        return self._measure(self.checked(genes), self._blank_criteria())

    def _evaluate(self, X: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"], excess = self.offer(X)
        if self.limits:
            out["G"] = excess

    def require_plain_scores(self, X: Sequence[Array] | None = None) -> None:
        """Refuse an `_evaluate` that changes the scores of these rows, or of the dispatching rules' schedules.

        Searches and results go by named criteria, so they could only ignore it.
        """
        if getattr(self._evaluate, "__func__", None) is ShopProblem._evaluate:
            return
        rows, out = np.array([self.dispatch(rule) for rule in RULES] if X is None else X), dict[str, Any]()
        self.with_run()._evaluate(rows, out)
        points, excess = self.values(rows)
        for key, expected in (("F", points), ("G", excess), ("H", excess[:, :0])):
            given = out.get(key, ())
            given = np.column_stack(given) if isinstance(given, list) and given else np.asarray(given, float)
            if given.size != expected.size or not np.allclose(given.ravel(), expected.ravel(), rtol=1e-12):
                raise InputError(
                    f"{type(self).__name__}._evaluate changes {key}, which paretoshop's algorithms cannot honour; "
                    "give the function to register_criterion and name it among the objectives or bounds, "
                    "or run one of pymoo's algorithms with pymoo's minimize"
                )

    def offer(self, X: Array) -> tuple[Array, Array]:
        """Evaluate rows, and give them to the run's archive if there is one."""
        points, excess = self.values(X)
        if self.run:
            self.run.archive.add(points, X, np.maximum(excess, 0).sum(axis=1))
        return points, excess

    def to_ticks(self, points: Array) -> Array:
        """Points as the kernels see them: their built-in objectives, in ticks."""
        return _whole(points[..., self._compiled] * self.ticks[self.columns])

    def from_ticks(self, points: Array) -> Array:
        return points / self.ticks[self.columns]

    def task(self, aim: Aim, moves: int, seed: int, stop: Array) -> Task:
        """An aim in the kernels' terms, with the problem's bounds added."""
        criteria = self._bounded_criteria()
        columns, spread = self.columns, aim.spread[self._compiled] * self.ticks[self.columns]
        limits = self.to_ticks(aim.limits)
        tighter = limits < criteria["limit"][columns]
        criteria["spread"][columns] = spread
        criteria["weight"][columns] = aim.weights[self._compiled] / spread
        criteria["penalty"] = np.where(criteria["user_limit"] < NEVER, BOUND_PENALTY / criteria["spread"], 0)
        criteria["limit"][columns[tighter]] = limits[tighter]
        criteria["penalty"][columns[tighter]] = aim.penalty / spread[tighter]
        name = self.objectives[aim.primary]
        primary = self.table.row_of[name] if self.is_built_in(name) else scoring.MAKESPAN
        has_target = self.is_built_in(name) and aim.target < np.inf
        target = round(aim.target * self.ticks[primary]) - 1 if has_target else NEVER
        return Task(criteria, primary if aim.is_single else -1, target, moves, seed, stop)

    def _bounded_criteria(self) -> Array:
        criteria, names = self._blank_criteria(), self._built_in
        criteria["lower_bound"] = _whole(
            np.array([self.lower_bounds.get(name, -np.inf) for name in names]) * self.ticks
        )
        criteria["limit"] = criteria["user_limit"] = [
            whole_limit(self.limits[name], int(ticks), NEVER) if name in self.limits else NEVER
            for name, ticks in zip(names, self.ticks, strict=True)
        ]
        criteria["spread"] = self.table.typical_spreads(criteria["lower_bound"])
        criteria["is_ignored"] = [name not in self.criteria for name in names]
        return criteria


def routes_taken(schedule: Schedule) -> list[int]:
    """The index of each job's route in a feasible schedule."""
    return [job.routes.index(schedule.routes_of(job)[0]) for job in schedule.shop.jobs]


def beyond_the_textbook(shop: Shop, criteria: Iterable[Criterion]) -> list[str]:
    """What a problem has to know beyond durations and dates."""
    built_in = (criterion for criterion in criteria if has_data(criterion.name, shop) and not criterion.job)
    return shop.plant_features + [criterion.name for criterion in built_in if not criterion.is_textbook]


def beyond_machine_orders(shop: Shop, criteria: Iterable[Criterion]) -> list[str]:
    """What an order of work on each machine does not settle."""
    features = [name for name in shop.plant_features if name in TIMED_FEATURES]
    return features + [each.name for each in criteria if each.needs_timeline or each.cause == Cause.OVERTIME]


def _whole(ticks: Array) -> Array:
    """Ticks rounded down, unless they miss a whole number by float noise alone; infinity becomes NEVER."""
    ticks = np.maximum(np.minimum(ticks, NEVER), -NEVER)
    return np.floor(ticks + np.minimum(1e-15 * np.abs(ticks), 0.5)).astype(np.int64)


def check_objectives(objectives: Objective | Sequence[Objective]) -> tuple[str, ...]:
    names = criterion_names(objectives)
    if not 1 <= len(names) <= MAX_OBJECTIVES or len(set(names)) < len(names):
        raise InputError(f"the objectives are {', '.join(names) or 'none'}; name 1 to {MAX_OBJECTIVES} different ones")
    return names
