"""The files that were dropped in, and the answers about them."""

from __future__ import annotations

import json
import re
import secrets
import shutil
from collections.abc import AsyncIterable
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import paretoshop

from ..io import MAX_BYTES, Answers, Reading, answers_path, format_answers, read_answers, write_files
from ..model import InputError, Shop

MOST_FILES = 24
SAMPLE, SAMPLE_START = "joinery.xlsx", "2027-03-01 06:00"
_GOALS = {
    "makespan": "Finish everything early",
    "max_lateness": "Keep the worst delay small",
    "total_tardiness": "Keep the sum of delays small",
    "weighted_tardiness": "Keep important orders on time",
    "tardy_jobs": "Have few late orders",
    "total_flow_time": "Keep orders in the shop briefly",
    "total_setup_time": "Spend little time on setups",
    "total_workload": "Use the quicker machines",
    "total_cost": "Spend little money",
    "total_energy": "Use little energy",
}


class Uploads:
    """A folder an upload: its files in `shop`, and beside that its answers."""

    def __init__(self, home: Path) -> None:
        self.home = home

    def new(self) -> str:
        key = secrets.token_hex(8)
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
            with part.open("wb") as file:
                async for chunk in chunks:
                    if (room := room - len(chunk)) < 0:
                        raise InputError(f"{name}: larger than {MAX_BYTES >> 20} MB; split the plan")
                    file.write(chunk)
            part.replace(folder / name)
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
        write_files(self._folder(key), {"answers.toml": format_answers(answers)})
        write_files(self.home, {self._kept(key).name: format_answers(answers.lasting())})

    def examine(self, key: str, start: str | None = None) -> Reading:
        self.answer(key, Answers())
        reading = paretoshop.examine(self.path(key), start=start, answers=self._folder(key) / "answers.toml")
        if reading.shop and self.path(key).is_dir():
            reading.shop = replace(reading.shop, name="tables")
        return reading

    def shop(self, key: str, start: str | None = None) -> Shop:
        reading = self.examine(key, start)
        if reading.shop is None:
            raise InputError(self._without_paths(key, reading.error))
        return reading.shop

    def _without_paths(self, key: str, text: str) -> str:
        folder = str(self._folder(key) / "shop")
        return re.sub(
            re.escape(folder) + r"[/\\]?", lambda found: "" if len(found[0]) > len(folder) else "the files", text
        )

    def describe(self, key: str, reading: Reading) -> dict[str, Any]:
        """The reading as the page shows it."""
        shop, path = reading.shop, self.path(key)
        questions = [
            {"text": self._without_paths(key, q.text), "blocks": q.blocks, "choices": [c._asdict() for c in q.choices]}
            for q in sorted(reading.questions, key=lambda question: not question.blocks)
        ]
        return {
            "key": key,
            "name": ", ".join(sorted(file.name for file in path.iterdir())) if path.is_dir() else path.name,
            "summary": [line.strip() for line in shop.reading[:2] if line.startswith(("Read", "  due"))]
            if shop
            else [],
            "remarks": [remark for remark in reading.remarks if not remark.startswith("answers from")],
            "tables": [table._asdict() for table in reading.tables],
            "questions": questions,
            "faults": [self._without_paths(key, fault) for fault in list(dict.fromkeys(reading.faults))[:50]],
            "answers": json.loads(json.dumps(vars(self.answers(key)))),
            "start": reading.start and reading.start.isoformat(timespec="minutes"),
            "goals": goals_of(shop) if shop else None,
        }


def goals_of(shop: Shop) -> dict[str, str]:
    """Those that the shop has data for."""
    has = dict.fromkeys(("max_lateness", "total_tardiness", "tardy_jobs"), shop.has_due_dates) | {
        "weighted_tardiness": shop.has_due_dates and len({job.weight for job in shop.jobs}) > 1,
        "total_setup_time": shop.has_setups,
        "total_workload": shop.is_flexible,
        "total_cost": shop.has("cost"),
        "total_energy": shop.has("energy"),
    }
    return {name: words for name, words in _GOALS.items() if has.get(name, True)}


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
