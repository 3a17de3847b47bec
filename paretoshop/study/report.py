"""``report.html``, which opens offline, and its tables and figures as files."""

from __future__ import annotations

import base64
import io
import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import matplotlib
from jinja2 import Environment, PackageLoader

from ..api import save
from ..io.folders import write_files
from ..io.writers import Strong, format_latex, format_markdown, format_table
from .analysis import Analysis
from .figures import STYLE, all_figures
from .findings import unequal_effort, verdict
from .pooling import pools
from .tables import all_tables


def write_report(analysis: Analysis, out: Path) -> None:
    pooled = pools(analysis, out / "runs")
    tables, files = list(all_tables(analysis, pooled)), {}
    for table in tables:
        files[f"{table.name}.csv"] = format_table(table.header, table.data)
        files[f"{table.name}.md"] = format_markdown(table.titles, table.text)
        files[f"{table.name}.tex"] = format_latex(table.titles, table.text)
    pictures, pdfs = [], {}
    with warnings.catch_warnings(), matplotlib.rc_context(STYLE):
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout")  # names in other scripts, or very long
        for picture in all_figures(analysis):
            pdfs[f"{picture.name}.pdf"] = _saved(picture.figure, "pdf")
            pictures.append((picture, base64.b64encode(_saved(picture.figure, "svg")).decode()))
    environment = Environment(loader=PackageLoader("paretoshop.study", "."), autoescape=True)
    environment.tests["strong"] = lambda cell: isinstance(cell, Strong)
    page = environment.get_template("report.html").render(
        study=analysis.study,
        verdict=verdict(analysis),
        warning=unequal_effort(analysis),
        tables=tables,
        pictures=pictures,
        best={shop: pool.folder for shop, pool in pooled.items() if pool.front},
    )
    earlier = _linked_files(out)
    write_files(out / "tables", files, needed=())  # one that is open in Excel or a viewer costs only itself
    write_files(out / "figures", pdfs, needed=())
    for pool in pooled.values():
        if pool.front:
            save(pool.front, out / "best" / pool.folder, brief=True)
    write_files(out, {"report.html": page})
    for name in earlier - _linked_files(out):  # such as the crashes that a retry has mended
        with suppress(OSError):
            (out / name).unlink()
            (out / name).parent.rmdir()


def _linked_files(out: Path) -> set[str]:
    page = (
        (out / "report.html").read_text(encoding="utf-8", errors="replace") if (out / "report.html").is_file() else ""
    )
    return set(re.findall(r'href="((?:tables|figures|best/[\w-]+)/[\w-]+\.\w+)"', page))


def _saved(figure: Any, format: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=format)
    figure.set_layout_engine("none")  # laid out once is enough
    return content.getvalue()
