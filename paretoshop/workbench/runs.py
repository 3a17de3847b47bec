"""The runs on disk. Each is an ordinary result folder, with a record of what was asked beside the result."""

from __future__ import annotations

import datetime as dt
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ..io import claim_folder, write_files
from ..model import InputError

FORMAT_VERSION = 1
RECORD, PLAN = "workbench.json", "plan.xlsx"


@dataclass
class Record:
    key: str  # the folder's name
    title: str
    kind: str  # "plan", "scenario" or "replan"
    source: dict[str, Any]  # what its shop is made from
    objectives: list[str] | None = None
    parent: str | None = None
    searches: list[dict[str, Any]] = field(default_factory=list)  # those asked for and not yet done
    revision: int = 0  # how many results it has had
    is_brief: bool = False  # its folder lacks the page and the pictures
    headline: str = ""
    notes: list[str] = field(default_factory=list)
    error: str = ""
    chosen: str = ""  # the plan that was taken, in words
    created: str = field(default_factory=lambda: dt.datetime.now().isoformat(" ", "milliseconds"))


class Runs:
    def __init__(self, home: Path) -> None:
        self.home, self.records = home, dict[str, Record]()
        for path in home.glob(f"*/{RECORD}"):
            with suppress(OSError, ValueError, TypeError, KeyError):  # its result still opens on the command line
                stored = json.loads(path.read_text(encoding="utf-8"))
                if stored.pop("format_version") == FORMAT_VERSION:
                    self.records[path.parent.name] = Record(**stored | {"key": path.parent.name})

    def __getitem__(self, key: str) -> Record:
        if key not in self.records:
            raise InputError("that run is not here; choose one from the list")
        return self.records[key]

    def oldest_first(self) -> list[Record]:
        return sorted(self.records.copy().values(), key=lambda record: record.created)

    def folder(self, record: Record) -> Path:
        return self.home / record.key

    def add(self, name: str, **fields: Any) -> Record:
        record = Record(claim_folder(self.home, name[:60]).name, **fields)
        self.keep(record)
        return record

    def keep(self, record: Record) -> None:
        self.records[record.key] = record
        write_files(self.folder(record), {RECORD: json.dumps({"format_version": FORMAT_VERSION, **asdict(record)})})
