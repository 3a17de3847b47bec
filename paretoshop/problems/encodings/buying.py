"""Which blocks of overtime to buy for a given order of work, within a budget."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...search.scoring import Array

SAMPLE = 12  # blocks that are valued in one round
SWAP_CHANCE, BLIND_CHANCE = 0.5, 0.15


class Buyer:
    """Values a block by timing the same order with it and without, and so sees what the late work waits at.

    ``harm`` gives the cost of a choice in all but the price. It is called ``trials`` times at most.
    """

    def __init__(self, prices: Array, harm: Callable[[Array], float], trials: int, rng: np.random.Generator) -> None:
        self.prices, self._harm, self.trials_left, self._rng = prices, harm, trials, rng

    def within(self, choice: Array, budget: float, on_offer: Array) -> Array:
        """A choice near the given one that makes good use of the budget. Only blocks ``on_offer`` are added."""
        choice, affordable = choice & (self.prices <= budget), on_offer & (self.prices <= budget)
        if self.prices[choice | affordable].sum() <= budget:
            return choice | affordable
        bought = np.zeros_like(choice)
        if self.prices[choice].sum() <= budget and self._rng.random() < SWAP_CHANCE:
            bought[self._by_worth(choice, affordable & ~choice)[0][:1]] = True
        kept = self._give_up(choice | bought, choice, budget)
        return self._add(kept, affordable & ~choice, budget)

    def _give_up(self, choice: Array, candidates: Array, budget: float) -> Array:
        while (excess := self.prices[choice].sum() - budget) > 0:
            blocks, _ = self._by_worth(choice, choice & candidates & (self.prices > 0))
            enough = np.searchsorted(np.cumsum(self.prices[blocks]), excess) + 1
            choice[blocks[: min(enough, 1 + len(blocks) // 3)]] = False
        return choice

    def _add(self, choice: Array, candidates: Array, budget: float) -> Array:
        while (fitting := candidates & ~choice & (self.prices <= budget - self.prices[choice].sum())).any():
            blocks, changes = self._by_worth(choice, fitting)
            gaining = blocks[changes < 0][: 1 + len(blocks) // 3]
            if not len(gaining):
                break
            choice[gaining[np.cumsum(self.prices[gaining]) <= budget - self.prices[choice].sum()]] = True
        return choice

    def _by_worth(self, choice: Array, candidates: Array) -> tuple[Array, Array]:
        """A sample of blocks to switch, the best first, and the change in harm for each unit of their price.

        Some blocks pay only in another order of work, so now and then a sample is taken on trust.
        """
        blocks = self._rng.permutation(np.flatnonzero(candidates))[:SAMPLE]
        if self.trials_left < 3 or self._rng.random() < BLIND_CHANCE:
            return blocks, np.full(len(blocks), -1.0)
        blocks = blocks[: self.trials_left - 1]
        self.trials_left -= len(blocks) + 1
        harms = np.array([self._harm(choice ^ (np.arange(len(choice)) == block)) for block in blocks])
        changes = (harms - self._harm(choice)) / np.maximum(self.prices[blocks], 0.5)
        order = np.argsort(changes, kind="stable")
        return blocks[order], changes[order]
