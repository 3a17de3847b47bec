"""Tell a benchmark's layout from its content."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ...model import InputError, Shop
from ..text import is_number
from . import flow_shops, job_shops
from .lines import Line, split_lines

FORMATS = {
    "csv": "the operations table: job, step, machine, duration",
    "xlsx": "a workbook with the same tables as sheets; also xls, xlsb and ods",
    "jobshop": "a line a job, of machine and duration pairs",
    "fjsplib": "a line a job, with the machines that can do each step",
    "fjsp-setups": "the same, then for each machine a matrix of setups between all operations",
    "fjsw": "flexible shops with workers: for each machine of a step, its workers with their times",
    "orlib": "OR-Library's files of many named instances",
    "taillard": "Taillard's flow shops: a line of durations a machine",
    "taillard-job": "Taillard's job shops: a matrix of times, then one of machines",
    "job-shop-lib": "job_shop_lib's JSON: a duration_matrix and a machines_matrix",
    "flow-setups": "flow shops with setups: a line of durations a job, then a matrix a machine",
    "flow-due": "flow shops with due dates: a line of those, then a line of durations a job",
}
_PARSERS: dict[str, Callable[[list[Line]], list[Shop]]] = {
    "jobshop": job_shops.parse_job_shop,
    "fjsplib": job_shops.parse_fjsplib,
    "fjsp-setups": job_shops.parse_flexible_setups,
    "fjsw": job_shops.parse_flexible_workers,
    "orlib": job_shops.parse_or_library,
    "taillard": flow_shops.parse_taillard,
    "taillard-job": job_shops.parse_taillard_jobs,
    "flow-setups": flow_shops.parse_flow_setups,
    "flow-due": flow_shops.parse_flow_due_dates,
}


def evident_format(text: str) -> str | None:
    """None for bare numbers, which have to be tried."""
    if text.lstrip().startswith("{"):
        return "job-shop-lib"
    if not (lines := split_lines(text[:200_000])):
        raise InputError("the file holds only comments")
    if job_shops.starts_taillard_jobs(lines[0]):
        return "taillard-job"
    if flow_shops.starts_taillard(lines[0]):
        return "taillard"
    if any(map(job_shops.starts_instance, lines)):
        return "orlib"
    if not is_number(lines[0].words[0]) or any(word.isalpha() for word in lines[0].words):
        return "csv"
    return "flow-setups" if flow_shops.has_flow_setups_shape(lines) else None


def parse_layout(text: str, format: str | None, name: str) -> tuple[str, list[Shop]]:
    if format == "job-shop-lib":
        return format, [job_shops.parse_job_shop_lib(text, name)]
    lines = split_lines(text)
    if not lines:
        raise InputError("the file holds only comments")
    format, shops = (format, _PARSERS[format](lines)) if format else _parse_bare_numbers(lines)
    if format == "orlib":
        return format, shops
    names = [name] if len(shops) == 1 else [f"{name}-{i + 1}" for i in range(len(shops))]
    return format, [replace(shop, name=own) for shop, own in zip(shops, names, strict=True)]


def _parse_bare_numbers(lines: list[Line]) -> tuple[str, list[Shop]]:
    """Try the layouts that start with the two sizes; never guess between them."""
    usual = ("fjsplib",) if len(lines[0].words) == 3 else ("jobshop", "fjsplib")
    fits, faults = dict[str, list[Shop]](), {}
    for name in (*usual, "fjsp-setups", "fjsw", "flow-due", "taillard", "taillard-job"):
        try:
            if name in usual or not fits.keys() & usual:
                fits[name] = _PARSERS[name](lines)
        except InputError as error:
            faults[name] = error
    if len(fits) > 1:
        raise InputError(
            f"the file fits two layouts; say which with {' or '.join(f'--format {name}' for name in fits)}"
        )
    if not fits and len(usual) == 1:
        raise faults[usual[0]]
    if not fits:
        raise InputError(
            "no layout fits (--format names one). " + ". ".join(f"Read as {name}, {faults[name]}" for name in usual)
        )
    return fits.popitem()
