"""Changeovers between families."""

from typing import NamedTuple


class Setup(NamedTuple):
    """A changeover. An empty machine means every machine; an empty ``before``, a machine's first job."""

    machine: str
    before: str
    after: str
    duration: float
