"""The tables of a report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..io.writers import Strong
from ..model.shop import plain
from .analysis import Analysis
from .indicators import REFERENCE
from .statistics import ALPHA, Comparison
from .trials import CRASHED, EMPTY

UNEQUAL = 2  # times the search time
MEANINGS = {
    "hypervolume": "The share of the best front's hypervolume; higher is better.",
    "IGD+": "The mean distance by which the best front's points are missed; lower is better.",
    "epsilon": "The additive shift that makes the front cover the best front; lower is better.",
    "coverage": "The share of the best front's points that the front has; higher is better.",
    "gap": "Percent above the best known value (of 1, where that is 0); lower is better.",
}


class Best(float):
    """The best score of its row or column."""


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    note: str
    header: list[str]
    rows: list[list[Any]]

    @property
    def text(self) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows]


def _text(cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    text = f"{cell:.1e}" if 1e-300 < abs(cell) < 5e-5 else f"{cell + 0:.4f}"
    return Strong(text) if isinstance(cell, Best) else text


def _marked(scores: Any, costs: Any) -> list[float]:
    return [(Best if cost <= costs.min() + 1e-12 else float)(score) for score, cost in zip(scores, costs, strict=True)]


def _brief(value: float) -> str:
    return str(plain(round(value, 6)))


def all_tables(analysis: Analysis) -> Iterator[Table]:
    yield summary(analysis)
    if (crashed := crashes(analysis)).rows:
        yield crashed
    yield effort(analysis)
    if len(analysis.contenders) > 1:
        yield _tests(analysis)
    yield from (_by_shop(analysis, indicator) for indicator in analysis.scores)
    if analysis.headline != "gap" and len(analysis.contenders) > 1:
        yield _mutual_coverage(analysis)
    yield from (_scales(analysis), _environments(analysis), _runs(analysis))


def verdict(analysis: Analysis) -> str:
    """What the tests show for the headline indicator."""
    names, comparison = analysis.contenders, analysis.comparisons[analysis.headline]
    if len(names) == 1:
        return "There is one recipe, so nothing is compared."
    if not comparison.is_conclusive:
        return (
            f"Too few runs to conclude: {len(names)} contenders need {comparison.needed} paired runs each, "
            f"and there are {comparison.blocks}. Add seeds or shops."
        )
    best = int(comparison.ranks.argmin())
    beaten = [names[pair.worse] for pair in comparison.pairs if pair.differs and pair.better == best]
    finding = f"is significantly better than {'; '.join(beaten)}" if beaten else "is not shown to differ from any other"
    return f"By {analysis.headline}, {names[best]} ranks first and {finding}. {_blocks(comparison)}"


def _blocks(comparison: Comparison) -> str:
    if comparison.by_shop:
        return f"The tests pair {comparison.blocks} shops, each as its mean over seeds."
    return (
        f"With under {comparison.needed} shops the tests pair {comparison.blocks} runs, and speak only of these shops."
    )


def summary(analysis: Analysis) -> Table:
    columns = [_marked(s.mean(axis=(0, 2)), analysis.costs(n).mean(axis=(0, 2))) for n, s in analysis.scores.items()]
    ranks = analysis.comparisons[analysis.headline].ranks
    statuses = Counter((name, record["status"]) for (_, name, _), record in analysis.records.items())
    rows = [
        [name, *scores, f"{rank:.2f}", statuses[name, EMPTY], statuses[name, CRASHED]]
        for name, rank, *scores in zip(analysis.contenders, ranks, *columns, strict=True)
    ]
    note = f"Means over shops and seeds; the best is bold. The rank is by {analysis.headline}, from 1."
    return Table("summary", "Summary", note, ["recipe", *analysis.scores, "mean rank", "empty", "crashed"], rows)


def _seconds(analysis: Analysis, contender: str) -> list[float]:
    records = (record for (_, name, _), record in analysis.records.items() if name == contender)
    return [record["seconds"] for record in records if "seconds" in record]


def effort(analysis: Analysis) -> Table:
    scores, rows = analysis.scores[analysis.headline], []
    for index, name in enumerate(analysis.contenders):
        seconds = _seconds(analysis, name)
        times = [f"{value:.3g}" for value in (np.mean(seconds), min(seconds), max(seconds))] if seconds else [""] * 3
        spread = float(scores[:, index].std(axis=1, ddof=1).mean()) if len(analysis.seeds) > 1 else ""
        rows.append([name, *times, spread])
    note = (
        f"The search time of a run, and the standard deviation of {analysis.headline} over seeds, as a mean over shops."
    )
    return Table("effort", "Time and spread", note, ["recipe", "mean seconds", "least", "most", "spread"], rows)


def unequal_effort(analysis: Analysis) -> str:
    """A warning if equal iterations gave one recipe far more time than another."""
    means = sorted(
        (sum(times) / len(times), name) for name in analysis.study.recipes if (times := _seconds(analysis, name))
    )
    if "iterations" not in analysis.study.options or not means or means[-1][0] <= UNEQUAL * max(means[0][0], 0.001):
        return ""
    (least, quickest), (most, slowest) = means[0], means[-1]
    return (
        f"Equal iterations were not equal effort: a run of {slowest} took {most:.3g} s, and one of {quickest} "
        f"{least:.3g} s. Give a time_limit to compare them at equal time."
    )


def crashes(analysis: Analysis) -> Table:
    rows = [[*place, r["error"].splitlines()[-1]] for place, r in analysis.records.items() if r["status"] == CRASHED]
    return Table("crashes", "Crashed runs", "Each scores as an empty front.", ["shop", "recipe", "seed", "error"], rows)


def _tests(analysis: Analysis) -> Table:
    names, rows = analysis.contenders, []
    for indicator, comparison in analysis.comparisons.items():
        friedman = "n/a" if comparison.friedman is None else comparison.friedman
        for better, worse, p, p_holm, effect, differs in comparison.pairs:
            finding = ("yes" if differs else "no") if comparison.is_conclusive else "too few runs"
            rows.append([indicator, friedman, names[better], names[worse], p, p_holm, effect, finding])
    note = (
        f"Friedman's test (for three or more), then two-sided paired Wilcoxon tests with Holm's correction at {ALPHA}. "
        "The effect is the rank-biserial correlation, from 0 (none) to 1 (ahead wherever the two differ)."
    )
    header = ["indicator", "Friedman p", "ahead", "behind", "p", "Holm p", "effect", "significant"]
    return Table("tests", "Tests", note, header, rows)


def _by_shop(analysis: Analysis, indicator: str) -> Table:
    means, costs = analysis.scores[indicator].mean(axis=2), analysis.costs(indicator).mean(axis=2)
    rows = [[shop, *_marked(*row)] for shop, *row in zip(analysis.shops, means, costs, strict=True)]
    name, title = indicator.lower().replace("+", "-plus"), f"{indicator[0].upper()}{indicator[1:]} by shop"
    return Table(name, title, f"{MEANINGS[indicator]} Means over seeds.", ["shop", *analysis.contenders], rows)


def _mutual_coverage(analysis: Analysis) -> Table:
    names = analysis.contenders
    rows = [[a, *("" if a == b else analysis.coverage(a, b) for b in names)] for a in names]
    note = "The share of the column's points that the row equals or beats, as a mean over shops and seeds."
    return Table("mutual-coverage", "Coverage of each other", note, ["recipe", *names], rows)


def _scales(analysis: Analysis) -> Table:
    objectives, scales = analysis.study.objectives, analysis.scales
    if len(objectives) == 1:
        sources = ["best-known.csv" if objectives[0] in e.best_known else "this study" for e in analysis.study.entries]
        rows = [
            [shop, _brief(s.target), _brief(s.best[0]), o] for (shop, s), o in zip(scales.items(), sources, strict=True)
        ]
        note = "An empty front counts as a tenth of the runs' range beyond the worst of them."
        return Table("reference", "Best known values", note, ["shop", "best known", "best here", "known from"], rows)
    rows = [
        [shop, objective, *map(_brief, values)]
        for shop, scale in scales.items()
        for objective, *values in zip(objectives, scale.best, scale.worst, scale.reference, strict=True)
    ]
    note = (
        f"The best value of any run maps to 0 and the worst to 1. The reference point is {REFERENCE} on each axis. "
        "An empty front scores as that point. The best front is the non-dominated set of all runs."
    )
    return Table("reference", "Normalisation", note, ["shop", "objective", "best", "worst", "reference point"], rows)


def _environments(analysis: Analysis) -> Table:
    places = Counter(tuple(r["environment"].items()) for r in analysis.records.values() if "environment" in r)
    keys = list(dict.fromkeys(key for place in places for key, _ in place))
    rows = [[*(dict(place).get(key, "") for key in keys), count] for place, count in places.items()]
    note = "The runs differ in hardware or versions, so compare times with care." if len(rows) > 1 else ""
    return Table("environment", "Hardware and versions", note, [*keys, "runs"], rows)


def _runs(analysis: Analysis) -> Table:
    rows, scores = [], np.column_stack([scores.ravel() for scores in analysis.scores.values()]).tolist()
    for place, of_run in zip(analysis.places(), scores, strict=True):
        record = analysis.records[place]
        rows.append([*place, record["status"], len(record["points"]), record.get("seconds", ""), *of_run])
    return Table(
        "runs", "Every run", "", ["shop", "recipe", "seed", "status", "points", "seconds", *analysis.scores], rows
    )
