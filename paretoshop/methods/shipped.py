"""Recipes that need no file: each of pymoo's algorithms with each set of operators, named like ``nsga2-vnd``."""

from __future__ import annotations

from typing import Any

_ALGORITHMS = {"nsga2": "NSGA-II", "nsga3": "NSGA-III", "sms-emoa": "SMS-EMOA", "moead": "MOEA/D"}
# What each set is, its population, and its sampling, crossover and mutation.
_SETS = {
    "tabu": ("tabu search", 20, "dispatch", "path-relinking", "tabu"),
    "vnd": ("Imran's descent", 20, "dispatch", "path-relinking", "vnd"),
    "plain": ("our starts and crossover, and no local search", 100, "dispatch", "path-relinking", "shake"),
    "sbx": ("pymoo's own operators: SBX and polynomial mutation", 100, "uniform", "sbx", "polynomial"),
    "pox": ("POX, uniform machine crossover and swaps", 100, "random-sequence", "pox", "swap"),
    "jox": ("JOX, uniform machine crossover and swaps", 100, "random-sequence", "jox", "swap"),
}
_BASELINES = ("sbx", "pox", "jox")


def _recipe(algorithm: str, operators: str) -> tuple[str, dict[str, Any]]:
    text, pop_size, sampling, crossover, mutation = _SETS[operators]
    settings: dict[str, Any] = {"name": algorithm, "pop_size": pop_size}
    if operators in _BASELINES and algorithm != "moead":  # as pymoo does by default
        settings["eliminate_duplicates"] = True
    parts = {"algorithm": settings, "sampling": sampling, "crossover": crossover, "mutation": mutation}
    return f"{_ALGORITHMS[algorithm]} with {text}", parts


RECIPES = {
    f"{algorithm}-{operators}": _recipe(algorithm, operators) for algorithm in _ALGORITHMS for operators in _SETS
}
