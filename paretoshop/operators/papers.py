"""The published methods as pymoo operators. Their defaults are the papers' parameters."""

from __future__ import annotations

import heapq
import math
from typing import Any

import numpy as np
from pymoo.core.sampling import Sampling

from ..model import InputError, Schedule
from ..model.errors import lookup
from ..model.schedule.placing import place_in_order
from ..problems import FlexibleJobShop, ShopProblem
from ..problems.base import TIMED_FEATURES, beyond_machine_orders
from ..search.rules import RULES
from ..search.scoring import Array
from .common import draw_seed, require_count, run_of
from .mutation import LocalSearchMutation

UNTIL_IT_STOPS = 2**60  # moves: these searches end by their own rules


def _job_shop(problem: ShopProblem, start: str = "heuristic H") -> FlexibleJobShop:
    if not isinstance(problem, FlexibleJobShop):
        raise InputError(f"{start} does not fit a {type(problem).__name__}; it needs a job shop, flexible or not")
    return problem


def _refuse(problem: ShopProblem, method: str, *features: str) -> None:
    for feature in (feature for feature in features if feature in problem.shop.plant_features):
        raise InputError(f"{method} cannot honour {feature}; use the default method")


def heuristic_h(problem: ShopProblem) -> Array:
    """Vilcot's start: the least flexible, then longest, operations take the least loaded machine; then least slack."""
    problem = _job_shop(problem)
    routes = problem.layout.shortest_routes()
    steps = {x: step for x, (*_, step) in enumerate(problem.layout.steps_on(routes)) if step}
    loads, choices = dict.fromkeys(problem.shop.machines, 0.0), np.zeros(problem.layout.size, np.int64)
    for x in sorted(steps, key=lambda x: (len(steps[x].options), -steps[x].shortest)):
        choices[x] = np.argmin([loads[option.machine] for option in steps[x].options])
        machine, duration = steps[x].options[choices[x]]
        loads[machine] += duration
    return problem.dispatch_on(choices, "slack", routes)


def _with_shaken_copies(problem: ShopProblem, start: Array, count: int, rng: np.random.Generator) -> Array:
    return np.array([start, *(problem.canonical(problem.shake(start, rng)) for _ in range(count - 1))])


class LoadBalancingSampling(Sampling):
    """Heuristic H of Vilcot, Billaut and Esswein. It gives one schedule, so further rows are shaken copies."""

    def check(self, problem: ShopProblem) -> None:
        _job_shop(problem)

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        return _with_shaken_copies(problem, heuristic_h(problem), n_samples, random_state)


class SerialSptSampling(Sampling):
    """Velmurugan's start: again and again the shortest next operation of any job, ties to the first job.

    It gives one schedule, so further rows are shaken copies.
    """

    def check(self, problem: ShopProblem) -> None:
        _refuse(
            _job_shop(problem, "the serial start"),
            "the serial start",
            "precedence",
            "a plan",
            "progress",
            "pins",
            *TIMED_FEATURES,
        )

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        self.check(problem)
        shop = problem.shop
        queues = []
        for job, index in zip(shop.jobs, problem.layout.shortest_routes(), strict=True):
            steps = job.routes[index].working_steps
            queues.append([(job, job.routes[index], s, min(s.options, key=lambda way: way.duration)) for s in steps])
        in_order = heapq.merge(*queues, key=lambda item: item[3].duration)  # it always takes the least of the heads
        start = problem.encode(Schedule(shop, tuple(place_in_order(shop, in_order))))
        return _with_shaken_copies(problem, start, n_samples, random_state)


