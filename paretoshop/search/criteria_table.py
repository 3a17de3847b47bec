"""The model's criteria as the records that kernels read."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..model import Shop
from ..model.schedule.criteria import BUILT_IN, COMMON, CRITERIA, Criterion, Unit
from .scoring import CRITERION, MAKESPAN, Array, copy_records

TYPICAL_SHARE = 0.1  # of a lower bound: by how much good schedules differ


class CriteriaTable:
    """A row for each built-in criterion, then one for each of the ``wanted`` that is about a single job.

    The criteria that need data are left out where a shop can have none, which shortens every loop over them.
    """

    def __init__(self, shop: Shop, wanted: Iterable[Criterion] = ()) -> None:
        of_jobs = [criterion for criterion in wanted if criterion.job]
        self.rows = [CRITERIA[name] for name in (BUILT_IN if shop.has_details or of_jobs else COMMON)] + of_jobs
        self.row_of = {criterion.name: row for row, criterion in enumerate(self.rows)}
        self.ticks = np.array([_ticks_a_unit(criterion, shop) for criterion in self.rows], float)
        self._blank = np.zeros(len(self.rows), CRITERION)
        for field in ("is_weighted", "cause", "unit"):
            self._blank[field] = [getattr(criterion, field) for criterion in self.rows]
        numbers = {job.name: number for number, job in enumerate(shop.jobs)} if of_jobs else {}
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
    if criterion.unit in (Unit.COST, Unit.ENERGY):
        return shop.scale_of(criterion.unit.name.lower())
    return (shop.scale if criterion.unit == Unit.TIME else 1) * (shop.weight_scale if criterion.is_weighted else 1)
