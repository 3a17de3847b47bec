"""Write files so that a failure or a kill leaves what was there whole."""

from __future__ import annotations

import os
import re
import shutil
import time
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..disk import HIDDEN, hidden_path, move, probe, write_new
from ..model import InputError, ShopWarning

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
        probe(next(path for path in (folder, *folder.absolute().parents) if path.exists()))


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


def encoded(name: str, content: str | bytes) -> bytes:
    """A file's bytes. Excel takes a CSV for UTF-8 only by its byte order mark, so one that is not ASCII gets it."""
    if isinstance(content, bytes):
        return content
    return content.encode("utf-8-sig" if name.lower().endswith(".csv") and not content.isascii() else "utf-8")


def write_files(folder: Path, files: Mapping[str, str | bytes], needed: Collection[str] | None = None) -> list[str]:
    """Write all files aside, then rename them into place; return their names. Other files in the folder stay.

    If one of the ``needed`` files (by default all) cannot be replaced, none is. Any other that cannot, such as a
    workbook that is open in Excel, stays as it was with a ShopWarning, and is not among the names returned.
    """
    kept: dict[str, str] = {}
    with _writing(folder):
        folder = folder.resolve()
        _clear_up(folder.parent)
        _clear_up(folder)
        with _staging(folder if folder.is_dir() else folder.parent) as staging:
            for name, content in files.items():
                write_new(staging / "new" / name, encoded(name, content))
            if staging.parent == folder:
                kept = _swap_in(staging, list(files), files if needed is None else needed)
            else:
                move(staging / "new", folder)
    for name, why in kept.items():
        text = f"{folder / name} could not be replaced ({why}) and is out of date; close it, and write it again"
        warnings.warn(text, ShopWarning, stacklevel=2)
    return [name for name in files if name not in kept]


@contextmanager
def _staging(parent: Path) -> Iterator[Path]:
    """A hidden folder. Its lock ends with the process, which is how others tell that it was abandoned."""
    staging = hidden_path(parent)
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


def _swap_in(staging: Path, names: list[str], needed: Collection[str]) -> dict[str, str]:
    """Keep the old files, and a list of what is being replaced, until all new ones are in place.

    Returns the reason for each file that stays as it was.
    """
    folder, kept = staging.parent, dict[str, str]()

    @contextmanager
    def trying(name: str) -> Iterator[None]:
        with _writing(folder / name):
            try:
                yield
            except OSError as error:
                if name in needed:
                    raise
                kept[name] = error.strerror or str(error)

    (staging / "old").mkdir()
    if len(names) > 1:
        for name in (name for name in names if (folder / name).exists()):
            with trying(name):
                _keep_copy(folder / name, staging / "old" / name)
        (staging / "swapping").write_text("\n".join(names), encoding="utf-8")
    for name in (name for name in names if name not in kept):
        with trying(name):
            move(staging / "new" / name, folder / name)
    (staging / "swapping").unlink(missing_ok=True)
    return kept


def _keep_copy(file: Path, copy: Path) -> None:
    try:
        os.link(file, copy)
    except OSError:
        shutil.copy2(file, copy)


def _discard(staging: Path) -> None:
    """Undo a swap that did not end, and remove the hidden folder. If that fails it stays, with the old files."""
    with suppress(OSError):
        names = (
            (staging / "swapping").read_text(encoding="utf-8").split("\n") if (staging / "swapping").exists() else []
        )
        for name in (Path(name).name for name in names if not (staging / "new" / name).exists()):
            if (staging / "old" / name).exists():
                move(staging / "old" / name, staging.parent / name)
            else:
                (staging.parent / name).unlink(missing_ok=True)
            (staging / "new" / name).touch()
        shutil.rmtree(staging, ignore_errors=True)


def _clear_up(folder: Path) -> None:
    """Discard what killed processes left here."""
    with suppress(OSError):
        for staging in folder.glob(f"{HIDDEN}{'[0-9a-f]' * 32}"):
            with suppress(OSError):  # a lock that is held raises one
                if any(staging.iterdir()) or time.time() - staging.stat().st_mtime > _LOCKED_WITHIN:
                    _lock(staging).acquire().lock.release()
                    _discard(staging)
