"""What `numba_internals` does, by Numba's public interface alone. It compiles more slowly."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
from numba.extending import overload

from . import cache

Function = Callable[..., Any]
_IS_CACHED = cache.is_writable()


def kernel(function: Function, options: dict[str, Any]) -> Any:
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache.FOLDER / cache.name_of(function))
    try:
        return numba.njit(cache=_IS_CACHED, **options)(function)
    finally:
        config.CACHE_DIR = usual


def helper(function: Function, options: dict[str, Any]) -> Any:
    return numba.njit(**options)(function)


def either(function: Function, twin: Function, takes_twin: Callable[[Any], bool], options: Any) -> Any:
    def choose(first: Any, *_: Any) -> Function:
        return twin if takes_twin(first) else function

    overload(function, jit_options=options, strict=False)(choose)
    return function
