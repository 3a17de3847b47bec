"""The Matplotlib figure of one front, or of several together."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..model import Front, InputError, Shop
from ..model.explaining.findings import best_on_time
from ..model.explaining.wording import criterion_text, is_length, is_moment
from ..model.shop.shop import SECONDS
from .facts import BLUE, ORANGE, label
from .notebook import NotebookFigure

Fronts = Front | Sequence[Front] | Mapping[str, Front]

COLOURS = (BLUE, ORANGE, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")  # Okabe and Ito's
MARKERS = "os^Dv<>PX"
TICK_DAYS = 1 / 1440, 1 / 288, 1 / 96, 1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 7


def named_fronts(given: Fronts) -> dict[str, Front]:
    """Each under its name in a legend: the given one, or else its method where those differ, or its number."""
    if isinstance(given, Front):
        return {"Best trade-offs": given}
    fronts = list(given.values() if isinstance(given, Mapping) else given)
    if not fronts or not all(isinstance(front, Front) for front in fronts):
        raise InputError("give a front, a list of fronts, or a mapping of names to fronts")
    for front in (front for front in fronts if set(front.objectives) != set(fronts[0].objectives)):
        both = (", ".join(each.objectives) for each in (fronts[0], front))
        raise InputError(f"cannot draw a front of {next(both)} with one of {next(both)}; give the same objectives")
    names = list(map(str, given)) if isinstance(given, Mapping) else [front.run.get("method", "") for front in fronts]
    if not all(names) or len(set(names)) < len(names):
        names = [f"Front {number}" for number in range(1, len(fronts) + 1)]
    return dict(zip(names, fronts, strict=True))


def sorted_columns(front: Front, names: Sequence[str]) -> Any:
    """An array for each of these criteria, in the order in which a step curve joins the points."""
    return np.reshape(sorted(tuple(solution.values[name] for name in names) for solution in front), (-1, len(names))).T


def front_figure(front: Fronts, recommended: int | None = None, *, ax: Axes | Sequence[Axes] | None = None) -> Figure:
    """A front for each pair of objectives; for a single objective, its value beside the lower bound.

    Several fronts, as a list or as a mapping of names to fronts, are drawn together. ``recommended`` is a row of the
    first. ``ax`` is where to draw: one Axes, which gets the first two objectives, or one for each pair.
    """
    fronts = named_fronts(front)
    first = next(iter(fronts.values()))
    pairs = list(combinations(first.objectives, 2))
    panels = _new_panels(first.shop, max(1, len(pairs))) if ax is None else list(np.array(ax, object).flat)
    if not panels or not all(isinstance(axes, Axes) for axes in panels):
        raise InputError(f"ax is {ax!r}; give Matplotlib Axes, such as those of plt.subplots()")
    for axes, pair in zip(panels, pairs, strict=False):
        _draw_pair(axes, fronts, pair, recommended)
    if pairs:
        for text in panels[0].legend().get_texts():
            text.set_parse_math(False)
    else:
        _draw_single(panels[0], fronts)
    return panels[0].figure.figure  # the whole, if the axes are in a subfigure


def _new_panels(shop: Shop, count: int) -> list[Any]:
    columns = min(3, count)
    rows = -(-count // columns)
    figure, margin = NotebookFigure(figsize=(3 + 3.5 * columns, 1 + 3.2 * rows)), 0.18 if shop.start else 0.14
    figure.subplots_adjust(margin / columns, margin / rows, 0.97, 1 - 0.1 / rows, wspace=0.3, hspace=0.3)
    figure.suptitle(shop.name, parse_math=False)
    for panel in range(1, count + 1):
        figure.add_subplot(rows, columns, panel).spines[["top", "right"]].set_visible(False)
    return figure.axes


def _draw_pair(axes: Axes, fronts: dict[str, Front], pair: tuple[str, str], recommended: int | None) -> None:
    first, drawn = next(iter(fronts.values())), [line for line in axes.lines if line.get_gid() == "front"]
    for turn, (name, front) in enumerate(fronts.items(), len(drawn)):  # a second call on these axes looks different
        look = MARKERS[turn % len(MARKERS)] + "-" * (len(front.objectives) == 2)
        style: Any = {"color": COLOURS[turn % len(COLOURS)], "fillstyle": "none" if turn else "full", "linewidth": 1}
        x, y = sorted_columns(front, pair)
        axes.plot(x, y, look, drawstyle="steps-post", markersize=7 if turn else 5, label=name, gid="front", **style)
    if recommended is not None:
        axes.plot(*map(first[recommended].value, pair), "*", color=ORANGE, markersize=15, label="Recommended")
    axes.set(xlabel=label(pair[0]), ylabel=label(pair[1]))
    axes.grid(alpha=0.25)
    if first.shop.start and len(fronts) == 1 and not drawn and (row := best_on_time(first)) is not None:
        point = map(first[row].value, pair)
        axes.plot(*point, "s", color="#009e73", fillstyle="none", markersize=12, label="Best with none late")
    for axis, name in zip((axes.xaxis, axes.yaxis), pair, strict=True):
        if first.shop.start and (is_moment(name) or is_length(name)):
            _tick_in_planners_terms(axis, first.shop, name)


def _tick_in_planners_terms(axis: Any, shop: Shop, name: str) -> None:
    """Dates from a midnight on, or lengths in days and hours."""
    (low, high), day = axis.get_view_interval(), SECONDS["d"] / SECONDS[shop.unit or ""]
    step = next((days * day for days in TICK_DAYS if high - low < 5 * days * day), (high - low) // (4 * day) * day)
    midnight = (shop.date(0).replace(hour=0, minute=0, second=0) - shop.date(0)) / dt.timedelta(1) * day
    zero = midnight if is_moment(name) else 0
    ticks = np.arange(np.ceil((low - zero) / step) * step + zero, high, step)
    texts = (f"{shop.date(t):%a %d %b\n%H:%M}" if is_moment(name) else criterion_text(shop, name, t) for t in ticks)
    axis.set_ticks(ticks, list(texts), size=8)


def _draw_single(axes: Axes, fronts: dict[str, Front]) -> None:
    first = next(iter(fronts.values()))
    name = first.objectives[0]
    bars = {"Found" if len(fronts) == 1 else title: min(front.points)[0] for title, front in fronts.items() if front}
    colours = [colour for colour, _ in zip(cycle(COLOURS), bars)] + ["#999999"]
    bars |= {"Lower\nbound": first.lower_bounds[name]} if first.lower_bounds else {}
    texts = [criterion_text(first.shop, name, value) for value in bars.values()]
    axes.bar_label(axes.barh(range(len(bars)), list(bars.values()), 0.5, color=colours), texts, padding=3)
    axes.set_yticks(range(len(bars)), list(bars), parse_math=False)
    axes.margins(x=0.45 if first.shop.start else 0.12)
    axes.set_xlabel(label(name))
