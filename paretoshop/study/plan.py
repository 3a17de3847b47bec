"""A study file, read and validated whole."""

from __future__ import annotations

import copy
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from ..api import PathLike, check_budget
from ..decision import parse_preferences
from ..io.points import read_objectives
from ..io.text import at, read_text, read_toml
from ..methods import recipes
from ..methods.posing import check_preferences
from ..methods.shipped import RECIPES
from ..model import InputError, ShopWarning
from ..model.errors import unknown
from ..model.explaining.wording import listed
from ..model.values import unquoted
from ..operators.common import require_count
from ..problems import get_problem
from ..problems.base import check_objectives
from .fields import NUMBER, require_fields
from .suites import Entry, read_suites
from .trials import Trial, run_plugins

FORMAT_VERSION = 1
_STUDY = {
    "format_version": int,
    "title": str,
    "suites": [str],
    "objectives": [str],
    "seeds": [int],
    "time_limit": NUMBER,
    "iterations": int,
    "threads": int,
    "bounds": [str],
    "preferences": str,
    "plugins": [str],
    "recipes": [(str, dict)],
    "fronts": [dict],
    "baseline": str,
    "schedules": bool,
}
_RECIPE = {"recipe": str, "name": str, "grid": dict}
_FRONTS = {"name": str, "files": str}
_ROLES = ("algorithm", "sampling", "crossover", "mutation")

Place = tuple[str, str, int]  # of a run: its shop, its recipe and its seed


@dataclass(frozen=True)
class Study:
    """``options`` are what every run passes to `explore`. ``guests`` are the fronts of other programs.

    ``against`` is the contender that the others are tested against on each shop, by default the first. The rivals in
    ``unseeded`` have one front for all seeds.
    """

    title: str
    entries: list[Entry]
    recipes: dict[str, Mapping[str, Any]]
    seeds: list[int]
    options: dict[str, Any]
    plugins: tuple[str, ...]
    guests: dict[Place, list[list[float]]]
    against: str = ""
    unseeded: tuple[str, ...] = ()
    keeps_schedules: bool = True

    @property
    def baseline(self) -> str:
        return self.against or self.contenders[0]

    @property
    def objectives(self) -> list[str]:
        return self.options["objectives"]

    @property
    def contenders(self) -> list[str]:
        return [*self.recipes, *dict.fromkeys(name for _, name, _ in self.guests)]

    def trials(self) -> dict[Place, Trial]:
        """Seed by seed, so that a drift in the machine's speed falls on all recipes alike."""
        return {
            (entry.name, name, seed): Trial(
                entry.shop, self.options | {"recipe": recipe, "seed": seed}, self.plugins, self.keeps_schedules
            )
            for seed, entry, (name, recipe) in product(self.seeds, self.entries, self.recipes.items())
        }


