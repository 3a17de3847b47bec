"""A shop's next file: shown as its difference from the last, and then taken in one transaction."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import replace

from ....io.earlier import resumed
from ....model import InputError, Shop, events
from ....model.events.draft import key_of
from ...notes import taking_notes
from ...refusals import BadField, Stale
from ...words import Json, sentence
from ..forms.form import now_in
from ..ledger import Ledger
from ..packing import pack_shop
from .changes import file_changes
from .fates import Fates


def first_file(shop: Shop, now: float | None) -> tuple[Shop, float]:
    """The shop and its now, from a start that is early enough for the progress that it reports."""
    if shop.progress is None:
        return shop, now or 0
    with taking_notes():
        shop = resumed(shop, None, shop.now if now is None else now)
    return shop, shop.now


class NextFile:
    def __init__(self, ledger: Ledger, new: Shop, now: str | None) -> None:
        self.ledger, situation = ledger, ledger.situation()
        if (new.unit, new.start) != (situation.file.unit, situation.file.start):
            old, own = (shop.unit or "plain numbers" for shop in (situation.file, new))
            raise InputError(
                f"this file counts time in {own}, and the shop in {old}; set its unit, or make it a new shop"
            )
        self.now = max(now_in(situation, now) if now else situation.now, new.now)
        self.situation = replace(situation, set_now=self.now).shared()
        self.new = new if new.progress is None else replace(new, progress=_since_start(new), as_of=self.now)
        self.fates = Fates(self.situation, self.new)
        self.basis = hashlib.sha256(situation.basis.encode() + pack_shop(new)).hexdigest()[:24]

    def view(self) -> Json:
        fates = [(entry, self.fates.by_id[entry.id]) for entry in self.situation.entries]
        questions = [
            {
                "event": entry.id,
                "text": f"You entered: {sentence(entry.text)} But {sentence(fate.doubt)}",
                "choices": [
                    {"value": value, "label": label} for value, label in zip(("keep", "drop"), fate.labels, strict=True)
                ],
            }
            for entry, fate in fates
            if fate.doubt
        ]
        absorbed = [sentence(entry.text) for entry, fate in fates if fate.kept is None]
        return file_changes(self.situation, self.new) | {
            "absorbed": absorbed,
            "questions": questions,
            "basis": self.basis,
        }

    def take(self, name: str, upload: str, basis: str, answers: Mapping[int, str]) -> None:
        """Within the transaction in which it was made."""
        ledger, fates = self.ledger, self.fates.by_id
        if basis != self.basis:
            raise Stale("the shop or the file has changed since their difference was shown; look at it again")
        if any(fate.doubt and id not in answers for id, fate in fates.items()):
            raise BadField("answers", "a question about the file is still open; answer each one")
        dropped = {id for id, fate in fates.items() if fate.doubt and answers[id] == "drop"}
        names = {
            event.job.name: fates[entry.id].renamed
            for entry, event in self.situation.events.items()
            if entry.id in dropped and isinstance(event, events.OrderAdded) and fates[entry.id].renamed
        }
        for id, fate in fates.items():
            kept = fate.dropped if id in dropped else fate.kept
            if kept := kept and self._renamed(kept, names):
                ledger.rewrite_event(id, kept, self.new)
            else:
                ledger.end_event(id, "absorbed")
        ledger.add_events(filter(None, [self._out_of_the_plans_reach(names)]), self.new)
        ledger.add_file(self._with_earlier_progress(), name, upload)
        ledger.change(now=self.now)

    def _renamed(self, event: events.Event, names: Mapping[str, str]) -> events.Event | None:
        """What is known of an entered order goes to the file's order that it turns out to be."""
        knows_better = self.new.progress is not None
        if isinstance(event, events.WentAsPlanned) and event.progress:
            rows = [row for row in event.progress if not (knows_better and row.job in names)]
            rows = [row._replace(job=names.get(row.job, row.job)) for row in rows]
            return replace(event, progress=tuple(rows)) if rows else None
        if isinstance(event, events.StepEvent) and event.job in names:
            return None if knows_better and event.reported_at else replace(event, job=names[event.job])
        return None if isinstance(event, events.OrderChanged) and event.job in names else event

    def _out_of_the_plans_reach(self, names: Mapping[str, str]) -> events.Event | None:
        """The progress that the plan in force can no longer account for: under another name, or before the file's."""
        assumed = self.fates.still_needed(self.situation.as_planned)
        return self._renamed(assumed, names) if assumed and (names or self.new.progress is not None) else None

    def _with_earlier_progress(self) -> Shop:
        """A file without progress does not undo that of the file before it."""
        old = self.situation.file
        if self.new.progress is not None or old.progress is None:
            return self.new
        rows = [row for row in events.Draft(old).progress.values() if key_of(row) in self.new.steps_by_key]
        rows = [row if row.machine in self.new.machines else row._replace(machine="") for row in rows]
        return replace(self.new, progress=tuple(rows), as_of=old.now)


def _since_start(shop: Shop) -> tuple:
    """The shop's clock cannot go back, so what happened before its start is known without its times."""
    return tuple(
        row
        if min([0, *row.times]) == 0
        else row._replace(start=None, end=row.end if (row.end or 0) > 0 else None, status="done")
        if row.is_finished
        else row._replace(start=0)
        for row in shop.progress or ()
    )
