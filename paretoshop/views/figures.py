"""Matplotlib figures for print."""

from __future__ import annotations

import io
import warnings
from itertools import combinations, pairwise
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure

from ..decision import Preferences
from ..model import Front, InputError, Schedule
from . import facts
from .facts import BLUE, GREY, INK, ORANGE, label

MOST_NODES = 100


def front_figure(front: Front, recommended: int | None = None) -> Figure:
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


def _draw_pair(axes: Axes, front: Front, pair: tuple[int, int], recommended: int | None) -> None:
    x, y = np.array(front.points)[:, pair].T
    line = "-" if len(front.objectives) == 2 else ""
    axes.plot(x, y, "o" + line, drawstyle="steps-post", color=BLUE, markersize=5, linewidth=1, label="Best trade-offs")
    if recommended is not None:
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


def gantt_figure(schedule: Schedule) -> Figure:
    """Operations by machine. Late jobs are hatched and the critical path is outlined."""
    shop = schedule.shop
    figure = Figure(figsize=(11, 1.5 + 0.35 * len(shop.machines)), layout="constrained")
    axes, rows = figure.add_subplot(), {machine: row for row, machine in enumerate(shop.machines)}
    colours, late, critical = facts.job_colours(schedule), facts.late_jobs(schedule), facts.critical_path(schedule)
    finish = max(schedule.completions.values())

    def draw(span: Any, height: float, **style: Any) -> float:
        start, end = (date2num(shop.date(time)) if shop.start else time for time in (span.start, span.end))
        axes.barh(rows[span.machine], end - start, height, start, **style)
        return (start + end) / 2

    for op in schedule.operations:
        edge = INK if op in critical else "white"
        middle = draw(op, 0.75, color=colours[op.job], edgecolor=edge, hatch="//" if op.job in late else None)
        if (op.end - op.start) / finish > 0.0065 * len(op.job):
            axes.text(middle, rows[op.machine], op.job, ha="center", va="center", size=7, parse_math=False)
    for span in facts.setup_spans(schedule):
        draw(span, 0.4, color=INK)
    for span in facts.downtime_spans(schedule):
        draw(span, 1, color=GREY, zorder=4)
    axes.set_yticks(list(rows.values()), list(rows), parse_math=False)
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel="Time" + (f" ({shop.unit})" if shop.unit and not shop.start else ""))
    if shop.start:
        axes.xaxis_date()
    return figure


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
