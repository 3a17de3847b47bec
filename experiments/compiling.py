"""What each mix of features compiles, and how fast its search then is. Start it with an empty NUMBA_CACHE_DIR.

python experiments/compiling.py [--iterations N] [--repeats N]
"""

import time
from dataclasses import replace
from typing import Annotated, Any

import typer
from numba.core import event

import paretoshop
from paretoshop.cli.output import print_table
from paretoshop.io.generators import generate
from paretoshop.model import Route, Shop

OBJECTIVES = {"lateness": ["makespan", "max_lateness"], "tardiness": ["makespan", "total_tardiness"]}
MOVES_A_LINE_MOVE = 20  # a move in a flow shop tries a job at every place


def _with_routes(shop: Shop) -> Shop:
    """Each job may also take its steps backwards."""
    steps = ((job, job.routes[0].steps) for job in shop.jobs)
    return replace(shop, jobs=tuple(replace(job, routes=(Route(s, "a"), Route(s[::-1], "b"))) for job, s in steps))


def mixes() -> dict[str, tuple[Shop, str | None]]:
    def made_up(kind: str = "flexible-job-shop", **features: Any) -> Shop:
        return generate(kind, 20, 10, due_dates="vilcot", **features)

    return {
        "shifts and setups": (made_up(families=5, shifts="mixed"), None),
        "setups": (made_up(families=5), None),
        "shifts": (made_up(shifts="mixed"), None),
        "lags": (made_up(features=["lags"]), None),
        "routes": (_with_routes(made_up()), None),
        "all": (_with_routes(made_up(families=5, shifts="mixed", features=["setups", "lags", "costs"])), None),
        "plain, flexible": (made_up(), None),
        "plain": (made_up("job-shop"), None),
        "flow shop, shifts and setups": (made_up("flow-shop", families=5, shifts="mixed"), "flow-shop"),
        "flow shop, setups": (made_up("flow-shop", families=5), "flow-shop"),
        "flow shop, lags": (made_up("flow-shop", features=["lags"]), "flow-shop"),
        "flow shop, plain": (made_up("flow-shop"), "flow-shop"),
        "batch shop": (generate("batch-shop", 60, 8), "batch-shop"),
    }


def _measure(shop: Shop, problem: str | None, objectives: list[str], iterations: int, repeats: int) -> list[str]:
    """The processor's seconds of compiling, and the moves in one such second of the fastest run."""

    def seconds_and_moves(budget: int) -> tuple[float, int]:
        started = time.process_time()
        front = paretoshop.explore(shop, objectives, problem=problem, iterations=budget, seed=1, workers=1)
        return time.process_time() - started, front.run["moves"]

    with event.install_recorder("numba:compile") as recorder:
        compiling = seconds_and_moves(1)[0]
    budget = iterations // MOVES_A_LINE_MOVE if problem == "flow-shop" else iterations
    seconds, moves = min(seconds_and_moves(max(1, budget)) for _ in range(repeats))
    return [f"{compiling:.1f}" if recorder.buffer else "nothing", f"{moves / seconds:,.0f}"]


def main(
    only: Annotated[list[str] | None, typer.Argument(help="Default: all mixes.")] = None,
    iterations: int = 300_000,
    repeats: int = 3,
) -> None:
    rows = [
        [name, goal, *_measure(shop, problem, objectives, iterations, repeats)]
        for name, (shop, problem) in mixes().items()
        for goal, objectives in OBJECTIVES.items()
        if name in (only or [name])
    ]
    print_table(["shop", "makespan against", "seconds of compiling", "moves a second"], rows)


if __name__ == "__main__":
    typer.run(main)
