"""How kernels are compiled and cached."""

import hashlib
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, types
from numba.core.types.misc import unliteral
from numba.extending import intrinsic

from engine.folders import cache_folder
from engine.search.kernels.linking import FragmentPipeline, ProgramPipeline

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime nothing counts references, which would otherwise cost more than the search itself.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def kernel_cache() -> Path:
    """A folder for this very source: numba alone would miss a change in a callee's file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {Path(__file__).parent}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    name = Path("kernels", digest.hexdigest()[:16])
    try:
        return _writable(cache_folder() / name)
    except OSError:
        return _writable(tempfile.mkdtemp(prefix="bulkplan-kernels-") / name)


def _writable(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


def entry(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(kernel_cache())
    try:
        return cast(
            Function, numba.njit(nogil=True, cache=True, pipeline_class=ProgramPipeline, **_OPTIONS)(function)
        )
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """A kernel that only other kernels may call."""
    return _fragment(function, forceinline=False)


def inlined(function: Function) -> Function:
    """A small kernel in a hot loop."""
    return _fragment(function, forceinline=True)


def _fragment(function: Function, *, forceinline: bool) -> Function:
    options = {"no_cpython_wrapper": True, "forceinline": forceinline, **_OPTIONS}
    return cast(Function, _compiled_once(numba.njit(pipeline_class=FragmentPipeline, **options)(function)))


def _compiled_once(dispatcher: Any) -> Any:
    """Widen integer arguments, or numba compiles the kernel again for each constant and width passed."""
    resolve = dispatcher.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = (types.int64 if isinstance(each, types.Integer) else unliteral(each) for each in arguments)
        return resolve(tuple(plain), keywords)

    dispatcher.get_call_template = widened
    return dispatcher


def _copy(_: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cgutils.raw_memcpy(builder, *arguments, context.get_constant(types.intp, target.size), 1)
        return context.get_dummy_value()

    return (types.void(target, source), generate) if target == source else None


# copy(target, source) for two distinct records of one type. Plain assignment would move them byte by byte.
copy: Callable[[Any, Any], None] = intrinsic(_copy)
