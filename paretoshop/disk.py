"""Replace a file so that a reader finds the old one or the new one, on Windows too.

Nothing here uses `tempfile`: in a folder that a Windows ACL denies, it tries two billion names (CPython issue 66305).
"""

from __future__ import annotations

import os
import time
import uuid
from pathlib import Path

HIDDEN = ".paretoshop-"
# Windows refuses to replace a file while another thread or a virus scanner reads it, which soon passes.
_PAUSES = (0.01, 0.02, 0.04, 0.08, 0.15, 0.3)  # seconds


def hidden_path(folder: Path) -> Path:
    """A name in the folder that nothing else has."""
    return folder / f"{HIDDEN}{uuid.uuid4().hex}"


def write_new(path: Path, content: bytes) -> None:
    """Create a file, and wait until it is on the disk."""
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def move(source: Path, target: Path) -> None:
    """Rename over the target, trying for about half a second while that is denied."""
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


def write_whole(path: Path, content: bytes) -> None:
    """Write one file whole or not at all, in a folder that exists. A failure is an OSError."""
    part = hidden_path(path.parent).with_suffix(".part")
    try:
        write_new(part, content)
        move(part, path)
    finally:
        part.unlink(missing_ok=True)


def probe(folder: Path) -> None:
    """Raise an OSError unless a file can be created in the folder."""
    part = hidden_path(folder).with_suffix(".part")
    part.touch(exist_ok=False)
    part.unlink()
