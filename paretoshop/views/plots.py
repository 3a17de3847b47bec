"""Plotly figures, for notebooks and your own pages."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import cycle, groupby
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from ..decision import Preferences
from ..model import Front, Schedule
from . import facts
from .facts import BLUE, GREY, INK, ORANGE, label
from .fronts import COLOURS, Fronts, named_fronts, sorted_columns


def _text(name: str) -> str:
    """Plotly reads tags in any text, and MathJax reads dollars."""
    return escape(name, quote=False).replace("$", "&#36;")


def _styled(figure: go.Figure, x: str = "", y: str = "") -> go.Figure:
    return figure.update_layout(template="plotly_white", xaxis_title=x, yaxis_title=y)


def front_plot(front: Fronts, recommended: int | None = None) -> go.Figure:
    """A step curve for two objectives; parallel coordinates for more. Like `front_figure`, it takes several."""
    fronts = {"Schedules": front} if isinstance(front, Front) else named_fronts(front)
    first = next(iter(fronts.values()))
    if len(names := first.objectives) > 2:
        return _parallel_coordinates(fronts, names)
    figure, pair = go.Figure(), (names[0], names[-1])
    for (name, each), colour in zip(fronts.items(), cycle(COLOURS)):
        x, y = sorted_columns(each, pair).tolist()
        figure.add_scatter(x=x, y=y, name=_text(name), mode="lines+markers", line={"shape": "hv", "color": colour})
    if recommended is not None:
        (x, y), star = map(first[recommended].value, pair), {"symbol": "star", "size": 16, "color": ORANGE}
        figure.add_scatter(x=[x], y=[y], name="Recommended", mode="markers", marker=star)
    return _styled(figure, *map(label, pair))


def _parallel_coordinates(fronts: dict[str, Front], names: Sequence[str]) -> go.Figure:
    """Of several fronts, a first axis says which one a line belongs to."""
    solutions = [solution for front in fronts.values() for solution in front]
    axes: list[Any] = [{"label": label(name), "values": [each.values[name] for each in solutions]} for name in names]
    if len(fronts) == 1:
        return _styled(go.Figure(go.Parcoords(dimensions=axes, line_color=BLUE)))
    turns = [turn for turn, front in enumerate(fronts.values()) for _ in front]
    which = {"label": "", "values": turns, "tickvals": list(range(len(fronts))), "ticktext": list(map(_text, fronts))}
    scale = [(turn / (len(fronts) - 1), COLOURS[turn % len(COLOURS)]) for turn in range(len(fronts))]
    line = {"color": turns, "colorscale": scale, "cmin": 0, "cmax": len(fronts) - 1}
    return _styled(go.Figure(go.Parcoords(dimensions=[which, *axes], line=line)))


def gantt_plot(schedule: Schedule) -> go.Figure:
    """Operations by machine. Late jobs are hatched and the critical path is outlined."""
    shop, figure = schedule.shop, go.Figure()
    colours, late, critical = facts.job_colours(schedule), facts.late_jobs(schedule), facts.critical_path(schedule)
    rows = {machine: row for row, machine in enumerate(shop.machines)}

    def add(name: str, spans: Any, **style: Any) -> None:
        starts = [shop.date(span.start) if shop.start else span.start for span in spans]
        ends = [shop.date(span.end) if shop.start else span.end for span in spans]
        lengths = [(b - a).total_seconds() * 1000 if shop.start else b - a for a, b in zip(starts, ends, strict=True)]
        y = [rows[span.machine] for span in spans]
        figure.add_bar(name=_text(name), orientation="h", y=y, base=starts, x=lengths, showlegend=bool(spans), **style)

    for job, grouped in groupby(sorted(schedule.operations), key=lambda op: op.job):
        operations = list(grouped)
        line = {"color": INK, "width": [2 * (op in critical) for op in operations]}
        pattern = {"shape": "/" if job in late else "", "fillmode": "overlay", "fgcolor": INK}
        add(job, operations, marker={"color": colours[job], "line": line, "pattern": pattern})
    add("Setup", facts.setup_spans(schedule), marker_color=INK, width=0.4)
    add("Downtime", facts.downtime_spans(schedule), marker_color=GREY, width=1)
    figure.update_yaxes(tickvals=list(rows.values()), ticktext=list(map(_text, rows)), autorange="reversed")
    return _styled(figure.update_layout(barmode="overlay", xaxis_type="date" if shop.start else "linear"), "Time")


def satisfaction_plot(front: Front, preferences: Preferences | None = None) -> go.Figure:
    """Each objective's satisfaction curve, with the front's points on it."""
    functions = facts.satisfaction_functions(front, preferences)
    figure = make_subplots(cols=len(functions), shared_yaxes=True, subplot_titles=list(map(label, functions)))
    for column, (name, function) in enumerate(functions.items(), 1):
        values = [solution.values[name] for solution in front]
        grid, levels = facts.curve_of(function, values)
        figure.add_scatter(x=grid, y=levels, line_color=INK, row=1, col=column)
        figure.add_scatter(
            x=values, y=list(map(function, values)), mode="markers", marker_color=BLUE, row=1, col=column
        )
    return _styled(figure.update_layout(showlegend=False), y="Satisfaction")


def convergence_plot(front: Front) -> go.Figure:
    history = front.run.get("convergence", [])
    curve = go.Scatter(
        x=[row[0] for row in history], y=[row[1] for row in history], line={"shape": "hv", "color": BLUE}
    )
    single = len(front.objectives) == 1
    return _styled(go.Figure(curve), "Seconds", label(front.objectives[0]) if single else "Share of final hypervolume")
