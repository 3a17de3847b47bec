"""Pages that are one file: their styles, ES modules and data are all inside."""

from __future__ import annotations

import base64
import json
import os
import re
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

PAGE = Path(__file__).resolve().parent / "page"
_RELATIVE_IMPORT = re.compile(r"""^((?:import|export|\})[^"'\n]*from |import )["'](\.\.?/[^"']+)["']""", re.MULTILINE)


def render_page(template: str, folder: Path | None = None, **values: Any) -> str:
    """A page from the dashboard's templates and those of another folder.

    A template may use ``import_map``, which holds the modules of both folders, and ``plotly``, Plotly's source.
    """
    folders = [PAGE, *([Path(folder).resolve()] if folder else [])]
    environment = Environment(loader=FileSystemLoader(folders), autoescape=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(template).render(plotly=_Plotly(), import_map=_import_map(folders), **values)


class _Plotly:
    """Its 4.6 MB are read only for a template that asks for them."""

    def __str__(self) -> str:
        return (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def _import_map(folders: list[Path]) -> Markup:
    """A page that is opened from disk may load no module from a file, but it may from a data URL."""
    paths = (path for folder in folders for path in sorted(folder.rglob("*.js")))
    imports = {_module_name(path): _data_url(path) for path in paths}
    return Markup(f'<script type="importmap">{json.dumps({"imports": imports})}</script>')


def _module_name(path: Path) -> str:
    """Such as paretoshop/views/page/gantt.js."""
    return "paretoshop/" + Path(os.path.relpath(path, PAGE.parent.parent)).as_posix()


def _data_url(path: Path) -> str:
    """Nothing is relative to a data URL, so relative imports become names in the import map."""
    source = _RELATIVE_IMPORT.sub(
        lambda found: f'{found[1]}"{_module_name(path.parent / found[2])}"', path.read_text(encoding="utf-8")
    )
    source += f"//# sourceURL={_module_name(path)}\n"
    return "data:text/javascript;charset=utf-8;base64," + base64.b64encode(source.encode()).decode()
