"""`serve`."""

import os
import sys
import webbrowser
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..io import Answers
from ..model import InputError
from . import options as o

_ANSWERS = ("column", "column_unit", "sheet", "skip", "assume", "unit", "start", "decimal", "date_order", "encoding")


@o.taking({name: o.READING[name] for name in _ANSWERS})
def serve(
    shop: Annotated[Path | None, Argument(metavar="[SHOP]", help="A file or a folder of tables to begin with.")] = None,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="Default: any free one.", show_default=False)] = 0,
    no_open: Annotated[bool, Option("--no-open", help="Only print the address.")] = False,
    out: Annotated[Path, Option(metavar="DIR", help="Holds the shops and their plans.")] = Path("results/workbench"),
    **given: Any,
) -> None:
    """The workbench: keep a plan in force, ask what if and replan in your browser."""
    if not all(map(find_spec, ("pydantic", "starlette", "uvicorn"))):
        raise InputError(
            "serve needs the extra `serve`; install paretoshop with it, or run: pip install pydantic starlette uvicorn"
        )
    from .. import workbench

    def announce(address: str) -> None:
        print(address, flush=True)
        print(f"Shops and plans are kept in {out}. Ctrl-C saves and ends.", file=sys.stderr)
        if not no_open:
            webbrowser.open(address)

    workbench.serve(out, announce, port, shop, Answers(**o.take_answers(given)))
    sys.stderr.flush()
    os._exit(130)  # a compilation on another thread cannot be stopped, and would hold up an orderly end
