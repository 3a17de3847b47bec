"""Vilcot, Billaut and Esswein (2006), Tables 1 to 6. vilcot.csv holds their figures."""

import csv
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

from paretoshop.operators.papers import heuristic_h
from paretoshop.problems import get_problem
from paretoshop.study.suites import Entry
from paretoshop.study.trials import DONE, Record

from .lab import OWN_STOP, Lab, show, value

SETS = ("sdata", "edata", "rdata", "vdata")
METHODS = {"bicriteria-tabu": OWN_STOP, "sweep": {"time_limit": 0.5}}
DELTAS = {"0.9": 0.9, "0.7": 0.7, "": None}
TITLES = {
    1: "seconds",
    2: "iterations until ε holds (all of them, where it never does)",
    3: "iterations in all",
    4: "makespan below heuristic H's, %",
    5: "shops on which ε is met",
    6: "makespan above the best known, as % of itself (the paper's reference is from 1997)",
}
FIRST_WITH_DEFAULT = 4  # the tables before it describe the tabu search's own course


def _figures(record: Record, entry: Entry, start: float) -> dict[int, float]:
    makespan = value(record) if record["status"] == DONE else record["nearest"]["makespan"]
    iterations = record["notes"].get("tabu_iterations", 0)
    return {
        1: record["seconds"],
        2: record["notes"].get("epsilon_met_at_iteration", iterations),
        3: iterations,
        4: 100 * (1 - makespan / start),
        5: record["status"] == DONE,
        6: 100 * (1 - entry.best_known["makespan"] / makespan),
    }


def _group(entry: Entry) -> str:
    first = (int(entry.name[-2:]) - 1) // 5 * 5 + 1
    return f"la{first:02}-{first + 4:02}"


def reproduce(lab: Lab) -> None:
    entries = {entry.name: entry for entry in lab.some(lab.suite("hurink-due"))}
    problems = {name: get_problem(None, entry.shop) for name, entry in entries.items()}
    starts = {name: problem.measure(heuristic_h(problem)) for name, problem in problems.items()}
    trials = {
        (name, method, delta): lab.trial(entry, method, budget, delta=DELTAS[delta])
        for name, entry in entries.items()
        for method, budget in METHODS.items()
        for delta in DELTAS
    }
    ours = defaultdict(list)
    for (name, method, delta), record in lab.run(trials).items():
        entry = entries[name]
        for table, figure in _figures(record, entry, starts[name]["makespan"]).items():
            ours[table, delta, _group(entry), entry.folder, method].append(figure)
    published = defaultdict(list)
    for row in csv.DictReader(Path(__file__).with_suffix(".csv").read_text().splitlines()):
        published[int(row["table"]), row["delta"]].append(row)
    for (table, delta), rows in published.items():
        _show_table(table, delta, rows, ours)
    loose = [name for name, start in starts.items() if start["max_lateness"] <= 0]
    print(f"\nδ tightens nothing where Lmax(H) ≤ 0: {', '.join(loose) or 'on none of the shops'}.")


def _show_table(table: int, delta: str, rows: list[dict[str, str]], ours: dict[Any, list[float]]) -> None:
    methods = list(METHODS)[: 2 if table >= FIRST_WITH_DEFAULT else 1]
    combine: Any = sum if table == 5 else mean
    digits, lines, columns = {1: 2, 5: 0}.get(table, 1), [], defaultdict[str, list[Any]](list)
    for row in rows:
        cells = []
        for data in SETS:
            found = [ours[table, delta, row["shops"], data, method] for method in methods]
            figures = [float(row[data]), *map(combine, found)] if all(found) else []
            cells.append(" / ".join(f"{figure:.{digits}f}" for figure in figures))
            columns[data] += [figures] if figures else []
        lines += [[row["shops"], *cells]] if any(cells) else []
    totals = [" / ".join(f"{combine(part):.{digits}f}" for part in zip(*columns[data], strict=True)) for data in SETS]
    legend = " / ".join(["paper", "its method here", "default"][: 1 + len(methods)])
    show(f"Table {table}, δ = {delta or '∞'}: {TITLES[table]}; {legend}", ["", *SETS], [*lines, ["all", *totals]])
