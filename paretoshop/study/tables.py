"""The tables of a report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..io.writers import Strong
from ..methods.recipes import parameters_of
from ..model.shop import plain
from ..problems import get_problem
from .analysis import Analysis, Group
from .findings import search_seconds
from .indicators import REFERENCE
from .pooling import Pool
from .statistics import ALPHA, MARKS, Sign, least_seeds
from .table import DASH, Best, Table, cell_text, marked
from .trials import CRASHED, EMPTY

TALLY = "shops +/=/−"
MEANINGS = {
    "hypervolume": "The share of the best front's hypervolume; higher is better.",
    "IGD+": "The mean distance by which the best front's points are missed; lower is better.",
    "epsilon": "The additive shift that makes the front cover the best front; lower is better.",
    "coverage": "The share of the best front's points that the front has; higher is better.",
    "gap": "Percent above the best known value (of 1, where that is 0); lower is better.",
}


def _brief(value: float) -> str:
    return str(plain(round(value, 6)))


def all_tables(analysis: Analysis, pools: Mapping[str, Pool]) -> Iterator[Table]:
    yield summary(analysis)
    for group in (group for group in analysis.groups[1:] if group.shops == analysis.shops):
        yield _summary_of(analysis, group, "summary-all-shops", "Summary of all shops", group.contenders)
    if (crashed := crashes(analysis)).rows:
        yield crashed
    yield effort(analysis)
    if len(analysis.contenders) > 1:
        yield _tests(analysis)
    yield from (_by_shop(analysis, indicator) for indicator in analysis.scores)
    if analysis.headline != "gap" and len(analysis.contenders) > 1:
        yield _mutual_coverage(analysis)
    yield from (_parameters(analysis), _best_fronts(analysis, pools))
    yield from (_scales(analysis), _environments(analysis), _runs(analysis))


def summary(analysis: Analysis) -> Table:
    return _summary_of(analysis, analysis.groups[0], "summary", "Summary", analysis.contenders)


def _summary_of(analysis: Analysis, group: Group, name: str, title: str, listed: list[str]) -> Table:
    cells, headline = analysis.cells(group.shops, group.contenders), analysis.headline
    means = [
        (s[cells].mean(axis=(0, 2)), analysis.costs(n)[cells].mean(axis=(0, 2))) for n, s in analysis.scores.items()
    ]
    ranks = [f"{rank:.2f}" for rank in group.comparisons[headline].ranks]
    scores = dict(zip(group.contenders, zip(*(marked(*pair) for pair in means), ranks, strict=True), strict=True))
    statuses = Counter((contender, record["status"]) for (_, contender, _), record in analysis.records.items())
    rows = [
        [each, *scores.get(each, [np.nan] * (len(means) + 1)), statuses[each, EMPTY], statuses[each, CRASHED]]
        + [_tally([analysis.sign(headline, shop, each) for shop in analysis.shops])]
        for each in listed
    ]
    shops = "shops" if group.shops == analysis.shops else f"the shops in common ({', '.join(group.shops)})"
    note = (
        f"Means over {shops} and seeds; the best is bold. The rank is by {headline}, from 1. The last column counts "
        f"the shops, of all that it has, on which a contender is better than {analysis.study.baseline}, "
        f"not shown to differ, and worse.{_few_seeds_note(analysis)}"
    )
    return Table(name, title, note, ["recipe", *analysis.scores, "mean rank", "empty", "crashed", TALLY], rows)


def _tally(signs: list[Sign | None]) -> str:
    counts = Counter(sign.mark for sign in signs if sign)
    return " / ".join(str(counts[mark]) for mark in MARKS) if counts else ""


def _spreads(analysis: Analysis, indicator: str) -> Any:
    """The standard deviation over seeds, by shop and contender; nan where there is only one front."""
    scores = analysis.scores[indicator]
    spreads = scores.std(axis=2, ddof=1).round(12) if len(analysis.seeds) > 1 else np.full(scores.shape[:2], np.nan)
    return np.where([name in analysis.study.unseeded for name in analysis.contenders], np.nan, spreads)


def effort(analysis: Analysis) -> Table:
    rows = []
    for name, spreads in zip(analysis.contenders, _spreads(analysis, analysis.headline).T, strict=True):
        seconds, known = search_seconds(analysis, name), spreads[~np.isnan(spreads)]
        times = [f"{value:.3g}" for value in (np.mean(seconds), min(seconds), max(seconds))] if seconds else [""] * 3
        rows.append([name, *times, float(known.mean()) if len(known) else ""])
    note = (
        f"The search time of a run, and the standard deviation of {analysis.headline} over seeds, as a mean over shops."
    )
    return Table("effort", "Time and spread", note, ["recipe", "mean seconds", "least", "most", "spread"], rows)


def crashes(analysis: Analysis) -> Table:
    rows = [[*place, r["error"].splitlines()[-1]] for place, r in analysis.records.items() if r["status"] == CRASHED]
    return Table("crashes", "Crashed runs", "Each scores as an empty front.", ["shop", "recipe", "seed", "error"], rows)


def _tests(analysis: Analysis) -> Table:
    rows = [row for group in analysis.groups for row in _tests_of(group)]
    note = (
        f"Friedman's test (for three or more), then two-sided paired Wilcoxon tests with Holm's correction at {ALPHA}. "
        "The effect is the rank-biserial correlation, from 0 (none) to 1 (ahead wherever the two differ). "
        "The last columns say how many contenders were tested together, on how many shops that they have in common."
    )
    header = ["indicator", "Friedman p", "ahead", "behind", "p", "Holm p", "effect", "significant"]
    return Table("tests", "Tests", note, [*header, "contenders", "shops"], rows)


def _tests_of(group: Group) -> Iterator[list[Any]]:
    names = group.contenders
    for indicator, comparison in group.comparisons.items():
        friedman = "n/a" if comparison.friedman is None else comparison.friedman
        for better, worse, *numbers, differs in comparison.pairs:
            finding = ("yes" if differs else "no") if comparison.is_conclusive else "too few runs"
            yield [indicator, friedman, names[better], names[worse], *numbers, finding, len(names), len(group.shops)]


def _by_shop(analysis: Analysis, indicator: str) -> Table:
    """The CSV has the means, and then each contender's spread, sign and p in columns of their own."""
    names, baseline, rows, shown = analysis.contenders, analysis.study.baseline, [], []
    means, costs = analysis.scores[indicator].mean(axis=2), analysis.costs(indicator).mean(axis=2)
    signs = [[analysis.sign(indicator, shop, name) for name in names] for shop in analysis.shops]
    for row, (shop, spreads) in enumerate(zip(analysis.shops, _spreads(analysis, indicator).tolist(), strict=True)):
        cells = list(zip(marked(means[row], costs[row]), spreads, signs[row], strict=True))
        details = [item for _, spread, sign in cells for item in (spread, *_sign_columns(sign))]
        rows.append([shop, *(mean for mean, _, _ in cells), *details])
        shown.append([shop, *(_score_text(*cell) for cell in cells)])
    shown += [[TALLY, *(_tally(list(column)) for column in zip(*signs, strict=True))]] * (len(names) > 1)
    header = ["shop", *names, *(f"{name} {detail}" for name in names for detail in ("sd", "sign", "p"))]
    name, title = indicator.lower().replace("+", "-plus"), f"{indicator[0].upper()}{indicator[1:]} by shop"
    note = f"{MEANINGS[indicator]} The mean and standard deviation over seeds."
    return Table(name, title, note + _signs_note(analysis, baseline) * (len(names) > 1), header, rows, shown)


