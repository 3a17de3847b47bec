"""The setups and downtime tables."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..model import Downtime, InputError, Setup, Shop
from .table import format_table, read_table
from .text import at, parse_number

SETUP_COLUMNS = ("machine", "from", "to", "duration")
DOWNTIME_COLUMNS = ("machine", "start", "end")


def with_plant_tables(shop: Shop, folder: Path) -> Shop:
    """The shop with the folder's setups.csv and downtime.csv, where it has them."""
    setups: dict[tuple[str, ...], Setup] = {}
    for place, row in _rows(folder / "setups.csv", SETUP_COLUMNS):
        with at(place):
            setup = Setup(row["machine"], row["from"], row["to"], parse_number("duration", row["duration"]))
            shop.check_setup(setup)
            if setups.setdefault(setup[:3], setup) != setup:
                raise InputError(f"an earlier row gives this setup as {setups[setup[:3]].duration}; keep one")
    downtime = []
    for place, row in _rows(folder / "downtime.csv", DOWNTIME_COLUMNS):
        with at(place):
            endless = row["end"].lower() in ("", "inf", "infinity")
            end = float("inf") if endless else parse_number("end", row["end"])
            downtime.append(Downtime(row["machine"], parse_number("start", row["start"]), end))
            shop.check_downtime(downtime[-1])
    with at(folder):
        return replace(shop, setups=tuple(setups.values()), downtime=tuple(downtime))


def _rows(path: Path, columns: tuple[str, ...]) -> list[tuple[str, dict[str, str]]]:
    rows = read_table(path, columns, may_be_empty=True) if path.exists() else []
    return [(f"{path}, row {number}", row) for number, row in rows]


def format_plant_tables(shop: Shop) -> dict[str, str]:
    return {
        "setups.csv": format_table(SETUP_COLUMNS, shop.setups),
        "downtime.csv": format_table(DOWNTIME_COLUMNS, shop.downtime),
    }
