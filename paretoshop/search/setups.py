"""Changeovers as tables of ticks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model import Shop
from .scoring import Array

UNNAMED, FIRST = 0, 1  # kinds: a family that no setup names, and a machine that has done nothing yet


class SetupTables(NamedTuple):
    times: Array  # tables by kind before by kind after. Table 0 is all zeros
    table_of_machine: list[int]  # machines without rows of their own share one
    kinds: dict[str, int]

    def kind_of(self, family: str) -> int:
        return self.kinds.get(family, UNNAMED)


def lay_out_setups(shop: Shop) -> SetupTables:
    rows = [setup for setup in shop.setups if setup.before != setup.after]
    named = dict.fromkeys(family for setup in rows for family in (setup.before, setup.after) if family)
    kinds = {"": FIRST} | {family: kind for kind, family in enumerate(named, FIRST + 1)}
    tables = {name: table for table, name in enumerate(dict.fromkeys(["", *(setup.machine for setup in rows)]), 1)}
    times = np.zeros((len(tables) + 1, len(kinds) + 1, len(kinds) + 1), np.int64)
    for machine, before, after, duration in sorted(rows, key=lambda setup: bool(setup.machine)):
        times[tables[machine] if machine else slice(1, None), kinds[before], kinds[after]] = shop.ticks(duration)
    return SetupTables(times, [tables.get(name, 1) for name in shop.machines], kinds)
