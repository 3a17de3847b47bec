"""Jobs, their routes and steps, and the machines that can do them."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter, is_not
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, unknown
from ..values import as_name, as_number, require_amount, require_distinct, settle, unquoted
from .resources import Needs, as_needs, needs_text


class Option(NamedTuple):
    """One machine that can do a step, and how long it takes there."""

    machine: str
    duration: float


def _is_plain(option: Any) -> bool:
    """A quick test that spares most steps of a large shop the full one."""
    return (
        type(option) is Option
        and type(option[0]) is str
        and option[0] != ""
        and type(option[1]) is int
        and option[1] >= 0
    )


class Way(NamedTuple):
    """An option with all that it takes."""

    machine: str
    duration: float
    setup: float = 0
    cost: float = 0
    energy: float = 0
    needs: Needs = ()
    setup_needs: Needs = ()


MOST_LOTS = 10_000
_AMOUNTS = ("setup", "cost", "energy")
# A step's further fields, as they are where it does not use them.
STEP_DETAILS: dict[str, Any] = dict.fromkeys((*_AMOUNTS, "needs", "setup_needs"), ()) | {
    "setup_family": "",
    "lag": 0,
    "earliest": 0,
    "max_wait": None,
    "lots": 1,
    "may_pause": True,
    "size": 1,
    "load_group": "",
}
_details_of, _NO_DETAILS = attrgetter(*STEP_DETAILS), tuple(STEP_DETAILS.values())


@dataclass(frozen=True)
class Step:
    """One stage of a job. A step of duration 0 takes no machine and waits for none.

    ``setup`` is always needed, on top of the changeover. It, ``cost`` and ``energy`` are each one number, or a mapping
    by machine, and are kept as a number for each option. ``setup_family`` is what changeovers see in place of the job's
    family. ``lag`` is the least clock time from the end to the next step's start, or to the job's completion.

    ``needs`` are the resources that it takes, as a text such as ``Turner + Jig``: one for all machines, a mapping by
    machine, or one for each option. A machine may come again with other needs. ``setup_needs`` are those of its setup:
    by default the same, and ``none`` for nothing. ``max_wait`` is the most clock time from its end to the next step's
    start, and it is passed on in so many ``lots``. In an oven it takes ``size``, beside steps of its ``load_group``.

    ``spread`` is the standard deviation of its duration, as a share of it. No search reads it, nor the ``description``.
    """

    name: str
    options: tuple[Option, ...]
    setup: Any = ()
    cost: Any = ()
    energy: Any = ()
    setup_family: str = ""
    lag: float = 0
    earliest: float = 0
    description: str = field(default="", compare=False, repr=False)
    spread: float | None = field(default=None, repr=False)
    needs: Any = field(default=(), repr=False)
    setup_needs: Any = field(default=(), repr=False)
    max_wait: float | None = field(default=None, repr=False)
    lots: int = field(default=1, repr=False)
    may_pause: bool = field(default=True, repr=False)
    size: float = field(default=1, repr=False)
    load_group: str = field(default="", repr=False)
    is_detailed: ClassVar[bool] = False  # set where it has more than machines and durations

    def __post_init__(self) -> None:
        if not (
            type(self.name) is str
            and type(self.options) is tuple
            and self.options
            and all(map(_is_plain, self.options))
        ):
            self._settle_options()
        if any(map(is_not, _details_of(self), _NO_DETAILS)):  # not !=, which NumPy's numbers answer with arrays
            self._settle_details()
            settle(self, is_detailed=_details_of(self) != _NO_DETAILS)
        if len(self.options) > 1:
            self._require_distinct_options()
            if self.shortest == 0 and any(option.duration for option in self.options):
                raise InputError(
                    f"step {self.name} takes 0 on one machine and longer on another; "
                    "leave out a machine that cannot do it, or give 0 on all to skip the step"
                )
        if type(self.description) is not str:
            settle(self, description=as_name(self.description))
        if self.spread is not None:
            settle(self, spread=self._amount("spread", self.spread))

    def _settle_options(self) -> None:
        options = tuple(Option(as_name(machine), as_number("a duration", time)) for machine, time in self.options)
        settle(self, name=as_name(self.name), options=options)
        if not self.options or not all(option.machine for option in self.options):
            raise InputError(f"step {self.name} has no machine; name at least one")
        for machine, duration in self.options:
            require_amount(f"step {self.name}: the duration on {machine}", duration)

    def _require_distinct_options(self) -> None:
        if self.needs:
            rows = (f"{way.machine} with {needs_text(tuple(sorted(way.needs))) or 'nobody'}" for way in self.ways)
            require_distinct(f"step {self.name}: machine", rows)
        else:
            require_distinct(f"step {self.name}: machine", (option.machine for option in self.options))

    def _settle_details(self) -> None:
        """Only those that are given, as a large shop has many steps with one or two."""
        given = [key for key, usual in STEP_DETAILS.items() if getattr(self, key) is not usual]
        fields: dict[str, Any] = {}
        for key in given:
            if key in _AMOUNTS:
                amounts = tuple([self._amount(key, amount) for amount in self._by_option(key, 0)])
                fields[key] = amounts if any(amounts) else ()
            elif key in ("lag", "earliest", "size"):
                fields[key] = self._amount(key, getattr(self, key))
            elif key in ("setup_family", "load_group"):
                fields[key] = as_name(getattr(self, key))
        settle(self, **fields)
        if "needs" in given or "setup_needs" in given:
            self._settle_needs()
        if "lots" in given or "may_pause" in given or "max_wait" in given:
            self._settle_handover()

    def _by_option(self, key: str, default: Any) -> Sequence[Any]:
        given = getattr(self, key)
        if isinstance(given, Mapping):
            for machine in given.keys() - set(self.machines):
                raise unknown(f"machine in the {key} of step {self.name}:", machine, self.machines)
            return [given.get(machine, default) for machine in self.machines]
        given = given if isinstance(given, list | tuple) else [given] * len(self.options)
        if len(given) not in (0, len(self.options)):
            raise InputError(f"step {self.name}: {len(given)} values of {key} for {len(self.options)} machines")
        return given or [default] * len(self.options)

    def _settle_needs(self) -> None:
        needs = tuple(map(as_needs, self._by_option("needs", ())))
        pairs = zip(needs, self._by_option("setup_needs", None), strict=True)
        for_setups = tuple(usual if given in (None, "") else as_needs(given) for usual, given in pairs)
        settle(self, needs=needs if any(needs) else (), setup_needs=for_setups if for_setups != needs else ())

    def _settle_handover(self) -> None:
        if not 1 <= (lots := self._amount("number of lots", self.lots)) <= MOST_LOTS or lots != int(lots):
            raise InputError(f"step {self.name} has {lots} lots; give a whole number from 1 to {MOST_LOTS:,}")
        if self.may_pause not in (True, False):
            raise InputError(f"step {self.name}: may_pause is {self.may_pause!r}; give True or False")
        settle(self, lots=int(lots), may_pause=bool(self.may_pause))
        if self.max_wait is not None:
            settle(self, max_wait=self._amount("max_wait", self.max_wait))
            if self.lots == 1 and self.max_wait < self.lag:
                raise InputError(f"step {self.name}: its max_wait of {self.max_wait} is below its lag of {self.lag}")

    def _amount(self, key: str, value: Any) -> float:
        if type(value) in (int, float) and 0 <= value < math.inf:
            return value
        what = f"step {self.name}: the {key}"
        require_amount(what, amount := as_number(what, value))
        return amount

    def has(self, detail: str) -> bool:
        return getattr(self, detail) != STEP_DETAILS[detail]

    @property
    def takes_time(self) -> bool:
        return self.options[0].duration > 0

    @property
    def ways(self) -> list[Way]:
        zeros, nobody = (0,) * len(self.options), ((),) * len(self.options)
        amounts, needs = (row or zeros for row in (self.setup, self.cost, self.energy)), self.needs or nobody
        rows = zip(self.options, *amounts, needs, self.setup_needs or needs, strict=True)
        return [Way(*option, *rest) for option, *rest in rows]

    def way(self, machine: str) -> Way:
        """What the step takes on a machine, in the first way listed; nothing, on one that cannot do it."""
        for index, option in enumerate(self.options):
            if option.machine == machine:
                columns = self.setup, self.cost, self.energy
                rest: list[Any] = [column[index] if column else 0 for column in columns]
                rest += [column[index] if column else () for column in (self.needs, self.setup_needs or self.needs)]
                return Way(*option, *rest)
        return Way(machine, 0)

    def with_ways(self, ways: Iterable[Way]) -> Step:
        """The step with other options."""
        machines, durations, *columns = zip(*ways, strict=True)
        details: dict[str, Any] = dict(zip(Way._fields[2:], columns, strict=True))
        if not any(map(any, columns)):
            details = dict.fromkeys(details, ())
        return replace(self, options=tuple(map(Option, machines, durations)), **details)

    def only_on(self, machines: Collection[str]) -> Step:
        return self.with_ways(way for way in self.ways if way.machine in machines)

    @property
    def machines(self) -> list[str]:
        return [option.machine for option in self.options]

    @property
    def shortest(self) -> float:
        return self.options[0].duration if len(self.options) == 1 else min(time for _, time in self.options)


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
        return [step for step in self.steps if step.takes_time]


@dataclass(frozen=True)
class Job:
    """An order. It follows exactly one of its routes; without a family it is its own.

    ``latest_end`` is a firm deadline. ``info`` is pairs of a title and a text that travel with the job, such as its
    customer. ``customer``, ``product`` and ``quantity`` default to those entries. No schedule depends on any of them.
    """

    name: str
    routes: tuple[Route, ...]
    due: float | None = None
    release: float = 0
    weight: float = 1
    family: str = ""
    latest_end: float | None = None
    info: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)
    customer: str = field(default="", compare=False, repr=False)
    product: str = field(default="", compare=False, repr=False)
    quantity: float | None = field(default=None, compare=False, repr=False)
    early_weight: float | None = field(default=None, repr=False)  # of its earliness; by default its weight

    def __post_init__(self) -> None:
        settle(
            self, name=as_name(self.name), routes=tuple(self.routes), family=as_name(self.family) or as_name(self.name)
        )
        settle(self, info=tuple((as_name(title), as_name(text)) for title, text in dict(self.info).items()))
        self._settle_description()
        given = [
            "release",
            "weight",
            *(key for key in ("due", "latest_end", "early_weight") if getattr(self, key) is not None),
        ]
        settle(self, **{key: as_number(f"job {self.name!r}: its {key}", getattr(self, key)) for key in given})
        if not self.routes or not all(route.steps for route in self.routes):
            raise InputError(f"job {self.name!r} has no step; add one or remove the job")
        require_distinct(f"job {self.name!r}: route", (route.name for route in self.routes))
        require_amount(f"job {self.name!r}: the release", self.release)
        require_amount(f"job {self.name!r}: the weight", self.weight)
        require_amount(f"job {self.name!r}: the early_weight", self.earliness_weight)
        if self.due is not None and not math.isfinite(self.due):
            raise InputError(f"job {self.name!r}: the due date is {self.due}; give a number or none")
        if self.latest_end is not None:
            require_amount(f"job {self.name!r}: the latest_end", self.latest_end)

    def _settle_description(self) -> None:
        info = {title.casefold(): text for title, text in self.info}
        settle(self, **{key: as_name(getattr(self, key)) or info.get(key, "") for key in ("customer", "product")})
        if self.quantity is not None:
            settle(self, quantity=as_number(f"job {self.name!r}: its quantity", self.quantity))
            require_amount(f"job {self.name!r}: the quantity", self.quantity)
        elif not isinstance(listed := unquoted(info.get("quantity", "")), str) and listed >= 0:
            settle(self, quantity=listed)

    @classmethod
    def of(
        cls,
        name: str,
        steps: Sequence[dict[str, float]],
        due: float | None = None,
        release: float = 0,
        weight: float = 1,
        family: str = "",
        latest_end: float | None = None,
    ) -> Job:
        """A job with one route, from one ``{machine: duration}`` a step."""
        try:
            built = [Step(str(i), tuple(map(Option._make, times.items()))) for i, times in enumerate(steps, 1)]
        except InputError as error:
            raise InputError(f"job {name!r}, {error}") from None
        return cls(name, (Route(tuple(built)),), due, release, weight, family, latest_end)

    @property
    def earliness_weight(self) -> float:
        return self.weight if self.early_weight is None else self.early_weight

    def with_steps(self, change: Callable[[Step], Step]) -> Job:
        return replace(self, routes=tuple(Route(tuple(map(change, route.steps)), route.name) for route in self.routes))

    def family_at(self, step: Step) -> str:
        """The family that changeovers see."""
        return step.setup_family or self.family

    def route_label(self, route: Route) -> str:
        """What a schedule calls a route: it is named only if the job has several."""
        return route.name if len(self.routes) > 1 else ""

    def route_named(self, label: str) -> Route:
        return next(route for route in self.routes if len(self.routes) == 1 or route.name == label)

    @property
    def work(self) -> float:
        """The least processing time that the job can take."""
        return min(sum(step.shortest for step in route.steps) for route in self.routes)
