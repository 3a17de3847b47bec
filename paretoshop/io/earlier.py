"""Earlier schedules, from wherever a user has them: objects, a result folder, a CSV or a workbook."""

from __future__ import annotations

import datetime as dt
import math
import os
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model import Front, InputError, Pin, Schedule, Shop, ShopWarning
from ..model.explaining.wording import listed, moment_text
from ..model.replanning.clock import begun_earlier, exact, moved_back, on_clock_of, shifted, time_at
from ..model.replanning.under_way import Origin, Row, as_of, is_overlong, under_way
from ..model.schedule.overtime_worked import overtime_worked
from ..model.shop.plan import Key
from .plan_edits import PlanEdits
from .results import read_result, stored_choice
from .schedules import read_rows, stated_start


def _is_result(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".json"


def chosen_schedule(plan: Any) -> Schedule | Path:
    """The schedule itself, or the file of a table, which takes a shop to read."""
    if not isinstance(plan, str | os.PathLike):
        schedule = getattr(plan, "schedule", plan)
        if not isinstance(schedule, Schedule):
            raise InputError(
                f"the plan is a {type(plan).__name__}; give a Schedule, such as select(front).schedule, or a path"
            )
        return schedule
    if not _is_result(path := Path(plan)):
        return path
    schedule = read_result(path)[stored_choice(path)].schedule
    for table in (path / "schedule.csv", path / "schedule.xlsx") if path.is_dir() else ():
        if table.exists() and _differs(table, schedule):
            warnings.warn(
                f"{table} was edited, but the plan is that of result.json; name the file to use it", ShopWarning, 3
            )
    return schedule


def _differs(table: Path, schedule: Schedule) -> bool:
    with suppress(InputError):
        operations = [operation for _, operation in read_rows(table, schedule.shop)]
        return set(operations) != set(schedule.operations) or PlanEdits(table, schedule.shop, operations).has_reports
    return True


def start_of(plan: Schedule | Path) -> str | None:
    """The date of its time 0, if it has dates."""
    return plan.shop.start if isinstance(plan, Schedule) else stated_start(plan)


def rows_of(plan: Schedule | Path, shop: Shop) -> list[Row]:
    """On the shop's clock. A Schedule's rows are numbered as in its schedule.csv."""
    if isinstance(plan, Path):
        return read_rows(plan, shop, prefers_dates=True)
    operations = on_clock_of(shop, plan.shop, sorted(plan.operations, key=lambda operation: operation.start))
    return [(f"the plan's row {row}", operation) for row, operation in enumerate(operations, 2)]


def resumed(shop: Shop, plan: Schedule | Path | None, now: float | None, freeze: float = 0) -> Shop:
    """Today's shop under way. ``now`` and ``freeze`` are on its clock; without ``now``, it is the last reported time.

    If the plan or the progress began before the shop's start, the result counts from the earlier date.
    """
    rows = [] if plan is None else rows_of(plan, shop)
    edits = PlanEdits(plan, shop, [operation for _, operation in rows]) if isinstance(plan, Path) else None
    shop = edits.with_progress() if edits else shop
    if now is None:
        now = shop.now
        reason = "the last time in the progress" if now else "the shop's start"
        warnings.warn(
            f"the rest is planned from {moment_text(shop, now)}, {reason}; --now sets another", ShopWarning, 3
        )
    made = _made_as(plan, shop, rows) if isinstance(plan, Path) else plan
    if edits:
        machines = edits.planned_machines() or {op.key: op.machine for op in (made.operations if made else ())}
        shop = _with_moves_pinned(shop, rows, machines, now)
    today, shop = shop, _covering(shop, plan, rows)
    gap = time_at(shop, today.date(0)) if shop.start else 0
    if gap:
        now, freeze = exact(now + gap), freeze and exact(freeze + gap)
        rows = [(place, shifted(operation, gap)) for place, operation in rows]
    if plan is None:
        return as_of(shop, now)
    origin = _origin(made, shop) if made else Origin(overtime=overtime_worked(shop, [op for _, op in rows]))
    return under_way(shop, rows, now, freeze, origin)


def _covering(shop: Shop, plan: Schedule | Path | None, rows: list[Row]) -> Shop:
    """The shop on a clock that starts early enough for all that has happened."""
    if not shop.start:
        return shop
    today, times = shop, [*shop.reported_times, *(operation.start for _, operation in rows)]
    if isinstance(plan, Schedule) and plan.shop.start and plan.shop.date(0) < shop.date(0):
        starts = (op.start for op in plan.operations if op.job in today.jobs_by_name)
        shop = begun_earlier(shop, plan.shop, since=min(starts, default=math.inf))
    if isinstance(plan, Path) and (stated := stated_start(plan)):
        times.append(time_at(today, dt.datetime.fromisoformat(stated)))
    first = exact(min(times, default=0) + time_at(shop, today.date(0)))
    return moved_back(shop, -first) if first < 0 else shop


def _made_as(table: Path, shop: Shop, rows: list[Row]) -> Schedule | None:
    """The schedule that a table held before any edit, if it still lies in its result folder."""
    if table.stem != "schedule":
        return None
    try:
        schedules = [solution.schedule for solution in read_result(table.parent)]
    except InputError:
        return None
    written = {operation for _, operation in rows}
    kept = [len(written.intersection(on_clock_of(shop, each.shop, each.operations))) for each in schedules]
    chosen = stored_choice(table.parent)
    best = max(range(len(kept)), key=lambda row: (kept[row], row == chosen), default=None)
    return schedules[best] if best is not None and 2 * kept[best] >= len(written) else None


def _with_moves_pinned(shop: Shop, rows: list[Row], machines: dict[Key, str], now: float) -> Shop:
    """Whoever puts a waiting step on another machine wants it there."""
    pinned = {pin[:2] for pin in shop.pins}
    moved = [
        (place, op)
        for place, op in rows
        if op.start >= now and machines.get(op.key, op.machine) != op.machine and op[:2] not in pinned
        if (step := shop.steps_by_key.get(op.key)) and step.takes_time and op.machine in step.machines
    ]
    if not moved:
        return shop
    steps = listed((f"{op.label} to {op.machine} ({place})" for place, op in moved), 4)
    warnings.warn(f"these steps were put on other machines in the plan, and are pinned there: {steps}", ShopWarning, 4)
    return replace(shop, pins=(*shop.pins, *(Pin(op.job, op.step, op.machine, route=op.route) for _, op in moved)))


def _origin(made: Schedule, shop: Shop) -> Origin:
    loads = [load for loads in made.loads().values() for load in loads if not is_overlong(made.shop, load.lead)]
    computed = [operation for load in loads for operation in load.operations]
    return Origin(set(on_clock_of(shop, made.shop, computed)), made.shop.history.started.keys(), made.overtime)


def earlier_schedules(source: Any, shop: Shop) -> list[Schedule]:
    """All of a front or of a list, or the one that is given; as schedules of this shop, feasible or not."""
    if isinstance(source, str | os.PathLike) and _is_result(Path(source)):
        source = read_result(Path(source))
    plans = map(chosen_schedule, source if isinstance(source, Front | list | tuple) else [source])
    return [_on_shop(plan, shop) for plan in plans]


def _on_shop(plan: Schedule | Path, shop: Shop) -> Schedule:
    operations = tuple(operation for _, operation in rows_of(plan, shop))
    bought = plan.overtime if isinstance(plan, Schedule) else overtime_worked(shop, operations)
    return Schedule(shop.opened(filter(shop.block, bought)), operations)
