"""What the benchmarks share."""

import os
import resource
import sys
from pathlib import Path
from typing import Any

import moocore
import numpy as np

from paretoshop.io.points import read_points

SUITES = Path(__file__).parent.parent / "problems" / "suites.toml"


def folder(variable: str) -> Path:
    if variable not in os.environ:
        sys.exit(f"Set {variable}; docs/benchmarks.md says what it holds.")
    return Path(os.environ[variable])


def shops_in(cases: str) -> list[tuple[Path, Path]]:
    """Each shop of a folder of cases, which is NAME.csv or a folder NAME, and its reference front."""
    fronts = sorted((folder("PARETOSHOP_CASES") / cases).glob("*.front.csv"))
    stems = [front.with_name(front.name.removesuffix(".front.csv")) for front in fronts]
    return [(stem if stem.is_dir() else Path(f"{stem}.csv"), front) for stem, front in zip(stems, fronts, strict=True)]


def read_front(path: Path) -> tuple[list[str], Any]:
    """The objectives and the points of a CSV."""
    rows = read_points(path)
    return list(rows[0]), np.array([list(row.values()) for row in rows])


def hypervolume_ratio(points: Any, reference: Any) -> float:
    """From a corner 10% of the reference's range beyond its nadir."""
    extent = np.ptp(reference, axis=0)
    corner = np.max(reference, axis=0) + 0.1 * np.where(extent > 0, extent, 1)
    if len(corner) == 1:
        return max(0.0, (corner[0] - np.min(points)) / (corner[0] - np.min(reference)))
    return moocore.hypervolume(points, ref=corner) / moocore.hypervolume(reference, ref=corner)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
