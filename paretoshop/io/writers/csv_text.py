"""Write CSV in which names stay text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

# A spreadsheet would run these as formulas. Leading apostrophes count, so that guarding can be undone exactly.
_FORMULA = re.compile(r"'*[=+\-@]")

MACHINE_LIST = re.compile(r"[,;|\n]|^'*\[.*\]$")  # a cell like this names several machines, unless it starts with '


class Verbatim(str):
    """Text that is guarded already."""


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guard(cell: object) -> object:
    return "'" + cell if isinstance(cell, str) and not isinstance(cell, Verbatim) and _FORMULA.match(cell) else cell


def format_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """CSV text in which no name can be taken for a formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_guard, row) for row in [header, *rows])
    return text.getvalue()
