"""Measure paretoshop on public data, as docs/benchmarks.md reports it.

python experiments/benchmark.py fronts cmax-lmax --seconds 10
"""

import csv
import os
import statistics
import sys
import tomllib
from pathlib import Path
from typing import Any

import moocore
import numpy as np
import typer

import paretoshop
from paretoshop.operators import BatchTabuMutation
from paretoshop.problems import Aim, get_problem
from paretoshop.problems.relaxation import relax

ROOT = Path(__file__).parent.parent
SUITES = tomllib.loads((ROOT / "problems" / "suites.toml").read_text(encoding="utf-8"))
app = typer.Typer(add_completion=False)


def folder(variable: str) -> Path:
    if variable not in os.environ:
        sys.exit(f"Set {variable}; docs/benchmarks.md says what it holds.")
    return Path(os.environ[variable])


def hypervolume_ratio(points: Any, reference: Any) -> float:
    """From a corner 10% of the reference's range beyond its nadir."""
    extent = np.ptp(reference, axis=0)
    corner = np.max(reference, axis=0) + 0.1 * np.where(extent > 0, extent, 1)
    if not len(points):
        return 0.0
    if len(corner) == 1:
        return max(0.0, (corner[0] - np.min(points)) / (corner[0] - np.min(reference)))
    return moocore.hypervolume(points, ref=corner) / moocore.hypervolume(reference, ref=corner)


def speed(front: paretoshop.Front) -> str:
    return f"{front.run['moves'] / max(front.run['seconds'], 1e-3) / front.run['workers']:,.0f} moves/s a core"


@app.command()
def fronts(cases: str, seconds: float = 10, seed: int = 1) -> None:
    """Each shop of a folder of cases against its reference front."""
    ratios = []
    for path in sorted((folder("PARETOSHOP_CASES") / cases).glob("*.front.csv")):
        objectives, *rows = csv.reader(path.read_text().splitlines())
        reference, name = np.array(rows, float), path.name.removesuffix(".front.csv")
        shop, problem = paretoshop.read(path.with_name(name + ".csv")), "flow-shop" if cases == "flow" else None
        front = paretoshop.explore(shop, objectives, problem=problem, time_limit=seconds, seed=seed)
        reached = sum((np.array(front.points) <= point).all(axis=1).any() for point in reference)
        ratios.append(hypervolume_ratio(front.points, reference))
        print(f"{name:16} ratio {ratios[-1]:.3f}, {reached} of {len(rows)} points, {speed(front)}", flush=True)
    print(f"mean {statistics.mean(ratios):.3f}, worst {min(ratios):.3f}")


@app.command()
def best(suite: str, objective: str = "makespan", seconds: float = 10, seed: int = 1, method: str = "sweep") -> None:
    """A suite against its best known values. A run ends once it has reached the value."""
    data, gaps = folder("PARETOSHOP_DATA"), []
    table = list(csv.DictReader((data / "best-known.csv").read_text().splitlines()))
    for file in SUITES[suite]["files"]:
        for instance in SUITES[suite].get("instances", [None]):
            target = float([row for row in table if row["file"] == file][(instance or 1) - 1][objective])

            def stop_at_target(run: Any, target: float = target) -> None:
                run.stop[0] |= bool((run.archive.front <= target).any())

            shop = paretoshop.read(data / file, instance=instance)
            front = paretoshop.solve(
                shop, objective, method=method, time_limit=seconds, seed=seed, progress=stop_at_target
            )
            gaps.append(100 * (front.points[0][0] / target - 1))
            value, taken = front.points[0][0], front.run["seconds"]
            print(
                f"{shop.name:14} {value} ({gaps[-1]:+.2f}%) in {taken:.1f} s, {speed(front)}",
                flush=True,
            )
    print(f"best known on {sum(gap <= 0 for gap in gaps)} of {len(gaps)}, mean gap {statistics.mean(gaps):.3f}%")


@app.command()
def peers(shops: list[Path], seconds: float = 10, seed: int = 1) -> None:
    """Makespan against total tardiness: the default, a CP-SAT ε sweep, and NSGA-II without local search."""
    from cp_sat_sweep import sweep

    objectives = ["makespan", "total_tardiness"]
    for path in shops:
        shop, plain = paretoshop.read(path), ROOT / "operators" / "nsga2-plain.toml"
        found: dict[str, Any] = {
            "default": paretoshop.explore(shop, objectives, time_limit=seconds, seed=seed).points,
            "NSGA-II": paretoshop.explore(shop, objectives, recipe=plain, time_limit=seconds, seed=seed).points,
            **{f"CP-SAT, {workers} workers": sweep(shop, seconds, workers, seed) for workers in (2, 8)},
        }
        reference = moocore.filter_dominated(np.array([point for points in found.values() for point in points]))
        scores = (f"{name} {hypervolume_ratio(points, reference):.3f}" for name, points in found.items())
        print(f"{shop.name:14}", "; ".join(scores), flush=True)


@app.command()
def batches(plant: Path, moves: int = 200_000, seconds: float = 60, seeds: int = 5) -> None:
    """Family tardiness of the published method's variants, from one first schedule; the solver gets the seconds."""
    problem: Any = get_problem("batch-shop", paretoshop.read(plant), ["family_tardiness"])
    relaxed = relax(problem, seconds, integral=False)
    starts, aim = np.array([relaxed.genes] * seeds), Aim.single(0, np.array([np.inf]), np.ones(1))
    print(f"bound {relaxed.bound}, first schedule {problem.evaluate(starts[0])[0]}")
    for split_after in (5, 0):
        for neighbourhood in (1, 2, 3):
            mutation = BatchTabuMutation(moves=moves, neighbourhood=neighbourhood, split_after=split_after)
            values = problem.evaluate(mutation.improve(problem, starts, [aim] * seeds, np.random.default_rng(1)))[:, 0]
            print(f"N{neighbourhood}, split_after {split_after}: mean {values.mean():.1f} of {values}", flush=True)


if __name__ == "__main__":
    app()
