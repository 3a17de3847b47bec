"""What each change buys after a shop's busiest machine breaks down.

python experiments/replanning.py SHOP
"""

from dataclasses import replace
from pathlib import Path

import typer

import paretoshop
from paretoshop.model.explaining.findings import bottlenecks


def main(path: Path, now: float = 1560, down: float = 1800, seconds: float = 10, seeds: int = 3) -> None:
    """Times are in the shop's unit. The defaults are minutes: 26 hours into the plan, a stop of 30 hours."""
    shop = paretoshop.read(path)
    plans = paretoshop.explore(shop, time_limit=seconds, seed=1)
    plan = plans[paretoshop.select(plans).index].schedule
    stop = paretoshop.Downtime(bottlenecks(plan)[0].machine, now, now + down)
    today = replace(shop, downtime=(*shop.downtime, stop))
    left = sum(operation.start >= now for operation in plan.operations)
    for seed in range(1, seeds + 1):
        front = paretoshop.replan(today, plan, now, time_limit=seconds, seed=seed)
        under_way = paretoshop.with_plan(today, plan, now)
        afresh = paretoshop.solve(under_way, front.objectives[0], time_limit=seconds, seed=seed).points[0][0]
        (far, _), (near, fewest) = front.points[0], front.points[-1]
        few = min(value for value, changes in front.points if changes <= max(fewest, left / 10))
        won = (near - few) / ((near - min(far, afresh)) or 1)
        print(f"seed {seed}: from {fewest} changes; a tenth of {left} wins {won:.0%}; far end {far}, afresh {afresh}")


if __name__ == "__main__":
    typer.run(main)
