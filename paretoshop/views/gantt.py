"""A Gantt chart for print."""

from __future__ import annotations

import io
import warnings
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..model import Schedule
from ..model.errors import lookup
from ..model.explaining.findings import changes_to_plan
from . import facts
from .data.bars import bars_of
from .data.colours import colourings
from .facts import GREY, INK, ORANGE
from .timeline import Timeline

RED = "#c5321f"
WIDTH = 15  # inches
LETTER = 0.0042  # of the axis
STYLES: dict[str, dict[str, Any]] = {
    "Setup": {"facecolor": INK, "linewidth": 0},
    "Closed": {"facecolor": GREY, "linewidth": 0},
    "Down": {"facecolor": "#fbe3df", "hatch": "////", "edgecolor": RED, "linewidth": 0},
}
MARKS: dict[str, dict[str, Any]] = {
    "Due": {"marker": "D", "color": ORANGE, "markeredgecolor": "white", "markersize": 6},
    "Changed": {"marker": "v", "color": INK, "markersize": 5},
}


def gantt_figure(schedule: Schedule, rows: str = "machines", fold: bool = True) -> Figure:
    """Operations by ``machines`` or by ``jobs``. With ``fold``, the time in which all is closed takes no room."""
    shop, by_job = schedule.shop, lookup("kind of rows", rows, {"machines": False, "jobs": True})
    names = [job.name for job in shop.jobs] if by_job else list(shop.machines)
    figure = Figure(figsize=(WIDTH, min(60, 1.6 + (0.26 if by_job else 0.42) * len(names))), layout="constrained")
    axes, timeline = figure.add_subplot(), Timeline(shop, max(schedule.completions.values()), fold)
    places = {name: row for row, name in enumerate(names)}
    for kind in () if by_job else ("Closed", "Down"):
        for machine, start, end in facts.downtime_spans(schedule, kind.lower()):
            _bars(axes, places[machine], [(timeline.place(start), timeline.place(end))], 1, **STYLES[kind])
    for span in [] if by_job else facts.setup_spans(schedule):
        _bars(axes, places[span.machine], timeline.pieces(*span), 0.3, **STYLES["Setup"])
    handles = [
        *_draw_operations(axes, schedule, timeline, places, by_job),
        *_draw_marks(axes, schedule, timeline, places, by_job),
    ]
    legend = axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=8, frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)
    _label(axes, schedule, timeline, names, by_job)
    return figure


def _bars(axes: Axes, row: int, pieces: list[tuple[float, float]], height: float, **style: Any) -> None:
    axes.broken_barh([(start, end - start) for start, end in pieces], (row - height / 2, height), **style)


def _draw_operations(
    axes: Axes, schedule: Schedule, timeline: Timeline, places: dict[str, int], by_job: bool
) -> list[Patch]:
    """In the colours that the dashboard opens with. Returns their entries for the legend."""
    bars, jobs, critical = bars_of(schedule), list(schedule.shop.jobs_by_name), facts.critical_path(schedule)
    colouring, orders = colourings(schedule, bars)[0], {job: place for place, job in enumerate(jobs)}
    width, short = timeline.place(timeline.finish) or 1, facts.short_names(jobs)
    for bar, op in enumerate(bars):
        row, pieces = places[op.job if by_job else op.machine], timeline.pieces(op.machine, op.start, op.end)
        group = colouring["groups"][colouring["of"][bar if colouring["by"] == "bar" else orders[op.job]]]
        edge = {"edgecolor": INK if op in critical else "white", "linewidth": 0.9 if op in critical else 0.6}
        _bars(axes, row, pieces, 0.72, facecolor=group["colour"], **edge)
        start, end = max(pieces, key=lambda piece: piece[1] - piece[0], default=(0, 0))
        texts = [op.machine] if by_job else [op.job, short[op.job]]
        if text := next((text for text in texts if (end - start) / width > LETTER * len(text)), None):
            axes.text((start + end) / 2, row, text, ha="center", va="center", size=6.5, parse_math=False)
    used = (colouring["groups"][index] for index in sorted(set(colouring["of"])))
    return [Patch(label=group["name"], facecolor=group["colour"]) for group in used]


def _draw_marks(axes: Axes, schedule: Schedule, timeline: Timeline, places: dict[str, int], by_job: bool) -> list[Any]:
    """Returns the legend's entries. By machine, only late jobs show their due dates: in the row of their last step."""
    shop, late = schedule.shop, facts.late_jobs(schedule)
    dated = [
        job
        for job in shop.jobs
        if job.due is not None and 0 <= job.due <= timeline.finish and schedule.by_job[job.name]
    ]
    dues = [
        (job.due or 0, job.name if by_job else schedule.by_job[job.name][-1].machine)
        for job in dated
        if by_job or job.name in late
    ]
    moved = [(op.start, op.job if by_job else op.machine) for _, op in changes_to_plan(schedule) if op]
    for name, marks, lift in (("Due", dues, 0.0 if by_job else 0.42), ("Changed", moved, 0.42)):
        x, y = [timeline.place(time) for time, _ in marks], [places[row] - lift for _, row in marks]
        axes.plot(x, y, linestyle="", clip_on=False, **MARKS[name])
    if shop.is_under_way:
        axes.axvline(timeline.place(shop.now), color=INK, linestyle="--", linewidth=1)
    shown = {"Setup": shop.has_setups} | {
        kind: facts.downtime_spans(schedule, kind.lower()) for kind in ("Closed", "Down")
    }
    patches = [Patch(label=name, **STYLES[name]) for name in shown if shown[name] and not by_job]
    marked = (name for name, marks in (("Due", dues), ("Changed", moved)) if marks)
    return [*patches, *(Line2D([], [], linestyle="", label=name, **MARKS[name]) for name in marked)]


def _label(axes: Axes, schedule: Schedule, timeline: Timeline, names: list[str], by_job: bool) -> None:
    shop = schedule.shop
    axes.set_yticks(range(len(names)), names, parse_math=False, size=8 if by_job else 9)
    axes.set(ylim=(len(names) - 0.5, -0.5), xlim=(0, 1.005 * timeline.place(timeline.finish) or 1), axisbelow=True)
    axes.set_title(shop.name, loc="left", parse_math=False)
    if ticks := timeline.ticks():
        axes.set_xticks(*zip(*ticks, strict=True), ha="left", size=9)
    axes.grid(axis="x", color="#8794a1", linewidth=0.6)
    words = ["Time" + f" ({shop.unit})" * bool(shop.unit)] * (not shop.start)
    axes.set_xlabel("; ".join(words + ["the time in which all is closed is left out"] * bool(timeline.folds)), size=9)


def png_of(figure: Figure) -> bytes:
    picture = io.BytesIO()
    with warnings.catch_warnings(), matplotlib.rc_context({"text.usetex": False}):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(picture, format="png", dpi=130)
    return picture.getvalue()
