"""The files that were dropped in, and the answers about them."""

from __future__ import annotations

import datetime as dt
import json
import re
import secrets
import shutil
from collections.abc import AsyncIterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import paretoshop

from ..disk import move
from ..io import MAX_BYTES, Answers, Reading, answers_path, format_answers, read_answers, write_files
from ..model import InputError, Shop
from .goals import default_goals, goals_of
from .refusals import NotSaved
from .words import size_of

MOST_FILES = 24
SAMPLE, SAMPLE_START = "joinery.xlsx", "2027-03-01 06:00"


class Uploads:
    """A folder an upload: its files in `shop`, and beside that its answers."""

    def __init__(self, home: Path) -> None:
        self.home = home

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
        tables = (
            [file for file in path.iterdir() if file.suffix.lower() in (".csv", ".tsv")] if path.is_dir() else [path]
        )
        if not path.exists() or sum(file.stat().st_size for file in tables) > MAX_BYTES:
            raise InputError(f"{path}: no such file, or one larger than {MAX_BYTES >> 20} MB; check the path")
        key = self.new()
        for file in tables:
            with _saving(file.name):
                shutil.copyfile(file, self.home / key / "shop" / file.name)
        self.answer(key, answers.over(read_answers(answers_path(path))) if answers_path(path).is_file() else answers)
        return key

    def sample(self) -> str:
        return self.adopt(Path(str(files(__package__) / "samples" / SAMPLE)), Answers(start=SAMPLE_START))

    def _kept(self, key: str) -> Path:
        """The answers for every file of this name, whatever its digits."""
        path = self.path(key)
        name = "-".join(sorted(file.stem for file in path.iterdir()))[:80] if path.is_dir() else path.name
        return answers_path(self.home / name)

    def answers(self, key: str) -> Answers:
        own = self._folder(key) / "answers.toml"
        return next((read_answers(path) for path in (own, self._kept(key)) if path.is_file()), Answers())

    def answer(self, key: str, answers: Answers, afresh: bool = False) -> None:
        answers = answers if afresh else answers.over(self.answers(key))
        self._keep_own(key, answers)
        write_files(self.home, {self._kept(key).name: format_answers(answers.lasting())})

    def _keep_own(self, key: str, answers: Answers) -> None:
        write_files(self._folder(key), {"answers.toml": format_answers(answers)})

    def examine(self, key: str, start: str | None = None) -> Reading:
        if not (self._folder(key) / "answers.toml").is_file():
            self._keep_own(key, self.answers(key))
        reading = paretoshop.examine(self.path(key), start=start, answers=self._folder(key) / "answers.toml")
        if reading.shop and self.path(key).is_dir():
            reading.shop = replace(reading.shop, name="tables")
        return reading

    def shop(self, key: str, start: str | None = None) -> Shop:
        reading = self.examine(key, start)
        if reading.shop is None:
            raise InputError(self.without_paths(reading.error))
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
        shop = reading.shop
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
            "answers": json.loads(json.dumps(vars(self.answers(key)))),
            "start": reading.start and reading.start.isoformat(timespec="minutes"),
            "goals": goals_of(shop) if shop else None,
            "default_goals": default_goals(shop) if shop else [],
            "size": size_of(shop) if shop else "",
            "suggested_start": (reading.start or dt.datetime.combine(dt.date.today(), dt.time(6))).isoformat(
                timespec="minutes"
            ),
        }


@contextmanager
def _saving(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise NotSaved(f"{what} could not be saved: {error.strerror}; make room on the disk and try again") from None


def answer_of(option: str, value: str) -> Answers:
    """From one choice of a question."""
    if option in ("column", "sheet", "assume"):
        name, _, text = value.partition("=")
        tables: dict[str, Any] = {option if option == "assume" else f"{option}s": {name: text}}
        return Answers(**tables)
    if option not in ("unit", "start", "decimal", "date_order", "encoding"):
        raise InputError(f"{option!r} is no answer about a file")
    texts: dict[str, Any] = {option: value}
    return Answers(**texts)
