"""Texts and times as the page shows them."""

from __future__ import annotations

import datetime as dt
import re
from typing import Any

from ..model import Shop, due_text, moment_text
from ..model.explaining.wording import counted, due_date

Json = dict[str, Any]
_OR_A_FLAG = re.compile(r",? or (?:give )?--[a-z-]+")
_FLAG = re.compile(r"(?<= )--(?=[a-z])")
_ROW_OF_A_PLAN = re.compile(r" \(the plan's row \d+\)|the plan's row \d+: ")


def sentence(text: str) -> str:
    """For a text that may begin with a user's name, whose spelling stays."""
    return text if not text or text.endswith((".", "?", ":")) else f"{text}."


def message(text: object) -> str:
    """An error or a note of the layers below, which may speak of the command line."""
    text = _FLAG.sub("", _OR_A_FLAG.sub("", _ROW_OF_A_PLAN.sub("", str(text))))
    return sentence(text[:1].upper() + text[1:] if re.match(r"[a-z]+ ", text) else text)


def moment(shop: Shop, time: float | None) -> Json | None:
    if time is None:
        return None
    return {"t": time, "text": moment_text(shop, time), "input": typed(shop, time)}


def due_moment(shop: Shop, time: float | None) -> Json | None:
    """A due date at midnight is the day that ends then."""
    if time is None or not shop.start:
        return moment(shop, time)
    due = due_date(shop, time)
    text = typed(shop, time) if isinstance(due, dt.datetime) else due.isoformat()
    return {"t": time, "text": due_text(shop, time), "input": text}


def typed(shop: Shop, time: float) -> str:
    """As a form's field takes it."""
    return shop.date(time).isoformat(timespec="minutes") if shop.start else f"{time:.12g}"


def size_of(shop: Shop) -> str:
    work = sum(job.work for job in shop.jobs)
    hours = f", {work * shop.seconds_a_unit / 3600:,.0f} h of work" if shop.unit else ""
    return f"{counted(len(shop.jobs), 'order')}, {counted(len(shop.machines), 'machine')}{hours}"


def stamp_text(stamp: str) -> str:
    """When something was entered, by the computer's clock."""
    return f"{dt.datetime.fromisoformat(stamp):%a %Y-%m-%d %H:%M}"
