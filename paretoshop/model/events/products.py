"""A new order's steps and times, from the shop's orders of the same product."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from statistics import median_low
from typing import Any

from ..errors import InputError, lookup
from ..shop import Job, Route, Shop, Step
from ..shop.jobs import Way
from ..values import as_number, plain
from .draft import families_of
from .orders import OrderAdded

RESOLUTION = 100  # work is rounded up to a hundredth of the unit


def order_of(shop: Shop, name: str, product: str, quantity: float | None = None, **fields: Any) -> OrderAdded:
    """A new order of a product that the shop has an order of. See `order_like`."""
    model = lookup("product", product, {job.product: job for job in shop.jobs if job.product})
    return order_like(shop, name, model.name, quantity, **fields)


def order_like(shop: Shop, name: str, like: str, quantity: float | None = None, **fields: Any) -> OrderAdded:
    """A new order with the steps of an existing one. ``fields`` are those of a Job, such as ``due`` and ``customer``.

    Its weight is by default the shop's median.
    For another ``quantity``, each time is a fixed part and a part for each piece, as the orders of that product show.
    Where they all have one quantity, times are in proportion.
    """
    model = lookup("order", like, shop.jobs_by_name)
    if parts := [link.before for link in shop.links_into.get(like, ())]:
        raise InputError(f"{like} is made from other orders, such as {parts[0]}; add one like it to the shop's file")
    routes = model.routes if quantity is None else _routes_for(shop, model, as_number("the quantity", quantity))
    usual: dict[str, Any] = {
        "weight": median_low(job.weight for job in shop.jobs),
        "quantity": quantity or model.quantity,
    }
    job = Job(name, routes, family=model.family, product=model.product, **usual | fields)
    job = job.with_steps(lambda step: replace(step, earliest=0))
    families = families_of(job)
    return OrderAdded(job, tuple(row for row in shop.setups if {row.before, row.after} & families))


def _routes_for(shop: Shop, model: Job, quantity: float) -> tuple[Route, ...]:
    if not quantity > 0:
        raise InputError(f"the quantity is {quantity}; give a number above 0")
    if not model.quantity:
        raise InputError(f"the shop does not say how many pieces {model.name} has; leave the quantity out")
    alike = [job for job in shop.jobs if job.quantity and job.product == model.product and _shape(job) == _shape(model)]
    nearest = min(alike if model.product else [model], key=lambda job: abs((job.quantity or 0) - quantity))
    other = max(alike if model.product else [model], key=lambda job: abs((job.quantity or 0) - (nearest.quantity or 0)))
    quantities = nearest.quantity or 0, other.quantity or 0, quantity
    return tuple(
        Route(tuple(_step_for(*steps, quantities) for steps in zip(route.steps, twin.steps, strict=True)), route.name)
        for route, twin in zip(nearest.routes, other.routes, strict=True)
    )


def _shape(job: Job) -> list[list[tuple[str, list[str]]]]:
    return [[(step.name, step.machines) for step in route.steps] for route in job.routes]


def _step_for(step: Step, twin: Step, quantities: tuple[float, float, float]) -> Step:
    def scaled(way: Way, other: Way) -> Way:
        keys = ("duration", "cost", "energy")
        amounts: dict[str, Any] = {key: _amount_for(getattr(way, key), getattr(other, key), quantities) for key in keys}
        return way._replace(**amounts)

    size = step.size if step.size == twin.size else _amount_for(step.size, twin.size, quantities)
    return replace(step.with_ways(map(scaled, step.ways, twin.ways)), size=size)


def _amount_for(amount: float, other: float, quantities: tuple[float, float, float]) -> float:
    """On the line through two orders, if neither its fixed part nor its slope is negative; else in proportion."""
    own, theirs, wanted = (Fraction(str(quantity)) for quantity in quantities)
    known = Fraction(str(amount))
    each = (Fraction(str(other)) - known) / (theirs - own) if theirs != own else known / own
    if not 0 <= each <= known / own:
        each = known / own
    return plain(math.ceil((known + each * (wanted - own)) * RESOLUTION) / RESOLUTION)
