"""Drótos, Erdős and Kis: three neighbourhoods, with and without splitting, against the bound.

The paper gives neither data nor figures, so the plants are made up.
"""

from statistics import mean
from typing import Any

from paretoshop.methods.recipes import method_recipe

from .lab import Lab, show, value

MOVES = 100_000  # not seconds: the MIP would then give each variant another start
SEEDS = (1, 2)
RECIPES: dict[str, Any] = {
    f"N{n}{'' if split_after else ', no splitting'}": {
        **method_recipe("batch-tabu"),
        "mutation": {"name": "batch-tabu", "neighbourhood": n, "split_after": split_after},
    }
    for split_after in (5, 0)
    for n in (1, 2, 3)
} | {"default": "sweep"}


def reproduce(lab: Lab) -> None:
    entries = lab.some(lab.suite("made-up-plants"))
    trials = {
        (entry.name, name, seed): lab.trial(
            entry, recipe, {"iterations": MOVES}, objectives=["family_tardiness"], seed=seed
        )
        for entry in entries
        for name, recipe in RECIPES.items()
        for seed in SEEDS
    }
    records = lab.run(trials)
    rows = {name: [mean(value(records[e.name, name, seed]) for seed in SEEDS) for e in entries] for name in RECIPES}
    rows["bound"] = [
        max(r["lower_bounds"]["family_tardiness"] for place, r in records.items() if place[0] == e.name)
        for e in entries
    ]
    lines = ([name, *(f"{x:.1f}" for x in (*row, mean(row)))] for name, row in rows.items())
    show(f"Family tardiness, mean of {len(SEEDS)} seeds", ["", *(e.name for e in entries), "mean"], lines)
    print("The paper finds that splitting helps much, and that the neighbourhoods differ little.")
