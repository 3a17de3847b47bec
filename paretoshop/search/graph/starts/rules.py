"""Starting schedules: the dispatching rules, and what they make of setups, calendars and routes."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count, takewhile
from typing import NamedTuple

import numpy as np

from ...rules import ATC, SLACK
from ...scoring import NEVER, Array
from ..arrays.layout import Layout
from .dispatch import Policy, dispatch
from .lookahead import Foresight
from .queues import new_queues

ATCS_SETUP_SCALE = 0.3  # in mean setups: a longer setup divides a job's index by e
SETUP_PRICES = 1.0, 100.0  # the range of the ticks of slack that a tick of setup is worth
MACHINE_PRICES = 0.0, 3.0
STEP, VARIED = 0.6, 0.6  # the change in a setting's logarithm from trial to trial; the share of settings that change
TRUE_SHARE = 0.2  # what makespan and the true due dates count in a trial, beside the dates that it was given


class Tuning(NamedTuple):
    goes_on: Callable[[int], bool]  # after so many trials
    cost: Callable[[Array], float] | None  # of genes; by default, how far the jobs overrun their dates


def _varied(policy: Policy, rng: np.random.Generator) -> Policy:
    stretch, *scales = *policy.foresight, policy.setup_price, policy.machine_price
    steps = rng.normal(0, STEP, 1 + len(scales)) * (rng.random(1 + len(scales)) < VARIED)
    *rest, setup_price, machine_price = (np.array(scales) * np.exp(steps[1:])).tolist()
    foresight = Foresight(stretch + float(steps[0]), *rest)
    return policy._replace(setup_price=setup_price, machine_price=machine_price, foresight=foresight)


def _urgent_dues(layout: Layout) -> Array:
    """For the rules, a job is due by its firm deadline and its pins too, and a part when its assembly is."""
    shop = layout.shop
    dues = dict(zip(shop.jobs_by_name, np.minimum(layout.jobs["due"], layout.jobs["deadline"]).tolist(), strict=True))
    for name, chains in layout.placement.left.items() if shop.pins else ():
        work_left = 0
        for step in reversed(chains[0].steps):
            work_left += shop.ticks(step.shortest)
            dues[name] = min(dues[name], layout.pins.get((name, step.name), NEVER) + int(layout.pace * work_left))
    for job in reversed(shop.jobs_parts_first):
        for link in shop.links_into.get(job.name, ()):
            dues[link.before] = min(dues[link.before], dues[job.name])
    return np.array(list(dues.values()))


class Starts:
    def __init__(self, layout: Layout) -> None:
        self.layout, shop = layout, layout.shop
        self._routes = layout.shortest_routes() if layout.has_routes else layout.route_counts
        self._mean_setup = float(np.mean([shop.ticks(setup.duration) for setup in shop.setups] or 0))
        self._dues = _urgent_dues(layout)

    def by_rule(self, rule: int, noise: float, seed: int) -> Array:
        rng, routes = np.random.default_rng(seed), self._routes
        if noise and self.layout.has_routes:
            routes = np.where(rng.random(len(routes)) < noise, rng.integers(self.layout.route_counts), routes)
        setup_price = 1 / (ATCS_SETUP_SCALE * self._mean_setup) if rule == ATC and self._mean_setup else 0.0
        return self._dispatch(Policy(rule, noise, False, setup_price, 0.0), self._genes(0, routes), seed)

    def on_machines(self, rule: int, choices: Array, routes: Array) -> Array:
        return self._dispatch(Policy(rule, 0.0, True, 0.0, 0.0), self._genes(choices, routes), 0)

    def between(self, share: float, caps: bool, seed: int, tuning: Tuning) -> Array:
        """Least slack against dates that are drawn together; then, while tuning goes on, the same with foresight.

        The rule's settings change at random, and the best stay.
        """
        dues = self._dues.copy()
        dues[dues >= NEVER] = dues[dues < NEVER].max(initial=0)
        dues[:] = np.minimum(dues, np.quantile(dues, share)) if caps else share * dues
        rng, prices = np.random.default_rng(seed), (0.0, 0.0)
        if self._mean_setup:
            prices = float(np.exp(rng.uniform(*np.log(SETUP_PRICES)))), rng.uniform(*MACHINE_PRICES)

        def trial(policy: Policy) -> tuple[float, Array]:
            genes = self._genes(0, self._routes)
            ends = self._ends(policy, genes, 0, dues)
            overrun = (ends - dues).max() + TRUE_SHARE * (ends.max() + share * (ends - self._dues).max())
            return tuning.cost(genes) if tuning.cost else overrun, genes

        lowest, best = trial(Policy(SLACK, 0.0, False, *prices))
        kept = policy = Policy(SLACK, 0.0, False, *prices, self._first_foresight(for_sums=bool(tuning.cost)))
        for _ in takewhile(tuning.goes_on, count()):
            cost, genes = trial(policy)
            if cost < lowest:
                lowest, best, kept = cost, genes, policy
            policy = _varied(kept, rng)
        return best

    def _first_foresight(self, for_sums: bool) -> Foresight:
        unit = self.layout.mean_duration * self.layout.pace
        return Foresight(-0.6 if for_sums else 0.8, 10.0, 8.0, 3.0, safe_queue=3 * unit, reserve=60 * unit)

    def _genes(self, choices: Array | int, routes: Array) -> Array:
        keys = np.zeros(max(1, self.layout.size), np.int64)
        return np.r_[keys, keys[: self.layout.size] + choices, routes][: self.layout.width]

    def _dispatch(self, policy: Policy, genes: Array, seed: int) -> Array:
        self._ends(policy, genes, seed, self._dues)
        return genes

    def _ends(self, policy: Policy, genes: Array, seed: int, dues: Array) -> Array:
        graph = self.layout.graph(genes)
        graph.jobs["due"] = dues
        dispatch(graph, new_queues(graph), policy, self.layout.pace, seed, genes)
        return graph.jobs["end"]
