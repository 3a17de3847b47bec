"""A Gantt chart for print, from the same data as the page's."""

from __future__ import annotations

import io
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..model import InputError, Schedule
from ..model.errors import lookup
from . import facts
from .data.bars import Span, bars_of
from .data.plans import plan_data
from .data.rows import Row
from .facts import BLUE, GREY, INK, ORANGE
from .notebook import NotebookFigure
from .timeline import Timeline

WIDTH = 15  # inches
LETTER = 0.0042  # of the axis
BAR = 0.72  # of a row
ROWS = {"machines": "machines", "jobs": "orders", "people": "resources"}
BACKGROUNDS = {"away": "Some are away", "closed": "Closed", "overtime": "Overtime", "stops": "Down"}
STYLES: dict[str, dict[str, Any]] = {
    "Some are away": {"facecolor": "#fbe3df", "linewidth": 0},
    "Closed": {"facecolor": GREY, "linewidth": 0},
    "Overtime": {"facecolor": "#cdeedc", "linewidth": 0},
    "Down": {"facecolor": "#fbe3df", "hatch": "////", "edgecolor": "#c5321f", "linewidth": 0},
    "Setup": {"facecolor": INK, "linewidth": 0},
    "Critical path": {"facecolor": "none", "edgecolor": INK, "linewidth": 0.9, "zorder": 2},
    "Level": {"facecolor": "#b9b3dc", "linewidth": 0},
}
MARKS: dict[str, dict[str, Any]] = {
    "Due": {"marker": "D", "color": ORANGE, "markeredgecolor": "white", "markersize": 6},
    "Changed": {"marker": "v", "color": INK, "markersize": 5},
    "Pinned": {"marker": "o", "color": INK, "markersize": 4},
}


def gantt_figure(schedule: Schedule, rows: str = "machines", fold: bool = True) -> Figure:
    """Operations by ``machines``, ``jobs`` or ``people``. With ``fold``, time in which all is closed takes no room."""
    chart = _Chart(schedule, lookup("kind of rows", rows, ROWS), fold)
    for place, row in enumerate(chart.rows):
        chart.add_background(place, row)
        chart.add_bars(place, row)
    chart.add_due_dates()
    return chart.finish()


