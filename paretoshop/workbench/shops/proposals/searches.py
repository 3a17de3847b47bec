"""The searches of proposals. What is asked is stored first, so that it runs at the next start if it cannot now."""

from __future__ import annotations

import json
import logging
import secrets
import shutil
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import paretoshop

from ....model import Front, InputError, NoSolutionError, Shop
from ....model.comparing import limit_text, summarise
from ....views import preferences_of
from ...notes import taking_notes
from ...refusals import BadField, Gone, NotSaved
from ...requests import Search
from ...store import Store
from ...worker import Worker, algorithm_for
from ..packing import pack_front, unpack_front
from .proposal import Proposal, schedule_of
from .recommending import recommended, wished

log = logging.getLogger("paretoshop")


@dataclass
class Live:
    """The search that runs."""

    proposal: int
    shop_id: int
    shop: Shop
    goals: list[str]
    points: list[Any] = field(default_factory=list)
    progress: float = 0
    is_stopped: bool = False


class Searches:
    def __init__(self, store: Store, worker: Worker, folder: Path) -> None:
        self.store, self.worker, self.folder = store, worker, folder
        self.live: Live | None = None
        self.unsaved: dict[int, str] = {}  # by proposal, why the end of its search could not be stored
        self.changes = Counter[int]()  # by shop, those that are not in the store
        for row in store.run("SELECT id FROM proposals WHERE search IS NOT NULL ORDER BY id"):
            worker.put(partial(self._search, row["id"]))

    def ask(self, id: int, search: Search) -> None:
        """It takes the place of any earlier search of the proposal, which ends with what it has."""
        with self.store.changing():
            proposal = Proposal.read(self.store, id)
            _check(proposal, search)
            if "wishes" in search.model_fields_set:
                self.keep_wishes(id, search.wishes)
            asked = search.model_dump(exclude={"wishes"}) | {"ticket": secrets.token_hex(4)}
            self._change(proposal, search=json.dumps(asked), error="")
        self.unsaved.pop(id, None)
        self._end_live(id)
        self.worker.put(partial(self._search, id))

    def keep_wishes(self, id: int, wishes: dict[str, Any] | None) -> None:
        proposal = Proposal.read(self.store, id)
        front = wished(proposal.front, wishes)
        self._change(proposal, wishes=json.dumps(wishes), text=_headline(proposal, front))

    def stop(self, id: int) -> None:
        with self.store.reading():
            if not self._end_live(id):
                self._change(Proposal.read(self.store, id), search=None)

    def delete(self, id: int) -> None:
        with self.store.changing(Proposal.read(self.store, id).row["shop"]):
            self.store.run("DELETE FROM proposals WHERE id = ?", id)
        self.forget(id)

    def forget(self, id: int) -> None:
        """The search and the folder of a proposal that is deleted."""
        self._end_live(id)
        shutil.rmtree(self.folder / str(id), ignore_errors=True)

    def _end_live(self, id: int) -> bool:
        if (live := self.live) and live.proposal == id:
            live.is_stopped = True
            return True
        return False

    def _change(self, proposal: Proposal, **values: Any) -> None:
        with self.store.changing(proposal.row["shop"]):
            self.store.update("proposals", proposal.row["id"], **values)

    def _search(self, id: int) -> None:
        with suppress(Gone):
            with self.store.reading():
                proposal = Proposal.read(self.store, id)
                if not proposal.row["search"]:
                    return None
                try:
                    self.live = live = Live(id, proposal.row["shop"], proposal.shop, proposal.question.goals)
                except InputError as error:
                    return self._change(proposal, search=None, error=str(error))
            self.changes[live.shop_id] += 1
            try:
                self._keep(proposal, *self._outcome(proposal, live))
            except NotSaved as error:
                self.unsaved[id] = str(error)
            finally:
                self.live = None
                self.changes[live.shop_id] += 1

    def _outcome(self, proposal: Proposal, live: Live) -> tuple[Front | None, str]:
        try:
            with taking_notes():
                return self._find(proposal, partial(self._watch, live)), ""
        except (InputError, NoSolutionError) as error:
            return None, str(error)
        except Exception as error:
            log.exception("A search failed.")
            return None, f"the search failed ({type(error).__name__}); this is a fault of paretoshop"

    def _watch(self, live: Live, run: Any) -> None:
        if self.worker.is_closing or live.is_stopped:
            run.finish()
        live.points, live.progress = run.points, run.progress

    def _find(self, proposal: Proposal, watch: Callable[[Any], None]) -> Front:
        search, question = Search.model_validate_json(proposal.row["search"]), proposal.question
        earlier = proposal.front if proposal.row["revision"] else None
        options: dict[str, Any] = self.worker.budget(search.seconds) | {
            "seed": proposal.row["revision"],
            "progress": watch,
        }
        if question.promised:
            found = paretoshop.promise(proposal.shop, question.promised, by_harm=True, start_from=earlier, **options)
        elif earlier and (wish := search.improve):
            found = paretoshop.improve(earlier, proposal.row_of(wish.schedule), wish.better, wish.worse, **options)
        else:
            options |= {"algorithm": algorithm_for(question.goals), "start_from": earlier, "bounds": search.box}
            if earlier and proposal.wishes:
                options["preferences"] = preferences_of(earlier, proposal.wishes)
            try:
                found = paretoshop.explore(proposal.shop, question.goals, **options)
            except NoSolutionError:
                raise InputError(_nothing_within(proposal.shop, search.box)) from None
        if earlier is None:
            return found
        # The rest of the curve stays, and so does each schedule that is not beaten.
        run = (
            earlier.run if search.box or search.improve else {k: v for k, v in found.run.items() if k != "preferences"}
        )
        return replace(earlier + found, lower_bounds=earlier.lower_bounds, run=run)

    def _keep(self, searched: Proposal, front: Front | None, error: str) -> None:
        """The result and its revision change in one transaction. The result folder is a copy, written after."""
        id, content = searched.row["id"], front and pack_front(front)
        if content:
            unpack_front(content)  # checking each schedule takes long, so it is done before the store is locked
        with self.store.changing():
            if content:
                self.store.run("UPDATE proposed SET content = ? WHERE proposal = ?", content, id)
                self.store.update("proposals", id, revision=searched.row["revision"] + 1)
            proposal = Proposal.read(self.store, id)
            if content:
                self._change(proposal, text=_headline(proposal, wished(proposal.front, proposal.wishes)))
            if proposal.row["search"] == searched.row["search"]:
                self._change(proposal, search=None, error=error)
        if content:
            self._write_folder(proposal)

    def _write_folder(self, proposal: Proposal) -> None:
        note = "its result folder could not be written; the proposal itself is kept"
        notes = [each for each in json.loads(proposal.row["notes"]) if each != note]
        try:
            front = wished(proposal.front, proposal.wishes)
            with taking_notes():
                paretoshop.save(front, self.folder / str(proposal.row["id"]), recommended(front)[0], brief=True)
        except InputError:
            notes.append(note)
        if notes != json.loads(proposal.row["notes"]):
            with suppress(NotSaved):
                self._change(proposal, notes=json.dumps(notes))


def _headline(proposal: Proposal, front: Front) -> str:
    return summarise(schedule_of(proposal, recommended(front)[0])).headline


def _check(proposal: Proposal, search: Search) -> None:
    goals, wish = proposal.question.goals, search.improve
    if proposal.question.promised and (search.box or wish):
        raise InputError("a promise is searched as a whole; search longer instead")
    for name in (*search.box, *((*wish.better, *wish.worse) if wish else ())):
        if name not in goals:
            raise BadField("box" if name in search.box else "improve", f"this proposal has no goal {name!r}")
    if wish:
        proposal.row_of(wish.schedule)


def _nothing_within(shop: Shop, box: dict[str, float]) -> str:
    limits = " and ".join(limit_text(shop, name, limit) for name, limit in box.items())
    if limits:
        return f"no plan was found with {limits}; widen the box, or search longer"
    return "no plan was found that keeps every pin and firm deadline; withdraw a pin, or search longer"
