"""How kernels are compiled. With NUMBA_DISABLE_JIT=1 they run as plain Python, for a debugger."""

import warnings
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic

from engine.search.kernels.cache import keeping_here

Function = TypeVar("Function", bound=Callable[..., Any])

IS_COMPILED = not numba.config.DISABLE_JIT

# Without numba's runtime nothing counts references, which would otherwise cost more than the search itself.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def _linking() -> ModuleType | None:
    """The quick way to compile, unless this numba's internals are not as it expects."""
    if not IS_COMPILED:
        return None
    try:
        from engine.search.kernels import linking

        linking.try_out(_OPTIONS)
    except Exception as error:
        message = f"With numba {numba.__version__}, compiling the search takes several minutes ({error!r})."
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return None
    return linking


def entry(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    linking = _linking()
    compiler = linking.program if linking else numba.njit
    with keeping_here():
        return cast(Function, compiler(function, nogil=True, cache=True, **_OPTIONS))


def kernel(function: Function, *, forceinline: bool = False) -> Function:
    """A kernel that only other kernels may call."""
    linking = _linking()
    compiler = linking.fragment if linking else numba.njit
    return cast(Function, compiler(function, no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS))


def inlined(function: Function) -> Function:
    """A small kernel in a hot loop."""
    return kernel(function, forceinline=True)


def _copy_bytes(_: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cgutils.raw_memcpy(builder, *arguments, context.get_constant(types.intp, target.size), 1)
        return context.get_dummy_value()

    return (types.void(target, source), generate) if target == source else None


def _copy_fields(target: Any, source: Any) -> None:
    for name in target.dtype.names:
        target[name] = source[name]


# copy(target, source) for two distinct records of one type. Plain assignment would move them byte by byte.
copy: Callable[[Any, Any], None] = intrinsic(_copy_bytes) if IS_COMPILED else _copy_fields

# A 32-bit field as the 64-bit integer that arithmetic gives, so that a variable or tuple keeps one type.
wide = cast(Callable[[Any], int], np.int64)
