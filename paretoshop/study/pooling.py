"""The best front of each shop: what no run and no rival beats, and the schedules behind it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..model import Front, Solution
from ..problems.running.archive import non_dominated
from .analysis import Analysis
from .plan import Place
from .store import stored_front
from .suites import Entry

Point = tuple[float, ...]


@dataclass(frozen=True)
class Pool:
    """``found_by`` has the contenders behind each point of the best front.

    ``front`` is the best of the schedules that were kept, which is the same but for points of rivals and of old runs.
    """

    found_by: dict[Point, list[str]]
    front: Front | None
    folder: str


def pools(analysis: Analysis, runs: Path) -> dict[str, Pool]:
    folders: list[str] = []
    for shop in analysis.shops:
        folders.append(_folder_for(shop, folders))
    entries = zip(analysis.study.entries, folders, strict=True)
    return {e.name: Pool(_found_by(analysis, e.name), _best_kept(analysis, e, runs), folder) for e, folder in entries}


def _folder_for(shop: str, taken: list[str]) -> str:
    """A name that every file system takes, and that differs from the others in more than its case."""
    name = re.sub(r"[^\w-]+", "-", shop).strip("-") or "shop"
    is_taken = name.lower() in map(str.lower, taken) or re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", name.lower())
    return _folder_for(f"{name}-{len(taken) + 1}", taken) if is_taken else name


def _best(analysis: Analysis, places: list[Place]) -> dict[Point, list[Place]]:
    """The points of these runs that none beats, sorted, each with the runs that found it."""
    finders: dict[Point, list[Place]] = {}
    for place in places:
        for point in analysis.records[place]["points"]:
            finders.setdefault(tuple(point), []).append(place)
    points = list(finders)
    return {points[row]: finders[points[row]] for row in (non_dominated(np.array(points, float)) if points else ())}


def _found_by(analysis: Analysis, shop: str) -> dict[Point, list[str]]:
    best = _best(analysis, [place for place in analysis.places() if place[0] == shop])
    return {point: list(dict.fromkeys(name for _, name, _ in places)) for point, places in best.items()}


def _best_kept(analysis: Analysis, entry: Entry, runs: Path) -> Front | None:
    """Each schedule is checked and rescored again as its run is reopened."""
    kept = [place for place in analysis.places() if place[0] == entry.name and "key" in analysis.records[place]]
    sources = {point: analysis.records[places[0]]["key"] for point, places in _best(analysis, kept).items()}
    solutions: dict[Point, Solution] = {}
    for key in dict.fromkeys(sources.values()):
        front = stored_front(runs, key)
        pairs = zip(front.points, front, strict=True)
        solutions |= {point: solution for point, solution in pairs if sources.get(point) == key}
    if not solutions:
        return None
    best = [replace(each, schedule=replace(each.schedule, shop=entry.shop)) for _, each in sorted(solutions.items())]
    run = {key: front.run[key] for key in ("problem", "bounds", "preferences") if key in front.run}
    return Front(front.objectives, tuple(best), front.lower_bounds, run=run | {"method": "study"})
