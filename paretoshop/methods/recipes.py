"""Recipes: an algorithm, its operators and their parameters, as tables. A method is a recipe with a name."""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pymoo.core.algorithm import Algorithm

from ..decision import Preferences
from ..io.text import read_toml
from ..model import InputError
from ..model.errors import lookup, unknown
from ..model.values import unquoted
from ..operators.registry import OPERATORS
from ..problems import ShopProblem
from . import stock
from .exact import require_provable
from .memetic import Memetic
from .published import CompromiseSearch, Dispatch, MultiStart
from .shipped import RECIPES
from .sweep import EpsilonSweep

Recipe = Mapping[str, Any]

_SIZES = ("pop_size", "n_offsprings", "archive_size")
_STOCK = ("pop_size", "eliminate_duplicates")
# Each algorithm, and the parameters that a recipe may give it.
ALGORITHMS: dict[str, tuple[Callable[..., Algorithm], tuple[str, ...]]] = {
    "sweep": (EpsilonSweep, (*_SIZES, "epsilons")),
    "memetic": (Memetic, _SIZES),
    "multi-start": (MultiStart, ("repeat", "epsilons")),
    "dispatch": (Dispatch, ()),
    "compromise": (CompromiseSearch, ()),
    "nsga2": (stock.nsga2, _STOCK),
    "nsga3": (stock.nsga3, _STOCK),
    "sms-emoa": (stock.sms_emoa, _STOCK),
    "moead": (stock.moead, ("pop_size",)),
}
_BUILT_IN = frozenset(ALGORITHMS)
_SUPPLIED = (*OPERATORS, "problem", "preferences")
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
        {"algorithm": _ONCE, "sampling": "serial-spt", "mutation": {"name": "first-last-tabu", "idle_limit": 100_000}},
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
        {"algorithm": _ONCE, "sampling": {"name": "relaxation", "greedy": True}, "mutation": "batch-tabu"},
    ),
    "nsga2": ("pymoo's NSGA-II with tabu search", {"algorithm": "nsga2"}),
    "nsga3": ("pymoo's NSGA-III with tabu search", {"algorithm": "nsga3"}),
    "sms-emoa": ("pymoo's SMS-EMOA with tabu search", {"algorithm": "sms-emoa"}),
    "moead": ("pymoo's MOEA/D with tabu search", {"algorithm": "moead"}),
}


def register_algorithm(name: str, factory: Callable[..., Algorithm]) -> None:
    """Make a pymoo Algorithm class, or a function that returns an algorithm, available to recipes and studies.

    It is given those of the keywords ``sampling``, ``crossover``, ``mutation``, ``problem`` and ``preferences`` that it
    takes. A recipe may set its other keywords.
    """
    if name in _BUILT_IN or not callable(factory):
        raise InputError(f"cannot register {name!r}: give an Algorithm class or a function, under a new name")
    ALGORITHMS[name] = factory, tuple(key for key in _keywords(factory) if key not in _SUPPLIED)


def _keywords(factory: Callable[..., Any]) -> dict[str, Any]:
    """Those that it names, and those of the base classes that it passes further keywords on to, with their defaults."""
    names: dict[str, Any] = {}
    for maker in (
        [kind for kind in factory.__mro__ if "__init__" in vars(kind)] if isinstance(factory, type) else [factory]
    ):
        parameters = () if maker is Algorithm else inspect.signature(maker).parameters.values()
        for each in (each for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)):
            names.setdefault(each.name, _default(each))
        if not any(each.kind == each.VAR_KEYWORD for each in parameters):
            return names
    return names | dict.fromkeys(OPERATORS)


def default_method(problem: ShopProblem) -> str:
    return "sweep" if problem.n_obj <= 2 else "memetic"


def method_recipe(name: str) -> Recipe:
    return lookup("method", name, METHODS | RECIPES)[1]


def read_recipe(source: Any) -> Recipe:
    """From tables, a TOML file, or the name of a method or a shipped recipe. A file of that name comes first."""
    if isinstance(source, Mapping):
        return source
    path, named = Path(source), METHODS | RECIPES
    if path.is_file() or (path.stem not in named and (path.suffix or path.parent.name)):
        return read_toml(path)
    if path.parent.name not in ("", "operators"):
        raise InputError(f"{path}: there is no such file; for the recipe that comes with paretoshop, write {path.stem}")
    return lookup("recipe", path.stem, named)[1]


