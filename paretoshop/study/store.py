"""Finished runs on disk: a file each, named by the trial's key."""

from __future__ import annotations

import json
from importlib.metadata import version
from pathlib import Path

from ..io.folders import write_files
from ..model import InputError
from .trials import Record, Trial

FORMAT_VERSION = 1


def load_record(folder: Path, trial: Trial) -> Record | None:
    """The stored record, or None if there is no whole one."""
    path = folder / f"{trial.key}.json"
    try:
        record = json.loads(path.read_bytes())
        stored_version, _, _ = record["format_version"], record["status"], record["points"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if stored_version != FORMAT_VERSION:
        raise InputError(f"{path}: format version {stored_version!r} is unknown; upgrade paretoshop")
    return record


def store_record(folder: Path, trial: Trial, record: Record) -> Record:
    """Write a record atomically; return it as it will be read."""
    document = {"format_version": FORMAT_VERSION, "shop": trial.shop.name, "options": trial.options}
    document |= {"version": version("paretoshop")} | record
    text = json.dumps(document, default=str)
    write_files(folder, {f"{trial.key}.json": text + "\n"})
    return json.loads(text)
