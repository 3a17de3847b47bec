"""Tardiness against the cost of overtime: the front's ends against `solve`, and its middle against a plain rule.

python experiments/overtime.py $PARETOSHOP_CASES/floor/week-with-overtime
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
import typer

import paretoshop
from paretoshop import ExtraShift, Shop
from paretoshop.model.comparing.purchases import cost_of

GOALS = "total_tardiness", "overtime_cost"


def _solved(shop: Shop, blocks: Iterable[str], seconds: float, seed: int) -> float:
    """The least tardiness found when these blocks are part of the ordinary hours."""
    opened = [ExtraShift(row.machine, row.start, row.end) for name in blocks for row in shop.block(name)]
    fixed = replace(shop, overtime=(), weekly_overtime=(), extra_shifts=(*shop.extra_shifts, *opened))
    return paretoshop.solve(fixed, GOALS[0], time_limit=seconds, seed=seed).points[0][0]


def _by_load(shop: Shop) -> list[tuple[str, ...]]:
    """No block, then those of the fullest machine, then those of the next as well, and so on."""
    loads = Counter[str]()
    for step in shop.steps():
        for machine, duration in step.options:
            loads[machine] += duration / len(step.options)  # type: ignore[assignment]
    steps: list[tuple[str, ...]] = [()]
    for machine, _ in loads.most_common():
        own = (name for name, rows in shop.blocks.items() if any(row.machine == machine for row in rows))
        steps.append(tuple(dict.fromkeys([*steps[-1], *own])))
    return list(dict.fromkeys(steps))


def main(path: Path, seconds: float = 20, patience: float = 10, seeds: int = 1) -> None:
    """Each end is held against a `solve` of half the ``seconds``. The baseline gets ``patience`` times as many."""
    shop = paretoshop.read(path)
    free, all_open = (_solved(shop, blocks, seconds / 2, 1) for blocks in ((), shop.blocks))
    steps = _by_load(shop)
    baseline = [(_solved(shop, blocks, patience * seconds / len(steps), 1), cost_of(shop, blocks)) for blocks in steps]
    print(f"solve: {free:,} with no overtime, {all_open:,} with all. The baseline: {baseline}")
    for seed in range(1, seeds + 1):
        points = np.array(paretoshop.explore(shop, GOALS, time_limit=seconds, seed=seed).points, float)

        def best(budget: float, points: np.ndarray = points) -> float:
            return points[points[:, 1] <= budget, 0].min(initial=np.inf)

        span, beaten = (free - all_open) or 1, sum(best(cost) <= tardiness for tardiness, cost in baseline)
        ends = f"free end {(best(0) - free) / span:+.1%}, other end {(best(np.inf) - all_open) / span:+.1%} of the span"
        print(f"seed {seed}: {len(points)} points; {ends}; as good as {beaten} of the baseline's {len(baseline)}")
        print(f"  at the baseline's costs: {[float(best(cost)) for _, cost in baseline]}")


if __name__ == "__main__":
    typer.run(main)