def parameters_of(recipe: Recipe, problem: ShopProblem) -> dict[str, tuple[str, dict[str, Any]]]:
    """The name of each part that the recipe uses, and all its parameters: those stated, and the defaults."""
    recipe = _for_problem(recipe, problem)
    name, stated = _algorithm_part(recipe, problem)
    factory, valid = lookup("algorithm", name, ALGORITHMS)
    keywords = _keywords(factory)
    parts = {"algorithm": (name, {key: keywords[key] for key in valid if key in keywords} | stated)}
    for role in (role for role in OPERATORS if role in keywords):
        name, stated = _part(recipe, role)
        parts[role] = name, _own_keywords(lookup(role, name, OPERATORS[role])) | stated
    return parts


def _for_problem(recipe: Recipe, problem: ShopProblem) -> Recipe:
    return {"sampling": "relaxation", **recipe} if problem.keeps_batches else recipe


def _algorithm_part(recipe: Recipe, problem: ShopProblem) -> tuple[str, dict[str, Any]]:
    name, parameters = _part(recipe, "algorithm")
    is_default = recipe.get("prove") and name == "sweep" and "epsilons" not in parameters
    return default_method(problem) if is_default else name, parameters


def _own_keywords(operator: type) -> dict[str, Any]:
    parameters = inspect.signature(operator).parameters.values()
    return {each.name: _default(each) for each in parameters if each.name not in ("args", "kwargs")}


def _default(parameter: inspect.Parameter) -> Any:
    return None if parameter.default is parameter.empty else parameter.default


def _part(recipe: Recipe, role: str) -> tuple[str, dict[str, Any]]:
    """The name and parameters of a part, which is a name or a table."""
    part = recipe.get(role, {})
    parameters = dict(part) if isinstance(part, Mapping) else {"name": part}
    return parameters.pop("name", _DEFAULTS[role]), parameters


def _is_built_in(factory: Callable[..., Any]) -> bool:
    """A user's own part may want a text that looks like a number."""
    return getattr(factory, "__module__", "").startswith("paretoshop.")


def _construct(
    role: str, factory: Callable[..., Any], given: dict[str, Any], valid: tuple[str, ...], **fixed: Any
) -> Any:
    for key in given:
        if key not in valid:
            raise unknown(f"{role} key", key, ["name", *valid])
    try:
        return factory(
            **{key: unquoted(value) if _is_built_in(factory) else value for key, value in given.items()}, **fixed
        )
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
    stated, recipe = set(recipe), _for_problem(recipe, problem)
    parts: dict[str, Any] = {}
    for role, named in OPERATORS.items():
        name, parameters = _part(recipe, role)
        operator = lookup(role, name, named)
        parts[role] = _construct(role, operator, parameters, tuple(_own_keywords(operator)))
        if any(_is_built_in(kind) and "check" in vars(kind) for kind in operator.__mro__):
            parts[role].check(problem)
    name, parameters = _algorithm_part(recipe, problem)
    factory, valid = lookup("algorithm", name, ALGORITHMS)
    if epsilons is not None and len(epsilons):
        if "epsilons" not in valid:
            raise InputError(f"{name} takes no ε values; use the method sweep or bicriteria-tabu")
        parameters["epsilons"] = epsilons
    if recipe.get("prove") and "epsilons" in parameters:
        raise InputError("a proof covers the whole front and takes no ε values; give one limit with --bound")
    parts |= {"preferences": preferences, "problem": problem}
    supplied = {key: parts[key] for key in _keywords(factory) if key in parts}
    if unused := [role for role in OPERATORS if role in stated and role not in supplied]:
        raise InputError(f"the algorithm {name} takes no {unused[0]}; remove it from the recipe")
    algorithm = _construct("algorithm", factory, parameters, valid, **supplied)
    if not isinstance(algorithm, Algorithm):
        raise InputError(f"the algorithm {name} is {algorithm!r}; it must be a pymoo Algorithm")
    return algorithm


def adopt_algorithm(algorithm: Any, preferences: Preferences | None, epsilons: Any) -> Algorithm:
    """A copy of the user's own algorithm, as `minimize` takes one, so that it can be used again."""
    if not isinstance(algorithm, Algorithm) or algorithm.is_initialized:
        raise InputError(f"algorithm is {algorithm!r}; give a pymoo Algorithm that has not run, such as NSGA2()")
    if epsilons is not None and len(epsilons):
        raise InputError("both an algorithm and ε values are given; pass EpsilonSweep(epsilons=...) alone")
    own = copy.deepcopy(algorithm)
    if isinstance(own, Memetic) and preferences:
        own.preferences = preferences
    return own
