"""Write files so that a failure or a kill leaves what was there whole."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from ..model import InputError


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another place") from None


def require_writable(folder: Path) -> None:
    """Fail now, and create nothing, if the folder could not be written later."""
    with _writing(folder):
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=existing).close()


def claim_folder(parent: Path, name: str) -> Path:
    """Create a folder that did not exist: NAME, NAME-2, NAME-3 and so on."""
    name = re.sub(r"[^\w.-]+", "-", name).strip(".-") or "shop"
    with _writing(parent):
        parent.mkdir(parents=True, exist_ok=True)
        for number in count(1):
            folder = parent / (name if number == 1 else f"{name}-{number}")
            try:
                folder.mkdir()
            except FileExistsError:
                continue
            break
    return folder


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write all files aside, then rename them into place. Other files in the folder stay."""
    with _writing(folder):
        folder = folder.resolve()
        staging = (folder if folder.is_dir() else folder.parent) / f".paretoshop-{uuid.uuid4().hex}"
        try:
            staging.mkdir(parents=True)
            for name, content in files.items():
                with (staging / name).open("wb") as file:
                    file.write(content.encode() if isinstance(content, str) else content)
                    file.flush()
                    os.fsync(file.fileno())
            if staging.parent == folder:
                for name in files:
                    (staging / name).replace(folder / name)
            else:
                staging.rename(folder)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
