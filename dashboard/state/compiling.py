"""Gets the search ready while the planner looks around."""

import atexit
import gc
import logging
import subprocess
import sys
import threading

_COMPILE = "from engine.search import compile_kernels; compile_kernels()"
_under_way = threading.Lock()


def compile_ahead() -> None:
    """Compiling holds the interpreter and would slow every page, so another process fills the cache."""
    try:
        with _under_way:
            from engine.search.warmup import compile_kernels, is_compiled

            if not is_compiled():
                compiler = subprocess.Popen([sys.executable, "-P", "-c", _COMPILE], stderr=subprocess.DEVNULL)
                atexit.register(compiler.kill)
                compiler.wait()
        compile_kernels()
        gc.freeze()  # or a page would now and then wait for a sweep through all of numba's objects
    except Exception:
        logging.getLogger(__name__).exception("The search could not be compiled ahead of the first run")


def wait_for_compiler(seconds: float) -> bool:
    """Whether a search can start without doing the same work again."""
    if done := _under_way.acquire(timeout=seconds):
        _under_way.release()
    return done
