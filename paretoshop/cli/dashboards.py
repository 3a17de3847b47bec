"""`dashboard`."""

import webbrowser
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import paretoshop

from ..io.folders import write_files
from . import options as o


def dashboard(
    results: Annotated[list[Path], Argument(metavar="DIR...", help="Result folders; later ones are overlaid.")],
    out: Annotated[Path | None, Option(metavar="FILE", help="Default: dashboard.html in the first folder.")] = None,
    open_page: o.Open = False,
) -> None:
    """Rebuild the dashboard from stored results."""
    from ..api import recommendation
    from ..views.dashboard import render_dashboard

    first, *others = results
    front = paretoshop.load(first)
    row, reason = recommendation(front)
    page = render_dashboard(front, row, {str(path): paretoshop.load(path) for path in others}, reason=reason)
    target = out or (first if first.is_dir() else first.parent)
    target = target if target.suffix == ".html" else target / "dashboard.html"
    write_files(target.parent, {target.name: page})
    print(f"Wrote {target}")
    if open_page:
        webbrowser.open(target.resolve().as_uri())
