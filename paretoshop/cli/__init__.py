"""The command line. Commands import what they need when they run, so that help comes at once."""

import gc
import logging
import sys
import warnings

import typer

from ..model import InputError, NoSolutionError
from . import compiling, dashboards, explaining, searching, selecting, serving, studies, tables

app = typer.Typer(
    help="Trade-off fronts for shop scheduling.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (searching.explore, searching.solve, searching.replan, searching.promise):
    app.command()(command)
for command in (selecting.select, explaining.explain, explaining.compare):
    app.command()(command)
for command in (tables.check, tables.convert, tables.generate):
    app.command()(command)
app.command()(serving.serve)
app.command()(dashboards.dashboard)
app.command()(studies.study)
app.command("compile")(compiling.compile_all)
app.callback()(compiling.options)
app.command("list")(tables.list_names)


def main() -> None:
    gc.set_threshold(100_000)  # a large front is millions of small objects, none of them garbage
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    logging.basicConfig(format="%(message)s")
    logging.getLogger("paretoshop").setLevel(logging.INFO)
    warnings.showwarning = lambda message, *_, **__: print(f"Note: {message}", file=sys.stderr)
    try:
        app(prog_name="paretoshop")
    except (InputError, NoSolutionError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 3)
    except KeyboardInterrupt:
        sys.exit(130)
