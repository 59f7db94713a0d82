"""Where compiled kernels are kept between runs."""

import hashlib
import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import numba
from llvmlite import binding
from numba.core.caching import UserProvidedCacheLocator

from engine.folders import cache_folder, writable_folder

_KEPT = 4  # folders, so that a few installs or machines can share one cache


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps a kernel in `kernel_cache()` wherever its source is installed, so no reinstall compiles."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name


@contextmanager
def keeping_here() -> Iterator[None]:
    """Send the functions that are declared meanwhile to our cache, and leave other users of numba alone."""
    config = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(kernel_cache()), f"{__name__}.Locator"
    try:
        yield
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


@cache
def kernel_cache() -> Path:
    """A folder for this very source and processor: numba alone would miss a change in a callee's file."""
    name = Path("kernels", fingerprint(Path(__file__).parent))
    try:
        return _writable(cache_folder() / name)
    except OSError:
        return _writable(tempfile.mkdtemp(prefix="bulkplan-kernels-") / name)


def fingerprint(sources: Path) -> str:
    processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    settings = numba.config.CPU_NAME, numba.config.BOUNDSCHECK, numba.config.DISABLE_JIT
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {processor} {settings}".encode())
    for source in sorted(sources.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _writable(folder: Path) -> Path:
    (writable_folder(folder) / "used").touch()
    return folder


def is_compiled() -> bool:
    return (kernel_cache() / "complete").exists() and all(path.stat().st_size for path in _machine_code())


def _machine_code() -> list[Path]:
    return list(kernel_cache().rglob("*.nb[ci]"))


def is_to_blame(error: Exception) -> bool:
    """A damaged file fails in whatever way its bytes lead the unpickler, so look at where it failed."""
    modules = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_tb(error.__traceback__))
    return "numba.core.caching" in modules


def discard() -> None:
    for path in (*_machine_code(), kernel_cache() / "complete"):
        path.unlink(missing_ok=True)


def mark_complete() -> None:
    """Note that all is compiled, and remove the folders that were used longest ago."""
    (kernel_cache() / "complete").touch()
    with suppress(OSError):  # another process may be clearing up too
        others = [each for each in kernel_cache().parent.glob("[0-9a-f]" * 16) if each != kernel_cache()]
        others.sort(key=lambda folder: max(each.stat().st_mtime for each in (folder, *folder.glob("used"))))
        for folder in others[: 1 - _KEPT]:
            shutil.rmtree(folder)
