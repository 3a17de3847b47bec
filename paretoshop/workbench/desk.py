"""All that one workbench holds, and how it stands."""

from __future__ import annotations

import logging
import threading
from pathlib import Path

from ..io import Answers
from ..methods.compiling import compile_searches
from ..model import InputError
from ..views import live_data
from . import requests as asks
from .runs.desk import RunDesk
from .runs.migration import take_runs
from .shops.desk import ShopDesk
from .shops.proposals.desk import ProposalDesk
from .shops.proposals.searches import Searches
from .store import Store
from .uploads import Uploads
from .words import Json, message
from .worker import Worker

log = logging.getLogger("paretoshop")
PROPOSALS = "proposals"  # the folder of their result folders


class Desk:
    def __init__(self, home: Path, iterations: int | None = None) -> None:
        self.home, self.store, self.uploads = home, Store(home), Uploads(home / ".uploads")
        self.worker, self.compiling = Worker(iterations), dict[str, object]()
        self.runs = RunDesk(home, self.uploads, self.worker)
        self.unreadable = self.runs.runs.unreadable | take_runs(self.runs.runs, self.uploads, self.store)
        self.searches = Searches(self.store, self.worker, home / PROPOSALS)
        self.shops = ShopDesk(self.store, self.uploads, self.searches)
        self.proposals = ProposalDesk(self.shops)

    def close(self, seconds: float) -> None:
        if self.worker.close(seconds):
            self.store.close()

    def start_compiling(self) -> threading.Thread:
        """While the user is still choosing a file."""

        def report(done: int, total: int, _: str) -> None:
            text = "Getting the search ready for this computer. This happens once, and you can go on meanwhile."
            self.compiling = {"done": done, "total": total, "text": text} if done < total else {}

        def run() -> None:
            try:
                compile_searches(report)
            except Exception:
                log.exception("Compiling ahead failed. Each search will compile what it needs.")
            self.compiling = {}

        (thread := threading.Thread(target=run, daemon=True)).start()
        return thread

    def state(self) -> Json:
        shops = self.shops.listed()
        with self.store.reading():
            asked = [row["id"] for row in self.store.run("SELECT id FROM proposals WHERE search NOT NULL ORDER BY id")]
            searching = self._searching()
        idle = {*self.searches.unsaved, searching and searching["proposal"]}
        damaged = [(shop["name"], why) for shop in shops if (why := self.shops.unreadable.get(shop["id"]))]
        return {
            "shops": shops,
            "searching": searching,
            "waiting": [id for id in asked if id not in idle],
            "compiling": self.compiling or None,
            "unreadable": [{"name": name, "text": message(why)} for name, why in (*self.unreadable.items(), *damaged)],
        }

    def _searching(self) -> Json | None:
        if (live := self.searches.live) is None:
            return None
        points = live.points
        return {
            "shop": live.shop_id,
            "proposal": live.proposal,
            "progress": live.progress,
            "text": "Searching" if len(points) else "Getting ready to search",
            "live": live_data(live.shop, live.goals, points) if len(points) else None,
        }

    def reading(self, key: str, asked: asks.Reading) -> Json:
        if asked.shop is not None:
            self.shops.prepare_upload(asked.shop, key)
        return self.uploads.describe(key, self.uploads.examine(key))

    def answer(self, key: str, asked: asks.Answer) -> Json:
        if not (asked.afresh or (asked.option and asked.value)):
            raise InputError("the answer is missing; choose one")
        if asked.shop is not None:
            self.shops.prepare_upload(asked.shop, key)
        given = (
            Answers(start=self.uploads.answers(key).start) if asked.afresh else Answers.of(asked.option, asked.value)
        )
        return self.uploads.describe(key, self.uploads.answer(key, given, asked.afresh))
