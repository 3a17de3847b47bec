"""The switches of the full build."""

from __future__ import annotations

from typing import NamedTuple


class Features(NamedTuple):
    """What a shop has beyond durations and dates. A plain shop has none of it."""

    setups: bool
    stops: bool
    routes: bool
    extras: bool  # lags, earliest starts, firm deadlines, pins, assemblies, costs, or work under way