class _Chart:
    """Boxes and marks are gathered by style, and each style is drawn at once."""

    def __init__(self, schedule: Schedule, kind: str, fold: bool) -> None:
        self.shop, self.kind, self.plan = schedule.shop, kind, plan_data(schedule)
        if not self.plan[kind]:
            raise InputError("the shop has no people or tools to draw; give it the table resources, or other rows")
        self.rows, self.bars = [*self.plan["levels"], *self.plan[kind]], self.plan["bars"]
        height = 1.6 + (0.26 if kind == "orders" else 0.42) * len(self.rows)
        self.figure = NotebookFigure(figsize=(WIDTH, min(60, height)), layout="constrained")
        self.axes, self.timeline = self.figure.add_subplot(), Timeline(self.shop, self.plan["span"][1], fold)
        self.first, self.last = map(self.timeline.place, self.plan["span"])
        critical = facts.critical_path(schedule)
        self.marked = {name: set(self.bars[name]) for name in ("done", "changed", "pinned")}
        self.marked["critical"] = {bar for bar, op in enumerate(bars_of(schedule)) if op in critical}
        self.boxes: dict[str | tuple[int, bool], list[Any]] = defaultdict(list)  # by style, or by colour and being done
        self.marks: dict[str, list[Span]] = defaultdict(list)

    def pieces(self, spans: Iterable[Sequence[Any]]) -> list[Span]:
        """The places of spans of time. Those that touch across a fold are one."""
        pieces: list[Span] = []
        for start, end in ((self.timeline.place(span[0]), self.timeline.place(span[1])) for span in spans):
            begin = pieces.pop()[0] if pieces and pieces[-1][1] == start else start
            pieces += [(begin, end)] * (end > begin)
        return pieces

    def add_boxes(self, style: str | tuple[int, bool], pieces: list[Span], top: float, height: float) -> None:
        for start, end in pieces:
            self.boxes[style].append([(start, top), (end, top), (end, top + height), (start, top + height)])

    def add_background(self, place: int, row: Row) -> None:
        for key, style in BACKGROUNDS.items():
            self.add_boxes(style, self.pieces(row.get(key, ())), place - 0.5, 1)
        levels = [0, *(step[-1] for step in row.get("levels", ()))]
        high, unit = max(levels), 0.9 / (max(levels) - min(levels) or 1)
        for step in row.get("levels", ()):
            self.add_boxes("Level", self.pieces([step]), place - 0.45 + (high - step[-1]) * unit, step[-1] * unit)

    def runs(self, row: Row, bar: int) -> list[Span]:
        if "held" in row:
            return list(row["held"][bar])
        pauses = (edge for pause in self.bars["pauses"].get(bar, ()) for edge in pause)
        edges = [self.bars["start"][bar], *pauses, self.bars["end"][bar]]
        return list(zip(edges[::2], edges[1::2], strict=True))

    def add_bars(self, place: int, row: Row) -> None:
        runs, colouring = {bar: self.runs(row, bar) for bar in row["bars"]}, self.plan["colourings"][0]
        lanes = _lanes(runs)
        height = BAR / (1 + max(lanes.values(), default=0))
        for bar, lane in lanes.items():
            pieces, top = self.pieces(runs[bar]), place - BAR / 2 + lane * height
            group = colouring["of"][bar if colouring["by"] == "bar" else self.bars["order"][bar]]
            self.add_boxes((group, bar in self.marked["done"]), pieces, top, height)
            self.add_boxes("Critical path", pieces if bar in self.marked["critical"] else [], top, height)
            if self.kind == "machines":
                self.add_boxes("Setup", self.pieces(self.bars["setups"].get(bar, ())), place - 0.12, 0.24)
            for name in ("Changed", "Pinned"):
                self.marks[name] += [(start, top - 0.05) for start, _ in pieces[:1] if bar in self.marked[name.lower()]]
            if pieces and height > BAR / 4:
                self.label(bar, max(pieces, key=lambda piece: piece[1] - piece[0]), top + height / 2)

    def label(self, bar: int, piece: Span, y: float) -> None:
        order, machine = self.plan["orders"][self.bars["order"][bar]], self.plan["machines"][self.bars["machine"][bar]]
        texts = [machine["name"]] if self.kind == "orders" else [order["name"], order["short"]]
        room = (piece[1] - piece[0]) / (self.last - self.first) / LETTER
        if text := next((text for text in texts if len(text) < room), None):
            self.axes.text(sum(piece) / 2, y, text, ha="center", va="center", size=6.5, parse_math=False)

    def add_due_dates(self) -> None:
        """Unless rows are jobs, only late jobs show their due dates: in the row of their last step."""
        places = {bar: place for place, row in enumerate(self.rows) for bar in row["bars"]}
        for order in self.plan["orders"]:
            if order["due"] is not None and order["bars"] and order["bars"][-1] in places:
                x, y = self.timeline.place(order["due"]), places[order["bars"][-1]]
                if self.first <= x <= self.last and (self.kind == "orders" or order["late"]):
                    self.marks["Due"].append((x, y if self.kind == "orders" else y - 0.42))

    def finish(self) -> Figure:
        axes, groups, handles = self.axes, self.plan["colourings"][0]["groups"], dict[str, Any]()
        for name in (name for name in STYLES if self.boxes.get(name)):
            axes.add_collection(PolyCollection(self.boxes[name], **STYLES[name]))
            handles |= {} if name == "Level" else {name: Patch(label=name, **STYLES[name])}
        for group, is_done in sorted(key for key in self.boxes if isinstance(key, tuple)):
            name, style = groups[group]["name"], {"facecolor": groups[group]["colour"], "edgecolor": "white"}
            axes.add_collection(PolyCollection(self.boxes[group, is_done], alpha=0.4 if is_done else 1, **style))
            handles[name] = Patch(label=name, **style)
        for name, spots in ((name, spots) for name, spots in self.marks.items() if spots):
            axes.plot(*zip(*spots, strict=True), linestyle="", clip_on=False, **MARKS[name])
            handles[name] = Line2D([], [], linestyle="", label=name, **MARKS[name])
        if self.plan["now"] is not None:
            handles["Now"] = axes.axvline(self.timeline.place(self.plan["now"]), color=BLUE, label="Now")
        where: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 1)}
        for text in axes.legend(handles=handles.values(), ncols=10, frameon=False, fontsize=9, **where).get_texts():
            text.set_parse_math(False)
        self.name_axes()
        return self.figure

    def name_axes(self) -> None:
        shop, axes = self.shop, self.axes
        names = [f"{row['name']} {row['note']}" if "levels" in row else row["name"] for row in self.rows]
        axes.set_yticks(range(len(names)), names, parse_math=False, size=8 if self.kind == "orders" else 9)
        axes.set_title(shop.name, loc="left", parse_math=False)
        if ticks := self.timeline.ticks():
            axes.set_xticks(*zip(*ticks, strict=True), ha="left", size=9)
        right = self.last + 0.005 * (self.last - self.first or 1)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlim=(self.first, right), axisbelow=True)
        axes.grid(axis="x", color="#8794a1", linewidth=0.6)
        words = ["Time" + f" ({shop.unit})" * bool(shop.unit)] * (not shop.start)
        words += ["the time in which all is closed is left out"] * bool(self.timeline.folds)
        axes.set_xlabel("; ".join(words), size=9)


def _lanes(runs: dict[int, list[Span]]) -> dict[int, int]:
    """Bars that overlap, as in an oven or a pool of people, lie above each other."""
    taken, lanes = list[list[Span]](), {}
    for bar, spans in runs.items():
        taken = [[span for span in others if span[1] > spans[0][0]] for others in taken] + [[]]
        clashes = [any(a < d and c < b for a, b in others for c, d in spans) for others in taken]
        lanes[bar] = clashes.index(False)
        taken[lanes[bar]] += spans
        taken = taken if taken[-1] else taken[:-1]
    return lanes


def png_of(figure: Figure) -> bytes:
    picture = io.BytesIO()
    with warnings.catch_warnings(), matplotlib.rc_context({"text.usetex": False}):
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(picture, format="png", dpi=130)
    return picture.getvalue()
