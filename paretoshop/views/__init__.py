"""Plotly figures (``*_plot``), Matplotlib ones for print (``*_figure``), and pages with their data (``*_data``)."""

from .dashboard import render_dashboard, render_plan
from .data import answer, front_data, live_data, plan_data, preferences_of, why_data
from .earlier import clock_data, page_data
from .figures import front_figure, gantt_figure, graph_figure, satisfaction_figure
from .pages import render_page
from .plots import convergence_plot, front_plot, gantt_plot, satisfaction_plot

__all__ = [
    "answer",
    "clock_data",
    "convergence_plot",
    "front_data",
    "front_figure",
    "front_plot",
    "gantt_figure",
    "gantt_plot",
    "graph_figure",
    "live_data",
    "page_data",
    "plan_data",
    "preferences_of",
    "render_dashboard",
    "render_page",
    "render_plan",
    "satisfaction_figure",
    "satisfaction_plot",
    "why_data",
]
