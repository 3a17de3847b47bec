"""Earlier schedules, from wherever a user has them: objects, a result folder, a CSV or a workbook."""

from __future__ import annotations

import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..model import Front, InputError, Schedule, Shop, ShopWarning
from ..model.replanning.under_way import Row, on_clock_of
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
        return {operation for _, operation in read_rows(table, schedule.shop)} != set(schedule.operations)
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


def earlier_schedules(source: Any, shop: Shop) -> list[Schedule]:
    """All of a front or of a list, or the one that is given; as schedules of this shop, feasible or not."""
    if isinstance(source, str | os.PathLike) and _is_result(Path(source)):
        source = read_result(Path(source))
    plans = map(chosen_schedule, source if isinstance(source, Front | list | tuple) else [source])
    return [Schedule(shop, tuple(operation for _, operation in rows_of(plan, shop))) for plan in plans]
