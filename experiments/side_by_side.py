"""paretoshop beside its peers: the same shops, wall time and cores, and every schedule checked.

python experiments/side_by_side.py [SHOP...]
"""

import json
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby, product
from pathlib import Path
from typing import Annotated, Any

import moocore
import numpy as np
import typer
from common import hypervolume_ratio, read_front, shops_in
from peers import cp_sat, nsga2

import paretoshop
from paretoshop.cli.output import print_table
from paretoshop.io.folders import write_files
from paretoshop.model import Schedule, Shop

OURS, VILCOT = "paretoshop", "Vilcot"
Record = dict[str, Any]  # the checked points, and for paretoshop the front each time that it changed
Solver = Callable[[Shop, Sequence[str], Sequence[float], int], Iterator[Record]]  # a record for each budget


def _checked(schedules: Sequence[Schedule], objectives: Sequence[str]) -> Record:
    for schedule in schedules:
        if faults := paretoshop.violations(schedule):
            raise RuntimeError(faults[0])
    points = np.array([[scores[name] for name in objectives] for scores in map(paretoshop.score, schedules)], float)
    return {"points": moocore.filter_dominated(points).tolist()}


def _ours(method: str | None, shop: Shop, objectives: Any, budgets: Sequence[float], seed: int) -> Iterator[Record]:
    for seconds in budgets:
        runs: list[Any] = []
        front = paretoshop.explore(shop, objectives, method=method, time_limit=seconds, seed=seed, progress=runs.append)
        history = [[elapsed, points.tolist()] for elapsed, points in runs[0].history]
        yield _checked([solution.schedule for solution in front], objectives) | {"history": history}


def _cp_sat(workers: int, shop: Shop, objectives: Any, budgets: Sequence[float], seed: int) -> Iterator[Record]:
    """Two workers do best on lateness without the linear relaxation. Eight have such a search among their own."""
    is_plain = workers == 2 and objectives[1] == "max_lateness"
    settings = {"linearization_level": 0, "subsolvers": ["no_lp"]} if is_plain else {}
    for seconds in budgets:
        yield _checked(cp_sat.sweep(shop, objectives, seconds, seed, num_workers=workers, **settings), objectives)


def _nsga2(shop: Shop, objectives: Any, budgets: Sequence[float], seed: int) -> Iterator[Record]:
    """It does not plan by its budget, so one run serves all that suit its population."""
    for pop_size, marks in groupby(budgets, lambda seconds: 50 if seconds < 5 else 200):
        for schedules in nsga2.evolve(shop, objectives, list(marks), seed, pop_size):
            yield _checked(schedules, objectives)


SOLVERS: dict[str, Solver] = {
    OURS: partial(_ours, None),
    "CP-SAT-2": partial(_cp_sat, 2),
    "CP-SAT-8": partial(_cp_sat, 8),
    "NSGA-II": _nsga2,
    VILCOT: partial(_ours, "bicriteria-tabu"),
}


