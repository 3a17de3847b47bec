"""Measure paretoshop on public data, as docs/benchmarks.md reports it.

python experiments/benchmark.py fronts cmax-lmax --seconds 10
"""

import statistics
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import typer
from common import SUITES, folder, hypervolume_ratio, peak_megabytes, read_front

import paretoshop
from paretoshop.study.suites import read_suites

app = typer.Typer(add_completion=False)


def speed(front: paretoshop.Front) -> str:
    return f"{front.run['moves'] / max(front.run['seconds'], 1e-3) / front.run['workers']:,.0f} moves/s a core"


def cases_of(name: str) -> Iterator[tuple[paretoshop.Shop, list[str], Any, str | None]]:
    """Each shop of a folder of cases, with its objectives, its reference front and its problem."""
    for path in sorted((folder("PARETOSHOP_CASES") / name).glob("*.front.csv")):
        shop = paretoshop.read(path.with_name(path.name.replace(".front", "")))
        yield shop, *read_front(path), "flow-shop" if name == "flow" else None


@app.command()
def fronts(cases: str, seconds: float = 10, seed: int = 1) -> None:
    """Each shop of a folder of cases against its reference front."""
    ratios = []
    for shop, objectives, reference, problem in cases_of(cases):
        front = paretoshop.explore(shop, objectives, problem=problem, time_limit=seconds, seed=seed)
        reached = sum((np.array(front.points) <= point).all(axis=1).any() for point in reference)
        ratios.append(hypervolume_ratio(front.points, reference))
        print(
            f"{shop.name:16} ratio {ratios[-1]:.3f}, {reached} of {len(reference)} points, {speed(front)}", flush=True
        )
    print(f"mean {statistics.mean(ratios):.3f}, worst {min(ratios):.3f}")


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
        if len(objectives) == 2:
            front = paretoshop.explore(shop, objectives, problem=problem, method="exact", time_limit=seconds, seed=seed)
            is_right = front.proven and sorted(front.points) == sorted(map(tuple, reference.tolist()))
            started = time.perf_counter()
            is_whole = len(cold_sweep(shop, objectives, problem == "flow-shop", seconds, seed)) == len(reference)
            cold = f"{'proves it' if is_whole else 'fails'} in {time.perf_counter() - started:.1f} s"
            exact = f"{'proves it' if is_right else 'fails'} in {front.run['seconds']:.1f} s"
            print(f"{shop.name:16} exact {exact}; cold {cold}", flush=True)


if __name__ == "__main__":
    app()
