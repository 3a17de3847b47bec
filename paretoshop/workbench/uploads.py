"""The files that were dropped in, and the answers about them."""

from __future__ import annotations

import json
import re
import secrets
import shutil
import threading
from collections.abc import AsyncIterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..disk import move
from ..io import MAX_BYTES, Answers, Reading, describe, examine, format_answers, read_answers, remember, write_files
from ..model import InputError, Shop
from ..model.errors import in_one_line
from .goals import default_goals, goals_of
from .refusals import NotSaved
from .words import size_of

MOST_FILES = 24
ANSWERS = "answers.toml"
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
SAMPLE, SAMPLE_START = "joinery.xlsx", "2027-03-01 06:00"


class Uploads:
    """A folder an upload: its files in `shop`, and beside that its answers."""

    def __init__(self, home: Path) -> None:
        self.home, self._lock = home, threading.RLock()

    def new(self) -> str:
        key = secrets.token_hex(8)
        with _saving("the file"):
            (self.home / key / "shop").mkdir(parents=True)
        return key

    def _folder(self, key: str) -> Path:
        if not re.fullmatch("[0-9a-f]{16}", key) or not (self.home / key).is_dir():
            raise InputError("these files are not here; drop them in again")
        return self.home / key

    def path(self, key: str) -> Path:
        """One file, or the folder of several."""
        folder = self._folder(key) / "shop"
        found = list(folder.iterdir())
        return found[0] if len(found) == 1 else folder

    async def receive(self, key: str, name: str, chunks: AsyncIterable[bytes]) -> None:
        """The limit holds for all files together, and is checked as they arrive."""
        folder = self._folder(key) / "shop"
        others, name = (
            list(folder.iterdir()),
            re.sub(r"[^\w .,()+-]", "_", re.split(r"[/\\]", name)[-1])[-80:].strip(". "),
        )
        if len(others) >= MOST_FILES or not name:
            raise InputError(f"give up to {MOST_FILES} files, each with a name")
        room, part = MAX_BYTES - sum(other.stat().st_size for other in others), folder.with_name(secrets.token_hex(8))
        try:
            with _saving(name):
                with part.open("wb") as file:
                    async for chunk in chunks:
                        if (room := room - len(chunk)) < 0:
                            raise InputError(f"{name}: larger than {MAX_BYTES >> 20} MB; split the plan")
                        file.write(chunk)
                move(part, folder / name)
        finally:
            part.unlink(missing_ok=True)

    def adopt(self, path: Path, answers: Answers) -> str:
        """Copy a shop that was named on the command line."""
        tables = [file for file in path.iterdir() if file.suffix.lower() in _TABLES] if path.is_dir() else [path]
        if not path.exists() or sum(file.stat().st_size for file in tables) > MAX_BYTES:
            raise InputError(f"{path}: no such file, or one larger than {MAX_BYTES >> 20} MB; check the path")
        key = self.new()
        for file in tables:
            with _saving(file.name):
                shutil.copyfile(file, self.home / key / "shop" / file.name)
        beside = examine(path, answers, None).answers  # with those that are kept beside the file
        if beside == Answers(start=beside.start):
            self.set_start(key, beside.start or self.answers(key).start)
        else:
            self.answer(key, beside)
        return key

    def sample(self) -> str:
        return self.adopt(Path(str(files(__package__) / "samples" / SAMPLE)), Answers(start=SAMPLE_START))

    def answers(self, key: str) -> Answers:
        if not (self._folder(key) / ANSWERS).is_file():
            self.examine(key)
        return read_answers(self._folder(key) / ANSWERS)

    def _keep_own(self, key: str, answers: Answers) -> None:
        write_files(self._folder(key), {ANSWERS: format_answers(answers)})

    def answer(self, key: str, answers: Answers, afresh: bool = False) -> Reading:
        """They are kept for later files with the same columns too."""
        with self._lock:
            self._keep_own(key, answers if afresh else answers.over(self.answers(key)))
            remember(reading := self.examine(key), self.home)
        return reading

    def examine(self, key: str, start: str | None = None) -> Reading:
        """At its first reading an upload takes the kept answers that fit. After that, only its own count."""
        own, path = self._folder(key) / ANSWERS, self.path(key)
        with self._lock:
            reading = examine(path, Answers(start=start), own if own.is_file() else self.home)
            if not own.is_file():
                self._keep_own(key, reading.answers)
        if reading.shop and path.is_dir():
            reading.shop = replace(reading.shop, name="tables")
        return reading

    def shop(self, key: str, start: str | None = None) -> Shop:
        reading = self.examine(key, start)
        if reading.shop is None:
            asked = [question.text for question in reading.questions if question.blocks]
            raise InputError(self.without_paths(in_one_line([*asked, *dict.fromkeys(reading.faults)])))
        return reading.shop

    def without_paths(self, text: str) -> str:
        """A message names a file as the user knows it, not by its place here."""
        folder = re.escape(str(self.home)) + r"[/\\][0-9a-f]{16}[/\\]shop"
        text = re.sub(folder + r"([/\\])?", lambda found: "" if found[1] else "the files", text)
        return re.sub(re.escape(str(self.home)) + r"[^\s:;,]*", "the workbench's folder", text)

    def name(self, key: str) -> str:
        path = self.path(key)
        return ", ".join(sorted(file.name for file in path.iterdir())) if path.is_dir() else path.name

    def set_start(self, key: str, start: str | None) -> None:
        if self.answers(key).start != start:
            self._keep_own(key, replace(self.answers(key), start=start))

    def describe(self, key: str, reading: Reading) -> dict[str, Any]:
        """The reading as the page shows it."""
        shop, details = reading.shop, describe(reading, self._folder(key) / "shop")
        questions = [
            {"text": self.without_paths(q.text), "blocks": q.blocks, "choices": [c._asdict() for c in q.choices]}
            for q in sorted(reading.questions, key=lambda question: not question.blocks)
        ]
        return {
            "key": key,
            "name": self.name(key),
            "summary": [line.strip() for line in shop.reading[:2] if line.startswith(("Read", "  due"))]
            if shop
            else [],
            "remarks": [remark for remark in reading.remarks if not remark.startswith("answers from")],
            "tables": [table._asdict() for table in reading.tables],
            "questions": questions,
            "faults": [self.without_paths(fault) for fault in list(dict.fromkeys(reading.faults))[:50]],
            "answers": json.loads(json.dumps({k: v for k, v in vars(self.answers(key)).items() if k != "seen"})),
            "start": reading.start and reading.start.isoformat(timespec="minutes"),
            "goals": goals_of(shop) if shop else None,
            "default_goals": default_goals(shop) if shop else [],
            "size": size_of(shop) if shop else "",
            "suggested_start": details["suggested_start"],
            "details": details,
        }


@contextmanager
def _saving(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise NotSaved(f"{what} could not be saved: {error.strerror}; make room on the disk and try again") from None
