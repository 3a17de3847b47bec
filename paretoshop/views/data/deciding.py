"""The tools of `paretoshop.decision`, as the page shows them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...decision import bends, firmness, rates
from ...decision.words import percent
from ...model import Front, NoSolutionError
from .fronts import option_name
from .wishes import Wishes, preferences_of

MOST_SHARES = 6


def rates_data(front: Front, rows: Iterable[int]) -> dict[int, dict[str, Any]]:
    """For each row, what a gain costs there and where the curve bends, each with the row that it speaks of."""
    corners = [{"row": bend.row, "text": bend.text} for bend in bends(front)]
    steps = {row: [{"row": rate.row, "text": rate.text} for rate in rates(front, row).rates] for row in rows}
    return {row: {"rates": own + corners} for row, own in steps.items()}


def firmness_data(front: Front, wishes: Wishes | None) -> dict[str, Any]:
    try:
        firm = firmness(front, preferences_of(front, wishes) if wishes else front.run.get("preferences"))
    except NoSolutionError:
        return {"sentences": ["No option is within the limits, whatever the weights are."], "shares": []}
    chosen = "With these preferences" if wishes or front.run.get("preferences") else "With equal weights"
    rival = [] if firm.rival is None else [f"That is {option_name(firm.rival)}."]
    return {
        "sentences": [" ".join([f"{chosen}, {option_name(firm.winner)} wins.", *firm.sentences(), *rival])],
        "shares": [(row, share, percent(share)) for row, share in firm.shares.items()][:MOST_SHARES],
    }
