"""A shop as JSON, as ``result.json`` holds it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from ..model import Job, Operation, Plan, Route, Shifts, Shop, Step
from ..model.shop.jobs import STEP_DETAILS

FORMAT_VERSION = 3
Json = dict[str, Any]

_JOB_KEYS = ("name", "routes", "due", "release", "weight", "family")
_JOB_DESCRIPTION = ("customer", "product", "quantity")
_SINCE_VERSION_3_OF_STEPS = ("needs", "setup_needs", "max_wait", "lots", "may_pause", "size", "load_group")
_ALWAYS_STORED = ("setups", "downtime", "day", "unit", "start")
_SINCE_VERSION_3 = (
    *("shifts", "extra_shifts", "breakdowns", "closures", "progress", "pins", "as_of"),
    *("resources", "absences", "ovens", "overtime", "weekly_overtime", "tariffs", "weekly_tariffs"),
)
_STORED_IF_USED = ("calendar_end", "precedence", *_SINCE_VERSION_3)


def version_needed(shop: Shop) -> int:
    """The lowest version that holds the shop, so that older releases open what they can and misread nothing."""
    plan = shop.plan
    if (
        _used(shop).keys() & _SINCE_VERSION_3
        or any(map(shop.has, _SINCE_VERSION_3_OF_STEPS))
        or any(job.early_weight is not None for job in shop.jobs)
        or (plan and (plan.held_up or plan.extended or _has_odd_facts(shop)))
        or any(step.spread is not None for step in shop.steps())
    ):
        return 3
    return 2 if shop.has_details else 1


def _has_odd_facts(shop: Shop) -> bool:
    """Version 2 knows only started work that took time, on its own machines, one step after the other."""
    free: dict[tuple[str, str], float] = {}
    for key, op in shop.history.started.items():
        holders = ("job", op.job), ("machine", op.machine)
        is_early = any(op.start < free.get(holder, 0) for holder in holders)
        if is_early or op.start == op.end or op.machine not in shop.steps_by_key[key].machines:
            return True
        free |= dict.fromkeys(holders, op.end)
    return False


def _used(shop: Shop) -> Json:
    defaults = {field.name: field.default for field in fields(Shop)}
    return {key: getattr(shop, key) for key in _STORED_IF_USED if getattr(shop, key) != defaults[key]}


def shop_to_json(shop: Shop) -> Json:
    """All that a schedule depends on. What a shop does not use is left out, so that a study knows its earlier runs."""
    stored: Json = {"name": shop.name, "problem": shop.problem, "machines": shop.machines}
    stored |= {"jobs": list(map(_job_to_json, shop.jobs))}
    stored |= {key: getattr(shop, key) for key in _ALWAYS_STORED} | _used(shop)
    if shop.shifts:
        stored["shifts"] = list(map(_shifts_to_json, shop.shifts))
    if plan := shop.plan:
        stored["plan"] = {
            "operations": list(map(_planned_to_json, plan.operations)),
            "now": plan.now,
            "freeze": plan.freeze,
        }
        stored["plan"] |= {key: getattr(plan, key) for key in ("held_up", "extended", "overtime") if getattr(plan, key)}
    return stored


def _planned_to_json(operation: Operation) -> list[Any]:
    resources = [operation.uses, operation.setup_start, operation.setup_uses]
    return [*operation, *(resources if resources != [(), None, None] else ())]


def _shifts_to_json(shifts: Shifts) -> Json:
    days = {day.isoformat(): spans for day, spans in shifts.days}
    return shifts._asdict() | {"days": days, "holidays": [day.isoformat() for day in shifts.holidays]}


def _job_to_json(job: Job) -> Json:
    routes = [{"name": route.name, "steps": list(map(_step_to_json, route.steps))} for route in job.routes]
    stored = {key: getattr(job, key) for key in _JOB_KEYS} | {"routes": routes}
    return stored | {key: value for key in ("latest_end", "early_weight") if (value := getattr(job, key)) is not None}


def _step_to_json(step: Step) -> list[Any]:
    details = {key: getattr(step, key) for key in STEP_DETAILS if step.has(key)} if step.is_detailed else {}
    details |= {} if step.spread is None else {"spread": step.spread}
    return [step.name, step.options, *([details] if details else [])]


def descriptions_to_json(shop: Shop) -> Json:
    """What describes jobs and steps. It stands beside the shop, where older releases pass over it."""
    described = {}
    for job in shop.jobs:
        entry = {key: value for key in _JOB_DESCRIPTION if (value := getattr(job, key)) not in ("", None)}
        steps = [[r.name, step.name, step.description] for r in job.routes for step in r.steps if step.description]
        if entry or steps:
            described[job.name] = entry | ({"steps": steps} if steps else {})
    return {"descriptions": described} if described else {}


def shop_from_json(
    stored: Json,
    info: Mapping[str, Any] | None = None,
    reading: Iterable[str] = (),
    descriptions: Mapping[str, Json] | None = None,
) -> Shop:
    """A shop of any version. The other arguments are a result's ``job_info``, ``reading`` and ``descriptions``."""
    info, descriptions = info or {}, descriptions or {}
    jobs = (_job_from_json(job, info.get(job["name"], ()), descriptions.get(job["name"], {})) for job in stored["jobs"])
    tables = {key: stored[key] for key in (*_ALWAYS_STORED, *_STORED_IF_USED) if key in stored}
    tables["shifts"] = [Shifts(**row) for row in stored.get("shifts", ())]
    if plan := stored.get("plan"):
        tables["plan"] = Plan(**plan | {"operations": tuple(Operation(*row) for row in plan["operations"])})
    named = {"name": stored["name"], "problem": stored["problem"], "reading": tuple(map(str, reading))}
    return Shop(tuple(jobs), tuple(stored["machines"]), **named, **tables)


def _job_from_json(stored: Json, info: Any, described: Json) -> Job:
    texts = {(route, step): text for route, step, text in described.get("steps", ())}

    def step(route: str, name: str, options: Any, details: Json | None = None) -> Step:
        return Step(name, options, **details or {}, description=texts.get((route, name), ""))

    routes = [Route(tuple(step(r["name"], *each) for each in r["steps"]), r["name"]) for r in stored["routes"]]
    description = {key: described[key] for key in _JOB_DESCRIPTION if key in described}
    given: Json = stored | description | {"routes": routes, "info": info}
    return Job(**given)
