"""Matplotlib figures for print."""

from __future__ import annotations

import io
import warnings
from itertools import combinations

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..model import Front

BLUE, ORANGE = "#0072b2", "#d55e00"


def label(criterion: str) -> str:
    return criterion.replace("_", " ").capitalize()


def front_figure(front: Front, recommended: int) -> Figure:
    """The front for each pair of objectives; for a single objective, its value beside the lower bound."""
    pairs = list(combinations(range(len(front.objectives)), 2))
    columns = min(3, max(1, len(pairs)))
    rows = max(1, -(-len(pairs) // columns))
    figure = Figure(figsize=(3 + 3.5 * columns, 1 + 3.2 * rows))
    figure.subplots_adjust(0.14 / columns, 0.14 / rows, 0.97, 1 - 0.1 / rows, wspace=0.3, hspace=0.3)
    figure.suptitle(front.shop.name, parse_math=False)
    for panel, pair in enumerate(pairs, 1):
        _draw_pair(figure.add_subplot(rows, columns, panel), front, pair, recommended)
    if pairs:
        figure.axes[0].legend()
    else:
        _draw_single(figure.add_subplot(), front)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _draw_pair(axes: Axes, front: Front, pair: tuple[int, int], recommended: int) -> None:
    x, y = np.array(front.points)[:, pair].T
    line = "-" if len(front.objectives) == 2 else ""
    axes.plot(x, y, "o" + line, drawstyle="steps-post", color=BLUE, markersize=5, linewidth=1, label="Best trade-offs")
    axes.plot(x[recommended], y[recommended], "*", color=ORANGE, markersize=15, label="Recommended")
    axes.set(xlabel=label(front.objectives[pair[0]]), ylabel=label(front.objectives[pair[1]]))
    axes.grid(alpha=0.25)


def _draw_single(axes: Axes, front: Front) -> None:
    name = front.objectives[0]
    bars = {"Found": front.points[0][0]} | ({"Lower\nbound": front.lower_bounds[name]} if front.lower_bounds else {})
    axes.bar_label(axes.barh(list(bars), list(bars.values()), 0.5, color=[BLUE, "#999999"]), fmt="%.12g", padding=3)
    axes.margins(x=0.12)
    axes.set_xlabel(label(name))


def front_png(front: Front, recommended: int) -> bytes:
    picture = io.BytesIO()
    with warnings.catch_warnings(), matplotlib.rc_context({"text.usetex": False}):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a shop named in a script that the font lacks
        front_figure(front, recommended).savefig(picture, format="png", dpi=130)
    return picture.getvalue()
