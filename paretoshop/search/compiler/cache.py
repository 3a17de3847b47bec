"""Compiled kernels on disk: a file for each, whose folder and name stand for all that went into it.

Numba's own cache misses an edit to a callee in another file. This one may be deleted at any time.
"""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

from ...disk import probe, write_whole

_SEARCH = Path(__file__).parents[1]
_CHECKSUM_SIZE = hashlib.sha256().digest_size
_IDLE_SETTINGS = "NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS"  # they change no machine code


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _build_name() -> str:
    shared = [*_SEARCH.glob("*.py"), *_SEARCH.glob("compiler/*.py"), _SEARCH.parent / "model/schedule/criteria.py"]
    settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
    return digest(
        [path.read_bytes() for path in sorted(shared)],
        [setting for setting in settings if setting[0] not in _IDLE_SETTINGS],
        [version(name) for name in ("numba", "llvmlite", "numpy")],
        sys.version_info[:2],
    )


FOLDER = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("paretoshop")) / _build_name()


@cache
def _family_name(family: str) -> str:
    return digest([path.read_bytes() for path in sorted((_SEARCH / family).rglob("*.py"))])


def name_of(function: Callable[..., object]) -> str:
    """It changes with any file of the kernel's own family, such as ``graph``. No family calls another's helpers."""
    family = function.__module__.removeprefix("paretoshop.search.").partition(".")[0]
    return f"{function.__module__}.{function.__name__}.{digest(_family_name(family), function.__code__.co_code)}"


def is_writable() -> bool:
    try:
        FOLDER.mkdir(parents=True, exist_ok=True)
        probe(FOLDER)
    except OSError:
        return False
    return True


def load(name: str) -> bytes | None:
    """An entry, or None if it is missing or damaged. Machine code that was cut short would crash the process."""
    try:
        stored = (FOLDER / name).read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
    return content if hashlib.sha256(content).digest() == checksum else None


def save(name: str, content: bytes) -> None:
    """Write an entry whole, so that processes may fill the cache side by side. A failure only costs compiling again."""
    with suppress(OSError):
        FOLDER.mkdir(parents=True, exist_ok=True)
        write_whole(FOLDER / name, hashlib.sha256(content).digest() + content)
