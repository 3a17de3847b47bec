"""The tables under a Gantt chart: orders, changes to the plan, and machines."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...decision.compromise import extents
from ...decision.holding_back import holding_sentences, release_dates
from ...decision.words import Words
from ...model import Front, Job, Schedule, Shop
from ...model.comparing import Comparison, summarise
from ...model.comparing.orders import difference, lateness_text, planned_ends
from ...model.explaining.findings import Load, loads, resource_loads
from ...model.explaining.wording import due_text, length_text, moment_text

MOST_ROWS = 200


def option_details(front: Front, row: int, schedule: Schedule) -> dict[str, Any]:
    """``schedule`` is the row's own, or that one held back."""
    details, planned = details_data(schedule), front[row].schedule
    holding = [] if schedule is planned else [" ".join(holding_sentences(planned, schedule))]
    return details | {"sentences": [*holding, *details["sentences"], *_against_rules(front, row)]}


def _against_rules(front: Front, row: int) -> list[str]:
    """The best dispatching rule is the one nearest the ideal, on the front's own scale."""
    rules, points = front.run.get("rules"), np.array(front.points, float)
    if not rules or front.shop.plan:
        return []
    ideal, reach = points.min(axis=0), extents(points)
    best = min(rules, key=lambda rule: float(np.linalg.norm((rules[rule] - ideal) / reach)))
    changes = dict(zip(front.objectives, (points[row] - rules[best]).round(6).tolist(), strict=True))
    gains, costs = (
        Words(front.shop).amounts({goal: change for goal, change in changes.items() if sign * change > 0}) or "nothing"
        for sign in (-1, 1)
    )
    return [f"Against the best simple dispatching rule, {best.upper()}, this option gains {gains}, and costs {costs}."]


def details_data(schedule: Schedule) -> dict[str, Any]:
    summary = summarise(schedule, called="the earlier plan")
    comparison = summary.comparison
    shop = schedule.shop
    tables = [
        _table(
            "Overtime to work",
            ["Shift"],
            [[text] for text in summary.overtime[:MOST_ROWS]],
            len(summary.overtime),
            False,
        ),
        _orders(schedule),
        _loads(shop, "Machines", "Machine", loads(schedule)),
        _loads(shop, "Skills and tools", "Needed", resource_loads(schedule) if shop.resources else []),
        *([_moves(comparison)] if comparison else []),
    ]
    return {
        "sentences": [f"{summary.against}.", *comparison.order_sentences()] if comparison else [],
        "tables": [table for table in tables if table["rows"]],
    }


def _table(title: str, header: list[str], rows: list[list[str]], count: int, of_orders: bool) -> dict[str, Any]:
    """Of ``count`` rows, the first ones. A column that is empty in all of them is left out."""
    kept = [place for place in range(len(header)) if any(row[place] for row in rows)]
    return {
        "title": title,
        "header": [header[place] for place in kept],
        "rows": [[row[place] for place in kept] for row in rows],
        "more": f"And {count - len(rows):,} more." * (count > len(rows)),
        "ofOrders": of_orders,
    }


def _orders(schedule: Schedule) -> dict[str, Any]:
    shop, ends = schedule.shop, planned_ends(schedule)
    jobs = [job for job in shop.jobs if job.name in ends]
    jobs.sort(key=lambda job: (math.inf if job.due is None else job.due - ends[job.name], -ends[job.name]))
    releases = release_dates(schedule)
    rows = [_order_row(shop, job, releases.get(job.name), ends[job.name]) for job in jobs[:MOST_ROWS]]
    header = ["Order", "Customer", "Release", "Ends", "Due", "Standing"]
    return _table("Orders, the latest first", header, rows, len(jobs), True)


def _order_row(shop: Shop, job: Job, release: float | None, end: float) -> list[str]:
    due = ["", ""] if job.due is None else [due_text(shop, job.due), lateness_text(shop, difference(end, job.due))]
    return [job.name, job.customer, "" if release is None else moment_text(shop, release), moment_text(shop, end), *due]


def _loads(shop: Shop, title: str, kind: str, found: list[Load]) -> dict[str, Any]:
    rows = [
        [load.machine, f"{load.share:.0%}", length_text(shop, load.busy, False), length_text(shop, load.open, False)]
        for load in sorted(found, key=lambda load: -load.share)[:MOST_ROWS]
    ]
    header = [kind, "Load", "Work and setups", "Available"]
    return _table(f"{title}, the fullest first", header, rows, len(found), False)


def _moves(comparison: Comparison) -> dict[str, Any]:
    moves = [move for move in comparison.moves if not move.only_shifts]
    rows = [[move.operation.job, move.operation.machine, comparison.move_text(move)] for move in moves[:MOST_ROWS]]
    return _table("What changes, by machine", ["Order", "Machine", "Change"], rows, len(moves), True)
