"""Events of single steps: reports from the floor, and pins."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile

from ..errors import InputError, unknown
from ..explaining.wording import length_text, moment_text
from ..shop import Shop
from ..shop.pins import Pin
from ..shop.plan import Key
from ..shop.progress import DONE, Progress
from .draft import Draft, Event, key_of


@dataclass(frozen=True)
class StepEvent(Event):
    """``route`` is set where the job has several."""

    job: str
    step: str
    route: str = field(default="", kw_only=True)

    @property
    def key(self) -> Key:
        return key_of(self)

    @property
    def label(self) -> str:
        return f"{self.job} step {self.step}"

    def _finish_earlier_steps(self, draft: Draft) -> None:
        """Whatever was last said of them. But one that is passed on in lots may run until the next is done."""
        steps = takewhile(lambda step: step.name != self.step, draft.route_to(self.key).steps)
        for key in (
            (self.job, self.route, step.name) for step in steps if step.lots == 1 or isinstance(self, StepDone)
        ):
            if (row := draft.progress.get(key)) and not row.is_finished:
                draft.progress[key] = row._replace(remaining=None, status=DONE)


@dataclass(frozen=True)
class StepDone(StepEvent):
    """The job's earlier steps are then done too."""

    end: float
    start: float | None = None
    machine: str = ""

    @property
    def reported_at(self) -> float:
        return self.end

    def edit(self, draft: Draft) -> None:
        draft.require_machines(filter(None, [self.machine]))
        self._finish_earlier_steps(draft)
        row = Progress(self.job, self.step, self.machine, self.start, self.end, route=self.route)
        draft.report(self.key, row, self.end)

    def text(self, shop: Shop) -> str:
        return f"{self.label} was done at {moment_text(shop, self.end)}"


@dataclass(frozen=True)
class _Unfinished(StepEvent):
    """A report at the time ``at``. It takes back what was said of the job's later steps."""

    at: float

    @property
    def reported_at(self) -> float:
        return self.at

    def _report(self, draft: Draft, row: Progress | None) -> None:
        names = [step.name for step in draft.route_to(self.key).steps]
        for later in names[names.index(self.step) + 1 :]:
            draft.progress.pop((self.job, self.route, later), None)
        if row:
            self._finish_earlier_steps(draft)
        draft.report(self.key, row, self.at)


@dataclass(frozen=True)
class StepRunning(_Unfinished):
    """It runs on its machine, and ``remaining`` is the working time that it still needs."""

    remaining: float
    start: float
    machine: str

    def edit(self, draft: Draft) -> None:
        draft.require_machines([self.machine])
        self._report(
            draft, Progress(self.job, self.step, self.machine, self.start, None, self.remaining, route=self.route)
        )

    def text(self, shop: Shop) -> str:
        left = length_text(shop, self.remaining, in_days=False)
        return f"{self.label} was running on {self.machine} at {moment_text(shop, self.at)}, with {left} of work left"


@dataclass(frozen=True)
class StepBrokenOff(_Unfinished):
    """The ``remaining`` work may be done on any of its machines, after a new setup."""

    remaining: float

    def edit(self, draft: Draft) -> None:
        self._report(draft, Progress(self.job, self.step, remaining=self.remaining, route=self.route))

    def text(self, shop: Shop) -> str:
        left = length_text(shop, self.remaining, in_days=False)
        return f"{self.label} was broken off at {moment_text(shop, self.at)}, with {left} of work left"


@dataclass(frozen=True)
class StepNotStarted(_Unfinished):
    """Whatever the plan says."""

    def edit(self, draft: Draft) -> None:
        self._report(draft, None)

    def text(self, shop: Shop) -> str:
        return f"{self.label} had not started at {moment_text(shop, self.at)}"


@dataclass(frozen=True)
class WentAsPlanned(Event):
    """What nobody reported otherwise followed the plan. `Course.as_planned` works out that ``progress``."""

    until: float
    progress: tuple[Progress, ...] = field(default=(), repr=False)

    @property
    def reported_at(self) -> float:
        return self.until

    def edit(self, draft: Draft) -> None:
        for row in self.progress:
            with suppress(InputError):  # the step has left the shop since
                draft.route_to(key_of(row))
                draft.report(key_of(row), row if row.machine in draft.machines else _off_its_machine(row), self.until)

    def text(self, shop: Shop) -> str:
        return f"All went as planned until {moment_text(shop, self.until)}"


def _off_its_machine(row: Progress) -> Progress:
    """Where the machine has left the shop, what ran on it is broken off."""
    return row._replace(machine="") if row.remaining is None else row._replace(machine="", start=None, status="")


@dataclass(frozen=True)
class StepPinned(StepEvent):
    """It runs on that machine, starts at that time, or both."""

    machine: str = ""
    start: float | None = None

    def __post_init__(self) -> None:
        if not self.machine and self.start is None:
            raise InputError(f"the pin of {self.label} is empty; give a machine, a start or both")

    def edit(self, draft: Draft) -> None:
        step = next(step for step in draft.route_to(self.key).steps if step.name == self.step)
        if self.machine and self.machine not in step.machines:
            raise unknown(f"machine for {self.label}:", self.machine, step.machines)
        draft.pins[self.key] = Pin(self.job, self.step, self.machine, self.start, self.route)

    def text(self, shop: Shop) -> str:
        start = [] if self.start is None else [f"a start at {moment_text(shop, self.start)}"]
        return f"{self.label} is pinned to {' and '.join(filter(None, [self.machine, *start]))}"
