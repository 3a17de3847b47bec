"""How firm a choice is: who wins under other weights, and how little the weights must change for another to win."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass
from itertools import permutations
from typing import Any

import numpy as np

from .compromise import Array
from .points import points_of
from .satisfaction import preferences_of
from .selector import ASPIRATION, Rule
from .words import Words, joined, percent

SAMPLES = 20_000  # weightings; a share is then right to about half a percentage point
MOST_CELLS = 1_000_000  # weightings times points, in one array
RAYS, HALVINGS, ZOOMS = 128, 20, 8


@dataclass(frozen=True)
class Firmness:
    """``shares`` has, for each row that ever wins, the share of all weightings under which it does, largest first.

    ``tipping_weights`` are the weights nearest to the stated ``weights`` under which another row, the ``rival``, wins.
    ``moved`` is the share of all weight that has to move to get there. All three are None if the winner always wins.
    """

    winner: int
    shares: dict[int, float]
    weights: dict[str, float]
    rival: int | None
    tipping_weights: dict[str, float] | None
    moved: float | None
    text: tuple[str, ...]

    def sentences(self) -> list[str]:
        return list(self.text)

    def to_dict(self) -> dict[str, Any]:
        return {"sentences" if key == "text" else key: value for key, value in asdict(self).items()}


def firmness(front: Any, preferences: Any = None, metric: str | None = None) -> Firmness:
    """How much the choice by these preferences owes to their weights. Thresholds, levels and vetoes stay as they are.

    It takes what `select` takes. All weightings that sum to 1 count as equally likely.
    """
    points = points_of(front)
    wishes = preferences_of(preferences, points.shop)
    points = points_of(points, wishes or ())
    trial = _Trial(Rule(points.names, points.values, wishes, metric, points.ranges))
    samples = _even_weights(len(trial.stated))
    winners = trial.winners(samples)
    shares = {row: wins / len(samples) for row, wins in Counter(winners.tolist()).most_common()}
    words, weights = Words(points.shop), trial.named(trial.stated)
    tipping = trial.nearest_tipping(samples[winners != trial.winner])
    if tipping is None:
        return Firmness(trial.winner, shares, weights, None, None, None, ("It wins whatever the weights are.",))
    rival, moved, tipped = int(trial.winners(tipping[None])[0]), float(trial.moved(tipping)), trial.named(tipping)
    text = _share_text(trial.winner, shares), _tipping_text(words, weights, tipped, points.at(rival))
    return Firmness(trial.winner, shares, weights, rival, tipped, moved, text)


class _Trial:
    """A rule under other weights for the criteria that it weighs."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.winner = rule, rule.choose().index
        is_named = np.array([name in rule.functions for name in rule.names])
        self.axes = np.flatnonzero(~np.isnan(rule.levels) if rule.basis == ASPIRATION else is_named)
        self.stated = rule.weights[self.axes] / rule.weights[self.axes].sum()

    def named(self, weights: Array) -> dict[str, float]:
        return {self.rule.names[axis]: float(weight) for axis, weight in zip(self.axes, weights, strict=True)}

    def winners(self, weights: Array) -> Array:
        whole = np.zeros((len(weights), len(self.rule.names)))
        whole[:, self.axes] = weights
        parts = np.array_split(whole, 1 + whole.size * len(self.rule.points) // MOST_CELLS)
        return np.concatenate([self.rule.winners(part) for part in parts])

    def moved(self, weights: Array) -> Array:
        return np.abs(weights - self.stated).sum(axis=-1) / 2

    def nearest_tipping(self, losing: Array) -> Array | None:
        """Walk towards weights under which the winner loses, then try ever closer round the best direction."""
        targets = np.vstack([self._plain_changes(), losing[np.argsort(self.moved(losing))[:RAYS]]])
        best, rng = self._nearest_on_the_way(targets), np.random.default_rng(0)
        for zoom in range(ZOOMS if best is not None and len(self.axes) > 2 else 0):
            assert best is not None
            around = best + 0.5 * (best - self.stated)
            around = np.abs(around + rng.normal(0, self.moved(best) / 2 ** (1 + zoom), (RAYS, len(best))))
            best = self._nearest_on_the_way(np.vstack([best, around / around.sum(axis=1, keepdims=True)]))
        return best

    def _plain_changes(self) -> Array:
        """All weight on one criterion, and all of one's weight on another. The least change is often such a one."""
        units = np.eye(len(self.axes))
        pairs = permutations(range(len(units)), 2)
        return np.vstack([units, *(self.stated + self.stated[a] * (units[b] - units[a]) for a, b in pairs)])

    def _nearest_on_the_way(self, targets: Array) -> Array | None:
        losing = targets[self.winners(targets) != self.winner]
        if not len(losing):
            return None
        winning = np.tile(self.stated, (len(losing), 1))
        for _ in range(HALVINGS):
            middle = (winning + losing) / 2
            wins = (self.winners(middle) == self.winner)[:, None]
            winning, losing = np.where(wins, middle, winning), np.where(wins, losing, middle)
        return losing[self.moved(losing).round(5).argmin()]


def _even_weights(count: int) -> Array:
    """Weightings spread evenly over all that sum to 1: the gaps between a low-discrepancy sequence's coordinates."""
    ratio = 2.0
    for _ in range(40):  # the root of x^count = x + 1, which for two criteria is the golden ratio
        ratio = (1 + ratio) ** (1 / max(2, count))
    cuts = (0.5 + np.outer(np.arange(1, SAMPLES + 1), ratio ** -np.arange(1.0, count))) % 1
    return np.diff(np.sort(cuts, axis=1), axis=1, prepend=0, append=1)


def _share_text(winner: int, shares: dict[int, float]) -> str:
    own, most = shares.get(winner, 0.0), max(shares.values())
    others = "no other wins more often" if own == most else f"another wins with {percent(most)}"
    return f"It wins with {percent(min(max(own, 1 / SAMPLES), 1 - 1 / SAMPLES))} of all possible weights; {others}."


def _tipping_text(words: Words, weights: dict[str, float], tipped: dict[str, float], rival: dict[str, float]) -> str:
    changes = [
        f"that of {words.name(name)} from {weight:.0%} to {tipped[name]:.0%}"
        for name, weight in weights.items()
        if f"{weight:.0%}" != f"{tipped[name]:.0%}"
    ]
    change = f"The least change of weights that lets another win takes {joined(changes)}"
    change = change if changes else "A change of weights of under 1% lets another win"
    return f"{change}. That one has {words.values(rival)}."
