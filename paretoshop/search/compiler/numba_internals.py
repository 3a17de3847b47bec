"""All use of Numba's private classes. With them, compiling takes less than half the time; `jit` can do without.

Numba makes every function a finished library: optimised, with all its callees linked in, and turned into machine code.
Only kernels are ever run, so here a helper stays as plain LLVM IR, and a kernel links and optimises each helper once.
Numba also compiles a function anew for each type of integer and each constant. Here a helper takes them all as int64.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core import caching, codegen, compiler, registry, serialize

from . import cache

Function = Callable[..., Any]


class _NoMachineCode:
    """The code generator, as a helper sees it."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def set_env(self, *_: Any) -> None:
        """A helper has no address."""


class _Unoptimised(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _HelperLibrary(_Unoptimised):
    @property
    def codegen(self) -> Any:
        return _NoMachineCode(self._codegen)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _KernelLibrary(_Unoptimised):
    def finalize(self) -> None:
        self._own = {function.name for function in self._final_module.functions if not function.is_declaration}
        callees = list(dict.fromkeys(self._linking_libraries))
        for library in callees:  # which grows
            if isinstance(library, _HelperLibrary):
                callees += [new for new in dict.fromkeys(library._linking_libraries) if new not in callees]
        for library in callees:
            if isinstance(library, _HelperLibrary):
                self._final_module.link_in(library._final_module, preserve=True)
        self._linking_libraries = [library for library in callees if not isinstance(library, _HelperLibrary)]
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self._own:
                function.linkage = llvm.Linkage.internal
        if hasattr(self._codegen, "_pass_builder"):
            builder = self._codegen._pass_builder()
            builder.getModulePassManager().run(self._final_module, builder)
        else:  # Numba 0.61 has LLVM's older pass manager
            super()._optimize_final_module()


class _Compiler(compiler.Compiler):
    library: Any

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _HelperCompiler(_Compiler):
    library = _HelperLibrary


class _KernelCompiler(_Compiler):
    library = _KernelLibrary


class _KernelCache(caching.NullCache):
    def __init__(self, function: Function) -> None:
        self._name = cache.name_of(function)

    def _entry(self, signature: Any, generator: Any) -> str:
        """Machines that share a folder each keep the code for their own processor."""
        return f"{self._name}.{cache.digest(str(signature), generator.magic_tuple())}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        content = cache.load(self._entry(signature, context.codegen()))
        return compiler.CompileResult._rebuild(context, *pickle.loads(content)) if content else None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:
            cache.save(self._entry(signature, result.codegen), serialize.dumps(result._reduce()))


def _widened(kind: Any) -> Any:
    """uint64 stays: it is how a caller says that an index is never negative."""
    if type(kind) in (types.Tuple, types.UniTuple):
        return types.BaseTuple.from_types([_widened(part) for part in kind])
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) and kind != types.uint64 else kind


class _Helper(registry.CPUDispatcher):
    """With a ``twin``, that one is compiled in its place where ``takes_twin`` holds for the first argument's type."""

    twin: Any = None
    takes_twin: Callable[[Any], bool]

    def get_call_template(self, args: Any, kws: Any) -> Any:
        if self.twin and self.takes_twin(args[0]):
            return self.twin.get_call_template(args, kws)
        return super().get_call_template(tuple(map(_widened, args)), kws)

    def get_overload(self, sig: Any) -> Any:
        return super().get_overload(sig) if tuple(sig) in self.overloads else self.twin.get_overload(sig)


def kernel(function: Function, options: dict[str, Any]) -> Any:
    dispatcher: Any = registry.CPUDispatcher(function, {}, options | {"nopython": True}, pipeline_class=_KernelCompiler)
    dispatcher._cache = _KernelCache(function)
    return dispatcher


def helper(function: Function, options: dict[str, Any]) -> Any:
    return _Helper(function, {}, options | {"nopython": True}, pipeline_class=_HelperCompiler)


def either(function: Function, twin: Function, takes_twin: Callable[[Any], bool], options: dict[str, Any]) -> Any:
    dispatcher = helper(function, options)
    dispatcher.twin, dispatcher.takes_twin = helper(twin, options), takes_twin
    return dispatcher
