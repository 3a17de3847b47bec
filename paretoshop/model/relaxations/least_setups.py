"""The setup time that no schedule can avoid. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from ..shop import Shop


class LeastSetups:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self._rows: dict[tuple[str, str], list[float]] = defaultdict(list)  # by machine and family after
        for machine, before, after, duration in shop.setups:
            if before and before != after:
                self._rows[machine, after].append(duration)

    def _from_another(self, machine: str, family: str) -> float:
        """The least changeover from any other family. Pairs that a machine has no row for take the common one, or 0."""
        rows = self._rows.get((machine, family), [])
        if len(rows) < len(self.shop.setup_families) - 1:
            rows = [*rows, self._from_another("", family) if machine else 0]
        return min(rows, default=self.shop.serial_work)

    def on(self, machines: Collection[str], families: Iterable[str]) -> tuple[int, int]:
        """For families that each need one of these machines: the least setup time in all, and after work has begun.

        Each family is changed over to at least once, unless it opens a machine.
        """
        shop, changeovers, savings = self.shop, [], []
        for family in families if shop.setups and not shop.is_under_way else ():
            changeovers.append(shop.ticks(min(self._from_another(machine, family) for machine in machines)))
            first = shop.ticks(min(shop.setup(machine, "", family) for machine in machines))
            savings.append(max(0, changeovers[-1] - first))
        return sum(changeovers) - sum(sorted(savings)[-len(machines) :]), sum(sorted(changeovers)[: -len(machines)])
