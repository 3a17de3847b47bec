"""Setup times, lags, assemblies and like machines: what they cost the search, and CP-SAT beside it.

python experiments/routings.py speed
"""

import statistics
from typing import Any

import typer

import paretoshop
from paretoshop.io.generators import generate

app = typer.Typer(add_completion=False)
FEATURES = ("setups", "lags", "assemblies")
SHOPS = (("job-shop", 20, 10), ("flexible-job-shop", 30, 10), ("job-shop", 30, 20), ("machine-shop", 120, 20))


def _pace(shop: paretoshop.Shop, seconds: float, seed: int) -> float:
    run = paretoshop.explore(shop, time_limit=seconds, workers=1, seed=seed).run
    return run["moves"] / run["seconds"]


def _ratio(a: paretoshop.Shop, b: paretoshop.Shop, seconds: float, rounds: int) -> str:
    pairs = [(_pace(a, seconds, seed), _pace(b, seconds, seed)) for seed in range(rounds)]
    return f"{statistics.median(x / y for x, y in pairs):.2f} of {statistics.median(y for _, y in pairs):,.0f} moves/s"


@app.command()
def speed(seconds: float = 3, rounds: int = 3) -> None:
    """Moves a second on 600 operations, with the features over without, in alternating runs."""
    for kind in ("job-shop", "flexible-job-shop"):
        rich, plain = (generate(kind, 30, 20, due_dates="vilcot", features=names) for names in (FEATURES, ()))
        print(f"{kind} with {', '.join(FEATURES)}: {_ratio(rich, plain, seconds, rounds)}")
    many, few = (generate("job-shop", 200, 3, due_dates="vilcot", like=count) for count in (20, 2))
    print(f"20 like machines over 2: {_ratio(many, few, seconds, rounds)}")


@app.command()
def peer(seconds: float = 10, seed: int = 1, shops: int = 5) -> None:
    """The least makespan beside that of CP-SAT through PyJobShop, on 200 to 1,000 operations."""
    from peers import pyjobshop_model

    for number, (kind, jobs, machines) in enumerate((*SHOPS, ("flexible-job-shop", 50, 20))[:shops], 1):
        shop = generate(kind, jobs, machines, 100 + number, features=FEATURES)
        ours: Any = paretoshop.solve(shop, time_limit=seconds, seed=seed).points[0][0]
        found, theirs = pyjobshop_model.solve(shop, seconds, seed, shop.ticks(shop.worst_end)), "finds nothing"
        if found:
            if faults := paretoshop.violations(found[1]):
                raise RuntimeError(faults[0])
            makespan = paretoshop.score(found[1])["makespan"]
            theirs = f"{makespan} ({makespan / ours - 1:+.1%})"
        print(f"{kind} of {sum(1 for _ in shop.steps())} operations: paretoshop {ours}, PyJobShop {theirs}", flush=True)


if __name__ == "__main__":
    app()
