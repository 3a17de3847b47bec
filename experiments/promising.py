"""How soon a promise comes and how good it is by then, and what pins cost a front.

python experiments/promising.py dates $PARETOSHOP_CASES/real/week-120-orders
python experiments/promising.py pins $PARETOSHOP_CASES/real/week-120-orders
"""

import logging
import random
import statistics
import time
from dataclasses import replace
from pathlib import Path

import typer

import paretoshop
from paretoshop import Front, Pin, Schedule, Shop

app = typer.Typer()


class _Stopwatch(logging.Handler):
    """A promise logs its harmless date as soon as it has it."""

    def __init__(self) -> None:
        super().__init__()
        self.started, self.harmless = time.perf_counter(), float("nan")

    def emit(self, record: logging.LogRecord) -> None:
        if "without harm" in record.getMessage():
            self.harmless = self.elapsed

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started


def _plan(shop: Shop, seconds: float) -> Schedule:
    front = paretoshop.explore(shop, time_limit=seconds, seed=1)
    return front[paretoshop.select(front).index].schedule


def _dates(front: Front, now: float) -> str:
    offers = paretoshop.offers(front)
    harmless = f"{offers.harmless.end - now:g}" if offers.harmless else "never"
    return f"harmless {harmless}, earliest {offers.earliest.end - now:g}, {len(offers.steps)} steps"


@app.command()
def dates(path: Path, now: float = 1560, seconds: float = 4, longer: float = 10, orders: int = 3) -> None:
    """Leave some orders out of the plan, and ask for each at ``now``. Dates are given as time from then.

    Each answer stands beside that of a search that is ``longer`` times as long.
    """
    whole, log = paretoshop.read(path), logging.getLogger("paretoshop")
    new = random.Random(1).sample(whole.jobs, orders)
    planned = replace(whole, jobs=tuple(job for job in whole.jobs if job not in new))
    plan = _plan(planned, 2.5 * seconds)
    log.setLevel(logging.INFO)
    print(f"The plan: {paretoshop.summarise(plan).headline}")
    for job in new:
        today = replace(planned, jobs=(*planned.jobs, job))
        paretoshop.promise(today, job.name, plan, now, iterations=100)  # loads the compiled searches
        log.addHandler(watch := _Stopwatch())
        front = paretoshop.promise(today, job.name, plan, now, time_limit=seconds, seed=1)
        words = _dates(front, now)
        log.removeHandler(watch)
        print(f"{job.name}: harmless date in {watch.harmless:.2f} s, all in {watch.elapsed:.2f} s: {words}")
        if longer:
            front = paretoshop.promise(today, job.name, plan, now, time_limit=longer * seconds, seed=2)
            print(f"  in {longer * seconds:g} s: {_dates(front, now)}")


@app.command()
def pins(path: Path, now: float = 1560, seconds: float = 10, count: int = 10, seeds: int = 3) -> None:
    """Replan with pins on waiting operations, where the plan has them. The ratios are to the front without pins."""
    shop = paretoshop.read(path)
    plan = _plan(shop, seconds)
    ratios: dict[str, list[float]] = {}
    for seed in range(1, seeds + 1):
        kept = random.Random(seed).sample([op for op in plan.operations if op.start >= now], count)
        kinds = {
            "no pins, another seed": [],
            "machines": [Pin(op.job, op.step, op.machine, route=op.route) for op in kept],
            "machines and times": [Pin(op.job, op.step, op.machine, op.start, op.route) for op in kept],
        }
        free = paretoshop.replan(shop, plan, now, time_limit=seconds, seed=seeds + seed)
        corner = free.reference_point()
        for kind, rows in kinds.items():
            front = paretoshop.replan(replace(shop, pins=tuple(rows)), plan, now, time_limit=seconds, seed=seed)
            ratios.setdefault(kind, []).append(front.hypervolume(corner) / free.hypervolume(corner))
    for kind, values in ratios.items():
        print(f"{kind}: hypervolume {statistics.mean(values):.3f} ({', '.join(f'{each:.3f}' for each in values)})")


if __name__ == "__main__":
    app()
