"""The errors and warnings that the product raises on purpose."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar

T = TypeVar("T")
MOST_LISTED = 40


class InputError(ValueError):
    """Bad input or usage. The message names the place, the value and the fix."""


class ShopWarning(UserWarning):
    """Something was assumed that the user should know about."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among the valid ones."""
    names = list(valid)
    close = get_close_matches(str(name), names, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    listed = ", ".join(names[:MOST_LISTED]) + (f" and {len(names) - MOST_LISTED} more" if names[MOST_LISTED:] else "")
    return InputError(f"unknown {kind} {name!r}.{hint} Choose from: {listed}")


def lookup(kind: str, name: str, table: Mapping[str, T]) -> T:
    if not isinstance(name, str) or name not in table:
        raise unknown(kind, name, table)
    return table[name]


def in_one_line(faults: Sequence[str], most: int = 12) -> str:
    """Several messages as one."""
    if len(faults) < 2:
        return "".join(faults)
    more = f" And {len(faults) - most:,} more." if faults[most:] else ""
    return " ".join(f"({number}) {fault}." for number, fault in enumerate(faults[:most], 1)) + more
