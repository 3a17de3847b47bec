"""What the page can ask of a shop, apart from how it asks."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from ...io import schedule_workbook
from ...model import InputError
from ...model.comparing import summarise
from ...views import plan_data, render_plan
from .. import requests as asks
from ..downloads import Download, made_at
from ..goals import default_goals
from ..store import Store
from ..uploads import Uploads
from ..words import Json, sentence, size_of, stamp_text
from .forms.form import now_in, time_in
from .forms.kinds import events_from
from .ledger import Ledger
from .next_file.taking import NextFile, first_file
from .packing import pack_shop
from .proposals.asking import propose
from .proposals.proposal import Proposal
from .proposals.searches import Searches
from .proposals.views import brief_view, comparison_view
from .situation import Situation
from .standing.orders import Orders
from .standing.today import orders_of, plan_view, standing_text, today_view


class ShopDesk:
    def __init__(self, store: Store, uploads: Uploads, searches: Searches) -> None:
        self.store, self.uploads, self.searches = store, uploads, searches
        self.unreadable: dict[int, str] = {}  # why, by shop
        self._standing = lru_cache(256)(self._standing_at)

    def listed(self) -> list[Json]:
        """What every open page polls, so a shop is read only when it has changed."""
        rows = self.store.run("SELECT id, name, version FROM shops ORDER BY id")
        return [
            {"id": id, "name": name, "version": version + self.searches.changes[id]} | self._standing(id, version)
            for id, name, version in rows
        ]

    def _standing_at(self, id: int, version: int) -> Json:
        ledger = Ledger(self.store, id)
        try:
            text = standing_text(ledger.situation())
        except InputError as error:
            text, self.unreadable[id] = "Cannot be read", str(error)
        return {"plan": ledger.number_in_force(), "text": text}

    def create(self, asked: asks.NewShop) -> Json:
        """From its first file. The search for its first plan begins."""
        shop, file = self.uploads.shop(asked.upload), self.uploads.name(asked.upload)
        now = time_in(Situation(pack_shop(shop)), "now", asked.now) if asked.now else None
        shop, now = first_file(shop, now)
        name = asked.name or (shop.name if "," in file else Path(file).stem)
        with self.store.changing():
            ledger = Ledger.open_new(self.store, name, asked.goals or default_goals(shop))
            ledger.add_file(shop, file, asked.upload)
            ledger.change(now=now)
            proposal = propose(ledger, asks.NewProposal(trial=asked.trial, goals=asked.goals))
            self.searches.ask(proposal, asks.Search(seconds=asked.seconds))
        return {"shop": ledger.id, "proposal": proposal}

    def rename(self, id: int, asked: asks.Rename) -> Json:
        Ledger(self.store, id).change(name=asked.name)
        return {}

    def delete(self, id: int) -> Json:
        with self.store.changing():
            proposals = self.store.run("SELECT id FROM proposals WHERE shop = ?", Ledger(self.store, id).record()["id"])
            self.store.run("DELETE FROM shops WHERE id = ?", id)
        for proposal in proposals:
            self.searches.forget(proposal["id"])
        return {}

    def today(self, id: int) -> Json:
        ledger = Ledger(self.store, id)
        with self.store.reading():
            record, situation, file, plans = ledger.record(), ledger.situation(), ledger.file(), ledger.plans()
            version = record["version"] + self.searches.changes[id]
            rows = self.store.run("SELECT * FROM proposals WHERE shop = ? ORDER BY id DESC", id)
            proposals = [brief_view(Proposal(row), situation, self.searches) for row in rows]
        return today_view(situation) | {
            "id": id,
            "name": record["name"],
            "version": version,
            "file": {
                "name": file["name"],
                "upload": file["upload"],
                "text": f"{size_of(situation.file)}; taken {stamp_text(file['taken'])}",
            },
            "plan": plan_view(plans[0], situation.file, situation.number) if plans else None,
            "proposals": proposals,
        }

    def set_now(self, id: int, asked: asks.Now) -> Json:
        with self.store.changing():
            (ledger := Ledger(self.store, id)).change(now=now_in(ledger.situation(), asked.now))
        return self.today(id)

    def orders(self, id: int) -> Json:
        return {"orders": orders_of(Ledger(self.store, id).situation()).rows()}

    def order(self, id: int, asked: asks.OneOrder) -> Json:
        return orders_of(Ledger(self.store, id).situation()).details(asked.name)

    def chart(self, id: int) -> Json:
        situation = Ledger(self.store, id).situation()
        return {"chart": situation.expected and plan_data(situation.expected, situation.now)}

    def add_events(self, id: int, asked: asks.NewEvents) -> Json:
        with self.store.changing():
            situation = (ledger := Ledger(self.store, id)).situation()
            if "plan" in asked.model_fields_set:
                ledger.require_in_force(asked.plan)
            ledger.add_events(events_from(situation, asked.events), situation.file)
        return self.today(id)

    def describe_events(self, id: int, asked: asks.NewEvents) -> Json:
        situation = Ledger(self.store, id).situation()
        return {"texts": [sentence(event.text(situation.file)) for event in events_from(situation, asked.events)]}

    def withdraw(self, id: int, event: int) -> Json:
        Ledger(self.store, id).end_event(event, "withdrawn")
        return self.today(id)

    def plans(self, id: int) -> Json:
        ledger = Ledger(self.store, id)
        with self.store.reading():
            situation, plans = ledger.situation(), ledger.plans()
            events = self.store.run("SELECT plan, text FROM events WHERE shop = ? AND plan NOT NULL ORDER BY id", id)
        views = [plan_view(row, situation.file, situation.number) for row in plans]
        for view in views:
            view["events"] = [sentence(event["text"]) for event in events if event["plan"] == view["number"]]
        return {"plans": views}

    def plan(self, id: int, number: int) -> Json:
        row, schedule = (ledger := Ledger(self.store, id)).plan(number)
        view = plan_view(row, ledger.situation().file, ledger.number_in_force())
        return view | {"orders": Orders(schedule.shop, schedule).rows(), "chart": plan_data(schedule)}

    def workbook(self, id: int, number: int) -> Download:
        row, schedule = (ledger := Ledger(self.store, id)).plan(number)
        before = ledger.plan(number - 1)[1] if number > 1 else None
        content = schedule_workbook(schedule, number=number, made=made_at(row["adopted"]), before=before)
        return Download(f"{ledger.record()['name']} plan {number}.xlsx", content)

    def page(self, id: int, number: int) -> Download:
        row, schedule = (ledger := Ledger(self.store, id)).plan(number)
        name = ledger.record()["name"]
        content = render_plan(schedule, f"{name}: Plan {number}", f"Adopted {stamp_text(row['adopted'])}")
        return Download(f"{name} plan {number}.html", content.encode())

    def compare(self, id: int, asked: asks.TwoPlans) -> Json:
        before, after = (Ledger(self.store, id).plan(number)[1] for number in (asked.before, asked.after))
        summary = summarise(after, before, f"Plan {asked.before}")
        lines = [f"Plan {asked.before}: {summarise(before).headline}", f"Plan {asked.after}: {summary.headline}"]
        return comparison_view(summary.comparison) | {"sentences": list(map(sentence, [*lines, summary.against]))}

    def go_back(self, id: int, number: int, asked: asks.Replacing) -> Json:
        Ledger(self.store, id).go_back(number, asked.replaces)
        return self.today(id)

    def difference(self, id: int, asked: asks.NextFile) -> Json:
        self.prepare_upload(id, asked.upload)
        return NextFile(Ledger(self.store, id), self.uploads.shop(asked.upload), asked.now).view()

    def take_file(self, id: int, asked: asks.TakeFile) -> Json:
        self.prepare_upload(id, asked.upload)
        shop, name = self.uploads.shop(asked.upload), self.uploads.name(asked.upload)
        with self.store.changing():
            NextFile(Ledger(self.store, id), shop, asked.now).take(name, asked.upload, asked.basis, asked.answers)
        return self.today(id)

    def prepare_upload(self, id: int, upload: str) -> None:
        """A shop's next file is read on the shop's clock."""
        self.uploads.set_start(upload, Ledger(self.store, id).situation().file.start)
