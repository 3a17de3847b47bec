"""The model's criteria as the records that kernels read."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..model import Shop
from ..model.schedule.criteria import ALWAYS_SCORED, COMMON, CRITERIA, Criterion, Unit, has_data
from .scoring import CRITERION, MAKESPAN, Array, copy_records

TYPICAL_SHARE = 0.1  # of a lower bound: by how much good schedules differ


class CriteriaTable:
    """A row for each criterion that is always scored, then one for each other that is ``wanted``.

    The criteria that need data are left out where a shop can have none, which shortens every loop over them.
    """

    def __init__(self, shop: Shop, wanted: Iterable[Criterion] = ()) -> None:
        requested = [each for each in wanted if has_data(each.name, shop) and each.name not in ALWAYS_SCORED]
        is_full = shop.has_details or shop.needs_timeline or requested
        self.rows = [CRITERIA[name] for name in (ALWAYS_SCORED if is_full else COMMON)] + requested
        self.row_of = {criterion.name: row for row, criterion in enumerate(self.rows)}
        self.ticks = np.array([_ticks_a_unit(criterion, shop) for criterion in self.rows], float)
        self._blank = np.zeros(len(self.rows), CRITERION)
        for field in ("is_weighted", "cause", "unit"):
            self._blank[field] = [getattr(criterion, field) for criterion in self.rows]
        numbers = {job.name: number for number, job in enumerate(shop.jobs)} if requested else {}
        self._blank["job"] = [numbers.get(criterion.job, 0) for criterion in self.rows]

    def blank(self) -> Array:
        return copy_records(self._blank)

    def typical_spreads(self, lower_bounds: Array) -> Array:
        """For each row, in ticks, by how much good schedules may differ before any is known."""
        units = self._blank["unit"]
        sizes = np.where(units == Unit.TIME, lower_bounds[MAKESPAN], lower_bounds)
        counts = [criterion.typical_count for criterion in self.rows]
        return np.where(units == Unit.COUNT, counts, np.maximum(1, TYPICAL_SHARE * sizes))


def _ticks_a_unit(criterion: Criterion, shop: Shop) -> int:
    """The kernels' value of what the user calls 1."""
    if criterion.scale:
        return criterion.scale(shop)
    return (shop.scale if criterion.unit == Unit.TIME else 1) * (shop.weight_scale if criterion.is_weighted else 1)
