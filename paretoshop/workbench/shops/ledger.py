"""A shop's records in the store: its file, its now, its events and its plans."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence

from ...model import Schedule, Shop
from ...model.comparing import summarise
from ...model.events import Event, WentAsPlanned
from ..refusals import Gone, Stale
from ..store import Row, Store, timestamp
from .packing import pack_event, pack_plan, pack_shop, unpack_plan
from .situation import Entry, Situation, is_confirmation

_PLAN_COLUMNS = "number, name, adopted, now, text, tone"
_ENTERED_NAMES = """
    SELECT json_extract(content, '$.job.name') FROM events
    WHERE shop = ? AND state = 'absorbed' AND content LIKE '{"kind": "order"%' AND json_valid(content)
"""


class Ledger:
    """Each change is a transaction, or a part of the caller's."""

    def __init__(self, store: Store, id: int) -> None:
        self.store, self.id = store, id

    @classmethod
    def open_new(cls, store: Store, name: str, goals: Sequence[str]) -> Ledger:
        with store.changing():
            taken = {row["name"] for row in store.run("SELECT name FROM shops")}
            names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 2)))
            name = next(name for name in names if name not in taken)
            return cls(store, store.insert("shops", name=name, goals=json.dumps(goals)))

    def record(self) -> Row:
        if row := self.store.first("SELECT * FROM shops WHERE id = ?", self.id):
            return row
        raise Gone("that shop is not here; choose one from the list")

    def situation(self) -> Situation:
        with self.store.reading():
            now, file = self.record()["now"], self.file()["content"]
            query = (
                "SELECT id, content, text, entered, plan FROM events WHERE shop = ? AND state = 'in force' ORDER BY id"
            )
            entries = tuple(Entry(*row) for row in self.store.run(query, self.id))
            names = frozenset(name for [name] in self.store.run(_ENTERED_NAMES, self.id))
            plan = self.store.first(
                "SELECT number, result, now FROM plans WHERE shop = ? ORDER BY 1 DESC LIMIT 1", self.id
            )
        return Situation(file, entries, now, names, *(plan or ())).shared()

    def change(self, **values: object) -> None:
        with self.store.changing(self.id):
            self.store.update("shops", self.record()["id"], **values)

    def file(self) -> Row:
        return self.store.run("SELECT * FROM files WHERE shop = ? ORDER BY id DESC LIMIT 1", self.id)[0]

    def add_file(self, shop: Shop, name: str, upload: str | None) -> None:
        with self.store.changing(self.id):
            self.store.insert(
                "files", shop=self.id, name=name, upload=upload, taken=timestamp(), content=pack_shop(shop)
            )

    def add_events(self, events: Iterable[Event], shop: Shop) -> None:
        with self.store.changing(self.id):
            for event in events:
                content, text = pack_event(event), event.text(shop)
                self.store.insert("events", shop=self.id, content=content, text=text, entered=timestamp())

    def rewrite_event(self, id: int, event: Event, shop: Shop) -> None:
        with self.store.changing(self.id):
            self.store.update("events", id, content=pack_event(event), text=event.text(shop))

    def end_event(self, id: int, state: str) -> None:
        with self.store.changing(self.id):
            if not self.store.first(
                "SELECT 1 FROM events WHERE id = ? AND shop = ? AND state = 'in force'", id, self.id
            ):
                raise Stale("that event is no longer in force; it may have been withdrawn in another tab")
            self.store.update("events", id, state=state)

    def put_on_record(self, as_planned: WentAsPlanned) -> None:
        """What was assumed of the plan in force becomes a fact, in place of the planner's bare word for it."""
        if not as_planned.progress:
            return
        with self.store.changing(self.id):
            situation = self.situation()
            for entry, event in situation.events.items():
                if is_confirmation(event):
                    self.end_event(entry.id, "absorbed")
            self.add_events([as_planned], situation.file)

    def plans(self) -> list[Row]:
        """Newest first, without their schedules."""
        return self.store.run(f"SELECT {_PLAN_COLUMNS} FROM plans WHERE shop = ? ORDER BY number DESC", self.id)

    def plan(self, number: int) -> tuple[Row, Schedule]:
        if row := self.store.first("SELECT * FROM plans WHERE shop = ? AND number = ?", self.id, number):
            return row, unpack_plan(row["result"])
        raise Gone(f"this shop has no plan {number}; choose one from its history")

    def number_in_force(self) -> int | None:
        return self.store.run("SELECT max(number) FROM plans WHERE shop = ?", self.id)[0][0]

    def require_in_force(self, number: int | None) -> None:
        """The plan that a page shows."""
        if (actual := self.number_in_force()) != number:
            news = f"Plan {actual} has been adopted since this page was shown" if actual else "no plan is in force"
            raise Stale(f"{news}, so nothing was changed; look at how things stand now, and try again")

    def add_plan(self, schedule: Schedule, name: str, now: float, adopted: str | None = None) -> int:
        summary, result = summarise(schedule), pack_plan(schedule)
        unpack_plan(result)  # which checks it
        with self.store.changing(self.id):
            number = (self.number_in_force() or 0) + 1
            words = {"name": name, "adopted": adopted or timestamp(), "text": summary.headline, "tone": summary.tone}
            self.store.insert("plans", shop=self.id, number=number, now=now, result=result, **words)
            self.store.run(
                "UPDATE events SET plan = ? WHERE shop = ? AND plan IS NULL AND state = 'in force'", number, self.id
            )
        return number

    def go_back(self, number: int, replaces: int | None) -> None:
        """An earlier plan's schedule becomes the next plan. What has happened since stays on record."""
        with self.store.changing(self.id):
            self.require_in_force(replaces)
            if number == replaces:
                raise Stale(f"Plan {number} is in force already")
            situation, (_, schedule) = self.situation(), self.plan(number)
            self.put_on_record(situation.as_planned)
            self.add_plan(schedule, f"Back to Plan {number}", situation.now)
