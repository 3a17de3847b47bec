"""Stored runs become shops. Their folders stay as they are.

A first run, with the what-ifs and replans that came of it, makes one shop. Each run with a result is one of its
proposals, and each plan that was chosen is one of its plans, by their now and then in the order of choosing.
The last of them gives the shop its file and its now, and the what-ifs that led to it become events.
"""

from __future__ import annotations

import json
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import paretoshop

from ...io.earlier import earlier_schedules
from ...model import Front, InputError, Schedule, Shop, violations
from ...model.comparing import summarise
from ...model.events import Event, course_of, with_events
from ..goals import default_goals
from ..notes import taking_notes
from ..shops.ledger import Ledger
from ..shops.packing import pack_front
from ..shops.proposals.asking import store_proposal
from ..shops.proposals.proposal import Question
from ..store import Store
from ..uploads import Uploads
from .records import PLAN, Record, Runs
from .scenarios import event_of

_KINDS = {"plan": "plan", "scenario": "what_if", "replan": "replan"}


def take_runs(runs: Runs, uploads: Uploads, store: Store) -> dict[str, str]:
    """Each run is taken once. Returns why some could not be, by their folders' names."""
    taken, faults = dict(map(tuple, store.run("SELECT key, shop FROM taken_runs"))), dict[str, str]()
    families: dict[str, list[Record]] = defaultdict(list)
    for record in runs.oldest_first():
        families[runs.lineage(record)[-1].key].append(record)
    for family in families.values():
        shop = next((taken[record.key] for record in family if record.key in taken), None)
        new = [record for record in family if record.revision and record.key not in taken]
        try:
            with taking_notes(), store.changing():
                _Family(runs, uploads, new, faults).take(store, shop)
        except (ValueError, LookupError, TypeError):  # a record may hold anything
            faults |= {record.key: "it could not be made a shop; its folder is unchanged" for record in new}
    return faults


class _Family:
    def __init__(self, runs: Runs, uploads: Uploads, records: list[Record], faults: dict[str, str]) -> None:
        self.runs, self.uploads, self.faults, self.fronts = runs, uploads, faults, dict[str, Front]()
        for record in records:
            try:
                self.fronts[record.key] = paretoshop.load(runs.folder(record))
            except InputError:
                faults[record.key] = "its result cannot be read"
        self.records = [record for record in records if record.key in self.fronts]

    def take(self, store: Store, shop: int | None) -> None:
        """Into the shop that its first runs made, unless that has been deleted."""
        if not self.records:
            return
        is_there = store.first("SELECT 1 FROM shops WHERE id = ?", shop)
        ledger = Ledger(store, shop) if shop and is_there else self._new_shop(store)
        for record in self.records:
            front = self.fronts[record.key]
            headline = summarise(paretoshop.select(front).schedule or front[0].schedule).headline
            fields = {"kind": _KINDS[record.kind], "name": record.title, "created": record.created, "text": headline}
            fields |= {"notes": json.dumps(record.notes), "basis": ""}
            store_proposal(ledger, Question(list(front.objectives)), pack_front(front), revision=1, **fields)
            store.insert("taken_runs", key=record.key, shop=ledger.id)

    def _new_shop(self, store: Store) -> Ledger:
        chosen = self._chosen()
        last = (
            chosen[-1][0] if chosen else [r for r in self.records if r.kind != "scenario" or r is self.records[0]][-1]
        )
        base, events = self._file_and_events(last)
        planned = self.fronts[base.key].shop
        file, name = self._file_of(base)
        ledger = Ledger.open_new(store, self.records[0].title, default_goals(file))
        ledger.add_file(file, name, base.source.get("upload"))
        ledger.change(now=planned.now)
        ledger.add_events(events, file)
        if planned.plan:
            worked = chosen[-1][1] if chosen else Schedule(planned, planned.plan.operations)
            ledger.put_on_record(course_of(file, worked, events).as_planned(planned.now))
        for record, schedule in chosen:
            ledger.add_plan(schedule, record.title, schedule.shop.now, record.created)
        return ledger

    def _file_of(self, record: Record) -> tuple[Shop, str]:
        """Its upload, which has the weekly shifts that a result has only for some weeks; or else the result's shop."""
        stored, upload = replace(self.fronts[record.key].shop, plan=None), record.source.get("upload", "")
        with suppress(InputError):
            read = self.uploads.shop(upload, stored.start)
            if (read.jobs, read.machines, read.unit, read.progress) == (
                stored.jobs,
                stored.machines,
                stored.unit,
                None,
            ):
                return read, self.uploads.name(upload)
        return stored, stored.name

    def _file_and_events(self, record: Record) -> tuple[Record, list[Event]]:
        """The nearest run that is no what-if, as far as the runs can be read, and the what-ifs since."""
        parent = self.runs.records.get(record.parent or "")
        if record.kind != "scenario" or parent is None or parent.key not in self.fronts:
            return record, []
        base, events = self._file_and_events(parent)
        return base, [*events, event_of(with_events(self.fronts[base.key].shop, events), record.source["edit"])[0]]

    def _chosen(self) -> list[tuple[Record, Schedule]]:
        """From their workbooks, which later searches left alone."""
        found = []
        for record in (record for record in self.records if record.chosen):
            path = self.runs.folder(record) / PLAN
            try:
                [schedule] = earlier_schedules(path, self.fronts[record.key].shop)
                if violations(schedule):
                    raise InputError("not feasible")
                found.append((schedule.shop.now, path.stat().st_mtime, record, schedule))
            except (InputError, OSError):
                self.faults[record.key] = "the plan that was chosen in it cannot be read; its other plans can"
        return [(record, schedule) for *_, record, schedule in sorted(found, key=lambda each: each[:2])]
