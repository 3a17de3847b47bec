"""Work with a plan that is under way: replan and compare."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..io.earlier import chosen_schedule, earlier_schedules, resumed
from ..io.typed_times import time_of
from ..model import Front, InputError, Schedule, Shop, comparing
from ..model.comparing import Comparison
from .arguments import Time
from .searching import explore


def with_plan(shop: Shop, plan: Any, now: Time, freeze: Time | None = None) -> Shop:
    """Today's shop under way, for the problem ``replanning``.

    ``plan`` is a Schedule, or the path of a result folder, a CSV or a workbook. ``now`` and ``freeze`` are numbers on
    the shop's clock, or dates. If the plan began before the shop's start, the result counts from the plan's.
    """
    until = 0 if freeze is None else time_of("freeze", freeze, shop)
    return resumed(shop, chosen_schedule(plan), None if now is None else time_of("now", now, shop), until)


def replan(
    shop: Shop,
    plan: Any,
    now: Time,
    freeze: Time | None = None,
    objectives: Sequence[str] | None = None,
    **options: Any,
) -> Front:
    """The front of lateness against changes to an earlier plan. It takes the options of `with_plan` and `explore`.

    What started before ``now`` stays as it is, and what was to start before ``freeze`` stays first on its machine.
    """
    return explore(with_plan(shop, plan, now, freeze), objectives, **options)


def compare(before: Any, after: Any) -> Comparison:
    """The orders that became late or on time and by how much, and the operations that moved. Print it for sentences.

    Each side is a Schedule, anything that has one, such as a choice, or the path of a result folder. One of the two may
    be the path of a schedule's CSV or workbook, which is read as a schedule of the other's shop.
    """
    sides = [chosen_schedule(before), chosen_schedule(after)]
    shop = next((side.shop for side in sides if isinstance(side, Schedule)), None)
    if shop is None:
        raise InputError(f"{before} and {after} are tables without their shop; give a result folder for one of them")
    first, second = (side if isinstance(side, Schedule) else earlier_schedules(side, shop)[0] for side in sides)
    return comparing.compare(first, second)
