"""Matplotlib figures for print."""

from __future__ import annotations

import datetime as dt
from itertools import combinations, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..decision import Preferences
from ..model import Front, InputError, Schedule
from ..model.explaining.findings import best_on_time
from ..model.explaining.wording import LENGTHS, MOMENTS, criterion_text
from ..model.shop.shop import SECONDS
from . import facts
from .facts import BLUE, INK, ORANGE, label
from .gantt import gantt_figure, png_of

__all__ = ["front_figure", "front_png", "gantt_figure", "graph_figure", "satisfaction_figure"]

MOST_NODES = 100
TICK_DAYS = 1 / 1440, 1 / 288, 1 / 96, 1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 7


def front_figure(front: Front, recommended: int | None = None) -> Figure:
    """The front for each pair of objectives; for a single objective, its value beside the lower bound."""
    pairs = list(combinations(range(len(front.objectives)), 2))
    columns = min(3, max(1, len(pairs)))
    rows = max(1, -(-len(pairs) // columns))
    figure = Figure(figsize=(3 + 3.5 * columns, 1 + 3.2 * rows))
    margin = 0.18 if front.shop.start else 0.14
    figure.subplots_adjust(margin / columns, margin / rows, 0.97, 1 - 0.1 / rows, wspace=0.3, hspace=0.3)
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


def _draw_pair(axes: Axes, front: Front, pair: tuple[int, int], recommended: int | None) -> None:
    x, y = np.array(front.points)[:, pair].T
    line = "-" if len(front.objectives) == 2 else ""
    axes.plot(x, y, "o" + line, drawstyle="steps-post", color=BLUE, markersize=5, linewidth=1, label="Best trade-offs")
    if recommended is not None:
        axes.plot(x[recommended], y[recommended], "*", color=ORANGE, markersize=15, label="Recommended")
    axes.set(xlabel=label(front.objectives[pair[0]]), ylabel=label(front.objectives[pair[1]]))
    axes.grid(alpha=0.25)
    if front.shop.start:
        _in_planners_terms(axes, front, pair)


def _in_planners_terms(axes: Axes, front: Front, pair: tuple[int, int]) -> None:
    shop, day = front.shop, SECONDS["d"] / SECONDS[front.shop.unit or ""]
    if (row := best_on_time(front)) is not None:
        point = [front.points[row][index] for index in pair]
        axes.plot(*point, "s", color="#009e73", fillstyle="none", markersize=12, label="Best with none late")
    for axis, name in zip((axes.xaxis, axes.yaxis), (front.objectives[index] for index in pair), strict=True):
        if name in (*MOMENTS, *LENGTHS):
            low, high = axis.get_view_interval()
            step = next(
                (days * day for days in TICK_DAYS if high - low < 5 * days * day), (high - low) // (4 * day) * day
            )
            zero = (
                (shop.date(0).replace(hour=0, minute=0, second=0) - shop.date(0))
                / dt.timedelta(1)
                * day
                * (name in MOMENTS)
            )
            ticks = np.arange(np.ceil((low - zero) / step) * step + zero, high, step)
            texts = (
                f"{shop.date(t):%a %d %b\n%H:%M}" if name in MOMENTS else criterion_text(shop, name, t) for t in ticks
            )
            axis.set_ticks(ticks, list(texts), size=8)


def _draw_single(axes: Axes, front: Front) -> None:
    name = front.objectives[0]
    bars = {"Found": front.points[0][0]} | ({"Lower\nbound": front.lower_bounds[name]} if front.lower_bounds else {})
    texts = [criterion_text(front.shop, name, value) for value in bars.values()]
    axes.bar_label(axes.barh(list(bars), list(bars.values()), 0.5, color=[BLUE, "#999999"]), texts, padding=3)
    axes.margins(x=0.45 if front.shop.start else 0.12)
    axes.set_xlabel(label(name))


def front_png(front: Front, recommended: int) -> bytes:
    return png_of(front_figure(front, recommended))


def satisfaction_figure(front: Front, preferences: Preferences | None = None) -> Figure:
    """Each objective's satisfaction curve, with the front's points on it. Vetoed points are crosses."""
    functions = facts.satisfaction_functions(front, preferences)
    figure = Figure(figsize=(1 + 3.2 * len(functions), 3), layout="constrained")
    for panel, (name, function) in enumerate(functions.items(), 1):
        axes, values = figure.add_subplot(1, len(functions), panel), [solution.values[name] for solution in front]
        axes.plot(*facts.curve_of(function, values), color=INK, linewidth=1)
        for vetoed, marker, colour in ((False, "o", BLUE), (True, "x", "grey")):
            shown = [value for value in values if function.is_vetoed(value) == vetoed]
            axes.plot(shown, list(map(function, shown)), marker, color=colour, markersize=4)
        axes.set(xlabel=label(name), ylabel="Satisfaction", ylim=(-0.05, 1.05))
    return figure


def graph_figure(schedule: Schedule) -> Figure:
    """The disjunctive graph of a small shop: a row a job, solid arcs within jobs and dashed ones on machines."""
    if len(schedule.operations) > MOST_NODES:
        raise InputError(f"{len(schedule.operations)} operations are too many for a graph; at most {MOST_NODES} fit")
    shop, critical = schedule.shop, facts.critical_path(schedule)
    jobs = [
        sorted((op for op in schedule.operations if op.job == job.name), key=lambda op: op.start) for job in shop.jobs
    ]
    places = {op: (column, row) for row, job in enumerate(jobs) for column, op in enumerate(job)}
    width = max(map(len, jobs))
    figure = Figure(figsize=(2 + 1.5 * width, 0.5 + len(jobs)), layout="constrained")
    axes = figure.add_subplot(xlim=(-0.5, width - 0.4), ylim=(len(jobs) - 0.5, -0.5), xticks=[], frame_on=False)
    for chains, style, bend in ((jobs, "-", 0), (list(schedule.queues.values()), "--", 0.25)):
        for earlier, later in (arc for chain in chains for arc in pairwise(chain)):
            heavy = earlier in critical and later in critical
            arrow = {"arrowstyle": "-|>", "linestyle": style, "connectionstyle": f"arc3,rad={bend}", "shrinkA": 18}
            arrow |= {"shrinkB": 18, "color": ORANGE if heavy else "grey", "linewidth": 2.5 if heavy else 1}
            axes.annotate("", places[later], places[earlier], arrowprops=arrow)
    for op, (column, row) in places.items():
        box = {"boxstyle": "round", "facecolor": facts.JOB_COLOURS[shop.machines.index(op.machine) % 9]}
        text = f"{op.machine[:14]}\n{op.end - op.start:g}"
        axes.text(column, row, text, ha="center", va="center", size=8, bbox=box, parse_math=False)
    axes.set_yticks(range(len(jobs)), [job.name for job in shop.jobs], parse_math=False)
    return figure
