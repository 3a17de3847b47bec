"""The figures of a report."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import moocore
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..model.explaining.wording import counted
from ..views.facts import INK, label
from ..views.fronts import COLOURS, MARKERS
from .analysis import Analysis

STYLE: Any = {
    "text.parse_math": False,  # names stay text
    "text.usetex": False,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
PANELS, COLUMNS = 12, 3  # of one figure


class Picture(NamedTuple):
    name: str
    title: str
    note: str
    figure: Figure


def all_figures(analysis: Analysis) -> Iterator[Picture]:
    """Draw and save them within ``STYLE``."""
    count, shops = len(analysis.study.objectives), range(len(analysis.shops))
    if len((ranked := analysis.groups[0]).contenders) > 1:
        scope = "" if ranked.shops == analysis.shops else f", on the {counted(len(ranked.shops), 'shop')} in common"
        note = f"Mean rank by {analysis.headline}{scope}. The tests do not tell apart the recipes marked on one bar."
        yield Picture("critical-difference", "Critical difference", note, _ranks(analysis))
    note = "The mean over shops and seeds at each moment."
    if "iterations" in analysis.study.options and analysis.clock == "seconds":
        note += " It is in seconds, as some runs were stored without their iterations; a new --out measures afresh."
    yield Picture("anytime", "Anytime curves", note, _anytime(analysis))
    note = "Quartiles over seeds; the whiskers reach the best and the worst."
    yield from _panels(analysis, "boxes", "Box plots", note, _boxes, [(shop,) for shop in shops])
    views = [(shop, list(pair)) for shop in shops for pair in combinations(range(count), 2)]
    yield from _panels(analysis, "fronts", "Fronts", "Each recipe's run of median hypervolume.", _fronts, views)
    if count == 2:
        note = "Of the runs with a front, half attain the line; the band reaches from the best to the worst."
        yield from _panels(analysis, "attainment", "Attainment surfaces", note, _attainment, views)


def _look(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)], "markersize": 3.5}


def _legend(figure: Figure, names: Sequence[str]) -> None:
    handles = [Line2D([], [], **_look(index)) for index in range(len(names))]
    columns = max(1, int(12 * figure.get_figwidth() / (8 + max(map(len, names)))))
    figure.set_figheight(figure.get_figheight() + 0.2 * -(-len(names) // columns))
    figure.legend(handles, names, loc="outside lower center", ncols=columns, frameon=False)


def _panels(
    analysis: Analysis, name: str, title: str, note: str, draw: Callable[..., None], views: Sequence[tuple[Any, ...]]
) -> Iterator[Picture]:
    for page, start in enumerate(range(0, len(views), PANELS), 1):
        shown = views[start : start + PANELS]
        columns = 2 if len(shown) == 4 else min(COLUMNS, len(shown))
        rows = -(-len(shown) // columns)
        figure = Figure(figsize=(max(5, 3.3 * columns), 2.7 * rows), layout="constrained")
        for panel, view in enumerate(shown, 1):
            axes = figure.add_subplot(rows, columns, panel)
            axes.set_title(analysis.shops[view[0]], fontsize=9)
            draw(axes, analysis, *view)
        _legend(figure, analysis.contenders)
        yield Picture(
            f"{name}-{page}" if page > 1 else name, f"{title}, continued" if page > 1 else title, note, figure
        )


def _boxes(axes: Axes, analysis: Analysis, shop: int) -> None:
    for index, scores in enumerate(analysis.scores[analysis.headline][shop]):
        if np.isnan(scores).any():
            continue
        line = {"color": _look(index)["color"]}
        lines: Any = {f"{part}props": line for part in ("box", "whisker", "cap", "median")}
        axes.boxplot(scores, positions=[index], widths=0.6, whis=(0, 100), **lines)
        axes.plot(index, np.median(scores), **_look(index))
    axes.set(xticks=[], xlim=(-0.6, len(analysis.contenders) - 0.4), ylabel=_axis_label(analysis))
    axes.ticklabel_format(axis="y", useOffset=False)


def _fronts(axes: Axes, analysis: Analysis, shop: int, pair: list[int]) -> None:
    objectives = analysis.study.objectives
    for index, name in enumerate(analysis.contenders):
        if not (fronts := analysis.fronts(analysis.shops[shop], name)):
            continue
        median = np.argsort(analysis.scores["hypervolume"][shop, index])[len(analysis.seeds) // 2]
        points = np.reshape(fronts[median], (-1, len(objectives)))[:, pair]
        width = 0.8 if len(objectives) == 2 else 0
        axes.plot(*points.T, drawstyle="steps-post", linewidth=width, fillstyle="none", **_look(index))
    axes.set(xlabel=label(objectives[pair[0]]), ylabel=label(objectives[pair[1]]))


def _attainment(axes: Axes, analysis: Analysis, shop: int, pair: list[int]) -> None:
    right, top = analysis.scales[analysis.shops[shop]].reference
    for index, name in enumerate(analysis.contenders):
        fronts = [front for front in analysis.fronts(analysis.shops[shop], name) if front]
        if not fronts:
            continue
        sets = np.repeat(np.arange(1, len(fronts) + 1), [len(front) for front in fronts])
        points = np.vstack(fronts).astype(float)
        best, median, worst = (_staircase(moocore.eaf(points, sets, percentiles=[p]), right, top) for p in (0, 50, 100))
        colour = _look(index)["color"]
        axes.fill(*np.vstack([best, worst[::-1]]).T, color=colour, alpha=0.18, linewidth=0)
        axes.plot(*median.T, linewidth=1.2, markevery=[0, -1], **_look(index))
    axes.set(xlabel=label(analysis.study.objectives[0]), ylabel=label(analysis.study.objectives[1]))


def _staircase(surface: Any, right: float, top: float) -> Any:
    """The corners of a surface, from the top edge of the plot to its right edge."""
    x, y = surface[surface[:, 0].argsort(), :2].T
    return np.column_stack([np.r_[np.repeat(x, 2), right], np.r_[top, np.repeat(y, 2)]])


def _anytime(analysis: Analysis) -> Figure:
    figure, names = Figure(figsize=(6.6, 3.2), layout="constrained"), list(analysis.study.recipes)
    axes, clock = figure.add_subplot(), analysis.clock
    longest = max(0.01, *(record.get(clock, 0) for record in analysis.records.values()))
    times = np.geomspace(max(longest / 300, 1) if clock == "moves" else longest / 300, longest, 120)
    for index, name in enumerate(names):
        axes.plot(times, analysis.anytime(name, times), markevery=[-1], **_look(index))
    axes.set(xscale="log", xlabel="Iterations" if clock == "moves" else "Seconds", ylabel=_axis_label(analysis))
    axes.xaxis.set_major_formatter("{x:,.0f}" if clock == "moves" else "{x:g}")
    axes.xaxis.set_minor_formatter("")
    _legend(figure, names)
    return figure


def _axis_label(analysis: Analysis) -> str:
    return "Gap to best known, %" if analysis.headline == "gap" else "Hypervolume"


def _ranks(analysis: Analysis) -> Figure:
    """Demšar's diagram, with groups from the Wilcoxon-Holm tests."""
    comparison, names = analysis.comparisons[analysis.headline], analysis.groups[0].contenders
    looks = [_look(analysis.contenders.index(name)) for name in names]
    ranks, groups, half = comparison.ranks, comparison.groups(), -(-len(names) // 2)
    depth = 0.7 * len(groups) + 0.5
    figure = Figure(figsize=(7.5, 0.9 + 0.24 * (depth + half)), layout="constrained")
    axes = figure.add_subplot(xlim=(0.9, len(names) + 0.1), ylim=(depth + half, 0), xticks=range(1, len(names) + 1))
    axes.xaxis.tick_top()
    axes.yaxis.set_visible(False)
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    for place, index in enumerate(np.argsort(ranks, kind="stable")):
        is_left = place < half
        edge, level = (
            (0.9 if is_left else len(names) + 0.1),
            depth + 0.5 + (place if is_left else len(names) - 1 - place),
        )
        axes.plot([ranks[index], ranks[index], edge], [0, level, level], color=looks[index]["color"], linewidth=1)
        axes.plot(edge, level, clip_on=False, **looks[index])
        axes.text(
            edge, level, f"  {names[index]} ({ranks[index]:.2f})  ", ha="right" if is_left else "left", va="center"
        )
    for row, group in enumerate(groups, 1):
        _draw_group(axes, ranks, group, 0.7 * row, looks)
    return figure


def _draw_group(axes: Axes, ranks: Any, group: list[int], level: float, looks: list[dict[str, Any]]) -> None:
    """A bar with its members' markers. It is dotted where it passes a contender that is not one of them."""
    others = np.delete(ranks, group)
    for left, right in pairwise(ranks[group]):
        skips = ((left < others) & (others < right)).any()
        axes.plot([left, right], [level] * 2, ":" if skips else "-", color=INK, linewidth=1.5 if skips else 3)
    for index in group:
        colour, marker = looks[index]["color"], looks[index]["marker"]
        axes.plot(ranks[index], level, color=colour, marker=marker, markersize=7, markeredgecolor="white")
