"""Why the plan in force no longer fits what has happened. Work that is early or gone leaves it fitting."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ....model import Operation, late_jobs, moment_text
from ....model.comparing.comparison import subject
from ....model.explaining.wording import counted, length_text, listed
from ..situation import Situation


def misfits(situation: Situation) -> list[str]:
    """Sentences, the causes before their effects."""
    if not situation.plan:
        return []
    checks = _breakdowns, _stuck, _unplanned, _pins, _slips, _due_dates
    return [f"{text}." for check in checks for text in check(situation)]


def _open_work(situation: Situation) -> Iterator[tuple[Operation, Operation]]:
    """Each planned step that is not finished, as planned and as things stand."""
    for planned in situation.planned:
        expected = situation.course.operations.get(planned.key)
        if expected and expected.end > situation.now:
            yield planned, expected


def _breakdowns(situation: Situation) -> Iterator[str]:
    """Only those that the plan did not allow for."""
    assert situation.plan
    shop, then = situation.shop.opened(situation.course.overtime), situation.plan.shop
    hit = defaultdict(list)
    for op in (op for op, expected in _open_work(situation) if expected.end > op.end):
        for name in (op.machine, *dict(op.uses)):
            if shop.working_time(name, op.start, op.end) < then.working_time(name, op.start, op.end):
                is_down = any(stop.kind == "down" for stop in shop.stops(name, op.start, op.end))
                hit[name, "away" if name != op.machine else "down" if is_down else "closed"].append(op.label)
    for (name, state), labels in hit.items():
        verb, place = "is" if len(labels) == 1 else "are", "with them" if state == "away" else "on it"
        yield f"{name} is {state} while {listed(labels, 3)} {verb} planned {place}"


def _stuck(situation: Situation) -> Iterator[str]:
    """A replan leaves running work where it is, which only the planner can change."""
    shop, now = situation.shop, situation.now
    for planned, op in _open_work(situation):
        is_held = op.start < now and op.end > planned.end and len(set(shop.steps_by_key[op.key].machines)) > 1
        if is_held and any(stop.kind == "down" and stop.start <= now for stop in shop.stops(op.machine, now, op.end)):
            yield f"{op.label} is stuck on {op.machine}. If it can go to another machine, report it as broken off"


def _unplanned(situation: Situation) -> Iterator[str]:
    known = {op.job for op in situation.planned}
    if new := [name for name in situation.course.unplanned if name not in known]:
        yield f"The plan lacks {counted(len(new), 'order')}: {listed(new)}"
    if changed := [name for name in situation.course.unplanned if name in known]:
        yield f"The plan has no place for some steps of {listed(changed)}"


def _pins(situation: Situation) -> Iterator[str]:
    for key, pin in situation.draft.pins.items():
        op = situation.course.operations.get(key)
        is_kept = op is None or (pin.machine in ("", op.machine) and pin.start in (None, op.start))
        if op and not is_kept and key not in situation.shop.history.started:
            yield f"The plan does not keep the pin of {op.label}"


def _slips(situation: Situation) -> Iterator[str]:
    shop = situation.shop
    if slips := [(planned, op) for planned, op in _open_work(situation) if op.end > planned.end]:
        planned, op = min(slips, key=lambda pair: pair[0].start)
        delay = length_text(shop, op.end - planned.end)
        first = f"{op.label} on {op.machine} ends {moment_text(shop, op.end)}, {delay} later"
        yield f"{subject(len(slips), 'step', 'end')} later than planned{'. First,' if slips[1:] else ':'} {first}"


def _due_dates(situation: Situation) -> Iterator[str]:
    if situation.plan and situation.expected:
        known = {late.job.name for late in late_jobs(situation.plan)}
        ends = situation.expected.completions
        late = [each.job.name for each in late_jobs(situation.expected) if each.job.name not in known]
        if names := [name for name in late if ends[name] > situation.now]:
            yield f"{listed(names)} {'becomes' if len(names) == 1 else 'become'} late"
