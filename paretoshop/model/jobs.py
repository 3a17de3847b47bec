"""Jobs, their routes and steps, and the machines that can do them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .errors import InputError
from .values import as_name, as_number, require_amount, require_distinct, settle


class Option(NamedTuple):
    """One machine that can do a step, and how long it takes there."""

    machine: str
    duration: float


@dataclass(frozen=True)
class Step:
    """One stage of a job. A step of duration 0 takes no machine and waits for none."""

    name: str
    options: tuple[Option, ...]

    def __post_init__(self) -> None:
        options = tuple(Option(as_name(machine), as_number("a duration", time)) for machine, time in self.options)
        settle(self, name=as_name(self.name), options=options)
        if not self.options or not all(option.machine for option in self.options):
            raise InputError(f"step {self.name} has no machine; name at least one")
        for machine, duration in self.options:
            require_amount(f"step {self.name}: the duration on {machine}", duration)
        if len(self.options) > 1:
            require_distinct(f"step {self.name}: machine", (option.machine for option in self.options))
            if self.shortest == 0 and any(option.duration for option in self.options):
                raise InputError(
                    f"step {self.name} takes 0 on one machine and longer on another; "
                    "leave out a machine that cannot do it, or give 0 on all to skip the step"
                )

    @property
    def machines(self) -> list[str]:
        return [option.machine for option in self.options]

    @property
    def shortest(self) -> float:
        return min(option.duration for option in self.options)


@dataclass(frozen=True)
class Route:
    """One way to make a job: steps in processing order."""

    steps: tuple[Step, ...]
    name: str = ""

    def __post_init__(self) -> None:
        settle(self, steps=tuple(self.steps), name=as_name(self.name))
        require_distinct("step", (step.name for step in self.steps))

    @property
    def working_steps(self) -> list[Step]:
        return [step for step in self.steps if step.options[0].duration > 0]


@dataclass(frozen=True)
class Job:
    """An order. It follows exactly one of its routes; without a family it is its own."""

    name: str
    routes: tuple[Route, ...]
    due: float | None = None
    release: float = 0
    weight: float = 1
    family: str = ""

    def __post_init__(self) -> None:
        settle(
            self, name=as_name(self.name), routes=tuple(self.routes), family=as_name(self.family) or as_name(self.name)
        )
        given = ("release", "weight") if self.due is None else ("release", "weight", "due")
        settle(self, **{key: as_number(f"job {self.name!r}: its {key}", getattr(self, key)) for key in given})
        if not self.routes or not all(route.steps for route in self.routes):
            raise InputError(f"job {self.name!r} has no step; add one or remove the job")
        require_distinct(f"job {self.name!r}: route", (route.name for route in self.routes))
        require_amount(f"job {self.name!r}: the release", self.release)
        require_amount(f"job {self.name!r}: the weight", self.weight)
        if self.due is not None and not math.isfinite(self.due):
            raise InputError(f"job {self.name!r}: the due date is {self.due}; give a number or none")

    @classmethod
    def of(
        cls,
        name: str,
        steps: Sequence[dict[str, float]],
        due: float | None = None,
        release: float = 0,
        weight: float = 1,
        family: str = "",
    ) -> Job:
        """A job with one route, from one ``{machine: duration}`` a step."""
        try:
            built = [Step(str(i), tuple(map(Option._make, times.items()))) for i, times in enumerate(steps, 1)]
        except InputError as error:
            raise InputError(f"job {name!r}, {error}") from None
        return cls(name, (Route(tuple(built)),), due, release, weight, family)

    @property
    def work(self) -> float:
        """The least processing time that the job can take."""
        return min(sum(step.shortest for step in route.steps) for route in self.routes)
