"""Write files so that a failure or a kill leaves what was there whole."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..model import InputError

_HIDDEN = ".paretoshop-"
_LOCKED_WITHIN = 5  # seconds; a younger hidden folder that is empty may be about to get its lock


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror}; close it if it is open, or choose another place"
        ) from None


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
    """Write all files aside, then rename them into place: all of them or none. Other files in the folder stay."""
    with _writing(folder):
        folder = folder.resolve()
        _clear_up(folder.parent)
        _clear_up(folder)
        with _staging(folder if folder.is_dir() else folder.parent) as staging:
            for name, content in files.items():
                with (staging / "new" / name).open("wb") as file:
                    file.write(content.encode() if isinstance(content, str) else content)
                    file.flush()
                    os.fsync(file.fileno())
            if staging.parent == folder:
                _swap_in(staging, list(files))
            else:
                (staging / "new").rename(folder)


@contextmanager
def _staging(parent: Path) -> Iterator[Path]:
    """A hidden folder. Its lock ends with the process, which is how others tell that it was abandoned."""
    staging = parent / f"{_HIDDEN}{uuid.uuid4().hex}"
    staging.mkdir(parents=True)
    try:
        with _lock(staging):
            (staging / "new").mkdir()
            yield staging
    finally:
        _discard(staging)


def _lock(staging: Path) -> Any:
    from filelock import FileLock  # it is slow to import, and `--help` does not need it

    return FileLock(staging / "lock", timeout=0)


def _swap_in(staging: Path, names: list[str]) -> None:
    """Keep the old files, and a list of what is being replaced, until all new ones are in place."""
    folder = staging.parent
    (staging / "old").mkdir()
    for name in (name for name in names if len(names) > 1 and (folder / name).exists()):
        with _writing(folder / name):
            try:
                os.link(folder / name, staging / "old" / name)
            except OSError:
                shutil.copy2(folder / name, staging / "old" / name)
    if len(names) > 1:
        (staging / "swapping").write_text("\n".join(names), encoding="utf-8")
    for name in names:
        with _writing(folder / name):
            (staging / "new" / name).replace(folder / name)
    (staging / "swapping").unlink(missing_ok=True)


def _discard(staging: Path) -> None:
    """Undo a swap that did not end, and remove the hidden folder. If that fails it stays, with the old files."""
    with suppress(OSError):
        names = (
            (staging / "swapping").read_text(encoding="utf-8").split("\n") if (staging / "swapping").exists() else []
        )
        for name in (Path(name).name for name in names if not (staging / "new" / name).exists()):
            if (staging / "old" / name).exists():
                (staging / "old" / name).replace(staging.parent / name)
            else:
                (staging.parent / name).unlink(missing_ok=True)
            (staging / "new" / name).touch()
        shutil.rmtree(staging, ignore_errors=True)


def _clear_up(folder: Path) -> None:
    """Discard what killed processes left here."""
    with suppress(OSError):
        for staging in folder.glob(f"{_HIDDEN}{'[0-9a-f]' * 32}"):
            with suppress(OSError):  # a lock that is held raises one
                if any(staging.iterdir()) or time.time() - staging.stat().st_mtime > _LOCKED_WITHIN:
                    _lock(staging).acquire().lock.release()
                    _discard(staging)
