"""Imran, Luis, Zaini and Benny: mk01, and the rest of Brandimarte's shops, which the paper leaves out."""

from statistics import mean

from .lab import Lab, show, value

PUBLISHED = {"mk01": 40}
METHODS = ("vnd", "sweep")
BUDGET = {"time_limit": 3}


def reproduce(lab: Lab) -> None:
    entries = lab.some(lab.suite("brandimarte"))
    records = lab.run({(e.name, method): lab.trial(e, method, BUDGET) for e in entries for method in METHODS})
    rows = [
        [e.name, e.best_known["makespan"], PUBLISHED.get(e.name, ""), *(value(records[e.name, m]) for m in METHODS)]
        for e in entries
    ]
    gaps = [mean(100 * (value(records[e.name, m]) / e.best_known["makespan"] - 1) for e in entries) for m in METHODS]
    header = ["", "best known", "paper", "its method", "default"]
    show("Makespan", header, [*rows, ["gap, %", "", "", *(f"{gap:.2f}" for gap in gaps)]])
