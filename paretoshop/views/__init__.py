"""Plotly figures (``*_plot``), and Matplotlib ones for print (``*_figure``), and the dashboard's parts for a page."""

from .dashboard import clock_data, page_data
from .figures import front_figure, gantt_figure, graph_figure, satisfaction_figure
from .pages import render_page
from .plots import convergence_plot, front_plot, gantt_plot, satisfaction_plot

__all__ = [
    "clock_data",
    "convergence_plot",
    "front_figure",
    "front_plot",
    "gantt_figure",
    "gantt_plot",
    "graph_figure",
    "page_data",
    "render_page",
    "satisfaction_figure",
    "satisfaction_plot",
]
