"""How kernels are compiled and cached."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import overload

from .cache import KernelCache
from .linking import HelperCompiler, KernelCompiler

# Kernels never allocate, so reference counting is switched off: it would cost more than a move does.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler}

# Widens a stored link or a constant, so that a callee is compiled once and not for each type of whole number.
wide: Any = np.int64
# An index that is never negative, which spares the check for one that counts from the end.
at: Any = np.uint64


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL, and is cached where a cache can be written."""
    dispatcher = numba.njit(nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. Never call one from Python: it has no wrapper for that."""
    return numba.njit(**_HELPER_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper for the hottest loops, where passing arrays would cost more than its body."""
    return numba.njit(forceinline=True, **_HELPER_OPTIONS)(function)


def only_with(part: str, otherwise: Any = None) -> Callable[[Callable[..., Any]], Any]:
    """An inlined helper for shops with a feature: its first argument is a named tuple whose ``part`` is not None.

    Other shops never compile it. They get ``otherwise``: a function of the same arguments, or a constant.
    """
    fallback = otherwise if callable(otherwise) else lambda *_: otherwise

    def decorate(function: Callable[..., Any]) -> Any:
        def choose(state: Any, *_: Any) -> Callable[..., Any]:
            return fallback if state[state.fields.index(part)] == numba.none else function

        options: Any = _HELPER_OPTIONS | {"forceinline": True}
        overload(function, jit_options=options, strict=False)(choose)
        return function

    return decorate


@helper
def below(count: int) -> int:
    """A random whole number from 0 to count - 1."""
    return int(np.random.random() * count)
