"""``result.json``: a front with its shop, so that it reopens alone."""

from __future__ import annotations

import json
import math
from itertools import chain
from pathlib import Path
from typing import Any

from ..model import Front, InputError, Job, Operation, Plan, Route, Schedule, Shop, Solution, Step, score, violations
from ..model.explaining.findings import bottlenecks, changes_to_plan
from .text import at, read_text

# A result has the lowest version that holds it, so that older releases open what they can and misread nothing.
PLAIN_VERSION, FORMAT_VERSION = 1, 2
_STEP_DETAILS = ("setup", "cost", "energy", "setup_family", "lag", "earliest")
_PLANT_KEYS = ("setups", "downtime", "day", "unit", "start", "calendar_end")


def format_result(front: Front, recommended: int) -> str:
    document = {
        "format_version": FORMAT_VERSION if front.shop.has_details else PLAIN_VERSION,
        "objectives": front.objectives,
        "recommended": recommended,
        "lower_bounds": front.lower_bounds,
        "gaps": front.gaps,
        **({"proven": True} if front.proven else {}),
        "bottlenecks": [load._asdict() for load in bottlenecks(front[recommended].schedule)],
        "run": front.run,
        "shop": shop_to_json(front.shop),
        "job_info": {job.name: dict(job.info) for job in front.shop.jobs if job.info},
        "reading": front.shop.reading,
    }
    # One solution at a time: the operations of all, as objects, take several times the memory of their text.
    solutions = ", ".join(_dumps(_solution_to_json(solution)) for solution in front)
    return f'{_dumps(document).removesuffix("}")}, "solutions": [{solutions}]}}\n'


def _dumps(content: dict[str, Any]) -> str:
    return json.dumps(content, ensure_ascii=False, allow_nan=False, default=lambda number: number.item())


def _solution_to_json(solution: Solution) -> dict[str, Any]:
    proof = {"status": solution.status, "bound": solution.bound} if solution.status else {}
    fields = Operation._fields
    operations = [dict(zip(fields, op if op.route else op[:-1], strict=False)) for op in solution.schedule.operations]
    changed = [{"change": c.kind, **c.operation._asdict()} for c in changes_to_plan(solution.schedule)]
    return {"values": solution.values, **proof, **({"changed": changed} if changed else {}), "operations": operations}


def read_result(path: Path) -> Front:
    """Reopen a result folder or its ``result.json``, checking every schedule again."""
    path = path / "result.json" if path.is_dir() else path
    text = read_text(path)
    with at(path):
        try:
            return _front_from_json(json.loads(text))
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"not a whole paretoshop result ({error!r}); restore it or search again") from None


def stored_choice(path: Path) -> int:
    """The row that a result recommends, which its schedule.csv holds. Call it on a result that has been read."""
    document = json.loads(read_text(path / "result.json" if path.is_dir() else path))
    row = document.get("recommended", 0)
    return row if row in range(len(document["solutions"])) else 0


def _front_from_json(document: dict[str, Any]) -> Front:
    if document["format_version"] not in (PLAIN_VERSION, FORMAT_VERSION):
        raise InputError(
            f"format version {document['format_version']!r}, but this paretoshop reads 1 to {FORMAT_VERSION}; upgrade"
        )
    shop = _shop_from_json(document["shop"], document.get("job_info", {}), document.get("reading", ()))
    _require_shapes(document)
    solutions = []
    for index, stored in enumerate(document["solutions"]):
        schedule = Schedule(shop, tuple(Operation(**operation) for operation in stored["operations"]))
        if faults := violations(schedule):
            raise InputError(f"solution {index} is not feasible: {faults[0]}; restore the file or search again")
        actual = score(schedule)
        for name, value in stored["values"].items():
            if not math.isclose(value, actual.get(name, value), abs_tol=1e-6):
                raise InputError(f"solution {index} states {name} {value}, but has {actual[name]}; restore the file")
        solutions.append(Solution(stored["values"], schedule, stored.get("status"), stored.get("bound")))
    objectives = tuple(document["objectives"])
    return Front(objectives, tuple(solutions), document["lower_bounds"], document.get("proven", False), document["run"])


def _require_shapes(document: dict[str, Any]) -> None:
    """Fail here on what would otherwise fail later, in a selection or a page."""
    run, objectives = document["run"], document["objectives"]
    kinds = {"objectives": list, "solutions": list, "lower_bounds": dict, "run": dict, "proven": bool}
    run_kinds = {"rules": dict, "ranges": dict, "preferences": dict, "bounds": dict, "convergence": list}
    for part, wanted in ((document, kinds), (run, run_kinds)):
        for key, kind in wanted.items():
            if not isinstance(part.get(key, kind()), kind):
                raise TypeError(f"{key} is no {kind.__name__}")
    pairs, points = [*run.get("ranges", {}).values(), *run.get("convergence", ())], run.get("rules", {}).values()
    if any(len(pair) != 2 for pair in pairs) or any(len(point) != len(objectives) for point in points):
        raise ValueError("a row in run has the wrong length")
    values = (each["values"].values() for each in document["solutions"])
    if not all(map(math.isfinite, chain(document["lower_bounds"].values(), *values, *pairs, *points))):
        raise ValueError("a value is not finite")
    if unknown := document["lower_bounds"].keys() - set(objectives):
        raise ValueError(f"lower_bounds names {min(unknown)}")


def shop_to_json(shop: Shop) -> dict[str, Any]:
    """All that a schedule depends on. What a shop does not use is left out, so that a study knows its earlier runs."""
    stored: dict[str, Any] = {"name": shop.name, "problem": shop.problem, "machines": shop.machines}
    stored |= {"jobs": list(map(_job_to_json, shop.jobs))}
    stored |= {key: getattr(shop, key) for key in _PLANT_KEYS if key != "calendar_end" or shop.calendar_end}
    stored |= {"precedence": shop.precedence} if shop.precedence else {}
    plan = shop.plan and {"operations": shop.plan.operations, "now": shop.plan.now, "freeze": shop.plan.freeze}
    return stored | ({"plan": plan} if plan else {})


def _job_to_json(job: Job) -> dict[str, Any]:
    def step_to_json(step: Step) -> list[Any]:
        details = {key: value for key in _STEP_DETAILS if (value := getattr(step, key))}
        return [step.name, step.options, *([details] if details else [])]

    routes = [{"name": route.name, "steps": list(map(step_to_json, route.steps))} for route in job.routes]
    left_out = ("info",) if job.latest_end is not None else ("info", "latest_end")
    return {key: value for key, value in vars(job).items() if key not in left_out} | {"routes": routes}


def _job_from_json(stored: dict[str, Any], info: dict[str, Any]) -> Job:
    def step(name: str, options: Any, details: dict[str, Any] | None = None) -> Step:
        return Step(name, options, **details or {})

    routes = [Route(tuple(step(*each) for each in route["steps"]), route["name"]) for route in stored["routes"]]
    fields: dict[str, Any] = stored | {"routes": routes, "info": info.get(stored["name"], ())}
    return Job(**fields)


def _shop_from_json(stored: dict[str, Any], info: dict[str, Any], reading: list[str]) -> Shop:
    plan = stored.get("plan")
    return Shop(
        tuple(_job_from_json(job, info) for job in stored["jobs"]),
        tuple(stored["machines"]),
        name=stored["name"],
        problem=stored["problem"],
        plan=plan and Plan(tuple(Operation(*row) for row in plan["operations"]), plan["now"], plan["freeze"]),
        reading=tuple(map(str, reading)),
        **{key: stored[key] for key in (*_PLANT_KEYS, "precedence") if key in stored},
    )
