"""Shops, results and events as the store holds them."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache

from pydantic import TypeAdapter

from ...io.results import format_result, parse_result
from ...io.stored_shops import descriptions_to_json, shop_from_json, shop_to_json
from ...model import Front, InputError, Schedule, Shop, Solution, events, score

# Stored events name their kinds, so these names stay.
EVENT_KINDS: dict[str, type[events.Event]] = {
    "down": events.MachinesDown,
    "shift": events.ShiftAdded,
    "machine": events.MachineAdded,
    "away": events.PeopleAway,
    "person": events.PersonAdded,
    "train": events.PersonTrained,
    "overtime": events.OvertimeOffered,
    "order": events.OrderAdded,
    "change": events.OrderChanged,
    "cancel": events.OrderCancelled,
    "done": events.StepDone,
    "running": events.StepRunning,
    "broken_off": events.StepBrokenOff,
    "not_started": events.StepNotStarted,
    "as_planned": events.WentAsPlanned,
    "pin": events.StepPinned,
}
_adapter = cache(TypeAdapter)


class Unreadable(InputError):
    """A stored record is damaged."""


@contextmanager
def _unpacking(what: str) -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, LookupError, TypeError, AttributeError):
        raise Unreadable(f"a stored {what} cannot be read; restore the workbench's folder from a backup") from None


def pack_shop(shop: Shop) -> bytes:
    info = {job.name: dict(job.info) for job in shop.jobs if job.info}
    return zlib.compress(
        json.dumps({"shop": shop_to_json(shop), "job_info": info} | descriptions_to_json(shop)).encode()
    )


@lru_cache(8)
def unpack_shop(content: bytes) -> Shop:
    with _unpacking("shop"):
        stored = json.loads(zlib.decompress(content))
        return shop_from_json(stored["shop"], stored["job_info"], (), stored.get("descriptions"))


def pack_front(front: Front) -> bytes:
    return zlib.compress(format_result(front, 0).encode(), 1)


@lru_cache(8)
def unpack_front(content: bytes) -> Front:
    """Each schedule is checked and scored again."""
    with _unpacking("result"):
        return parse_result(zlib.decompress(content).decode())


def pack_plan(schedule: Schedule) -> bytes:
    return pack_front(Front(("makespan",), (Solution({"makespan": score(schedule)["makespan"]}, schedule),)))


def unpack_plan(content: bytes) -> Schedule:
    return unpack_front(content)[0].schedule


def kind_of(event: events.Event) -> str:
    return next(kind for kind, cls in EVENT_KINDS.items() if type(event) is cls)


def pack_event(event: events.Event) -> str:
    fields = _adapter(type(event)).dump_python(event, mode="json", warnings=False)
    return json.dumps({"kind": kind_of(event)} | fields)


@lru_cache(4096)
def unpack_event(content: str) -> events.Event:
    with _unpacking("event"):
        fields = json.loads(content)
        return _adapter(EVENT_KINDS[fields.pop("kind")]).validate_python(fields)