class RandomAssignmentSampling(Sampling):
    """Imran's starts: of ⌈jobs/4⌉ random assignments, each scheduled by a rule, the tenth with the least makespan.

    Both counts are at least 2. Rounds repeat until there are enough rows. A flow shop gets built orders instead.
    """

    def __init__(self, rule: str = "spt") -> None:
        super().__init__()
        lookup("dispatching rule", rule, RULES)
        self.rule = rule

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        draws, run = max(2, math.ceil(len(problem.shop.jobs) / 4)), run_of(problem)
        rows: list[Array] = []
        while len(rows) < n_samples:
            drawn = [self._draw(problem, random_state) for turn in range(draws) if not turn or run.progress < 1]
            rows += sorted(drawn, key=lambda genes: problem.measure(genes)["makespan"])[: max(2, draws // 10)]
        return np.array(rows[:n_samples])

    def _draw(self, problem: ShopProblem, rng: np.random.Generator) -> Array:
        if isinstance(problem, FlexibleJobShop) and (problem.shop.is_flexible or problem.layout.has_routes):
            choices = rng.integers(problem.layout.choices)
            routes = rng.integers(problem.layout.route_counts) if problem.layout.has_routes else None
            return problem.dispatch_on(choices, self.rule, routes)
        return problem.dispatch(self.rule, 0.3, draw_seed(rng))  # with no assignment to vary, vary the rule


class RandomOrderSampling(Sampling):
    """Uniformly random genes: Allouche's start."""

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        return np.array([problem.canonical(random_state.uniform(problem.xl, problem.xu)) for _ in range(n_samples)])


class _PublishedSearch(LocalSearchMutation):
    def __init__(self, prob: float, moves: int | None, **parameters: int) -> None:
        super().__init__(prob, UNTIL_IT_STOPS if moves is None else moves)
        for name, value in parameters.items():
            require_count(name, value)
        self.parameters = parameters

    def check(self, problem: ShopProblem) -> None:
        for name in beyond_machine_orders(problem.shop, problem.criteria.values()):
            raise InputError(f"{self.search} cannot honour {name}; use the default method")
        super().check(problem)


class VNDMutation(_PublishedSearch):
    """Imran's descent: insertion, then exchange, of the operations that are critical for the criteria in hand."""

    search = "vnd"

    def __init__(self, prob: float = 1.0, moves: int | None = None) -> None:
        super().__init__(prob, moves)


class BicriteriaTabuMutation(_PublishedSearch):
    """Vilcot's tabu search for makespan under a limit on maximum lateness, or the other way round."""

    search = "bicriteria-tabu"

    def __init__(
        self, prob: float = 1.0, moves: int | None = None, list_length: int = 30, idle_limit: int = 100
    ) -> None:
        super().__init__(prob, moves, list_length=list_length, idle_limit=idle_limit)

    def check(self, problem: ShopProblem) -> None:
        super().check(problem)
        _refuse(problem, self.search, "latest_end", "pins")
        if others := problem.criteria.keys() - {"makespan", "max_lateness"}:
            raise InputError(f"{self.search} knows makespan and max_lateness, not {min(others)}; use the method sweep")


class FirstLastTabuMutation(_PublishedSearch):
    """Velmurugan's tabu search for the makespan of a job shop."""

    search = "first-last-tabu"

    def __init__(
        self,
        prob: float = 1.0,
        moves: int | None = None,
        shortest_tenure: int = 8,
        longest_tenure: int = 14,
        idle_limit: int = 5000,
        elites: int = 8,
    ) -> None:
        tenures = {"shortest_tenure": shortest_tenure, "longest_tenure": longest_tenure}
        super().__init__(prob, moves, idle_limit=idle_limit, elites=elites, **tenures)
        require_count("longest_tenure", longest_tenure, shortest_tenure)

    def check(self, problem: ShopProblem) -> None:
        super().check(problem)
        _refuse(problem, self.search, "latest_end", "pins")
        if problem.shop.is_flexible:
            raise InputError(f"{self.search} cannot choose machines; use the method sweep, bicriteria-tabu or vnd")
        if "makespan" not in problem.objectives:
            raise InputError(f"{self.search} only lowers makespan; make that an objective, or use the method sweep")


class CompromiseTabuMutation(_PublishedSearch):
    """Allouche's tabu search on random swaps of two jobs of a flow shop."""

    search = "compromise-tabu"

    def __init__(
        self,
        prob: float = 1.0,
        moves: int | None = None,
        list_length: int = 7,
        neighbours: int = 50,
        idle_limit: int = 2000,
    ) -> None:
        super().__init__(prob, moves, list_length=list_length, neighbours=neighbours, idle_limit=idle_limit)
        self.curves: Array = np.zeros((0, 2, 1))  # the satisfaction functions, in the method's second step

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"curves": self.curves}
