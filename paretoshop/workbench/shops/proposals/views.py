"""A proposal and its schedules as the page shows them. All words come from the schedule that they speak of."""

from __future__ import annotations

import json

from ....model import Front, Schedule
from ....model.comparing import (
    Comparison,
    goal_name,
    goal_text,
    goals_text,
    more_time_text,
    offers,
    purchases,
    summarise,
)
from ....model.explaining.findings import late_jobs
from ....views import front_data
from ...words import Json, message, sentence, stamp_text
from ..situation import Situation
from ..standing.orders import Orders
from ..standing.today import tone_of
from .proposal import Proposal, id_of, promised_date, schedule_of, values_in
from .recommending import recommended, wished
from .searches import Searches

MOST_MOVES = 500


def brief_view(proposal: Proposal, situation: Situation, searches: Searches) -> Json:
    row, live = proposal.row, searches.live
    error = searches.unsaved.get(row["id"]) or row["error"]
    if live and live.proposal == row["id"] and row["search"]:
        status = "searching"
    elif row["search"] and not error:
        status = "waiting"
    else:
        status = "done" if row["revision"] else "failed" if error else "stopped"
    return {key: row[key] for key in ("id", "shop", "kind", "name", "revision", "against", "adopted_as")} | {
        "status": status,
        "text": sentence(row["text"]),
        "error": message(error),
        "trial": list(map(sentence, proposal.question.texts)),
        "outdated": proposal.why_outdated(situation),
        "created": stamp_text(row["created"]),
    }


def result_view(proposal: Proposal, plan: Schedule | None, selected: str | None) -> Json:
    question = proposal.question
    view = {
        "goals": [{"name": goal, "label": goal_name(goal)} for goal in question.goals],
        "notes": list(map(message, json.loads(proposal.row["notes"]))),
        "trial_requests": question.requests,
        "wishes": proposal.wishes,
    }
    if not proposal.row["revision"]:
        return view
    front = wished(proposal.front, proposal.wishes)
    best, reason = recommended(front)
    ids, adopted = [id_of(front, solution) for solution in front], proposal.row["adopted"]
    adopted_row = ids.index(adopted) if adopted in ids else None
    row, note = _selection(front, selected, best if adopted_row is None else adopted_row)
    return view | {
        "front": front_data(front, best, plan=plan, reason=reason),
        "schedules": [
            {
                "id": id_of(front, solution),
                "values": [goal_text(front.shop, goal, solution.values[goal]) for goal in front.objectives],
                "late": len(late_jobs(schedule_of(proposal, index))),
                "text": goals_text(front.shop, {goal: solution.values[goal] for goal in front.objectives}),
            }
            for index, solution in enumerate(front)
        ],
        "recommended": best,
        "reason": sentence(f"Recommended because {reason}"),
        "adopted_row": adopted_row,
        "selected": row,
        "selection_note": note,
        "promise": _promise(front) if question.promised else None,
        "more_time": more_time_text(front),
    }


def _promise(front: Front) -> list[str]:
    dates = offers(front)
    if not dates.steps:
        return [dates.headline, "No plan was found that ends it earlier."]
    earliest = f"The earliest date of all is {dates.earliest.text}."
    return [dates.headline, earliest, "Select a plan to see who pays for a date between."][: 2 + (len(dates.steps) > 1)]


def _selection(front: Front, selected: str | None, default: int) -> tuple[int, str]:
    """The row of a schedule that the page has selected, or of the nearest that beats it."""
    ids, values = [id_of(front, solution) for solution in front], values_in(selected or "")
    if selected in ids:
        return ids.index(selected), ""
    if len(values) != len(front.objectives):
        return default, ""
    beating = [row for row, point in enumerate(front.points) if all(a <= b for a, b in zip(point, values, strict=True))]
    if not beating:
        return default, ""
    row = default if default in beating else beating[len(beating) // 2]
    return row, "The search found a plan that beats the one you had selected. That one is selected now."


def schedule_view(proposal: Proposal, id: str, hold: float | None, plan: Schedule | None, situation: Situation) -> Json:
    row, against = proposal.row_of(id), plan and f"Plan {proposal.row['against']}"
    schedule = schedule_of(proposal, row, hold)
    summary = summarise(schedule, plan, against or "the earlier plan")
    promised, unchanged = proposal.question.promised, _unchanged(proposal, plan, situation)
    offer = sentence(f"{promised} ends {offers(proposal.front).rows[row].text}") if promised else ""
    lines = [offer, summary.finish * (summary.finish != summary.headline), summary.against, unchanged]
    bought = [each.text for each in purchases(proposal.front)[row : row + 1]]
    dates = (f"From then on, {event.text(schedule.shop)}." for event in promised_date(proposal, schedule))
    return comparison_view(summary.comparison) | {
        "id": id,
        "row": row,
        "verdict": {"text": sentence(summary.headline), "tone": tone_of(summary.tone)},
        "against": against,
        "summary": sentence(summary.against or next(iter(bought), summary.finish)),
        "overtime": list(map(sentence, [*bought, *summary.overtime])),
        "offer": offer,
        "unchanged": unchanged,
        "on_adoption": next(dates, ""),
        "sentences": [sentence(line) for line in lines if line],
        "orders": Orders(schedule.shop, schedule).rows(),
    }


def _unchanged(proposal: Proposal, plan: Schedule | None, situation: Situation) -> str:
    """Against the plan as it was adopted, a replan after a breakdown would seem to do the breakdown's harm."""
    if not plan or proposal.why_outdated(situation) or not situation.expected:
        return ""
    headline = summarise(situation.expected).headline
    return "" if headline == summarise(plan).headline else f"Without replanning: {headline[:1].lower()}{headline[1:]}."


def comparison_view(comparison: Comparison | None) -> Json:
    """The orders that gain and lose, and the steps that change place. A new order that is late is a loss too."""
    if comparison is None:
        return {"gains": [], "losses": [], "moves": []}
    losers = [*comparison.losers, *(each for each in comparison.orders if each.kind == "new" and each.is_late)]
    gains, losses = (
        [{"order": change.job, "text": sentence(comparison.order_text(change))} for change in side]
        for side in (comparison.gainers, losers)
    )
    moves = [
        {"order": op.job, "step": op.step, "machine": op.machine, "text": sentence(comparison.move_text(move))}
        for move in [move for move in comparison.moves if not move.only_shifts][:MOST_MOVES]
        for op in [move.operation]
    ]
    return {"gains": gains, "losses": losses, "moves": moves}
