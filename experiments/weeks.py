"""The targets for shops with changeovers and shifts, on folders of cases and on made-up weeks.

python experiments/weeks.py fronts goals --seconds 10
"""

import random
import statistics
from dataclasses import replace
from typing import Any

import numpy as np
import typer
from common import hypervolume_ratio, read_front, shops_in

import paretoshop
from paretoshop.io.generators import generate

app = typer.Typer(add_completion=False)
GOALS = "tardy_jobs", "total_tardiness", "max_lateness", "makespan"
END_SHARE = 0.3  # of a front's budget, which one goal alone gets when the ends are compared


def made_up_week(jobs: int, machines: int, families: int, shifts: str, seed: int) -> paretoshop.Shop:
    """The due dates are the jobs' ends in a quick schedule, shuffled: the load fits them, but the families do not."""
    shop = generate("machine-shop", jobs, machines, seed, families=families, shifts=shifts)
    schedule = paretoshop.solve(shop, method="dispatch")[0].schedule
    dues = list({op.job: op.end for op in sorted(schedule.operations, key=lambda op: op.end)}.values())
    random.Random(seed).shuffle(dues)
    return replace(shop, jobs=tuple(replace(job, due=due) for job, due in zip(shop.jobs, dues, strict=True)))


def _shop(path: str | None) -> paretoshop.Shop:
    return paretoshop.read(path) if path else made_up_week(120, 25, 12, "mixed", seed=1)


def _budget(seconds: float, iterations: int | None, share: float = 1.0) -> dict[str, Any]:
    return {"iterations": int(share * iterations), "workers": 1} if iterations else {"time_limit": share * seconds}


@app.command()
def fronts(cases: str, seconds: float = 10, seeds: int = 3, iterations: int | None = None) -> None:
    """Each case's ratio to its reference front, capped at 1, as the mean of several seeds."""
    means = []
    for path, front in shops_in(cases):
        shop, (objectives, reference) = paretoshop.read(path), read_front(front)
        found = (paretoshop.explore(shop, objectives, seed=1 + n, **_budget(seconds, iterations)) for n in range(seeds))
        ratios = [hypervolume_ratio(each.points, reference) for each in found]
        means.append(statistics.mean(min(1, ratio) for ratio in ratios))
        print(f"{shop.name:28} {means[-1]:.2f}, from {', '.join(f'{ratio:.2f}' for ratio in ratios)}", flush=True)
    print(f"mean {statistics.mean(means):.3f}, worst {min(means):.3f}")


@app.command()
def alone(path: str | None = None, seconds: float = 10, seeds: int = 3, iterations: int | None = None) -> None:
    """Each goal by itself."""
    shop = _shop(path)
    for goal in GOALS:
        runs = (paretoshop.solve(shop, goal, seed=1 + n, **_budget(seconds, iterations)) for n in range(seeds))
        print(f"{goal:16} {', '.join(str(run.points[0][0]) for run in runs)}", flush=True)


@app.command()
def ends(path: str | None = None, seconds: float = 10, seed: int = 1, iterations: int | None = None) -> None:
    """The ends of the fronts of makespan against each other goal, beside each goal alone in less time."""
    shop, short = _shop(path), _budget(seconds, iterations, END_SHARE)
    least = {goal: paretoshop.solve(shop, goal, seed=seed, **short).points[0][0] for goal in GOALS}
    for pair in (("makespan", goal) for goal in GOALS[:-1]):
        front = paretoshop.explore(shop, pair, seed=seed, **_budget(seconds, iterations))
        found = zip(pair, np.min(front.points, axis=0), strict=True)
        print("; ".join(f"{goal} {value:g} in the front, {least[goal]:g} alone" for goal, value in found), flush=True)


@app.command()
def large(jobs: int = 2000, machines: int = 60, seconds: float = 15, iterations: int | None = None) -> None:
    """The tardiness of a large flexible shop with changeovers."""
    shop = generate("machine-shop", jobs, machines, due_dates="vilcot", families=20)
    front = paretoshop.solve(shop, "total_tardiness", seed=1, **_budget(seconds, iterations))
    print(f"total_tardiness {front.points[0][0]} after {front.run['moves']:,} moves")


@app.command()
def stopping(seconds: float = 9, seed: int = 1) -> None:
    """The long annealings when they are stopped at a third of the limit, over a run that was given that third."""

    def stop_at_a_third(run: Any) -> None:
        if run.elapsed >= seconds / 3:
            run.finish()

    flow, batch = generate("flow-shop", 150, 20, due_dates="vilcot"), generate("batch-shop", 300, 12)
    for problem, shop, goal in (("flow-shop", flow, "total_tardiness"), ("batch-shop", batch, "family_tardiness")):
        given, stopped, whole = (
            paretoshop.solve(shop, goal, problem=problem, time_limit=limit, seed=seed, progress=stop).points[0][0]
            for limit, stop in ((seconds / 3, None), (seconds, stop_at_a_third), (seconds, None))
        )
        print(f"{problem:10} {stopped} when stopped, {given} in a third of the time, {whole} in all of it", flush=True)


if __name__ == "__main__":
    app()
