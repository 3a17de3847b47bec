"""Measure paretoshop on public data, as docs/benchmarks.md reports it.

python experiments/benchmark.py fronts cmax-lmax --seconds 10
"""

import csv
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import typer
from common import SUITES, folder, hypervolume_ratio, peak_megabytes, read_front, shops_in

import paretoshop
from paretoshop.model import Downtime
from paretoshop.study.suites import read_suites

app = typer.Typer(add_completion=False)


def speed(front: paretoshop.Front) -> str:
    return f"{front.run['moves'] / max(front.run['seconds'], 1e-3) / front.run['workers']:,.0f} moves/s a core"


def cases_of(name: str) -> Iterator[tuple[paretoshop.Shop, list[str], Any, str | None]]:
    """Each shop of a folder of cases, with its objectives, its reference front and its problem."""
    for path, front in shops_in(name):
        yield paretoshop.read(path), *read_front(front), "flow-shop" if name == "flow" else None


@app.command()
def fronts(cases: str, seconds: float = 10, seed: int = 1, idle_stop: bool = False) -> None:
    """Each shop of a folder of cases against its reference front.

    With --idle-stop, the first machine gets a stop at twice the reference's longest makespan.
    """
    ratios = []
    for shop, objectives, reference, problem in cases_of(cases):
        if idle_stop:
            start = 2 * int(reference[:, 0].max())
            shop = replace(shop, downtime=(*shop.downtime, Downtime(shop.machines[0], start, start + 60)))
        front = paretoshop.explore(shop, objectives, problem=problem, time_limit=seconds, seed=seed)
        reached = sum((np.array(front.points) <= point).all(axis=1).any() for point in reference)
        ratios.append(hypervolume_ratio(front.points, reference))
        first = f"{objectives[0]} {front.points[0][0] / reference[:, 0].min() - 1:+.1%}"
        points = f"{reached} of {len(reference)} points"
        print(f"{shop.name:24} ratio {ratios[-1]:.3f}, {points}, {first}, {speed(front)}", flush=True)
    capped = statistics.mean(min(1, ratio) for ratio in ratios)
    print(f"mean {statistics.mean(ratios):.3f}, or {capped:.3f} with none above 1; worst {min(ratios):.3f}")


@app.command()
def records(part: str, seconds: float = 10, seed: int = 1) -> None:
    """The shops of records.csv whose path holds ``part``, against their published values."""
    gaps = []
    with (folder("PARETOSHOP_CASES") / "records.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if part in row["file"]]
    for row in rows:
        top, path = row["file"].split("/", 1)
        shop = paretoshop.read(folder(f"PARETOSHOP_{top.upper()}") / path)
        front = paretoshop.solve(shop, row["objective"], problem=row["problem"], time_limit=seconds, seed=seed)
        gaps.append(front.points[0][0] / float(row["published"]) - 1)
        print(f"{shop.name:24} {front.points[0][0]} ({gaps[-1]:+.2%}), {speed(front)}", flush=True)
    print(f"mean gap {statistics.mean(gaps):+.2%}, worst {max(gaps):+.2%}")


@app.command()
def makespans(cases: str, seconds: float = 10, seed: int = 1) -> None:
    """The least makespan beside PyJobShop's. It has no first setups, so both get the shop without them."""
    from peers import cp_sat, pyjobshop_model

    for shop, *_ in cases_of(cases):
        shop = replace(shop, setups=tuple(setup for setup in shop.setups if setup.before))
        horizon = shop.ticks(cp_sat.horizon_for(paretoshop.solve(shop, method="dispatch")))
        ours, theirs = paretoshop.solve(shop, time_limit=seconds, seed=seed).points[0][0], "finds nothing"
        if found := pyjobshop_model.solve(shop, seconds, seed, horizon):
            if faults := paretoshop.violations(found[1]):
                raise RuntimeError(faults[0])
            theirs = f"{paretoshop.score(found[1])['makespan']} (it states {found[0]})"
        print(f"{shop.name:24} paretoshop {ours}, PyJobShop {theirs}", flush=True)


@app.command()
def best(suite: str, objective: str = "makespan", seconds: float = 10, seed: int = 1, method: str = "sweep") -> None:
    """A suite against its best known values. A run ends once it has reached the value."""
    gaps = []
    for entry in read_suites(SUITES, [suite]):
        target = entry.best_known[objective]

        def stop_at_target(run: Any, target: float = target) -> None:
            run.stop[0] |= bool((run.archive.front <= target).any())

        front = paretoshop.solve(
            entry.shop, objective, method=method, time_limit=seconds, seed=seed, progress=stop_at_target
        )
        gaps.append(100 * (front.points[0][0] / target - 1))
        value, taken = front.points[0][0], front.run["seconds"]
        print(f"{entry.name:14} {value} ({gaps[-1]:+.2f}%) in {taken:.1f} s, {speed(front)}", flush=True)
    print(f"best known on {sum(gap <= 0 for gap in gaps)} of {len(gaps)}, mean gap {statistics.mean(gaps):.3f}%")
    print(f"peak memory {peak_megabytes():.0f} MB")


@app.command()
def proofs(cases: str, seconds: float = 120, seed: int = 1) -> None:
    """The time that the exact method takes to prove each front, beside a cold CP-SAT sweep on the same model."""
    from peers.cp_sat import cold_sweep

    for shop, objectives, reference, problem in cases_of(cases):
        front = paretoshop.explore(shop, objectives, problem=problem, method="exact", time_limit=seconds, seed=seed)
        is_right = front.proven and sorted(front.points) == sorted(map(tuple, reference.tolist()))
        verdicts = [f"exact {'proves it' if is_right else 'fails'} in {front.run['seconds']:.1f} s"]
        if len(objectives) == 2:
            started = time.perf_counter()
            is_whole = len(cold_sweep(shop, objectives, problem == "flow-shop", seconds, seed)) == len(reference)
            verdicts.append(f"cold {'proves it' if is_whole else 'fails'} in {time.perf_counter() - started:.1f} s")
        print(f"{shop.name:16} {'; '.join(verdicts)}", flush=True)


if __name__ == "__main__":
    app()
