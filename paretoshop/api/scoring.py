"""Score a schedule that may come from anywhere."""

from __future__ import annotations

import warnings

from ..model import Schedule, ShopWarning, violations
from ..model.explaining.wording import counted
from ..model.schedule import criteria


def score(schedule: Schedule) -> dict[str, float]:
    """The schedule's value in every built-in criterion that its shop has data for.

    If it is not feasible, its values may be better than any schedule can have, and a ShopWarning says so.
    """
    if faults := violations(schedule):
        text = f"this schedule is not feasible, so its values mean little ({counted(len(faults), 'violation')})"
        warnings.warn(f"{text}: {faults[0]}. `violations` lists them", ShopWarning, stacklevel=2)
    return criteria.score(schedule)
