"""The overtime that a schedule buys, and the orders that this saves."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..explaining.findings import late_jobs
from ..explaining.wording import counted, listed, moment_text
from ..schedule import Schedule
from ..schedule.front import Front
from ..shop import Shop
from ..values import MAX_DECIMALS, plain


@dataclass(frozen=True)
class Purchase:
    """``shifts`` has a sentence for each block. ``saved`` and ``lost`` are against the row that buys the least."""

    blocks: tuple[str, ...]
    cost: float
    shifts: tuple[str, ...]
    saved: tuple[str, ...]  # the orders that are on time here, and late there
    lost: tuple[str, ...]

    @property
    def text(self) -> str:
        if not self.blocks:
            return "No overtime"
        text = f"{counted(len(self.blocks), 'shift')} of overtime for {self.cost:,}"
        text += f"; saves {counted(len(self.saved), 'order')}: {listed(self.saved)}" * bool(self.saved)
        return text + f"; late instead: {listed(self.lost)}" * bool(self.lost)

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"text": self.text}


def purchases(front: Front) -> list[Purchase]:
    """One for each row; none if no row works overtime."""
    schedules = [solution.schedule for solution in front]
    if not any(schedule.overtime for schedule in schedules):
        return []
    late = [[each.job.name for each in late_jobs(schedule)] for schedule in schedules]
    costs = [cost_of(schedule.shop, schedule.overtime) for schedule in schedules]
    cheapest = late[min(range(len(front)), key=lambda row: (costs[row], len(late[row])))]
    return [
        Purchase(schedule.overtime, cost, shift_texts(schedule), _but(cheapest, own), _but(own, cheapest))
        for schedule, cost, own in zip(schedules, costs, late, strict=True)
    ]


def _but(names: list[str], others: list[str]) -> tuple[str, ...]:
    left_out = set(others)
    return tuple(name for name in names if name not in left_out)


def cost_of(shop: Shop, blocks: tuple[str, ...]) -> float:
    return plain(round(math.fsum(row.cost for name in blocks for row in shop.block(name)), MAX_DECIMALS))


def shift_texts(schedule: Schedule) -> tuple[str, ...]:
    """For each block that is not over, such as "Saturday: Saw, Mill from ... to ..., for 800"."""
    shop, texts = schedule.shop, []
    for name in schedule.overtime:
        rows = shop.block(name)
        start, end = min(row.start for row in rows), max(row.end for row in rows)
        if end > shop.now:
            who = listed(dict.fromkeys(row.machine for row in rows))
            span = f"from {moment_text(shop, start)} to {moment_text(shop, end)}"
            texts.append(f"{name}: {who} {span}, for {cost_of(shop, (name,)):,}")
    return tuple(texts)
