"""`compile`, and `--version`."""

from __future__ import annotations

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..model import InputError


def compile_all(
    processes: Annotated[int | None, typer.Option(min=1, help="Default: one for each core.")] = None,
) -> None:
    """Compile all searches now, so that no later run waits."""
    from rich.console import Console

    from ..methods.compiling import compile_everything
    from ..problems.running.run import available_cores
    from ..search.compiler import cache

    if not cache.is_writable():
        raise InputError(f"cannot write to {cache.FOLDER}; set NUMBA_CACHE_DIR to a folder that can be written")
    with Console(stderr=True).status("Compiling"):
        for done, total, name in compile_everything(processes or available_cores()):
            print(f"{done} of {total} compiled: {name}", file=sys.stderr)
    print(f"All searches are compiled, in {cache.FOLDER}")


def _print_version(is_asked: bool) -> None:
    if not is_asked:
        return
    from ..search.compiler import cache

    print(f"paretoshop {version('paretoshop')}")
    print(f"Numba {version('numba')}, pymoo {version('pymoo')}")
    print(f"Compiled searches are kept in {cache.FOLDER}")
    raise typer.Exit


def options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the versions and the cache."),
    ] = False,
) -> None:
    """What may stand before any command."""
