"""``result.json``: a front with its shop, so that it reopens alone."""

from __future__ import annotations

import json
import math
from itertools import chain
from pathlib import Path
from typing import Any

from ..model import Front, InputError, Operation, Schedule, Solution, score, violations
from ..model.explaining.findings import bottlenecks, changes_to_plan
from ..model.values import settle
from .stored_shops import FORMAT_VERSION, descriptions_to_json, shop_from_json, shop_to_json, version_needed
from .text import at, read_text

__all__ = ["format_result", "parse_result", "read_result", "shop_from_json", "shop_to_json", "stored_choice"]


def format_result(front: Front, recommended: int) -> str:
    document = {
        "format_version": version_needed(front.shop),
        "objectives": front.objectives,
        "recommended": recommended,
        "lower_bounds": front.lower_bounds,
        "gaps": front.gaps,
        **({"proven": True} if front.proven else {}),
        "bottlenecks": [load._asdict() for load in bottlenecks(front[recommended].schedule)],
        "run": front.run,
        "shop": shop_to_json(front.shop),
        "job_info": {job.name: dict(job.info) for job in front.shop.jobs if job.info},
        **descriptions_to_json(front.shop),
        **({"machine_order": front.shop.machine_order} if front.shop.machine_order else {}),
        "reading": front.shop.reading,
    }
    # One solution at a time: the operations of all, as objects, take several times the memory of their text.
    solutions = ", ".join(_dumps(_solution_to_json(solution)) for solution in front)
    return f'{_dumps(document).removesuffix("}")}, "solutions": [{solutions}]}}\n'


def _dumps(content: dict[str, Any]) -> str:
    return json.dumps(content, ensure_ascii=False, allow_nan=False, default=lambda number: number.item())


def _solution_to_json(solution: Solution) -> dict[str, Any]:
    extras: dict[str, Any] = {"status": solution.status, "bound": solution.bound} if solution.status else {}
    operations = [operation.to_dict() for operation in solution.schedule.operations]
    extras |= {"overtime": solution.schedule.overtime} if solution.schedule.overtime else {}
    changed = [{"change": c.kind, **c.operation._asdict()} for c in changes_to_plan(solution.schedule)]
    return {"values": solution.values, **extras, **({"changed": changed} if changed else {}), "operations": operations}


def read_result(path: Path) -> Front:
    """Reopen a result folder or its ``result.json``, checking every schedule again."""
    path = path / "result.json" if path.is_dir() else path
    text = read_text(path)
    with at(path):
        return parse_result(text)


def parse_result(text: str) -> Front:
    """The front in the text of a ``result.json``, with every schedule checked again."""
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
    if document["format_version"] not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"format version {document['format_version']!r}, but this paretoshop reads 1 to {FORMAT_VERSION}; upgrade"
        )
    shop = shop_from_json(
        document["shop"], document.get("job_info"), document.get("reading", ()), document.get("descriptions")
    )
    settle(shop, machine_order=tuple(map(str, document.get("machine_order", ()))))
    _require_shapes(document)
    solutions = []
    for index, stored in enumerate(document["solutions"]):
        operations = tuple(Operation(**operation) for operation in stored["operations"])
        schedule = Schedule(shop, operations, tuple(stored.get("overtime", ())))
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