def read_study(path: PathLike, *, time_limit: float | None = None, iterations: int | None = None) -> Study:
    """Read a study, and check that each of its runs can start. A budget given here replaces the file's."""
    path = Path(path)
    document = read_toml(path)
    with at(path):
        if unquoted(document.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(f"format version {document['format_version']!r} is unknown; upgrade paretoshop")
        fields = require_fields(document, _STUDY)
        if missing := [key for key in ("suites", "recipes") if key not in fields]:
            raise InputError(f"the study names no {missing[0]}; add a list of them")
        if time_limit is not None or iterations is not None:
            fields |= {"time_limit": time_limit, "iterations": iterations}
        home, seeds = path.parent, _seeds(unquoted(document.get("seeds", 5)))
        plugins = tuple(_plugin(home, name) for name in fields.get("plugins", ()))
        options = _options(fields, home)
        named = [variant for item in fields["recipes"] for variant in _variants(item, home)]
        fronts = [require_fields(item, _FRONTS) for item in fields.get("fronts", ())]
        for name, count in Counter([name for name, _ in named] + [item.get("name") for item in fronts]).items():
            if count > 1:
                raise InputError(f"{count} recipes or fronts are called {name!r}; give each its own name")
        entries = read_suites(_nearby(home, "problems", "suites.toml") or _no_suites(home), fields["suites"])
        guests = dict(guest for item in fronts for guest in _guests(item, home, entries, seeds, options["objectives"]))
        unseeded = tuple(item["name"] for item in fronts if "{seed}" not in item["files"])
        reporting = fields.get("baseline", ""), unseeded, fields.get("schedules", True)
        study = Study(fields.get("title", path.stem), entries, dict(named), seeds, options, plugins, guests, *reporting)
        if study.baseline not in study.contenders:
            raise unknown("baseline", study.baseline, study.contenders)
        _check_runs(study)
    return study


def _plugin(home: Path, name: str) -> str:
    """Run a plugin, and return its source."""
    source = read_text(home / name)
    try:
        run_plugins([source])
    except Exception as error:
        raise InputError(f"the plugin {name} fails with {error!r}; mend it") from None
    return source


def _seeds(given: int | list[int]) -> list[int]:
    if isinstance(given, int):
        require_count("seeds", given)
        if given > 10_000:
            raise InputError(f"seeds is {given}, which is a count; write [{given}] for that one seed")
        return list(range(1, given + 1))
    given = list(map(unquoted, given))
    for seed in given:
        require_count("a seed", seed, 0)
    return list(dict.fromkeys(given))


def _options(fields: dict[str, Any], home: Path) -> dict[str, Any]:
    budget = {key: fields[key] for key in ("time_limit", "iterations") if fields.get(key) is not None}
    if not budget:
        raise InputError("the study states no budget; add time_limit (seconds a run) or iterations")
    check_budget(budget.get("time_limit"), budget.get("iterations"))
    require_count("iterations", budget.get("iterations", 1))
    require_count("threads", fields.get("threads", 1))
    objectives = list(check_objectives(fields.get("objectives", ["makespan", "max_lateness"])))
    options = {"objectives": objectives, "workers": fields.get("threads", 1), **budget}
    if "bounds" in fields:
        options["bounds"] = fields["bounds"]
    if "preferences" in fields:
        options["preferences"] = read_toml(home / fields["preferences"])
    return options


def _nearby(home: Path, folder: str, file: str) -> Path | None:
    """A file beside the study, or in a folder of that name beside it or beside its folder."""
    places = (home / file, home / folder / file, home.absolute().parent / folder / file)
    return next((path for path in places if path.is_file()), None)


def _no_suites(home: Path) -> Path:
    raise InputError(f"there is no suites.toml in {home}, or in a folder `problems` in or beside it; write one")


def _variants(item: str | dict[str, Any], home: Path) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """A recipe at each point of its grid."""
    fields = require_fields({"recipe": item} if isinstance(item, str) else item, _RECIPE)
    if "recipe" not in fields:
        raise InputError(f"{item!r} names no recipe; add one, such as recipe = 'sweep'")
    source = fields["recipe"].removesuffix(".toml")
    path = _nearby(home, "operators", source + ".toml")
    if path is None and source not in {*recipes.METHODS, *recipes.ALGORITHMS, *RECIPES}:
        files = [file.stem for file in sorted((home.absolute().parent / "operators").glob("*.toml"))]
        raise unknown("recipe", source, dict.fromkeys([*recipes.METHODS, *RECIPES, *files]))
    base, grid = read_toml(path) if path else _named_recipe(source), _axes(fields.get("grid", {}))
    for values in product(*grid.values()):
        recipe: dict[str, Any] = copy.deepcopy(dict(base))
        for (role, key), value in zip(grid, values, strict=True):
            part = recipe.get(role, {})
            recipe[role] = (part if isinstance(part, dict) else {"name": part}) | {key: value}
        settings = (
            f"{role if key == 'name' else key}={value}" for (role, key), value in zip(grid, values, strict=True)
        )
        yield " ".join([fields.get("name", Path(source).name), *settings]), recipe


def _named_recipe(name: str) -> Mapping[str, Any]:
    """An algorithm that a plugin registers comes before a shipped recipe of its name."""
    is_algorithm = name in recipes.ALGORITHMS and name not in recipes.METHODS
    return {"algorithm": name} if is_algorithm else recipes.method_recipe(name)


def _axes(grid: dict[str, Any]) -> dict[tuple[str, str], list[Any]]:
    axes = {}
    for name, content in grid.items():
        for key, values in content.items() if isinstance(content, dict) else [("", content)]:
            role, _, parameter = f"{name}.{key}".rstrip(".").partition(".")
            if role not in _ROLES or not isinstance(values, list) or not values:
                raise InputError(
                    f"cannot read {name} = {content!r} in a grid; write it like mutation.moves = [500, 2000]"
                )
            axes[role, parameter or "name"] = values
    return axes


def _guests(
    fields: dict[str, Any], home: Path, entries: list[Entry], seeds: list[int], objectives: list[str]
) -> Iterator[tuple[Place, list[list[float]]]]:
    if "name" not in fields or "files" not in fields or (len(entries) > 1 and "{shop}" not in fields["files"]):
        raise InputError("fronts need a name, and files such as 'other/{shop}-{seed}.csv'; give both")

    def path(shop: str, seed: int) -> Path:
        return home / fields["files"].replace("{shop}", shop).replace("{seed}", str(seed))

    shops = [entry.name for entry in entries]
    covered = [shop for shop in shops if any(path(shop, seed).exists() for seed in seeds)] or shops  # or none is read
    for shop, seed in product(covered, seeds):
        yield (shop, fields["name"], seed), read_objectives(path(shop, seed), objectives)
    if lacking := [shop for shop in shops if shop not in covered]:
        example = f"such as {path(lacking[0], seeds[0])}"
        text = f"{fields['name']} has no file for {listed(lacking)} ({example}), and is compared on the other shops"
        warnings.warn(text, ShopWarning, stacklevel=2)


def _check_runs(study: Study) -> None:
    wishes = parse_preferences(study.options["preferences"]) if "preferences" in study.options else None
    for entry in study.entries:
        with at(f"shop {entry.name}"):
            problem = get_problem(None, entry.shop, study.objectives, study.options.get("bounds"))
            check_preferences(problem, wishes or {})
        for name, recipe in study.recipes.items():
            with at(f"recipe {name} on shop {entry.name}"):
                recipes.build_algorithm(recipe, problem, wishes).setup(problem, termination=("n_gen", 1))
