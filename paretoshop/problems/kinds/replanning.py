"""Replanning: a job shop that is under way."""

from __future__ import annotations

from ...model import InputError, Schedule, Shop
from ...search.scoring import Array
from .job_shop import SMALL, FlexibleJobShop

FAR_END_SHARE = 0.8


class Replanning(FlexibleJobShop):
    """A job shop with an earlier plan: started work stays, and lateness is traded against changes to the rest.

    Its genes are those of the work that is left, and its first seed is the plan itself, with new jobs at the end.
    A shop that is under way with no earlier plan is an ordinary job shop.
    """

    @classmethod
    def default_objectives(cls, shop: Shop) -> tuple[str, str]:
        is_weighted = len({job.weight for job in shop.jobs if job.due is not None}) > 1
        return (
            "weighted_tardiness" if is_weighted else "total_tardiness" if shop.has_due_dates else "makespan",
            "changes",
        )

    @classmethod
    def require_fit(cls, shop: Shop) -> None:
        if shop.plan is None:
            raise InputError(
                "replanning needs an earlier plan; use paretoshop replan, or give the shop one with with_plan"
            )

    def hardest_end(self) -> tuple[int, float]:
        """Near the plan a few moves do; the far end is a whole new plan."""
        if self.n_obj != 2 or "changes" not in self.objectives or self.layout.size < SMALL:
            return super().hardest_end()
        return 1 - self.objectives.index("changes"), FAR_END_SHARE

    def own_seeds(self) -> list[Array]:
        plan = self.shop.plan
        return [self.genes_like(Schedule(self.shop, plan.operations, plan.overtime))] if plan else []
