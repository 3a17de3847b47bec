"""Matplotlib figures for print."""

from __future__ import annotations

from itertools import pairwise

from matplotlib.figure import Figure

from ..decision import Preferences
from ..model import Front, InputError, Schedule
from . import facts
from .facts import BLUE, INK, ORANGE, label
from .fronts import front_figure
from .gantt import gantt_figure, png_of
from .notebook import NotebookFigure

__all__ = ["front_figure", "front_png", "gantt_figure", "graph_figure", "satisfaction_figure"]

MOST_NODES = 100


def front_png(front: Front, recommended: int) -> bytes:
    return png_of(front_figure(front, recommended))


def satisfaction_figure(front: Front, preferences: Preferences | None = None) -> Figure:
    """Each objective's satisfaction curve, with the front's points on it. Vetoed points are crosses."""
    functions = facts.satisfaction_functions(front, preferences)
    figure = NotebookFigure(figsize=(1 + 3.2 * len(functions), 3), layout="constrained")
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
    figure = NotebookFigure(figsize=(2 + 1.5 * width, 0.5 + len(jobs)), layout="constrained")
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
