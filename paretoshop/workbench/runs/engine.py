"""The searches of runs."""

from __future__ import annotations

import logging
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import paretoshop

from ...model import Front, InputError, NoSolutionError, Shop, late_jobs, values_text
from ...views import clock_data
from ..notes import taking_notes
from ..uploads import Uploads
from ..worker import Worker, algorithm_for
from .records import Record, Runs
from .scenarios import difference, edited

log = logging.getLogger("paretoshop")


class Engine:
    def __init__(self, runs: Runs, uploads: Uploads, worker: Worker) -> None:
        self.runs, self.uploads, self.worker = runs, uploads, worker
        self.live: dict[str, Any] | None = None  # the search that runs, as the page draws it
        self.lock = threading.RLock()  # for the records, and for a result with its revision
        self._stopped: dict[str, Any] | None = None
        for record in runs.oldest_first():
            for _ in record.searches:
                self.worker.put(partial(self._search, record))
            self.worker.put(partial(self._complete, record))

    def ask(self, record: Record, search: dict[str, Any]) -> None:
        """A new wish for a run takes the place of any earlier one."""
        with self.lock:
            self.stop(record)
            record.searches, record.error = [*record.searches, search], ""
            self.runs.keep(record)
        self.worker.put(partial(self._search, record))

    def stop(self, record: Record) -> None:
        """Its search ends with what it has, and those that wait are dropped."""
        with self.lock:
            is_running = bool(self.live and self.live["key"] == record.key)
            record.searches = record.searches[:is_running]
            self._stopped = record.searches[0] if record.searches else self._stopped
            self.runs.keep(record)

    def front_of(self, record: Record) -> Front:
        if not record.revision:
            raise InputError(f"{record.title} has no result yet; wait for its search")
        return paretoshop.load(self.runs.folder(record))

    def shop_of(self, record: Record) -> Shop:
        source = record.source
        if record.kind == "scenario":
            return edited(self.front_of(self.runs[record.parent or ""]).shop, source["edit"])[0]
        shop = self.uploads.shop(source["upload"], source.get("start"))
        if record.kind == "replan":
            return paretoshop.with_plan(
                shop, self.uploads.path(source["plan"]), source["now"], source["freeze"] or None
            )
        return shop

    def _search(self, record: Record) -> None:
        with self.lock:
            if not record.searches:
                return
            search, self.live = record.searches[0], {"key": record.key, "points": [], "progress": 0}
        try:
            self._keep(record, *self._find(record, search))
        except (InputError, NoSolutionError) as error:
            record.error = str(error)
        except Exception as error:
            log.exception("A search failed.")
            record.error = f"the search failed ({error!r}); this is a fault of paretoshop"
        with self.lock:
            record.searches, self.live = record.searches[1:], None
            self.runs.keep(record)
        self.worker.put(partial(self._complete, record))

    def _find(self, record: Record, search: dict[str, Any]) -> tuple[Front, Front | None]:
        """The front, and the one that it started from."""
        origin = record if record.revision else self.runs[record.parent or ""] if record.kind == "scenario" else None
        earlier = self.front_of(origin) if origin else None
        with taking_notes() as notes:
            shop = earlier.shop if earlier and record.revision else self.shop_of(record)
            record.notes = record.notes if record.revision else list(notes)
            options: dict[str, Any] = {"preferences": search.get("preferences"), "seed": record.revision}
            if earlier and record.revision and options["preferences"] is None:  # they stay until they are replaced
                options["preferences"] = earlier.run.get("preferences")
            options["algorithm"] = algorithm_for(record.objectives or ())
            starts = earlier if record.revision or shop.problem is None else None  # only a job shop starts from any
            watch = partial(self._watch, search, {"objectives": record.objectives} | clock_data(shop))
            wishes: dict[str, Any] = {"bounds": search.get("box"), "progress": watch} | self.worker.budget(
                search["seconds"]
            )
            front = paretoshop.explore(shop, record.objectives, start_from=starts, **wishes, **options)
            if earlier and search.get("box"):  # the rest of the curve stays
                whole = paretoshop.explore(
                    shop, record.objectives, start_from=[*front, *earlier], iterations=1, **options
                )
                front = replace(whole, run=front.run | {"bounds": {}})
        return front, earlier

    def _watch(self, search: dict[str, Any], frame: dict[str, Any], run: Any) -> None:
        if self.worker.is_closing or self._stopped is search:
            run.finish()
        self.live = (self.live or {}) | frame | {"points": run.archive.front.tolist(), "progress": run.progress}

    def _keep(self, record: Record, front: Front, earlier: Front | None) -> None:
        folder, choice = self.runs.folder(record), None
        with suppress(NoSolutionError):
            choice = paretoshop.select(front, front.run.get("preferences"))
        solution = front[choice.index if choice else 0]
        late = f"; {len(late_jobs(solution.schedule))} late" * front.shop.has_due_dates
        headline = values_text(front.shop, solution.values) + late
        if record.kind == "scenario":
            headline = difference(
                self.front_of(self.runs[record.parent or ""]) if record.revision or not earlier else earlier, front
            )
        with self.lock, taking_notes() as notes:
            paretoshop.save(front, folder, brief=True)
            record.headline, record.is_brief, record.revision = headline, True, record.revision + 1
            record.notes = list(dict.fromkeys([*record.notes, *notes]))

    def _complete(self, record: Record) -> None:
        """Add the offline page, the pictures and the workbook, when no search waits for the thread."""
        if not record.is_brief or record.searches:
            return
        if any(other.searches for other in self.runs.oldest_first()):
            self.worker.put(partial(self._complete, record))
            return
        with taking_notes() as notes:
            try:
                paretoshop.save(self.front_of(record), self.runs.folder(record))
            except InputError as error:
                record.error = str(error)
        with self.lock:
            record.is_brief, record.notes = False, list(dict.fromkeys([*record.notes, *notes]))
            self.runs.keep(record)