@dataclass
class Bench:
    """The runs on one shop. Each is a file, so that a second call does only what is missing."""

    path: Path
    shop: Shop
    objectives: Sequence[str]
    out: Path

    def run(self, solver: str, budgets: Sequence[float], seed: int) -> None:
        missing = [seconds for seconds in budgets if not (self.out / f"{solver}-{seconds:g}s-{seed}.json").exists()]
        records = SOLVERS[solver](self.shop, self.objectives, missing, seed) if missing else ()
        for seconds, record in zip(missing, records, strict=True):
            write_files(self.out, {f"{solver}-{seconds:g}s-{seed}.json": json.dumps(record)})

    def records(self, solver: str = "*", seconds: float | None = None) -> list[Record]:
        pattern = f"{solver}-{'*' if seconds is None else f'{seconds:g}'}s-*.json"
        return [json.loads(path.read_text()) for path in sorted(self.out.glob(pattern))]

    def reference(self) -> Any:
        """NAME.front.csv beside the shop if it has these objectives; else the best points of all runs."""
        given = self.path.with_suffix(".front.csv")
        if given.exists() and (front := read_front(given))[0] == list(self.objectives):
            return front[1]
        return moocore.filter_dominated(np.vstack([record["points"] for record in self.records()]))

    def ratio(self, peer: str, seconds: float) -> float:
        """The mean over seeds; of a peer with several settings, the best setting's."""
        reference = self.reference()
        runs = (self.records(solver, seconds) for solver in SOLVERS if solver.startswith(peer))
        return max(statistics.mean(hypervolume_ratio(r["points"], reference) for r in rs) for rs in runs if rs)

    def time_to_pass(self, peer: str, budgets: Sequence[float]) -> float:
        """The median time at which our hypervolume passes the peer's at its longest, in our shortest runs that do.

        The corner lies beyond the peer's points too, so that a poor front is not passed for free.
        """
        theirs = [np.array(record["points"]) for record in self.records(f"{peer}*", budgets[-1])]
        both = np.vstack([self.reference(), *theirs])
        volume = moocore.Hypervolume(ref=both.max(axis=0) + 0.1 * np.maximum(np.ptp(both, axis=0), 1))
        goal = max(map(volume, theirs))
        for seconds in budgets:
            histories = [record["history"] for record in self.records(OURS, seconds)]
            times = [min((t for t, points in h if volume(np.array(points)) >= goal), default=np.inf) for h in histories]
            if statistics.median(times) < np.inf:
                return statistics.median(times)
        return np.inf


def run_all(benches: list[Bench], only: Sequence[str] | None, budgets: Sequence[float], seeds: int) -> list[str]:
    """Run the solvers that fit these shops; return their names."""
    unfit = {
        VILCOT: any(bench.objectives[1] != "max_lateness" for bench in benches),
        "NSGA-II": any(bench.shop.plant_features for bench in benches),  # its decoder knows textbook shops only
    }
    solvers = [name for name in only or SOLVERS if not unfit.get(name)]
    for bench, solver, seed in product(benches, solvers, range(1, seeds + 1)):
        bench.run(solver, [budget for budget in budgets if budget < 60 or seed == 1], seed)
    return solvers


def report(benches: list[Bench], solvers: Sequence[str], budgets: Sequence[float]) -> None:
    peers, names = dict.fromkeys(solver.rstrip("-28") for solver in solvers), [bench.path.stem for bench in benches]
    ratios = {f"{peer}, {s:g} s": [bench.ratio(peer, s) for bench in benches] for peer in peers for s in budgets}
    rows = ([label, *(f"{x:.3f}" for x in (*row, statistics.mean(row)))] for label, row in ratios.items())
    print_table(["hypervolume ratio", *names, "mean"], rows)
    if OURS in peers and len(peers) > 1:
        times = {peer: [bench.time_to_pass(peer, budgets) for bench in benches] for peer in peers if peer != OURS}
        rows = ([peer, *(f"{t:.2f}" if t < np.inf else "never" for t in row)] for peer, row in times.items())
        print_table([f"seconds to pass {budgets[-1]:g} s of", *names], rows)


def main(
    shops: Annotated[list[Path] | None, typer.Argument(help="Default: those of --cases.")] = None,
    cases: Annotated[str, typer.Option(help="A folder of cases, such as real.")] = "cmax-lmax",
    against: Annotated[str, typer.Option(help="The objective beside makespan.")] = "max_lateness",
    due_dates: Annotated[str | None, typer.Option(help="A rule for shops that have none.")] = None,
    seconds: Annotated[list[float] | None, typer.Option(help="Default: 1, 10 and 60.")] = None,
    seeds: Annotated[int, typer.Option(help="Budgets of a minute or more get one.")] = 3,
    only: Annotated[list[str] | None, typer.Option(help=f"Some of {', '.join(SOLVERS)}.")] = None,
    out: Path = Path("results/side-by-side"),
) -> None:
    paths = shops or [path for path, _ in shops_in(cases)]
    budgets, objectives = sorted(seconds or [1, 10, 60]), ["makespan", against]
    benches = [Bench(p, paretoshop.read(p, due_dates=due_dates), objectives, out / against / p.stem) for p in paths]
    report(benches, run_all(benches, only, budgets, seeds), budgets)


if __name__ == "__main__":
    typer.run(main)
