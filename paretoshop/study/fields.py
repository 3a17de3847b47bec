"""Checked values from the tables of a study or suite file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..model import InputError
from ..model.errors import lookup
from ..model.values import unquoted

NUMBER = (int, float)
_WORDS = {str: "text in quotes", int: "a whole number", dict: "a table", bool: "true or false", NUMBER: "a number"}


def require_fields(table: object, kinds: Mapping[str, Any]) -> dict[str, Any]:
    """The table, if each key is known and its value is of its kind. The kind ``[x]`` takes one x or several."""
    if not isinstance(table, dict):
        raise InputError(f"found {table!r}; write a table with keys from: {', '.join(kinds)}")
    fields = {}
    for key, value in table.items():
        kind = lookup("key", key, kinds)
        is_list = isinstance(kind, list)
        items = value if is_list and isinstance(value, list) else [value]
        kind = kind[0] if is_list else kind
        items = list(map(unquoted, items)) if kind in (int, NUMBER) else items
        if not items or not all(isinstance(item, kind) and isinstance(item, bool) == (kind is bool) for item in items):
            wanted = _WORDS.get(kind, "a name, a number or a table")
            raise InputError(f"{key} is {value!r}; write {wanted}{', or a list of such' if is_list else ''}")
        fields[key] = items if is_list else items[0]
    return fields
