"""What the page can ask of a proposal, apart from how it asks."""

from __future__ import annotations

from ....io import schedule_workbook
from ....model import Schedule
from ....views import answer
from ... import requests as asks
from ...downloads import Download, made_at
from ...refusals import Stale
from ...words import Json
from ..desk import ShopDesk
from ..forms.form import now_in
from ..ledger import Ledger
from ..situation import Situation
from ..standing.orders import Orders
from .adopting import adopt
from .asking import asked_again, propose
from .proposal import Proposal, schedule_of
from .recommending import wished
from .views import brief_view, result_view, schedule_view


class ProposalDesk:
    def __init__(self, shops: ShopDesk) -> None:
        self.shops, self.store, self.searches = shops, shops.store, shops.searches

    def create(self, shop: int, asked: asks.NewProposal) -> Json:
        with self.store.changing():
            ledger = Ledger(self.store, shop)
            if asked.now:
                ledger.change(now=now_in(ledger.situation(), asked.now))
            id = propose(ledger, asked, self.shops.uploads.path(asked.edited_plan) if asked.edited_plan else None)
            self.searches.ask(id, asks.Search(seconds=asked.seconds))
        return {"proposal": id}

    def again(self, id: int, asked: asks.Budget) -> Json:
        proposal = Proposal.read(self.store, id)
        question = asked_again(proposal, self._situation_of(proposal))
        return self.create(proposal.row["shop"], question.model_copy(update={"seconds": asked.seconds}))

    def _situation_of(self, proposal: Proposal) -> Situation:
        return Ledger(self.store, proposal.row["shop"]).situation()

    def _plan_of(self, proposal: Proposal) -> Schedule | None:
        """The one that it was made against."""
        number = proposal.row["against"]
        return Ledger(self.store, proposal.row["shop"]).plan(number)[1] if number else None

    def show(self, id: int, asked: asks.Selection) -> Json:
        with self.store.reading():
            proposal = Proposal.read(self.store, id)
            brief = brief_view(proposal, self._situation_of(proposal), self.searches)
        return brief | result_view(proposal, self._plan_of(proposal), asked.schedule)

    def schedule(self, id: int, schedule: str, asked: asks.Holding) -> Json:
        proposal = Proposal.read(self.store, id)
        return schedule_view(proposal, schedule, asked.hold, self._plan_of(proposal), self._situation_of(proposal))

    def order(self, id: int, schedule: str, asked: asks.OneOrder) -> Json:
        proposal = Proposal.read(self.store, id)
        chosen = schedule_of(proposal, proposal.row_of(schedule))
        return Orders(chosen.shop, chosen).details(asked.name)

    def workbook(self, id: int, schedule: str, asked: asks.Holding) -> Download:
        proposal = Proposal.read(self.store, id)
        chosen = schedule_of(proposal, proposal.row_of(schedule), asked.hold)
        name = Ledger(self.store, proposal.row["shop"]).record()["name"]
        return Download(
            f"{name} proposal {id}.xlsx",
            schedule_workbook(chosen, made=made_at(proposal.row["created"]), before=self._plan_of(proposal)),
        )

    def ask(self, id: int, asked: asks.Ask) -> Json:
        proposal = Proposal.read(self.store, id)
        if asked.revision != proposal.row["revision"]:
            raise Stale("the search has found other plans since; the page will show them in a moment")
        return answer(wished(proposal.front, proposal.wishes), asked.question)

    def search(self, id: int, asked: asks.Search) -> Json:
        self.searches.ask(id, asked)
        return {}

    def wish(self, id: int, asked: asks.NewWishes) -> Json:
        self.searches.keep_wishes(id, asked.wishes)
        return self.show(id, asks.Selection())

    def stop(self, id: int) -> Json:
        self.searches.stop(id)
        return {}

    def rename(self, id: int, asked: asks.Rename) -> Json:
        with self.store.changing(Proposal.read(self.store, id).row["shop"]):
            self.store.update("proposals", id, name=asked.name)
        return {}

    def delete(self, id: int) -> Json:
        self.searches.delete(id)
        return {}

    def adopt(self, id: int, asked: asks.Adoption) -> Json:
        shop = adopt(self.store, id, asked.schedule, asked.replaces, asked.hold).id
        self.searches.stop(id)
        return self.shops.today(shop)
