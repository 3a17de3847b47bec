"""The dates that can be promised for a new order, and who pays for each."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..explaining.wording import counted, due_text, length_text, listed, moment_text
from ..schedule import Schedule
from ..schedule.front import Front
from ..shop import Shop
from .harm import PROMISE, Terms
from .orders import OrderChange

MOST_PAYERS = 4


@dataclass(frozen=True)
class Offer:
    """A date for the order. ``row`` is None for a schedule that is not on the front."""

    row: int | None
    end: float
    payers: tuple[OrderChange, ...]
    gainers: tuple[OrderChange, ...] = field(repr=False)
    schedule: Schedule = field(repr=False)

    @property
    def harm(self) -> float:
        return sum(payer.harm for payer in self.payers)

    @property
    def cost(self) -> str:
        """Who pays, in words."""
        shop = self.schedule.shop
        if not self.payers:
            return "no other order pays"
        payers = listed((_payer_text(shop, payer) for payer in self.payers), MOST_PAYERS)
        return payers + f" (and the delay of {counted(len(self.gainers), 'order')} shrinks)" * bool(self.gainers)

    @property
    def text(self) -> str:
        return f"{moment_text(self.schedule.shop, self.end)}: {self.cost}"

    def to_dict(self) -> dict[str, Any]:
        payers = [payer._asdict() | {"harm": payer.harm} for payer in self.payers]
        return {"row": self.row, "end": self.end, "payers": payers, "cost": self.cost, "text": self.text}


@dataclass(frozen=True)
class Offers:
    """``harmless`` is the earliest date found at which no other order ends further past its due date than it would.

    ``steps`` are the earlier dates, latest first. ``rows`` has an offer for each row of the front.
    """

    job: str
    harmless: Offer | None
    earliest: Offer
    steps: tuple[Offer, ...] = field(repr=False)
    rows: tuple[Offer, ...] = field(repr=False)
    due: float | None = None

    def sentences(self, most: int = 8) -> list[str]:
        """With at most so many of the steps, evenly spread."""
        lines = [self.headline]
        if self.steps:
            lines.append(f"The earliest date of all is {self._when(self.earliest)}.")
        elif self.harmless:
            lines.append("No schedule found ends it earlier, whoever pays.")
        if self.due is not None:
            lines.append(self._about_due_date(self.due))
        if self.steps:
            last = len(self.steps) - 1
            shown = sorted({last - round(turn * last / max(1, most - 1)) for turn in range(most)})
            some = f" ({len(shown)} of {len(self.steps)})" * (len(shown) <= last)
            lines.append(f"Who pays for {'an earlier' if self.harmless else 'each'} date{some}:")
            lines += [f"  row {self.steps[index].row}, {self.steps[index].text}" for index in shown]
        return lines

    @property
    def headline(self) -> str:
        if self.harmless is None:
            return f"No schedule was found in which {self.job} harms no other order."
        return f"{self.job} can be done by {self._when(self.harmless)} without harm to any other order."

    def _when(self, offer: Offer) -> str:
        return moment_text(offer.schedule.shop, offer.end)

    def _about_due_date(self, due: float) -> str:
        asked = f"Its due date, {due_text(self.earliest.schedule.shop, due)},"
        if self.harmless and self.harmless.end <= due:
            return f"{asked} can be kept without harm."
        if in_time := [offer for offer in self.steps if offer.end <= due]:
            cheapest = min(in_time, key=lambda offer: offer.harm)
            return f"{asked} can be kept at a price, as in row {cheapest.row}: {cheapest.cost}."
        return f"{asked} is kept by no schedule found."

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON."""
        return {
            "job": self.job,
            "headline": self.headline,
            "harmless": self.harmless and self.harmless.to_dict(),
            "earliest": self.earliest.to_dict(),
            "steps": [offer.to_dict() for offer in self.steps],
            "rows": [offer.to_dict() for offer in self.rows],
            "sentences": self.sentences(),
        }

    def __str__(self) -> str:
        return "\n".join(self.sentences())


def offers(front: Front) -> Offers:
    """What the front of a promise says: the earliest harmless date, the earliest of all, and who pays in between."""
    terms = Terms.of(front)
    job = front.run[PROMISE]

    def offer(row: int | None, schedule: Schedule) -> Offer:
        changes = terms.changes(schedule)
        payers, gainers = (tuple(each for each in changes if sign * each.harm > 0) for sign in (1, -1))
        return Offer(row, schedule.completions[job], payers, gainers, schedule)

    rows = tuple(offer(row, solution.schedule) for row, solution in enumerate(front))
    aside = [offer(None, terms.harmless)] if terms.harmless else []
    by_date = sorted([*rows, *aside], key=lambda each: (each.end, each.harm))
    harmless = next((each for each in by_date if not each.payers), None)
    steps = tuple(each for each in reversed(by_date) if harmless is None or each.end < harmless.end)
    return Offers(job, harmless, by_date[0], steps, rows, terms.due)


def _payer_text(shop: Shop, payer: OrderChange) -> str:
    length = length_text(shop, payer.harm)
    return f"{payer.job} is {length} later still" if payer.was_late else f"{payer.job} becomes {length} late"
