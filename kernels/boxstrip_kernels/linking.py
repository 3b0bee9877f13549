"""Compiling a function that only kernels call, without making machine code for it alone.

numba optimises each function together with all that it calls, and makes machine code of the lot. It does so
again for each caller, so a function five calls deep is compiled six times. Here that is left to the kernel.

This overrides a private method of numba's. If a release of numba drops it, compiling only takes longer.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _OnlyLinked(JITCodeLibrary):  # type: ignore[misc, unused-ignore]
    def _optimize_final_module(self) -> None:
        """Keep a copy for callers to link, and let the optimiser discard the functions themselves."""
        if all(hasattr(self, name) for name in ("_final_module", "_shared_module")):
            self._shared_module = self._final_module.clone()
            for module, linkage in ((self._shared_module, "linkonce_odr"), (self._final_module, "internal")):
                for function in module.functions:
                    if not function.is_declaration:
                        function.linkage = linkage
        super()._optimize_final_module()


class InnerCompiler(Compiler):  # type: ignore[misc, unused-ignore]
    """The `pipeline_class` of a function that Python never calls."""

    def compile_extra(self, function: Any) -> Any:
        """Called by numba for each signature."""
        self.state.library = _OnlyLinked(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
