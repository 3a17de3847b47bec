"""How the searches are compiled. A kernel is a function that Python calls, and a helper one that only kernels call.

A search has two builds: one for plain shops, which have only durations and dates, and a full one for all others. In
the full build, the shop's data switch each feature on or off, so no mix of features compiles anything anew.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numba
import numpy as np

from .compiler import cache
from .compiler.references import by_reference

__all__ = ["by_reference", "helper", "inlined", "kernel", "outlined", "random_below", "unless_plain", "unsigned"]

# Kernels never allocate, so reference counting is switched off: it would cost more than a move does.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
_INLINED_OPTIONS: dict[str, Any] = _HELPER_OPTIONS | {"forceinline": True}
# An index that is never negative, which spares Numba's check for one that counts from the end.
unsigned: Any = np.uint64
TESTED = (0, 61), (0, 68)  # releases of Numba
_PASSED = "internals-work"


def _passes_trial(internals: Any) -> bool:
    """Compile a tiny kernel that uses each private part."""
    add_one = internals.either(lambda x: x + 1, lambda x: x - 1, lambda kind: False, _INLINED_OPTIONS)
    trial = internals.kernel(lambda x: add_one(x) + add_one(1), _OPTIONS)
    return bool(trial(np.uint32(4)) == 7)


def _choose_compiler() -> Any:
    """Numba's private classes may change in any release, so any but the tested ones is tried first."""
    if not os.environ.get("PARETOSHOP_PUBLIC_NUMBA"):
        try:
            internals = import_module(".compiler.numba_internals", __package__)
            if numba.version_info.short in TESTED or cache.load(_PASSED):
                return internals
            if _passes_trial(internals):
                cache.save(_PASSED, numba.__version__.encode())
                return internals
        except Exception:  # a changed private class may fail in any way
            pass
    return import_module(".compiler.numba_public", __package__)


_compiler = _choose_compiler()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL, and is cached where a cache can be written."""
    return _compiler.kernel(function, _OPTIONS | {"nogil": True})


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. Never call one from Python: it has no wrapper for that.

    Numba inlines it everywhere if the first function to call it is `inlined`.
    """
    return _compiler.helper(function, _HELPER_OPTIONS)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper for the hottest loops, where the call would cost more than the body."""
    return _compiler.helper(function, _INLINED_OPTIONS)


def outlined(function: Callable[..., Any]) -> Any:
    """A helper that is never forced inline, as copies of a large one would take minutes to compile."""
    return _compiler.helper(function, _HELPER_OPTIONS | {"forceinline": False})


def unless_plain(otherwise: Any = None) -> Callable[[Callable[..., Any]], Any]:
    """An inlined helper of the full build. Its first argument is a named tuple, whose ``extras`` a plain shop lacks.

    The plain build gets ``otherwise`` in its place: a function of the same arguments, or a constant.
    """
    twin = otherwise if callable(otherwise) else lambda *_: otherwise
    return lambda function: _compiler.either(function, twin, _is_plain, _INLINED_OPTIONS)


def _is_plain(state: Any) -> bool:
    return bool(state.type_of("extras") == numba.none)


@helper
def random_below(count: int) -> int:
    """A random whole number from 0 to count - 1."""
    return int(np.random.random() * count)
