"""The forms of orders."""

from __future__ import annotations

from itertools import count
from typing import Annotated

from pydantic import Field

from ....model import events
from ...refusals import BadField
from ...requests import Name, Text, Time
from ..situation import Situation
from .form import Form

Priority = Annotated[float, Field(ge=0, le=1e9)]


def next_order_name(situation: Situation) -> str:
    taken = {*situation.draft.jobs, *situation.entered_names, *(op.job for op in situation.planned)}
    taken |= {event.job.name for event in situation.events.values() if isinstance(event, events.OrderAdded)}
    return next(name for number in count(1) if (name := f"New {number}") not in taken)


class NewOrder(Form):
    product: Name | None = None
    like: Name | None = None
    quantity: Annotated[float, Field(gt=0, le=1e12)] | None = None
    name: Text | None = None
    customer: Text = ""
    due: Time | None = None
    release: Time | None = None
    priority: Priority | None = None

    def event(self, situation: Situation) -> events.Event:
        shop, name = situation.course.shop, self.name or next_order_name(situation)
        if name.casefold() in map(str.casefold, shop.jobs_by_name):
            raise BadField("name", f"the shop has an order {name} already; give another name")
        fields = {"due": self._time(situation, "due"), "release": self._time(situation, "release", 0)}
        fields |= {"customer": self.customer} | ({} if self.priority is None else {"weight": self.priority})
        if self.like is not None:
            return events.order_like(shop, name, self.like, self.quantity, **fields)
        if self.product is None:
            raise BadField("product", "the product is missing; choose one, or an order that this one is like")
        if self.quantity is None and any(job.quantity for job in shop.jobs if job.product == self.product):
            raise BadField("quantity", "the quantity is missing; fill it in")
        return events.order_of(shop, name, self.product, self.quantity, **fields)


class Change(Form):
    order: Name
    due: Time | None = None
    priority: Priority | None = None

    def event(self, situation: Situation) -> events.Event:
        job, due = situation.draft.job(self.order), self._time(situation, "due")
        weight = None if self.priority == job.weight else self.priority
        return events.OrderChanged(job.name, None if due == job.due else due, weight)


class Cancel(Form):
    order: Name

    def event(self, situation: Situation) -> events.Event:
        return events.OrderCancelled(self.order)
