"""Optimise each entry point once, together with all that it calls.

Left alone, numba optimises every kernel and generates machine code for it again inside each of its callers,
which takes many minutes for a call graph this deep. This module leans on numba's internals, so
jit.py falls back to plain `njit` when `try_out` fails.
"""

from typing import Any

import numba
from llvmlite import binding
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types.misc import unliteral

_TESTED_WITH = "0.68."
_VECTORISED = {"price"}  # elsewhere loops are short, and it would only slow compiling


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Only clear up, since the whole program is optimised later."""
        module.data_layout = self._codegen._data_layout
        passes = binding.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, self._codegen._pass_builder())


class _Fragment(_Library):
    """The unoptimised code of one kernel, which never runs by itself."""

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0

    @property
    def codegen(self) -> Any:
        return self

    def set_env(self, name: str, environment: Any) -> None:
        """There is no machine code whose environment could be set."""


class _Program(_Library):
    """An entry point with all the fragments that it reaches."""

    def finalize(self) -> None:
        libraries: list[Any] = list(dict.fromkeys(self._linking_libraries))
        for library in libraries:
            if isinstance(library, _Fragment):
                libraries.extend(
                    each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
                )
        own = {function.name for function in self.get_defined_functions()}
        for library in libraries:
            self._final_module.link_in(library._final_module, preserve=True)
        # As internal functions, kernels lose the many arguments that they do not use.
        for function in self.get_defined_functions():
            if function.name not in own:
                function.linkage = binding.Linkage.internal
        passes, builder = self._codegen._module_pass_manager(
            opt=2, loop_vectorize=self.name in _VECTORISED, slp_vectorize=False
        )
        passes.run(self._final_module, builder)
        self._finalize_final_module()


class _Pipeline(Compiler):  # type: ignore[misc]
    library: type[JITCodeLibrary]

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _FragmentPipeline(_Pipeline):
    library = _Fragment


class _ProgramPipeline(_Pipeline):
    library = _Program


def program(function: Any, **options: Any) -> Any:
    return numba.njit(function, pipeline_class=_ProgramPipeline, **options)


def fragment(function: Any, **options: Any) -> Any:
    """Integer arguments are widened, or numba compiles the kernel again for each constant and width."""
    dispatcher = numba.njit(function, pipeline_class=_FragmentPipeline, **options)
    resolve = dispatcher.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = (types.int64 if isinstance(each, types.Integer) else unliteral(each) for each in arguments)
        return resolve(tuple(plain), keywords)

    dispatcher.get_call_template = widened
    return dispatcher


def try_out(options: dict[str, Any]) -> None:
    """Raise unless a small program links and runs. The tested version is spared the half second."""
    if not numba.__version__.startswith(_TESTED_WITH):
        double = fragment(lambda number: 2 * number, no_cpython_wrapper=True, **options)
        if program(lambda number: double(number) + 1, **options)(3) != 7:
            raise RuntimeError("a linked program gave a wrong answer")
