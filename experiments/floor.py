"""People, tools, waits, ovens and the criteria that reward waiting: against records, proven fronts and CP-SAT.

python experiments/floor.py records --kind operators
"""

import csv
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import moocore
import numpy as np
import typer
from common import folder, hypervolume_ratio, peak_megabytes, read_front, shops_in

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.model import Resource, Schedule, Shop, Step

app = typer.Typer(add_completion=False)
OPERATOR = "Operator"


def _each_step(shop: Shop, change: Callable[[Step], Step], **tables: Any) -> Shop:
    return replace(shop, jobs=tuple(job.with_steps(change) for job in shop.jobs), **tables)


def with_operators(shop: Shop, count: int) -> Shop:
    """Each step needs one of so many like people."""
    return _each_step(shop, lambda step: replace(step, needs=OPERATOR), resources=(Resource(OPERATOR, count),))


def without_waiting(shop: Shop) -> Shop:
    return _each_step(shop, lambda step: replace(step, max_wait=0))


def _records(kind: str) -> list[dict[str, str]]:
    with (folder("PARETOSHOP_CASES") / "floor" / "records.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if kind in ("", row["kind"])]


def _shop_of(record: dict[str, str]) -> Shop:
    shop = paretoshop.read(folder("PARETOSHOP_DATA") / record["file"].removeprefix("data/"))
    if record["kind"] == "operators":
        return with_operators(shop, int(record["people"]))
    return without_waiting(shop) if record["kind"] == "no-wait" else shop


def _best(shop: Shop, objective: str, seconds: float, seed: int) -> Any:
    return paretoshop.solve(shop, objective, time_limit=seconds, seed=seed).points[0][0]


def _checked(schedule: Schedule, criterion: str) -> float:
    """A peer's schedule counts only if it passes the check."""
    if faults := paretoshop.violations(schedule):
        raise RuntimeError(faults[0])
    return paretoshop.score(schedule)[criterion]


def _size(shop: Shop) -> str:
    return f"{sum(1 for _ in shop.steps()):,} operations"


def _versus(name: str, theirs: float | None, ours: float) -> str:
    return f"{name} finds nothing" if theirs is None else f"{name} {theirs:g} ({(theirs - ours) / (ours or 1):+.1%})"


@app.command()
def proven(seconds: float = 2, seed: int = 1, most: int = 99) -> None:
    """The share of each proven front that is found."""
    for path, reference in shops_in("floor")[:most]:
        names, points = read_front(reference)
        found = paretoshop.explore(paretoshop.read(path), names, time_limit=seconds, seed=seed).points
        reached = sum(bool((np.array(found) <= point + 1e-6).all(axis=1).any()) for point in points)
        print(f"{path.name:10} {reached} of {len(points)} points", flush=True)


@app.command()
def records(kind: str = "", seconds: float = 10, seed: int = 1, most: int = 99) -> None:
    """The makespan above the best known. ``kind`` is operators, workers or no-wait."""
    gaps: dict[str, list[float]] = {}
    for record in _records(kind)[:most]:
        shop, known = _shop_of(record), float(record["makespan"])
        found = _best(shop, "makespan", seconds, seed)
        gaps.setdefault(record["kind"], []).append(gap := found / known - 1)
        print(
            f"{record['kind']:10} {shop.name:16} {record['people']:>2} {found:6} ({gap:+.2%} on {known:g})", flush=True
        )
    for name, each in gaps.items():
        print(f"{name}: mean {statistics.mean(each):+.2%}, worst {max(each):+.2%}")


@app.command()
def people(seconds: float = 30, seed: int = 1) -> None:
    """One front of la21 with ten operators, against the optimum for each number of people."""
    known = [record for record in _records("operators") if "la21" in record["file"]]
    shop = _shop_of(known[0] | {"people": "10"})
    points = paretoshop.explore(shop, ["makespan", "peak_people"], time_limit=seconds, seed=seed).points
    for record in known:
        found = min((makespan for makespan, peak in points if peak <= int(record["people"])), default=math.inf)
        print(f"{record['people']} people: {found:g} ({found / float(record['makespan']) - 1:+.2%})")


@app.command()
def ample(seconds: float = 10, seed: int = 1, most: int = 99) -> None:
    """What it costs to give a shop people who are never short, in hypervolume over its reference front's."""
    losses = []
    for path, reference in shops_in("real")[:most]:
        (names, points), shop = read_front(reference), paretoshop.read(path)
        fronts = (
            paretoshop.explore(each, names, time_limit=seconds, seed=seed)
            for each in (shop, with_operators(shop, len(shop.machines)))
        )
        without, staffed = (hypervolume_ratio(np.array(front.points), points) for front in fronts)
        losses.append(without - staffed)
        print(f"{path.name:26} {without:.3f} without people, {staffed:.3f} with", flush=True)
    print(f"hypervolume lost: mean {statistics.mean(losses):.3f}, worst {max(losses):.3f}")


@app.command()
def week(seconds: float = 10, longer: float = 12, seed: int = 1) -> None:
    """Each objective of week-with-people, above a run that is ``longer`` times as long."""
    shop = paretoshop.read(folder("PARETOSHOP_CASES") / "floor" / "week-with-people")
    for name in ("makespan", "max_lateness", "total_tardiness"):
        short, long = (_best(shop, name, factor * seconds, seed) for factor in (1, longer))
        print(f"{name}: {short} against {long} ({(short - long) / (abs(long) or 1):+.1%})", flush=True)


@app.command()
def peer(seconds: float = 10, seed: int = 1, most: int = 99) -> None:
    """The least makespan beside that of CP-SAT through PyJobShop, on made-up shops of 300 operations or more."""
    from peers import pyjobshop_people

    shops = {
        "operators": lambda: with_operators(generate("job-shop", 20, 15, 201), 9),
        "skills": lambda: generate("flexible-job-shop", 30, 10, 202, features=["people"]),
        "no wait": lambda: without_waiting(generate("job-shop", 30, 10, 203)),
        "skills and tools": lambda: generate("machine-shop", 100, 20, 204, features=["people", "tools"]),
        "many operators": lambda: with_operators(generate("job-shop", 50, 20, 205), 14),
    }
    for name, make in list(shops.items())[:most]:
        ours, found = _best(shop := make(), "makespan", seconds, seed), pyjobshop_people.solve(shop, seconds, seed)
        theirs = _checked(found, "makespan") if found else None
        print(f"{name}, {_size(shop)}: paretoshop {ours}, {_versus('PyJobShop', theirs, ours)}", flush=True)


@app.command()
def large(jobs: int = 150, machines: int = 67) -> None:
    """The time to a first checked schedule, and the memory. The defaults give 10,050 operations and 40 people."""
    shop = generate("job-shop", jobs, machines, due_dates="vilcot", features=["people"])
    paretoshop.solve(generate("job-shop", 20, 5, features=["people"]), iterations=1)  # loads the compiled search
    started = time.perf_counter()
    makespan = paretoshop.solve(shop, iterations=1).points[0][0]
    took = f"{time.perf_counter() - started:.1f} s, {peak_megabytes():.0f} MB"
    print(f"{_size(shop)}, {len(shop.resources)} people: a first schedule in {took}, makespan {makespan}")


@app.command()
def earliness(seconds: float = 10, seed: int = 1, most: int = 99) -> None:
    """Earliness and tardiness: above the best timing of the same order, and beside CP-SAT from a dispatching rule."""
    from peers.timing import least_earliness_tardiness

    from paretoshop.methods.exact.model import ShopModel
    from paretoshop.problems.running.run import available_cores

    name = "earliness_tardiness"
    for number, (jobs, machines) in enumerate(((10, 10), (20, 10), (30, 10), (30, 20), (50, 20))[:most], 301):
        shop = generate("job-shop", jobs, machines, number, due_dates="vilcot")
        best = paretoshop.solve(shop, name, time_limit=seconds, seed=seed)[0]
        ours, timed = best.values[name], least_earliness_tardiness(best.schedule)
        model, rule = ShopModel(shop, [name]), paretoshop.solve(shop, "total_tardiness", method="dispatch")[0].schedule
        settings = {"max_time_in_seconds": seconds, "random_seed": seed, "num_workers": available_cores()}
        vectors = model.solve(name, {}, model.vector(rule), settings).vectors
        theirs = _checked(model.schedule(vectors[-1]), name) if vectors else None
        above = f"{(ours - timed) / (timed or 1):+.2%} on the best timing"
        print(f"{_size(shop)}: paretoshop {ours} ({above}), {_versus('CP-SAT', theirs, ours)}", flush=True)


@app.command()
def energy(seconds: float = 10, longer: float = 6, seed: int = 1, most: int = 99) -> None:
    """Makespan against the cost of energy, beside a CP-SAT sweep that is ``longer`` times as long.

    Both are held to twice a dispatching rule's makespan. Hypervolumes are over that of their joint front.
    """
    from peers import cp_sat_energy

    names = ["makespan", "energy_cost"]
    for number, (jobs, machines) in enumerate(((10, 10), (20, 10), (20, 15), (30, 20))[:most], 401):
        shop = generate("job-shop", jobs, machines, number, features=["tariffs"])
        rule = paretoshop.solve(shop, method="dispatch")[0]
        horizon = 2 * int(rule.values["makespan"])
        ours = paretoshop.explore(shop, names, bounds={"makespan": horizon}, time_limit=seconds, seed=seed).points
        found = cp_sat_energy.sweep(rule.schedule, horizon, longer * seconds, seed)
        theirs = [tuple(_checked(schedule, name) for name in names) for schedule in found]
        both = np.array([*ours, *theirs])
        joint = both[moocore.is_nondominated(both)]
        mine, other = (hypervolume_ratio(np.array(points), joint) for points in (ours, theirs))
        print(f"{_size(shop)}: hypervolume paretoshop {mine:.3f}, CP-SAT {other:.3f}", flush=True)


if __name__ == "__main__":
    app()
