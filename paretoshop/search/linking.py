"""Optimise and generate machine code once for each kernel, and not again for each helper on the way up to it.

Numba makes every function a finished library: optimised, with all its callees linked in, and turned into machine code.
Only kernels are ever run, so here a helper stays as plain LLVM IR, and a kernel links each helper once.
"""

from __future__ import annotations

from typing import Any

import llvmlite.binding as llvm
from numba.core import codegen, compiler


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
        builder = self._codegen._pass_builder()
        builder.getModulePassManager().run(self._final_module, builder)


class _Compiler(compiler.Compiler):
    library: Any

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class HelperCompiler(_Compiler):
    library = _HelperLibrary


class KernelCompiler(_Compiler):
    library = _KernelLibrary
