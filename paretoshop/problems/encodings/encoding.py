"""What a job shop asks of an encoding."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...model import Operation, Schedule
from ...search.graph.starts.rules import Tuning
from ...search.scoring import Array
from ..base import LocalSearch
from ..running.run import Run


class Encoding(ABC):
    """Genes begin with a key for each node of the layout; then come its machine options and routes, if it has any."""

    layout: Any
    searches: Mapping[str, LocalSearch]
    upper: Array  # each gene's upper bound

    @abstractmethod
    def measure(self, genes: Array, criteria: Array) -> Array:
        """Write the criteria's values; return the canonical genes of the same schedule."""

    @abstractmethod
    def decode(self, canonical: Array) -> Schedule: ...

    @abstractmethod
    def genes_near(self, operations: Sequence[Operation]) -> Array:
        """Genes that keep as much as they can of a schedule."""

    @abstractmethod
    def by_rule(self, rule: int, noise: float, seed: int) -> Array: ...

    @abstractmethod
    def between_rules(self, share: float, caps: bool, seed: int, tuning: Tuning) -> Array: ...

    @abstractmethod
    def job_by_job(self, noise: float, seed: int) -> Array: ...

    @abstractmethod
    def on_machines(self, rule: int, choices: Array, routes: Array) -> Array: ...

    @abstractmethod
    def blend(self, a: Array, b: Array, share: float, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def shake(self, genes: Array, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def distances(self, genes: Array) -> Array: ...

    @abstractmethod
    def search_length(self, run: Run | None, has_sums: bool) -> int: ...
