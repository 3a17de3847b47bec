"""`explain` and `compare`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import paretoshop

from ..model import InputError
from ..model.explaining.narration import explanation_lines


def explain(
    result: Annotated[Path, Argument(metavar="RESULT_DIR")],
    job: Annotated[str, Argument(metavar="JOB")],
    index: Annotated[int | None, Option(metavar="ROW", help="Of the front, from 0. Default: the recommended.")] = None,
) -> None:
    """What a job waited for, and the chain of work that decides its end."""
    from ..io.results import stored_choice

    front = paretoshop.load(result)
    row = stored_choice(result) if index is None else index
    if not 0 <= row < len(front):
        raise InputError(f"--index is {row}; the rows are 0 to {len(front) - 1}")
    print(*explanation_lines(front[row].schedule, paretoshop.explain(front[row].schedule, job)), sep="\n")


def compare(
    before: Annotated[Path, Argument(metavar="BEFORE", help="A result folder, or a schedule's CSV or workbook.")],
    after: Annotated[Path, Argument(metavar="AFTER", help="The same. One of the two must be a result folder.")],
    most: Annotated[int, Option(min=1, metavar="N", help="How many orders and operations to name.")] = 20,
    as_json: Annotated[bool, Option("--json", help="Print every difference as one JSON object.")] = False,
) -> None:
    """Which orders lose and gain between two schedules, and which operations move."""
    difference = paretoshop.compare(before, after)
    print(json.dumps(difference.to_dict()) if as_json else "\n".join(difference.sentences(most)))
