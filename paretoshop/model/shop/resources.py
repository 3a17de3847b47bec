"""People, tools and ovens, and what a step needs of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from ..errors import InputError, unknown
from ..values import MAX_DECIMALS, TOLERANCE, as_name, as_number, plain, unquoted

PERSON, TOOL = "person", "tool"
NOTHING = "none"
MOST_CREWS = 100_000

Needs = tuple[tuple[str, float], ...]  # resources or groups, each with an amount
Crew = tuple[tuple[str, float], ...]  # resources, each with an amount, sorted by name


class Resource(NamedTuple):
    """A person or a tool, or a pool of ``count`` like ones. ``groups`` are the skills that it stands for."""

    name: str
    count: float = 1  # type: ignore[assignment]
    groups: tuple[str, ...] = ()
    kind: str = PERSON

    @property
    def is_tool(self) -> bool:
        return self.kind == TOOL


class Absence(NamedTuple):
    """So many of a resource, by default all, are away in [start, end)."""

    resource: str
    start: float
    end: float
    count: float | None = None  # type: ignore[assignment]


class Oven(NamedTuple):
    """A machine that takes several steps at once, as one load, while their sizes fit its capacity."""

    machine: str
    capacity: float


def _above_zero(what: str, value: Any) -> float:
    if not 0 < (number := as_number(what, value)) < math.inf:
        raise InputError(f"{what} is {number}; give a number above 0")
    return plain(number)


def as_resource(given: Any) -> Resource:
    name, count, groups, kind = Resource(given) if isinstance(given, str) else Resource(*given)
    if not (name := as_name(name)):
        raise InputError("a resource has no name; give it one")
    if (kind := as_name(kind) or PERSON) not in (PERSON, TOOL):
        raise unknown(f"kind of resource {name!r}:", kind, (PERSON, TOOL))
    skills = dict.fromkeys(map(as_name, [groups] if isinstance(groups, str) else groups))
    return Resource(name, _above_zero(f"the count of {name}", count), tuple(filter(None, skills)), kind)


def as_absence(given: Any) -> Absence:
    name, start, end, count = Absence(*given)
    what = f"an absence of {name}"
    start, end = as_number(f"{what}: its start", start), as_number(f"{what}: its end", end)
    if not -math.inf < start <= end < math.inf:
        raise InputError(f"{what} from {start} to {end}; give an end after its start, or drop the resource")
    return Absence(as_name(name), start, end, None if count is None else _above_zero(f"{what}: its count", count))


def as_oven(given: Any) -> Oven:
    machine, capacity = given
    return Oven(as_name(machine), _above_zero(f"the capacity of {machine}", capacity))


def parse_needs(text: str) -> Needs:
    """From a text such as ``Turner + Helper * 2``; ``none`` is nothing."""
    terms = (term.partition("*") for term in text.split("+") if term.strip().casefold() not in ("", NOTHING))
    return as_needs((name.strip(), unquoted(amount.strip()) if star else 1) for name, star, amount in terms)


def as_needs(given: str | Mapping[str, float] | Iterable[Any] | None) -> Needs:
    """From a text, a mapping, or pairs of a name and an amount."""
    if isinstance(given, str):
        return parse_needs(given)
    pairs: Iterable[Any] = given.items() if isinstance(given, Mapping) else given or ()
    return tuple((as_name(name), _above_zero(f"the need for {name}", amount)) for name, amount in pairs)


def needs_text(needs: Needs) -> str:
    return " + ".join(name if amount == 1 else f"{name} * {amount}" for name, amount in needs)


def as_crew(given: Mapping[str, float] | Iterable[Any] | str | None) -> Crew:
    amounts: dict[str, float] = defaultdict(int)
    for name, amount in as_needs(given):
        amounts[name] = plain(round(amounts[name] + amount, MAX_DECIMALS))
    return tuple(sorted(amounts.items()))


def members_of(resources: Iterable[Resource]) -> dict[str, list[Resource]]:
    """What each name in a need may stand for."""
    members = defaultdict(list)
    for resource in resources:
        for name in dict.fromkeys((resource.name, *resource.groups)):
            members[name].append(resource)
    return dict(members)


def crews_for(needs: Needs, members: Mapping[str, list[Resource]]) -> Iterator[Crew]:
    """Each way to meet the needs that takes no more of a resource than there is. A crew may come twice."""
    if math.prod(len(members[name]) for name, _ in needs) > MOST_CREWS:
        raise InputError(f"{needs_text(needs)} can be met in more than {MOST_CREWS:,} ways; make pools of like people")
    for chosen in product(*(members[name] for name, _ in needs)):
        counts = {resource.name: resource.count for resource in chosen}
        crew = as_crew((resource.name, amount) for resource, (_, amount) in zip(chosen, needs, strict=True))
        if all(amount <= counts[name] + TOLERANCE for name, amount in crew):
            yield crew
