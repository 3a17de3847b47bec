"""Suites: named sets of shops, from files, from the data folder or from a generator."""

from __future__ import annotations

import glob
import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .. import api
from ..io.generators import generate
from ..io.points import read_best_known
from ..io.text import at, read_toml
from ..model import InputError, Shop, with_due_dates
from ..model.errors import lookup
from .fields import require_fields

DATA_VARIABLE = "PARETOSHOP_DATA"
_SUITE = {"files": [str], "instances": [(int, str)], "generate": dict, "due_dates": str, "problem": str, "format": str}
_GENERATE = {"kind": str, "jobs": [int], "machines": [int], "seeds": [int]}


@dataclass(frozen=True)
class Entry:
    """A shop of a study. Its name is unique there."""

    shop: Shop
    suite: str
    folder: str = ""
    best_known: Mapping[str, float] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.shop.name


def read_suites(path: Path, names: Sequence[str]) -> list[Entry]:
    suites, entries = read_toml(path), list[Entry]()
    for name in names:
        with at(path):
            suite = lookup("suite", name, suites)
        with at(f"{path}, [{name}]"):
            entries += _entries(name, require_fields(suite, _SUITE), path.parent)
    for prefix in ("folder", "suite"):
        counts = Counter(entry.name for entry in entries)
        entries = [_prefixed(entry, getattr(entry, prefix)) if counts[entry.name] > 1 else entry for entry in entries]
    for name, count in Counter(entry.name for entry in entries).items():
        if count > 1:
            raise InputError(f"{path}: the shop {name} is listed {count} times; list it once")
    return entries


def _prefixed(entry: Entry, prefix: str) -> Entry:
    return replace(entry, shop=replace(entry.shop, name=f"{prefix}-{entry.name}")) if prefix else entry


def _entries(name: str, suite: dict[str, Any], home: Path) -> Iterator[Entry]:
    if "files" not in suite and "generate" not in suite:
        raise InputError("the suite has no shops; give it files or generate")
    found = [*_from_files(name, suite, home), *(Entry(shop, name) for shop in _generated(suite.get("generate")))]
    for entry in found:
        shop = replace(entry.shop, problem=suite["problem"]) if "problem" in suite else entry.shop
        if "due_dates" in suite:
            shop = with_due_dates(shop, suite["due_dates"], seed=0)
        is_as_published = shop.problem == entry.shop.problem
        yield replace(entry, shop=shop, best_known=entry.best_known if is_as_published else {})


def _from_files(name: str, suite: dict[str, Any], home: Path) -> Iterator[Entry]:
    data = Path(os.environ[DATA_VARIABLE]) if os.environ.get(DATA_VARIABLE) else None
    known = read_best_known(data / "best-known.csv") if data and (data / "best-known.csv").is_file() else {}
    for pattern in suite.get("files", ()):
        root, files = _matches(os.path.expandvars(pattern), home, data)
        for file in files:
            for instance in suite.get("instances", [None]):
                shop = api.read(root / file, instance=instance, format=suite.get("format"))
                best = known.get((Path(file).as_posix(), str(instance or "")), {}) if root == data else {}
                yield Entry(shop, name, Path(file).parent.name, best)


def _matches(pattern: str, home: Path, data: Path | None) -> tuple[Path, list[str]]:
    """The files beside the suites, or else in the data folder. Reference fronts are no shops."""
    for root in (home, data) if data else (home,):
        files = [pattern] if (root / pattern).exists() else sorted(glob.glob(pattern, root_dir=root, recursive=True))
        if files := [file for file in files if not file.endswith(".front.csv")]:
            return root, files
    if "$" in pattern:
        raise InputError(f"no file matches {pattern!r}; set the variable that it names")
    advice = f" or {data}; check the pattern" if data else f"; if it is public data, set {DATA_VARIABLE} to its folder"
    raise InputError(f"no file matches {pattern!r} in {home}{advice}")


def _generated(table: dict[str, Any] | None) -> Iterator[Shop]:
    if table is None:
        return
    fields = require_fields(table, _GENERATE)
    if missing := [key for key in ("kind", "jobs", "machines") if key not in fields]:
        raise InputError(
            f"generate has no {missing[0]}; write it like {{ kind = 'job-shop', jobs = 10, machines = 5 }}"
        )
    for jobs in fields["jobs"]:
        for machines in fields["machines"]:
            for seed in fields.get("seeds", [1]):
                shop = generate(fields["kind"], jobs, machines, seed)
                yield replace(shop, name=f"made-up-{fields['kind']}-{jobs}x{machines}-{seed}")
