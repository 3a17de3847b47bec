"""A table of a report, as numbers for programs and as text for readers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..io.writers import Strong

DASH = "—"  # stands for a score that does not exist, which is nan in the numbers


class Best(float):
    """The best score of its row or column."""


@dataclass(frozen=True)
class Table:
    """``header`` and ``rows`` are the CSV file. Readers get the same, or the ``shown`` rows under the first titles."""

    name: str
    title: str
    note: str
    header: list[str]
    rows: list[list[Any]]
    shown: list[list[str]] | None = None

    @property
    def text(self) -> list[list[str]]:
        return self.shown or [[cell_text(cell) for cell in row] for row in self.rows]

    @property
    def titles(self) -> list[str]:
        return self.header[: len(self.shown[0])] if self.shown else self.header

    @property
    def data(self) -> list[list[Any]]:
        return [["" if _is_missing(cell) else cell for cell in row] for row in self.rows]


def _is_missing(cell: Any) -> bool:
    return isinstance(cell, float) and math.isnan(cell)


def cell_text(cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    text = DASH if math.isnan(cell) else f"{cell:.1e}" if 1e-300 < abs(cell) < 5e-5 else f"{cell + 0:.4f}"
    return Strong(text) if isinstance(cell, Best) else text


def marked(scores: Iterable[float], costs: Any) -> list[float]:
    least = np.nanmin(costs) + 1e-12
    return [(Best if cost <= least else float)(score) for score, cost in zip(scores, costs, strict=True)]
