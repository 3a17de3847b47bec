"""Reproduce a paper's tables, as docs/papers.md reports them.

python experiments/reproduce.py vilcot
"""

import sys
from pathlib import Path
from typing import Annotated

import typer
from papers import allouche, drotos, imran, velmurugan, vilcot
from papers.lab import Lab

from paretoshop.model import InputError
from paretoshop.model.errors import lookup

PAPERS = {"vilcot": vilcot, "velmurugan": velmurugan, "allouche": allouche, "imran": imran, "drotos": drotos}


def main(
    paper: Annotated[str, typer.Argument(help=", ".join(PAPERS))],
    out: Annotated[Path, typer.Option(help="Holds the runs, so that a second call only prints.")] = Path(
        "results/papers"
    ),
    shops: Annotated[int | None, typer.Option(help="Only the first few shops.")] = None,
    iterations: Annotated[int | None, typer.Option(help="Replaces each run's budget.")] = None,
) -> None:
    try:
        lookup("paper", paper, PAPERS).reproduce(Lab(out, shops, iterations))
    except InputError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    typer.run(main)
