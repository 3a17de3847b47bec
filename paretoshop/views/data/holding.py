"""The switch that starts work as late as it can."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

from ...decision import hold_back
from ...model import InputError, Schedule, Shop
from ...model.explaining.wording import length_text
from ...model.shop.shop import SECONDS
from ...model.values import plain

MARGIN_HOURS = (2, 8, 24)
MARGIN_SHARES = (0.01, 0.03, 0.1)  # of a machine's mean work, in a shop without dates


def margins_data(shop: Shop) -> list[tuple[float, str]]:
    """The safety margins on offer, with their words."""
    if shop.start:
        margins = [plain(round(hours * SECONDS["h"] / SECONDS[shop.unit or ""], 6)) for hours in MARGIN_HOURS]
    else:
        length = sum(job.work for job in shop.jobs) / len(shop.machines)
        margins = [shop.time(math.ceil(float(f"{share * length * shop.scale:.1g}"))) for share in MARGIN_SHARES]
    others = ((margin, f"late, {length_text(shop, margin)} margin") for margin in dict.fromkeys(margins) if margin)
    return [(0, "as late as it can"), *others]


def held(schedule: Schedule, margin: Any) -> Schedule:
    """The schedule as it is if the margin is None. Otherwise it is held back, and no order ends later."""
    if margin is None:
        return schedule
    if not isinstance(margin, Real):
        raise InputError(f"the margin is {margin!r}; give a number in the shop's unit")
    return hold_back(schedule, float(margin))
