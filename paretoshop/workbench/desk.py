"""What the page can ask for, apart from how it asks."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import paretoshop

from ..io import Answers, schedule_workbook, write_files
from ..model import Front, InputError, NoSolutionError, values_text
from ..problems import Replanning
from ..views import page_data
from .engine import Engine
from .fields import field, seconds_in, text_in
from .runs import PLAN, Record, Runs
from .scenarios import edited, suggestions
from .uploads import Uploads, answer_of, goals_of

Body = dict[str, Any]
MOST_GOALS = 3


class Desk:
    def __init__(self, home: Path) -> None:
        self.uploads, self.runs = Uploads(home / ".uploads"), Runs(home)
        self.engine = Engine(self.runs, self.uploads)

    def state(self) -> Body:
        return {"runs": [asdict(record) for record in self.runs.oldest_first()], "live": self.engine.live}

    def reading(self, key: str, _: Body) -> Body:
        reading = self.uploads.examine(key)
        if reading.shop:
            self.engine.warm_up(reading.shop)
        return self.uploads.describe(key, reading)

    def answer(self, key: str, body: Body) -> Body:
        if body.get("afresh"):
            self.uploads.answer(key, Answers(start=self.uploads.answers(key).start), afresh=True)
        else:
            self.uploads.answer(key, answer_of(field(body, "option", str), field(body, "value", str)))
        return self.reading(key, body)

    def plan(self, key: str, body: Body) -> Body:
        reading = self.uploads.examine(key)
        shop, goals = reading.shop or self.uploads.shop(key), field(body, "goals", list)
        if not 0 < len(goals) <= MOST_GOALS or not all(
            isinstance(goal, str) and goal in goals_of(shop) for goal in goals
        ):
            raise InputError(f"choose one to {MOST_GOALS} goals; two give a curve")
        source = {"upload": key, "start": shop.start}
        return self._begin(body, shop.name, title=shop.name, kind="plan", source=source, objectives=goals)

    def _begin(self, body: Body, name: str, **fields: Any) -> Body:
        search = {"seconds": seconds_in(body)}
        record = self.runs.add(name, **fields)
        self.engine.ask(record, search)
        return {"key": record.key}

    def result(self, key: str, _: Body) -> Body:
        """With the curves of the scenarios that share its first plan."""
        record = self.runs[key]
        revision, front = record.revision, self.engine.front_of(record)
        try:
            row = paretoshop.select(front, front.run.get("preferences")).index
        except NoSolutionError as error:
            row = error.index
        kin = [other for other in self.runs.oldest_first() if other.revision and other is not record]
        overlays = [[other.title, self._points(other)] for other in kin if self._root(other) is self._root(record)]
        more = {"overlays": overlays, "revision": revision, "suggestions": suggestions(front[row].schedule)}
        return page_data(front, row) | more

    def _points(self, record: Record) -> list[list[float]]:
        lines = (self.runs.folder(record) / "front.csv").read_text(encoding="utf-8").splitlines()
        return [json.loads(f"[{line}]") for line in lines[1:]]

    def _root(self, record: Record) -> Record:
        parent = self.runs.records.get(record.parent or "")
        return self._root(parent) if parent and record.kind == "scenario" else record

    def search(self, key: str, body: Body) -> Body:
        """Longer, within a box, or towards preferences."""
        record, box = self.runs[key], field(body, "box", dict, {})
        search = {"seconds": seconds_in(body), "box": {name: round(field(box, name, float), 6) for name in box}}
        self.engine.ask(record, search | {"preferences": field(body, "preferences", dict, None)})
        return {}

    def stop(self, key: str, _: Body) -> Body:
        self.engine.stop(self.runs[key])
        return {}

    def scenario(self, key: str, body: Body) -> Body:
        parent, edit = self.runs[key], field(body, "edit", dict)
        shop, title = edited(self.engine.front_of(parent).shop, edit)
        fields = {"kind": "scenario", "source": {"edit": edit}, "objectives": parent.objectives, "parent": key}
        return self._begin(body, f"{shop.name}-what-if", title=text_in(body, "name", title), **fields)

    def _row(self, record: Record, body: Body) -> tuple[Front, int]:
        front, row = self.engine.front_of(record), field(body, "row", int)
        if not 0 <= row < len(front) or field(body, "revision", int) != record.revision:
            raise InputError("the search has found other schedules since; choose again")
        return front, row

    def choose(self, key: str, body: Body) -> Body:
        """The plan is kept as its workbook, which later searches leave alone."""
        record = self.runs[key]
        front, row = self._row(record, body)
        write_files(self.runs.folder(record), {PLAN: schedule_workbook(front[row].schedule)})
        with self.engine.lock:
            record.chosen = values_text(front.shop, front[row].values)
            self.runs.keep(record)
        return {}

    def workbook(self, key: str) -> Path:
        record = self.runs[key]
        if not record.chosen:
            raise InputError("no plan is chosen yet; choose a schedule first")
        return self.runs.folder(record) / PLAN

    def replan(self, key: str, body: Body) -> Body:
        """Today's file against the plan that was chosen in a run, or against an edited copy of it."""
        parent, upload = self.runs[key], field(body, "upload", str)
        plan = field(body, "plan", str, None) or self.uploads.adopt(self.workbook(key), Answers())
        source = {"upload": upload, "plan": plan, "start": self.engine.front_of(parent).shop.start}
        source |= {"now": text_in(body, "now"), "freeze": text_in(body, "freeze", "")}
        shop = self.engine.shop_of(Record("", "", "replan", source))
        title, objectives = (
            f"{shop.name}, replanned {source['now'].replace('T', ' ')}",
            Replanning.default_objectives(shop),
        )
        fields = {"kind": "replan", "source": source, "objectives": list(objectives), "parent": key}
        return self._begin(body, f"{shop.name}-replan", title=title, **fields)
