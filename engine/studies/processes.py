"""Processes that make runs, fed through pipes.

The standard process pool will not do. Its children import `__main__` again, which would rerun a user's
script or a dashboard page; they outlive a killed parent; and one crash fails every run under way.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib import import_module
from typing import IO

from engine.model import Plan
from engine.search.kernels.cache import kernel_cache
from engine.search.warmup import compile_kernels, is_compiled
from engine.studies.run import RunError, RunInputs, RunSummary, failure_reason, perform

Process = subprocess.Popen[bytes]


class Processes:
    """Starts a process for each run that is made at once, and keeps it for the next."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._started: list[Process] = []
        self._idle: list[Process] = []
        self._killed = False

    def perform(self, run: RunInputs) -> tuple[RunSummary, Plan]:
        if not is_compiled():
            compile_kernels()  # once, here, and not in every process
        message, process = pickle.dumps(run), self._take()
        assert process.stdin and process.stdout
        try:
            process.stdin.write(message)
            process.stdin.flush()
            answer: tuple[RunSummary, Plan] | RunError = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            process.kill()
            cause = f"Its process ended with status {process.wait()}, perhaps for lack of memory."
            raise RunError(f"{cause} Try fewer workers.") from None
        with self._lock:
            self._idle.append(process)
        if isinstance(answer, RunError):
            raise answer
        return answer

    def kill(self) -> None:
        """Give up the runs under way, and take no more."""
        with self._lock:
            self._killed = True
        for process in self._started:
            process.kill()

    def close(self) -> None:
        """Once no thread is in `perform` any more."""
        for process in self._started:
            with suppress(OSError), process:
                process.kill()

    def _take(self) -> Process:
        with self._lock:
            if self._killed:
                raise CancelledError
            if self._idle:
                return self._idle.pop()
            self._started.append(_start())
            return self._started[-1]


def _start() -> Process:
    """With this process's modules and kernels. In a group of its own, so that Ctrl+C is ours to handle."""
    shared = {
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
        "BULKPLAN_CACHE": str(kernel_cache().parents[1]),
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | shared,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def serve() -> None:
    """Answer each run on standard input. When that closes the parent is gone, and so is this process."""
    runs, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not end up among the answers
    # On Windows, loading scipy's libraries inspects standard input, and hangs while a thread is reading it.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    import_module("scipy.linalg")  # which numba would else import during the first run
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            threading.Thread(target=_answer, args=(pickle.load(runs), answers), daemon=True).start()
    os._exit(0)


def _answer(run: RunInputs, answers: IO[bytes]) -> None:
    try:
        message = pickle.dumps(perform(run))
    except Exception as error:
        message = pickle.dumps(RunError(failure_reason(error)))
    with suppress(OSError):
        answers.write(message)
        answers.flush()
