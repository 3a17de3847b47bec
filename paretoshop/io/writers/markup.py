"""Tables as Markdown and LaTeX, in which names stay text."""

from __future__ import annotations

import re
from collections.abc import Sequence

_LATEX = {mark: "\\" + mark for mark in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, these would be read as options of the line break before them
    "]": "{]}",
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "—": "---",
    "ε": r"$\varepsilon$",
    "δ": r"$\delta$",
}


class Strong(str):
    """A cell to be set in bold."""


def _markdown(cell: str) -> str:
    text = re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(cell.split()))
    return f"**{text}**" if isinstance(cell, Strong) else text


def _latex(cell: str) -> str:
    text = " ".join(cell.split()).translate(str.maketrans(_LATEX))
    return rf"\textbf{{{text}}}" if isinstance(cell, Strong) else text


def format_markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(map(_markdown, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---|" + "--:|" * (len(header) - 1), *lines[1:], ""])


def format_latex(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A tabular for the package booktabs."""
    first, *rest = [" & ".join(map(_latex, row)) + r" \\" for row in (header, *rows)]
    opening = rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}"
    return "\n".join([opening, r"\toprule", first, r"\midrule", *rest, r"\bottomrule", r"\end{tabular}", ""])
