"""Events of orders: a new one, another date or priority, and a cancellation."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..errors import InputError
from ..explaining.wording import due_text
from ..shop import Job, Setup, Shop
from .draft import Draft, Event


@dataclass(frozen=True)
class OrderAdded(Event):
    """``setups`` are the changeovers of its families, for a shop that has no other order of them and so lacks these.

    With ``replaces``, it takes the place of an order of its name.
    """

    job: Job
    setups: tuple[Setup, ...] = field(default=(), repr=False)
    replaces: bool = False

    def edit(self, draft: Draft) -> None:
        if self.job.name in draft.jobs and not self.replaces:
            raise InputError(f"the shop has an order {self.job.name} already; give another name")
        draft.require_machines(name for route in self.job.routes for step in route.steps for name in step.machines)
        draft.forget(self.job.name)
        draft.jobs[self.job.name] = self.job
        known, families = {row[:3] for row in draft.tables["setups"]}, {"", *draft.base.setup_families}
        draft.tables["setups"] += [
            row
            for row in self.setups
            if row[:3] not in known and not {row.before, row.after} <= families and row.machine in ("", *draft.machines)
        ]

    def title(self, shop: Shop) -> str:
        return f"New order {self.job.name}"

    def text(self, shop: Shop) -> str:
        job = self.job
        what = f"{job.quantity:,.12g} × {job.product}" if job.quantity and job.product else job.product
        parts = what, job.customer and f"for {job.customer}", job.due is not None and f"due {due_text(shop, job.due)}"
        return ", ".join([self.title(shop), *(part for part in parts if isinstance(part, str) and part)])


@dataclass(frozen=True)
class OrderChanged(Event):
    """What is None stays as it is. ``weight`` is the order's priority: a larger one matters more."""

    job: str
    due: float | None = None
    weight: float | None = None

    def __post_init__(self) -> None:
        if self.due is None and self.weight is None:
            raise InputError(f"nothing changes for {self.job}; give a due date or a priority")

    def edit(self, draft: Draft) -> None:
        job = draft.job(self.job)
        due, weight = job.due if self.due is None else self.due, job.weight if self.weight is None else self.weight
        draft.jobs[self.job] = replace(job, due=due, weight=weight)

    def text(self, shop: Shop) -> str:
        due = [] if self.due is None else [f"is due {due_text(shop, self.due)}"]
        priority = [] if self.weight is None else [f"has priority {self.weight:g}"]
        return f"{self.job} {' and '.join([*due, *priority])}"


@dataclass(frozen=True)
class OrderCancelled(Event):
    """An order that waited for this one waits no longer."""

    job: str

    def edit(self, draft: Draft) -> None:
        draft.drop(self.job)

    def text(self, shop: Shop) -> str:
        return f"{self.job} is cancelled"
