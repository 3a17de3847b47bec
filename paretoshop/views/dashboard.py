"""The pages that open from disk: a whole result, and one plan."""

from __future__ import annotations

from collections.abc import Mapping

from ..model import Front, Schedule
from ..model.comparing import summarise
from ..model.explaining.wording import counted
from .offline import answers_about_front, answers_about_plan
from .pages import render_page


def render_dashboard(
    front: Front, recommended: int, others: Mapping[str, Front] | None = None, *, reason: str = ""
) -> str:
    """A page that opens on the row ``recommended``. ``others`` are further fronts, by name, to draw over this one.

    ``reason`` says why that row is recommended, in words that can follow "because".
    """
    shop = front.shop
    subtitle = f"{counted(len(shop.jobs), 'order')} on {counted(len(shop.machines), 'machine')}"
    subtitle += f" · {counted(len(front), 'option')}" * (len(front) > 1)
    subtitle += " · proven: no plan is better" * front.proven
    answers = answers_about_front(front, recommended, others, reason)
    return render_page("offline/dashboard.html", title=shop.name, subtitle=subtitle, answers=answers)


def render_plan(schedule: Schedule, title: str, subtitle: str = "", now: float | None = None) -> str:
    """A page of one plan, to send to those who work to it."""
    answers, summary = answers_about_plan(schedule, now), summarise(schedule)
    return render_page("offline/plan.html", title=title, subtitle=subtitle, summary=summary, answers=answers)
