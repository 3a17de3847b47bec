"""Which orders are on time, but only just."""

from __future__ import annotations

from ..shop import Shop

SLOWER = 0.1  # an order is at risk if work that ran so much slower would make it late


def is_at_risk(shop: Shop, machine: str, end: float, due: float) -> bool:
    """In the working time of the order's last machine, since a night or a weekend to spare makes up for nothing."""
    if not shop.now < end <= due:
        return False
    return shop.working_time(machine, end, due) < SLOWER * shop.working_time(machine, shop.now, end)
