"""Small operations on orders."""

from __future__ import annotations

from .jit import helper, random_below
from .scoring import Array


@helper
def copy_order(source: Array, target: Array) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@helper
def shift(order: Array, source: int, target: int) -> None:
    """Move the job at one place to another."""
    job = order[source]
    for place in range(source, target):
        order[place] = order[place + 1]
    for place in range(source, target, -1):
        order[place] = order[place - 1]
    order[target] = job


@helper
def swap(order: Array, a: int, b: int) -> None:
    order[a], order[b] = order[b], order[a]


@helper
def shuffle(order: Array) -> None:
    for place in range(1, len(order)):
        swap(order, place, random_below(place + 1))
