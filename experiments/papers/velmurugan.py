"""Senthil Velmurugan and Selladurai, Table 3 and the brake drum line."""

from statistics import mean

from .lab import OWN_STOP, Lab, show, value

# Where the paper's makespan is not the best known one. The brake drum line's is optimal.
PUBLISHED = {"la16": 946, "orb01": 1064, "orb04": 1011, "abz5": 1236, "ft10": 935, "brake-drums": 5776}
METHODS = {"first-last-tabu": OWN_STOP, "sweep": {"time_limit": 1}}
SEEDS = (1, 2, 3)


def reproduce(lab: Lab) -> None:
    entries = lab.some(lab.suite("velmurugan"))
    trials = {
        (entry.name, method, seed): lab.trial(entry, method, budget, seed=seed)
        for entry in entries
        for method, budget in METHODS.items()
        for seed in SEEDS
    }
    records, rows = lab.run(trials), {}
    for entry in entries:
        best = entry.best_known.get("makespan") or PUBLISHED[entry.name]
        found = [[value(records[entry.name, method, seed]) for seed in SEEDS] for method in METHODS]
        rows[entry.name] = [best, PUBLISHED.get(entry.name, best), *(f(x) for x in found for f in (min, mean))]
    table = [row for name, row in rows.items() if name != "brake-drums"]
    gaps = [f"{mean(100 * (row[column] / row[0] - 1) for row in table):.2f}" for column in range(6)]
    reached = [sum(row[column] <= row[0] for row in table) for column in range(6)]
    header = ["", "best known", "paper", "its method, best", "mean", "default, best", "mean"]
    lines = [[name, *(f"{x:.5g}" for x in row)] for name, row in rows.items()]
    show(
        f"Makespan, over {len(SEEDS)} seeds", header, [*lines, ["Table 3: gap, %", *gaps], ["at best known", *reached]]
    )
