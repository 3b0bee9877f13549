"""How a kernel and the functions that it calls become machine code.

numba optimises each function together with all that it calls, and makes machine code of the lot. It does so
again for each caller, so a function five calls deep is compiled six times. And when kernels are loaded, all
use whichever copy of a function came first, though the copies may round differently. Here an inner function
is compiled only as a part of each kernel, and each kernel keeps to its own copy.

This overrides a private method of numba's. If a release drops it, compiling takes longer, and no more.
"""

from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# Not `internal`, which leaves a name that the loader would bind other code to, even a user's own.
_OWN = Linkage.private


class _Kernel(JITCodeLibrary):  # type: ignore[misc, unused-ignore]
    def _optimize_final_module(self) -> None:
        """Make the functions that were linked in private to this library."""
        for function in self._final_module.functions if hasattr(self, "_final_module") else ():
            if function.linkage == Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = _OWN
        super()._optimize_final_module()


class _Inner(JITCodeLibrary):  # type: ignore[misc, unused-ignore]
    def _optimize_final_module(self) -> None:
        """Keep a copy for callers to link, and let the optimiser discard the functions themselves."""
        if hasattr(self, "_final_module") and hasattr(self, "_shared_module"):
            self._shared_module = self._final_module.clone()
            _set_linkage(self._shared_module, Linkage.linkonce_odr)
            _set_linkage(self._final_module, _OWN)
        super()._optimize_final_module()


def _set_linkage(module: Any, linkage: Linkage) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage not in (Linkage.internal, _OWN):
            function.linkage = linkage


class KernelCompiler(Compiler):  # type: ignore[misc, unused-ignore]
    """The `pipeline_class` of a function that Python calls."""

    library: Any = _Kernel

    def compile_extra(self, function: Any) -> Any:
        """Called by numba for each signature."""
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class InnerCompiler(KernelCompiler):
    """That of a function that only kernels call."""

    library = _Inner
