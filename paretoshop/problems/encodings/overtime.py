"""Another encoding's genes, and then one for each block of overtime: it is bought from 0.5 on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from ...model import Operation, Schedule, Shop
from ...model.schedule.criteria import OVERTIME_COST
from ...search.criteria_table import CriteriaTable
from ...search.finds import Finds
from ...search.graph.starts.rules import Tuning
from ...search.scoring import FLOW_TIME, MAKESPAN, NEVER, Array, Outcome, Task, copy_records
from ..running.run import Run
from .buying import Buyer
from .encoding import Encoding
from .openings import Openings
from .timeline import TimelineEncoding

TRIAL_MOVES = 40  # what it costs to time a schedule with other blocks
TRIALS, SLOW_TRIALS = 40, 4  # in a search; the latter where each takes a new layout
TIMELINE_MOVES = 5000  # in a search; its usual length would leave time for few choices
AS_IT_IS = 0.3  # the chance that a search keeps a choice that is within its budget
TIE = 0.01  # what a typical gain in every job's end counts beside the aim


class OvertimeEncoding(Encoding):
    """The kernels search with a fixed choice of blocks, whose calendars are data to them. It is made before each."""

    def __init__(self, regular: Encoding, shop: Shop, table: CriteriaTable) -> None:
        self._regular, self._openings, self._table = regular, Openings(regular, shop), table
        self.layout, self._width, self._row = regular.layout, len(regular.upper), table.row_of[OVERTIME_COST]
        self._quick = _quick_openings(regular, shop, table)

        def price(name: str) -> int:
            return sum(round(row.cost * table.ticks[self._row]) for row in shop.block(name))

        self._prices = np.array([price(name) for name in self._openings.names], np.int64)
        self._paid = sum(map(price, shop.bought))  # for what has begun
        self.upper = np.r_[regular.upper, np.ones(len(self._prices))]
        self.searches = {name: partial(self._search, name) for name in regular.searches}

    def _split(self, genes: Array) -> tuple[Array, Array]:
        return genes[: self._width], genes[self._width :] >= 0.5

    def measure(self, genes: Array, criteria: Array) -> Array:
        own, choice = self._split(genes)
        canonical = self._openings.encoding(choice).measure(own, criteria)
        criteria["value"][self._row] = self._paid + self._prices[choice].sum()
        return np.concatenate([canonical, choice])

    def decode(self, canonical: Array) -> Schedule:
        return self._openings.decode(*self._split(canonical))

    def genes_near(self, operations: Sequence[Operation], overtime: Iterable[str] = ()) -> Array:
        choice = np.isin(self._openings.names, list(overtime))
        return np.r_[self._openings.encoding(choice).genes_near(operations), choice]

    def savings(self, genes: Array) -> list[int]:
        """The genes of the blocks that are bought, the dearest and then the latest first."""
        blocks = np.flatnonzero(self._split(genes)[1])[::-1]
        return (self._width + blocks[np.argsort(-self._prices[blocks], kind="stable")]).tolist()

    def _with_any_blocks(self, genes: Array, seed: int | None) -> Array:
        """Of all starts, a third each buys nothing, everything, and a random share."""
        rng = np.random.default_rng(seed or 0)
        share = 0 if seed is None else np.clip(rng.uniform(-1, 2), 0, 1)
        return self.measure(np.r_[genes, rng.random(len(self._prices)) < share], self._table.blank())

    def by_rule(self, rule: int, noise: float, seed: int) -> Array:
        return self._with_any_blocks(self._regular.by_rule(rule, noise, seed), seed if noise else None)

    def between_rules(self, share: float, caps: bool, seed: int, tuning: Tuning) -> Array:
        if cost := tuning.cost:
            tuning = tuning._replace(cost=lambda genes: cost(self._with_any_blocks(genes, None)))
        return self._with_any_blocks(self._regular.between_rules(share, caps, seed, tuning), seed)

    def job_by_job(self, noise: float, seed: int) -> Array:
        return self._with_any_blocks(self._regular.job_by_job(noise, seed), seed if noise else None)

    def on_machines(self, rule: int, choices: Array, routes: Array) -> Array:
        return self._with_any_blocks(self._regular.on_machines(rule, choices, routes), None)

    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array:
        (first, first_choice), (second, second_choice) = self._split(a), self._split(b)
        choice = np.where(rng.random(len(self._prices)) < share, second_choice, first_choice)
        return np.r_[self._regular.blend(first, second, share, rng), choice]

    def shake(self, genes: Array, rng: np.random.Generator) -> Array:
        own, choice = self._split(genes)
        if len(choice) and rng.random() < 0.3:
            return np.r_[own, choice ^ (np.arange(len(choice)) == rng.integers(len(choice)))].astype(float)
        return np.r_[self._regular.shake(own, rng), choice]

    def distances(self, genes: Array) -> Array:
        unlike = squareform(pdist(genes[:, self._width :] >= 0.5, "hamming")) if len(self._prices) else 0
        return self._regular.distances(genes[:, : self._width]) + unlike

    def search_length(self, run: Run | None, has_sums: bool) -> int:
        length = self._regular.search_length(run, has_sums)
        return min(length, TIMELINE_MOVES) if isinstance(self._regular, TimelineEncoding) else length

    def _search(self, name: str, _: Any, genes: Array, task: Task, finds: Finds, **settings: Any) -> Outcome:
        own, choice = self._split(genes)
        inner = self._without_price(task)
        choice, trials = self._buy(own, choice, task, inner.criteria) if task.moves else (choice, 0)
        inner.criteria["value"][self._row] = self._paid + self._prices[choice].sum()
        inner = inner._replace(moves=max(task.moves // 2, task.moves - TRIAL_MOVES * trials))
        encoding = self._openings.encoding(choice)
        found = finds._replace(genes=np.empty((len(finds.genes), self._width), np.int64), best=own.astype(np.int64))
        moves, notes = encoding.searches[name](encoding.layout, own, inner, found, **settings)
        finds.genes[finds.is_new, : self._width] = found.genes[finds.is_new]
        finds.genes[finds.is_new, self._width :] = choice
        finds.best[:] = np.concatenate([found.best, choice])
        return moves + task.moves - inner.moves, notes

    def _without_price(self, task: Task) -> Task:
        """The task for a fixed choice. If its aim was to save, what it only limited is lowered instead."""
        criteria, row = copy_records(task.criteria), self._row
        criteria["weight"][row], criteria["penalty"][row], criteria["limit"][row] = 0, 0, NEVER
        pulls = criteria["weight"] * criteria["spread"]
        if task.primary != row or not pulls.any():
            return task._replace(criteria=criteria, primary=MAKESPAN if task.primary == row else task.primary)
        primary = int(np.argmax(pulls * (1 + (criteria["limit"] < criteria["user_limit"]))))
        criteria["weight"][primary] = 1 / criteria["spread"][primary]
        criteria["limit"][primary] = criteria["user_limit"][primary]
        return task._replace(criteria=criteria, primary=primary, target=NEVER)

    def _buy(self, own: Array, choice: Array, task: Task, aim: Array) -> tuple[Array, int]:
        """The choice to search with, and the trials that it took."""
        rng, values, encoding = np.random.default_rng(task.seed), self._table.blank(), self._openings.encoding(choice)
        encoding.measure(own, values)
        budget = self._budget(choice, task, values["value"], rng)
        if self._prices[choice].sum() <= budget < self._prices.sum() and rng.random() < AS_IT_IS:
            return choice, 1
        on_offer, openings = self._openings.starts < values["value"][MAKESPAN], self._openings
        if self._quick and isinstance(encoding, TimelineEncoding):
            openings, own = self._quick, encoding.relaxed(own)
        weights = aim["weight"].copy()  # earlier ends break ties, as between orders that all stay late
        weights[FLOW_TIME] += TIE / (aim["spread"][FLOW_TIME] * len(self.layout.jobs))

        def harm(trial: Array) -> float:
            openings.encoding(trial).measure(own, values)
            return float(weights @ values["value"] + aim["penalty"] @ np.maximum(0, values["value"] - aim["limit"]))

        trials = SLOW_TRIALS if openings.needs_rebuilding.all() else TRIALS
        buyer = Buyer(self._prices, harm, trials, rng)
        return buyer.within(choice, budget, on_offer), 1 + trials - buyer.trials_left

    def _budget(self, choice: Array, task: Task, values: Array, rng: np.random.Generator) -> float:
        """What the task's limit leaves; where it also weighs the price, about a block more or less than now."""
        criteria, row = task.criteria, self._row
        most, spent = max(0, criteria["limit"][row] - self._paid), self._prices[choice].sum()
        pulls = criteria["weight"] * criteria["spread"]
        if pulls[row] < 0.1 * pulls.max() or not pulls[row] or not len(choice):
            return most
        step, others = rng.choice(self._prices), np.arange(len(criteria)) != row
        if (values > criteria["limit"])[others].any():
            return min(most, spent + step)
        if task.primary != row:
            return np.clip(spent + rng.choice([-step, step]), 0, most)
        is_limited = (criteria["limit"][others] < NEVER).any()
        return np.clip(spent - 1, 0, most) if is_limited else 0


def _quick_openings(regular: Encoding, shop: Shop, table: CriteriaTable) -> Openings | None:
    """A timeline is slow to lay out, so its graph values the blocks, if it sees all of them and all criteria."""
    if not isinstance(regular, TimelineEncoding) or any(criterion.needs_timeline for criterion in table.rows):
        return None
    graph = regular.graph
    opens_machines = all(any(row.machine in shop.machines for row in rows) for rows in shop.blocks.values())
    is_alike = graph.shop.scale == shop.scale and list(graph.shop.blocks) == list(shop.blocks)
    return Openings(graph, graph.shop) if opens_machines and is_alike else None
