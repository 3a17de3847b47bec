"""Allouche, Tables 1 to 3 (the ideals of ta021 to ta030) and Tables 5 and 6 (satisfaction)."""

from statistics import mean
from typing import Any

import paretoshop
from paretoshop.study.suites import Entry
from paretoshop.study.trials import Record, Trial

from .lab import OWN_STOP, Budget, Lab, show, value

IDEALS = {
    "makespan": (2297, 2099, 2326, 2223, 2291, 2226, 2273, 2200, 2237, 2178),
    "total_flow_time": (33816, 31674, 33920, 31722, 34557, 32753, 32922, 32444, 33623, 32262),
    "total_tardiness": (11019, 10435, 12095, 9509, 13526, 10402, 12509, 9334, 10138, 10478),
}
SATISFACTION = {
    "tai20_5": (1,) * 10,
    "tai20_10": (0.9985, 0.6168, 1, 1, 0.93, 1, 1, 0.9814, 1, 1),
    "tai20_20": (1, 1, 0.96, 1, 0.69, 0.834, 0.82, 0.96, 0.894, 0.968),
    "tai50_5": (1,) * 10,
    "tai50_10": (0.9955, 1, 1, 0.8919, 1, 1, 1, 0.9888, 0.848, 0.7837),
    "tai100_5": (1,) * 10,
}
# The paper has thresholds only for ta001 (its Table 4). Other shops get them in proportion: the makespan's to the ideal
# makespan, and those of both sums to the ideal flow time, as the ideal tardiness may be 0.
TA001 = {"makespan": 1278, "total_flow_time": 14108}
WISHES = {
    "makespan": (0.4, "makespan", (100, 180, 200)),
    "total_flow_time": (0.4, "total_flow_time", (500, 1100, 1200)),
    "total_tardiness": (0.2, "total_flow_time", (250, 1400, 1500)),
}
BUDGET = {"time_limit": 0.5}  # for the default method


def _place(entry: Entry) -> tuple[str, int]:
    size, number = entry.name.split("-")
    return size, int(number) - 1


def _preferences(ideals: dict[str, float]) -> dict[str, Any]:
    tables = {}
    for name, (weight, basis, thresholds) in WISHES.items():
        scaled = [threshold * ideals[basis] / TA001[basis] for threshold in thresholds]
        tables[name] = {"weight": weight, "ideal": ideals[name]} | dict(
            zip(("indifference", "nil", "veto"), scaled, strict=True)
        )
    return tables


def _satisfaction(record: Record, preferences: dict[str, Any]) -> float:
    points = [dict(zip(WISHES, point, strict=True)) for point in record["points"]]
    try:
        return paretoshop.select(points, preferences).satisfaction
    except paretoshop.NoSolutionError:
        return 0.0


def reproduce(lab: Lab) -> None:
    entries = lab.suite("allouche")
    _ideals(lab, lab.some([entry for entry in entries if _place(entry)[0] == "tai20_20"]))
    _compromises(lab, lab.some(entries))


def _ideals(lab: Lab, entries: list[Entry]) -> None:
    methods = {"compromise-tabu": OWN_STOP, "sweep": BUDGET}
    trials = {
        (entry.name, name, method): lab.trial(entry, method, budget, objectives=[name])
        for entry in entries
        for name in IDEALS
        for method, budget in methods.items()
    }
    records = lab.run(trials)
    for table, (name, published) in enumerate(IDEALS.items(), 1):
        rows = [[published[_place(e)[1]], *(value(records[e.name, name, m]) for m in methods)] for e in entries]
        lines = [[e.name, *row, e.best_known.get(name, "")] for e, row in zip(entries, rows, strict=True)]
        means = ["mean", *(f"{mean(column):.1f}" for column in zip(*rows, strict=True)), ""]
        show(f"Table {table}: {name}", ["", "paper", "its method", "default", "best known"], [*lines, means])
    print("The paper's due dates are not given, so Table 3 is on other dates than its own.")


def _compromises(lab: Lab, entries: list[Entry]) -> None:
    """Both methods are held to the same ideals: the best known values, and the default's least tardiness.

    The default gets the time that the paper's method took.
    """
    least = lab.run({e.name: lab.trial(e, "sweep", BUDGET, objectives=["total_tardiness"]) for e in entries})
    wishes = {e.name: _preferences({**e.best_known, "total_tardiness": value(least[e.name])}) for e in entries}

    def trial(entry: Entry, method: str, budget: Budget) -> Trial:
        return lab.trial(entry, method, budget, objectives=list(WISHES), preferences=wishes[entry.name])

    theirs = lab.run({e.name: trial(e, "compromise-tabu", OWN_STOP) for e in entries})
    seconds = {name: max(0.001, record["seconds"]) for name, record in theirs.items()}
    ours = lab.run({e.name: trial(e, "memetic", {"time_limit": seconds[e.name]}) for e in entries})
    for size, published in SATISFACTION.items():
        rows = {
            e.name: [
                published[_place(e)[1]],
                *(_satisfaction(r[e.name], wishes[e.name]) for r in (theirs, ours)),
                seconds[e.name],
            ]
            for e in entries
            if _place(e)[0] == size
        }
        if rows:
            rows["mean"] = [mean(column) for column in zip(*rows.values(), strict=True)]
            lines = ([name, *(f"{level:.4f}" for level in row)] for name, row in rows.items())
            show(
                f"Table {5 if size.startswith('tai20') else 6}: satisfaction",
                ["", "paper", "its method", "default", "seconds of each"],
                lines,
            )
