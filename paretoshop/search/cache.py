"""Compiled kernels on disk: one file for each kernel and signature, in a folder named after all kernel source.

Numba's own cache misses edits to a callee in another file, and goes by the path of the installation.
"""

from __future__ import annotations

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import platformdirs
from numba.core import caching, compiler, serialize


def _digest(*parts: Any) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


_HERE = Path(__file__).parent
_SOURCE = [path.read_bytes() for path in sorted(_HERE.rglob("*.py"))]
_VERSION = _digest(_SOURCE, numba.__version__, llvmlite.__version__, sys.version_info[:2])
_OWN = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("paretoshop")) / _VERSION
# A release may fill this from a cache that was built with NUMBA_CPU_NAME=generic.
_SHIPPED = _HERE / "compiled" / _VERSION


class KernelCache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__name__}"

    def _file(self, signature: Any, cpu: tuple[str, ...]) -> str:
        return f"{self._name}.{_digest(str(signature), cpu)}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        cpu = context.codegen().magic_tuple()
        for path in (_OWN / self._file(signature, cpu), _SHIPPED / self._file(signature, (cpu[0], "generic", ""))):
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                return compiler.CompileResult._rebuild(context, *pickle.loads(path.read_bytes()))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:
            return
        with suppress(OSError):
            _OWN.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=_OWN, delete=False) as file:
                file.write(serialize.dumps(result._reduce()))
            os.replace(file.name, _OWN / self._file(signature, result.codegen.magic_tuple()))
