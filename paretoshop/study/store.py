"""Finished runs on disk: a file each, named by the trial's key.

A record's ``result`` is its result.json, compressed. It stays on disk: in memory, the record has its ``key`` instead.
"""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from ..io.folders import write_files
from ..io.results import parse_result
from ..io.shift_gaps import with_shifts_laid_out
from ..io.text import at
from ..model import Front, InputError
from .trials import Record, Trial

FORMAT_VERSION = 1


def load_record(folder: Path, trial: Trial) -> Record | None:
    """The stored record, or None if there is no whole one."""
    if trial.shop.shifts and not (folder / f"{trial.key}.json").exists():
        trial = replace(
            trial, shop=with_shifts_laid_out(trial.shop)
        )  # the form that runs without a pattern of shifts are stored under
    path = folder / f"{trial.key}.json"
    try:
        record = json.loads(path.read_bytes())
        stored_version, _, _ = record["format_version"], record["status"], record["points"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if stored_version != FORMAT_VERSION:
        raise InputError(f"{path}: format version {stored_version!r} is unknown; upgrade paretoshop")
    return _light(record, trial.key)


def store_record(folder: Path, trial: Trial, record: Record) -> Record:
    """Write a record atomically; return it as it will be read."""
    document = {"format_version": FORMAT_VERSION, "shop": trial.shop.name, "options": trial.options}
    document |= {"version": version("paretoshop")} | record
    text = json.dumps(document, default=str)
    write_files(folder, {f"{trial.key}.json": text + "\n"})
    return _light(json.loads(text), trial.key)


def _light(record: Record, key: str) -> Record:
    return record | {"key": key} if record.pop("result", None) else record


def stored_front(folder: Path, key: str) -> Front:
    path = folder / f"{key}.json"
    with at(path):
        try:
            text = zlib.decompress(base64.b64decode(json.loads(path.read_bytes())["result"])).decode()
        except (OSError, ValueError, KeyError, TypeError, zlib.error):
            raise InputError("its schedules cannot be read; delete the file, and the study runs it again") from None
        return parse_result(text)
