"""Functions that are given where a criterion's name is expected."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count

from ..errors import InputError
from .criteria import BUILT_IN, CRITERIA, register_criterion
from .schedule import Schedule

Objective = str | Callable[[Schedule], float]


def criterion_name(given: Objective) -> str:
    """A function is registered under its own name. If that is another criterion's, it gets a number after it."""
    if isinstance(given, str):
        return given.strip()
    if not callable(given):
        raise InputError(f"{given!r} is no criterion; give a name, or a function of a Schedule")
    for name, criterion in CRITERIA.items():
        if criterion.function == given:
            return name
    own = getattr(given, "__name__", type(given).__name__)
    own = own if own.isidentifier() else "criterion"
    names = (own if number == 1 else f"{own}_{number}" for number in count(1))
    name = next(name for name in names if name not in BUILT_IN and _is_free(name, given))
    register_criterion(name, given)
    return name


def _is_free(name: str, function: Callable[[Schedule], float]) -> bool:
    """A function that was defined anew, as in a notebook, takes over from its earlier self."""
    if name not in CRITERIA:
        return True
    old, new = (getattr(each, "__qualname__", "<unnamed>") for each in (CRITERIA[name].function, function))
    is_same_place = getattr(CRITERIA[name].function, "__module__", None) == getattr(function, "__module__", None)
    return old == new and is_same_place and "<" not in new and not hasattr(function, "__self__")


def criterion_names(given: Objective | Iterable[Objective]) -> tuple[str, ...]:
    """Of a list, of one function, or of names with commas between them."""
    listed = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    return tuple(map(criterion_name, listed))
