"""Calling a function in a fresh process, so that its peak memory and its native libraries are its own."""

import importlib
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def in_own_process(function, *arguments, environment=None):
    """The function's result and the process's peak memory in MB. It imports only the function's module."""
    module = sys.modules[function.__module__].__spec__.name  # its real name, even when it is __main__
    with tempfile.TemporaryDirectory() as folder:
        letter = Path(folder) / "call.pickle"
        letter.write_bytes(pickle.dumps((module, function.__name__, arguments)))
        command = [sys.executable, "-m", "tests.benchmarks.processes", str(letter)]
        subprocess.run(command, cwd=ROOT, env=environment, check=True)
        return pickle.loads(letter.read_bytes())


def peak_megabytes():
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 2**20
    if sys.platform == "linux":  # where getrusage would count the parent's peak too
        status = Path("/proc/self/status").read_text(encoding="utf-8")
        return int(status.partition("VmHWM:")[2].split()[0]) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _answer(letter):
    module, name, arguments = pickle.loads(letter.read_bytes())
    result = getattr(importlib.import_module(module), name)(*arguments)
    letter.write_bytes(pickle.dumps((result, peak_megabytes())))


if __name__ == "__main__":
    _answer(Path(sys.argv[1]))
