"""Recipes: an algorithm, its operators and their parameters, as tables. A method is a recipe with a name."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from pymoo.core.algorithm import Algorithm

from ..decision import Preferences
from ..model import InputError
from ..model.errors import lookup, unknown
from ..operators import LoadBalancingSampling, RelaxationSampling
from ..operators.mutation import LocalSearchMutation
from ..operators.registry import OPERATORS
from ..problems import ShopProblem
from . import stock
from .exact import require_provable
from .memetic import Memetic
from .published import CompromiseSearch, Dispatch, MultiStart
from .sweep import EpsilonSweep

Recipe = Mapping[str, Any]

_SIZES = ("pop_size", "n_offsprings", "archive_size")
# Each algorithm, and the parameters that a recipe may give it.
ALGORITHMS: dict[str, tuple[Callable[..., Algorithm], tuple[str, ...]]] = {
    "sweep": (EpsilonSweep, (*_SIZES, "epsilons")),
    "memetic": (Memetic, _SIZES),
    "multi-start": (MultiStart, ("repeat", "epsilons")),
    "dispatch": (Dispatch, ()),
    "compromise": (CompromiseSearch, ()),
    "nsga2": (stock.nsga2, ("pop_size",)),
    "nsga3": (stock.nsga3, ("pop_size",)),
    "sms-emoa": (stock.sms_emoa, ("pop_size",)),
    "moead": (stock.moead, ("pop_size",)),
}
_DEFAULTS = {"algorithm": "sweep", "sampling": "dispatch", "crossover": "path-relinking", "mutation": "tabu"}
_ONCE = {"name": "multi-start", "repeat": False}

METHODS: dict[str, tuple[str, Recipe]] = {
    "sweep": ("the ε-constraint sweep; the default for one or two objectives", {"algorithm": "sweep"}),
    "memetic": ("aimed local searches and an archive; the default for three or more", {"algorithm": "memetic"}),
    "exact": ("the sweep, then a proof with CP-SAT; needs the extra `exact`", {"algorithm": "sweep", "prove": True}),
    "dispatch": ("the dispatching rules alone", {"algorithm": "dispatch", "sampling": "dispatch", "mutation": "shake"}),
    "bicriteria-tabu": (
        "Vilcot, Billaut and Esswein: makespan under a limit on lateness",
        {"algorithm": _ONCE, "sampling": "load-balancing", "mutation": "bicriteria-tabu"},
    ),
    "first-last-tabu": (
        "Senthil Velmurugan and Selladurai: makespan of a job shop",
        {"algorithm": _ONCE, "sampling": {"name": "dispatch", "rules": ["spt"]}, "mutation": "first-last-tabu"},
    ),
    "vnd": (
        "Imran, Luis, Zaini and Benny: insertion and exchange descent",
        {"algorithm": "multi-start", "sampling": "random-assignment", "mutation": "vnd"},
    ),
    "compromise-tabu": (
        "Allouche: ideals, then the highest satisfaction, in a flow shop",
        {"algorithm": "compromise", "sampling": "random", "mutation": "compromise-tabu"},
    ),
    "batch-tabu": (
        "Drótos, Erdős and Kis: a MIP bound, then tabu search on the batches of a batch shop",
        {"algorithm": _ONCE, "sampling": "relaxation", "mutation": "batch-tabu"},
    ),
    "nsga2": ("pymoo's NSGA-II with tabu search", {"algorithm": "nsga2"}),
    "nsga3": ("pymoo's NSGA-III with tabu search", {"algorithm": "nsga3"}),
    "sms-emoa": ("pymoo's SMS-EMOA with tabu search", {"algorithm": "sms-emoa"}),
    "moead": ("pymoo's MOEA/D with tabu search", {"algorithm": "moead"}),
}


def default_method(problem: ShopProblem) -> str:
    return "sweep" if problem.n_obj <= 2 else "memetic"


def method_recipe(name: str) -> Recipe:
    return lookup("method", name, METHODS)[1]


def _part(recipe: Recipe, role: str) -> tuple[str, dict[str, Any]]:
    """The name and parameters of a part, which is a name or a table."""
    part = recipe.get(role, {})
    parameters = dict(part) if isinstance(part, Mapping) else {"name": part}
    return parameters.pop("name", _DEFAULTS[role]), parameters


def _construct(
    role: str, factory: Callable[..., Any], given: dict[str, Any], valid: tuple[str, ...], **fixed: Any
) -> Any:
    for key in given:
        if key not in valid:
            raise unknown(f"{role} key", key, ["name", *valid])
    try:
        return factory(**given, **fixed)
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"the {role} cannot take {given}: {error}") from None


def build_algorithm(
    recipe: Recipe, problem: ShopProblem, preferences: Preferences | None = None, epsilons: Any = None
) -> Algorithm:
    for key in recipe:
        if key not in (*_DEFAULTS, "prove"):
            raise unknown("recipe key", key, [*_DEFAULTS, "prove"])
    if not isinstance(recipe.get("prove", False), bool):
        raise InputError(f"prove is {recipe['prove']!r}; write true or false")
    if recipe.get("prove"):
        require_provable(problem)
    if problem.keeps_batches:
        recipe = {"sampling": "relaxation", **recipe}
    parts: dict[str, Any] = {}
    for role, named in OPERATORS.items():
        name, parameters = _part(recipe, role)
        operator = lookup(role, name, named)
        valid = tuple(key for key in inspect.signature(operator).parameters if key not in ("args", "kwargs"))
        parts[role] = _construct(role, operator, parameters, valid)
        if isinstance(parts[role], LocalSearchMutation | LoadBalancingSampling | RelaxationSampling):
            parts[role].check(problem)
    name, parameters = _part(recipe, "algorithm")
    if recipe.get("prove") and name == "sweep" and "epsilons" not in parameters:
        name = default_method(problem)
    factory, valid = lookup("algorithm", name, ALGORITHMS)
    if epsilons is not None and len(epsilons):
        if "epsilons" not in valid:
            raise InputError(f"{name} takes no ε values; use the method sweep or bicriteria-tabu")
        parameters["epsilons"] = epsilons
    if recipe.get("prove") and "epsilons" in parameters:
        raise InputError("a proof covers the whole front and takes no ε values; give one limit with --bound")
    parts |= {"preferences": preferences} if isinstance(factory, type) else {"problem": problem}
    return _construct("algorithm", factory, parameters, valid, **parts)
