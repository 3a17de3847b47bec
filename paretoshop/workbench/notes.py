"""The warnings of one thread, as notes for the page.

`warnings.catch_warnings` will not do: it changes the whole process, and requests run beside a search.
"""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..model import ShopWarning

_own = threading.local()
_show_as_usual = warnings.showwarning


def _show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
    notes = getattr(_own, "notes", None)
    if notes is None or not issubclass(category, ShopWarning):
        _show_as_usual(message, category, *place, **more)
    elif str(message) not in notes:
        notes.append(str(message))


@contextmanager
def taking_notes() -> Iterator[list[str]]:
    warnings.simplefilter("always", ShopWarning)
    warnings.showwarning = _show
    outer, _own.notes = getattr(_own, "notes", None), []
    try:
        yield _own.notes
    finally:
        _own.notes = outer