def _sign_columns(sign: Sign | None) -> tuple[str, float]:
    """In words, as a spreadsheet would take a bare sign for a formula."""
    return (MARKS[sign.mark], sign.p) if sign else ("", np.nan)


def _score_text(mean: float, spread: float, sign: Sign | None) -> str:
    text = cell_text(mean) + (f" ± {cell_text(spread)}" if spread == spread else "") + (f" {sign.mark}" if sign else "")
    return Strong(text) if isinstance(mean, Best) else text


def _signs_note(analysis: Analysis, baseline: str) -> str:
    note = f" + is better than {baseline}, − worse and = not shown to differ, by Wilcoxon's rank-sum test at {ALPHA}"
    note += " (the signed-rank test against a rival's one front)" * bool(analysis.study.unseeded)
    note += ", without a correction for the number of shops."
    return note + _few_seeds_note(analysis) + f" {DASH} is a shop that a rival lacks." * (len(analysis.groups) > 1)


def _few_seeds_note(analysis: Analysis) -> str:
    for is_single, against in ((False, ""), (bool(analysis.study.unseeded), " against a rival's one front")):
        if len(analysis.seeds) < (needed := least_seeds(is_single)) and len(analysis.contenders) > 1:
            return f" With under {needed} seeds, every sign{against} is =, however clear the difference."
    return ""


def _parameters(analysis: Analysis) -> Table:
    study, rows = analysis.study, dict[tuple[str, ...], None]()
    for shop in {entry.shop.problem: entry.shop for entry in study.entries}.values():
        problem = get_problem(None, shop, study.objectives, study.options.get("bounds"))
        for name, recipe in study.recipes.items():
            for role, (part, values) in parameters_of(recipe, problem).items():
                rows[name, role, part, "; ".join(f"{key} = {_setting(value)}" for key, value in values.items())] = None
    note = "Each recipe's parts, with the parameters that it states and the defaults of the others."
    in_order = sorted(map(list, rows), key=lambda row: analysis.contenders.index(row[0]))
    return Table("parameters", "Parameters", note, ["recipe", "part", "name", "parameters"], in_order)


def _setting(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_setting, value))
    if value is None or isinstance(value, bool):
        return {None: "automatic", True: "true", False: "false"}[value]
    return str(value) if isinstance(value, str | int | float) else type(value).__name__


def _best_fronts(analysis: Analysis, pools: Mapping[str, Pool]) -> Table:
    rows = []
    for shop, pool in pools.items():
        kept = {
            point: f"best/{pool.folder}, row {row}" for row, point in enumerate(pool.front.points if pool.front else ())
        }
        for point, names in pool.found_by.items():
            rows.append([shop, *map(_brief, point), "; ".join(names), kept.get(point, np.nan)])
    note = (
        "The points that no run beats. Each folder is a result, to select from or check. A rival's point has no "
        "schedule, nor has one of a run that was stored without its schedules."
    )
    header = ["shop", *analysis.study.objectives, "found by", "schedule"]
    return Table("best-fronts", "Pooled best fronts", note, header, rows)


def _mutual_coverage(analysis: Analysis) -> Table:
    names = analysis.contenders
    rows = [[a, *("" if a == b else analysis.coverage(a, b) for b in names)] for a in names]
    note = "The share of the column's points that the row equals or beats, as a mean over seeds and their shops."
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
    rows, scores = [], np.column_stack([scores[~np.isnan(scores)] for scores in analysis.scores.values()]).tolist()
    for place, of_run in zip(analysis.places(), scores, strict=True):
        record = analysis.records[place]
        rows.append([*place, record["status"], len(record["points"]), record.get("seconds", ""), *of_run])
    return Table(
        "runs", "Every run", "", ["shop", "recipe", "seed", "status", "points", "seconds", *analysis.scores], rows
    )
