"""How paretoshop scales, on made-up job shops with due dates.

python experiments/scale.py growth
"""

import multiprocessing
import statistics
import time
from typing import Any

import typer
from common import peak_megabytes

import paretoshop
from paretoshop.io.generators import generate

app = typer.Typer(add_completion=False)


def made_up(jobs: int, machines: int, plant: bool = False, kind: str = "job-shop") -> paretoshop.Shop:
    """A plant has ten families with changeovers, and mixed shifts."""
    features: dict[str, Any] = {"families": 10, "shifts": "mixed"} if plant else {}
    return generate(kind, jobs, machines, due_dates="vilcot", **features)


def _measure(jobs: int, machines: int, seconds: float) -> str:
    """The time a move once the first schedules are built, and the memory."""
    marks: list[tuple[float, int]] = []

    def mark(run: Any) -> None:
        marks.append((run.elapsed, run.moves))

    paretoshop.explore(made_up(jobs, machines), time_limit=seconds, workers=1, progress=mark)
    (begun, before), (ended, moves) = min(mark for mark in marks if mark[1]), marks[-1]
    if moves == before:
        return "no move within the time; give more --seconds"
    a_move = 1e6 * (ended - begun) / (moves - before)
    return f"{a_move:.1f} µs, {1000 * a_move / (jobs * machines):.1f} ns each, {peak_megabytes():.0f} MB"


@app.command()
def growth(seconds: float = 10, most: int = 100_000) -> None:
    """Time a move and peak memory by size, each in a process of its own."""
    for jobs, machines in ((10, 10), (50, 20), (100, 30), (200, 50), (400, 75), (1000, 100)):
        if jobs * machines <= most:
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(f"{jobs * machines:7,} operations: {pool.apply(_measure, (jobs, machines, seconds))}")


@app.command()
def factory(
    jobs: int = 1000, machines: int = 100, seconds: float = 60, plant: bool = False, kind: str = "job-shop"
) -> None:
    """One large shop's front beside the dispatching rules."""
    shop, started = made_up(jobs, machines, plant, kind), time.perf_counter()
    front = paretoshop.explore(shop, time_limit=seconds, seed=1)
    print(f"{len(front)} points from {front.points[0]} to {front.points[-1]}, {peak_megabytes():.0f} MB")
    print(f"lower bounds {tuple(front.lower_bounds[name] for name in front.objectives)}")
    print(f"{front.run['seconds']:.1f} s of search, {time.perf_counter() - started:.1f} s with set-up and checks")
    for rule, point in front.run["rules"].items():
        beaten = any(p != tuple(point) and p[0] <= point[0] and p[1] <= point[1] for p in front.points)
        print(f"{rule:6} {point} is {'dominated' if beaten else 'NOT dominated'}")


@app.command()
def plants(seconds: float = 3) -> None:
    """Moves a second with shifts and setups, over those on the same shop without."""
    for kind, jobs, machines in (("job-shop", 20, 15), ("flexible-job-shop", 30, 10), ("machine-shop", 100, 20)):
        shops = (made_up(jobs, machines, plant, kind) for plant in (False, True))
        runs = (paretoshop.explore(shop, time_limit=seconds, workers=1, seed=1).run for shop in shops)
        without, rich = (run["moves"] / run["seconds"] for run in runs)
        print(f"{kind} of {jobs} x {machines}: {rich:,.0f} over {without:,.0f} is {rich / max(without, 1):.2f}")


@app.command()
def workers(jobs: int = 20, machines: int = 20, seconds: float = 3, rounds: int = 3) -> None:
    """Moves a second on two workers over those on one, in alternating runs."""
    shop, ratios = made_up(jobs, machines), []
    for seed in range(rounds):
        one, two = (paretoshop.explore(shop, time_limit=seconds, workers=count, seed=seed).run for count in (1, 2))
        ratios.append(two["moves"] / two["seconds"] / (one["moves"] / one["seconds"]))
    print(f"two workers over one: {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    app()
