"""What a program can ask of runs, apart from how it asks."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Any

import paretoshop

from ...io import Answers, schedule_workbook, write_files
from ...model import Front, InputError, NoSolutionError, values_text
from ...problems import Replanning
from ...views import page_data
from ..downloads import Download
from ..goals import goals_of
from ..uploads import Uploads
from ..worker import Worker
from .engine import Engine
from .fields import field, seconds_in, text_in
from .records import PLAN, Record, Runs
from .scenarios import edited, suggestions

Body = dict[str, Any]
MOST_GOALS = 3


class RunDesk:
    def __init__(self, home: Path, uploads: Uploads, worker: Worker) -> None:
        self.uploads, self.runs = uploads, Runs(home)
        self.engine = Engine(self.runs, uploads, worker)

    def state(self) -> Body:
        return {"runs": [asdict(record) for record in self.runs.oldest_first()], "live": self.engine.live}

    def plan(self, key: str, asked: Body) -> Body:
        shop, goals = self.uploads.shop(key), field(asked, "goals", list)
        if not 0 < len(goals) <= MOST_GOALS or not all(
            isinstance(goal, str) and goal in goals_of(shop) for goal in goals
        ):
            raise InputError(f"choose one to {MOST_GOALS} goals; two give a curve")
        source = {"upload": key, "start": shop.start}
        return self._begin(asked, shop.name, title=shop.name, kind="plan", source=source, objectives=goals)

    def _begin(self, asked: Body, name: str, **fields: Any) -> Body:
        search = {"seconds": seconds_in(asked)}
        record = self.runs.add(name, **fields)
        self.engine.ask(record, search)
        return {"key": record.key}

    def result(self, key: str) -> Body:
        """With the curves of the scenarios that share its first plan."""
        record = self.runs[key]
        with self.engine.lock:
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
        return list(map(list, self.engine.front_of(record).points))

    def _root(self, record: Record) -> Record:
        parent = self.runs.records.get(record.parent or "")
        return self._root(parent) if parent and record.kind == "scenario" else record

    def search(self, key: str, asked: Body) -> Body:
        """Longer, within a box, or towards preferences."""
        record, box = self.runs[key], field(asked, "box", dict, {})
        search = {"seconds": seconds_in(asked), "box": {name: round(field(box, name, float), 6) for name in box}}
        self.engine.ask(record, search | {"preferences": field(asked, "preferences", dict, None)})
        return {}

    def stop(self, key: str) -> Body:
        self.engine.stop(self.runs[key])
        return {}

    def scenario(self, key: str, asked: Body) -> Body:
        parent, edit = self.runs[key], field(asked, "edit", dict)
        shop, title = edited(self.engine.front_of(parent).shop, edit)
        fields = {"kind": "scenario", "source": {"edit": edit}, "objectives": parent.objectives, "parent": key}
        return self._begin(asked, f"{shop.name}-what-if", title=text_in(asked, "name", title), **fields)

    def _row(self, record: Record, asked: Body) -> tuple[Front, int]:
        front, row = self.engine.front_of(record), field(asked, "row", int)
        if not 0 <= row < len(front) or field(asked, "revision", int) != record.revision:
            raise InputError("the search has found other schedules since; choose again")
        return front, row

    def choose(self, key: str, asked: Body) -> Body:
        """The plan is kept as its workbook, which later searches leave alone."""
        record = self.runs[key]
        with self.engine.lock:
            front, row = self._row(record, asked)
            write_files(self.runs.folder(record), {PLAN: schedule_workbook(front[row].schedule)})
            record.chosen = values_text(front.shop, front[row].values)
            self.runs.keep(record)
        return {}

    def workbook(self, key: str) -> Download:
        return Download(f"{key}-plan.xlsx", self._chosen(key).read_bytes())

    def _chosen(self, key: str) -> Path:
        record = self.runs[key]
        if not record.chosen or not (self.runs.folder(record) / PLAN).is_file():
            raise InputError("no plan is chosen yet; choose a schedule first")
        return self.runs.folder(record) / PLAN

    def replan(self, key: str, asked: Body) -> Body:
        """Today's file against the plan that was chosen in a run, or against an edited copy of it."""
        parent, upload = self.runs[key], field(asked, "upload", str)
        plan = field(asked, "plan", str, None) or self.uploads.adopt(self._chosen(key), Answers())
        source = {"upload": upload, "plan": plan, "start": self.engine.front_of(parent).shop.start}
        source |= {"now": text_in(asked, "now"), "freeze": text_in(asked, "freeze", "")}
        shop = self.engine.shop_of(Record("", "", "replan", source))
        title, objectives = (
            f"{shop.name}, replanned {source['now'].replace('T', ' ')}",
            Replanning.default_objectives(shop),
        )
        fields = {"kind": "replan", "source": source, "objectives": list(objectives), "parent": key}
        return self._begin(asked, f"{shop.name}-replan", title=title, **fields)
