"""The runs on disk. Each is an ordinary result folder, with a record of what was asked beside the result."""

from __future__ import annotations

import datetime as dt
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import TypeAdapter

from ...io import claim_folder, write_files
from ...model import InputError

FORMAT_VERSION = 1
RECORD, PLAN = "workbench.json", "plan.xlsx"


@dataclass
class Record:
    key: str  # the folder's name
    title: str
    kind: Literal["plan", "scenario", "replan"]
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


_RECORD = TypeAdapter(Record)


class Runs:
    def __init__(self, home: Path) -> None:
        self.home, self.records = home, dict[str, Record]()
        self.unreadable: dict[str, str] = {}  # why, by the folder's name
        for path in home.glob(f"*/{RECORD}"):
            key = path.parent.name
            try:
                stored = json.loads(path.read_text(encoding="utf-8"))
                if stored.pop("format_version") == FORMAT_VERSION:
                    self.records[key] = _RECORD.validate_python(stored | {"key": key})
                    dt.datetime.fromisoformat(self.records[key].created)
                else:
                    self.unreadable[key] = "it was stored by a later version of paretoshop"
            except (OSError, ValueError, TypeError, KeyError, AttributeError):
                self.records.pop(key, None)
                self.unreadable[key] = "the record of this run cannot be read; its folder is unchanged"

    def __getitem__(self, key: str) -> Record:
        if key not in self.records:
            raise InputError("that run is not here; choose one from the list")
        return self.records[key]

    def oldest_first(self) -> list[Record]:
        return sorted(self.records.copy().values(), key=lambda record: record.created)

    def lineage(self, record: Record) -> list[Record]:
        """The run, the one that it came of, and so on."""
        line = [record]
        while (parent := self.records.get(line[-1].parent or "")) and parent not in line:
            line.append(parent)
        return line

    def folder(self, record: Record) -> Path:
        return self.home / record.key

    def add(self, name: str, **fields: Any) -> Record:
        record = Record(claim_folder(self.home, name[:60]).name, **fields)
        self.keep(record)
        return record

    def keep(self, record: Record) -> None:
        self.records[record.key] = record
        write_files(self.folder(record), {RECORD: json.dumps({"format_version": FORMAT_VERSION, **asdict(record)})})
