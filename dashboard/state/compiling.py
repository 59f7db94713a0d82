"""Gets the search ready while the planner looks around."""

import atexit
import gc
import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

GETTING_READY = "Getting ready. This takes under a minute, and happens only once"

_COMPILE = "from engine.search import compile_kernels; compile_kernels()"
_under_way = threading.Lock()
_compiling = threading.Event()


def compile_ahead() -> None:
    """Compiling holds the interpreter and would slow every page, so another process fills the cache."""
    try:
        with _under_way:
            from engine.search.warmup import compile_kernels, is_compiled

            if not is_compiled():
                compiler = subprocess.Popen([sys.executable, "-P", "-c", _COMPILE], stderr=subprocess.DEVNULL)
                atexit.register(compiler.kill)
                _compiling.set()
                compiler.wait()
                _compiling.clear()
        compile_kernels()
        gc.freeze()  # or a page would now and then wait for a sweep through all of numba's objects
    except Exception:
        logging.getLogger(__name__).exception("The search could not be compiled ahead of the first run")


def wait_for_compiler(seconds: float) -> bool:
    """Whether a search can start without doing the same work again."""
    if done := _under_way.acquire(timeout=seconds):
        _under_way.release()
    return done


@contextmanager
def spinner(doing: str) -> Iterator[None]:
    """Around a page's work that needs the search. It first waits for the one compilation, and says so."""
    from engine.search.warmup import compile_kernels, is_compiled

    if not is_compiled():
        with st.spinner(GETTING_READY), _under_way:
            compile_kernels()
    with st.spinner(doing):
        yield


def tell_if_under_way() -> None:
    """In the sidebar, as a click on any page may have to wait for it."""
    if _compiling.is_set():
        with st.sidebar:
            _notice()


@st.fragment(run_every=3)
def _notice() -> None:
    if _compiling.is_set():
        st.caption(f":material/hourglass: {GETTING_READY}. Searches and moves wait for it.")
