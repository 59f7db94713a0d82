"""The cache of compiled kernels, and the ways to run them without it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from engine.search import compile_kernels
from engine.search.kernels import cache

SOURCES = Path(cache.__file__).parent


def run(program, **environment):
    command = [sys.executable, "-c", program]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True)


def test_the_tiny_week_is_planned_in_plain_python(tiny_folder, tmp_path):
    program = f"""
import engine
options = engine.SearchOptions(iterations=30, threads=1)
print(round(engine.solve(engine.read_week({str(tiny_folder)!r}), options).verdict.cost, 1))
rules = dict(hours=dict(driving_limits=True, working_time=True, night_work=False), delays=dict(margin=1))
week = engine.generate_week(3).with_settings(rules)
print(engine.solve(week, options.changed(dict(iterations=2))).verdict.legal)"""
    done = run(program, NUMBA_DISABLE_JIT="1", BULKPLAN_CACHE=str(tmp_path))
    assert (done.stdout, done.stderr) == ("39.9\nTrue\n", "")


def test_without_numbas_internals_kernels_compile_plainly_and_say_so(tmp_path):
    program = """
import numba.core.codegen
del numba.core.codegen.JITCodeLibrary
import numpy as np
from engine.search.kernels.columns import master
rows, columns = np.zeros(1, master.ROW), np.zeros(1, master.COLUMN)
rows["price"], columns["length"], columns["value"] = 7, 1, 0.5
duals, use = np.zeros((2, 1))
master.appraise(rows, np.array([(0, 0, 1, 0)], master.SHARE), columns, duals, use)
print(duals[0], use[0])"""
    done = run(program, BULKPLAN_CACHE=str(tmp_path))
    assert done.stdout == "7.0 0.5\n" and "compiling the search takes several minutes" in done.stderr


def test_warming_up_reaches_every_entry():
    """One that it missed would compile on a user's clock. A new process has called none yet."""
    program = """
import sys
from engine.search import compile_kernels
compile_kernels()
modules = [module for name, module in sys.modules.items() if name.startswith("engine.search.kernels")]
functions = {each for module in modules for each in vars(module).values() if hasattr(each, "targetoptions")}
entries = [each for each in functions if each.targetoptions.get("nogil")]
print(len(entries), *(each.__name__ for each in entries if not each.signatures))"""
    declared = sum(source.read_text().count("\n@entry\n") for source in SOURCES.rglob("*.py"))
    compile_kernels()
    assert run(program).stdout.split() == [str(declared)]


def test_the_cache_is_named_after_every_source_and_the_processor(tmp_path, monkeypatch):
    sources = Path(shutil.copytree(SOURCES, tmp_path / "kernels"))
    names = [cache.fingerprint(sources)]
    (sources / "timing" / "hours.py").write_text("changed")
    names.append(cache.fingerprint(sources))
    monkeypatch.setattr(cache.binding, "get_host_cpu_name", lambda: "another")
    assert len({*names, cache.fingerprint(sources)}) == 3


def test_old_caches_are_removed_and_nothing_else(tmp_path, monkeypatch):
    names = [f"{age:016x}" for age in range(7)]
    for age, name in enumerate([*names, "mine"]):
        (tmp_path / name).mkdir()
        os.utime(tmp_path / name, (1e9 - age,) * 2)
    monkeypatch.setattr(cache, "kernel_cache", lambda: tmp_path / names[-1])
    cache.mark_complete()
    assert sorted(each.name for each in tmp_path.iterdir()) == [*names[:3], names[-1], "mine"]


@pytest.mark.parametrize(("pattern", "content"), [("*.nbi", b""), ("*.nbc", b"\x80\x05 not a pickle")])
def test_a_damaged_file_is_compiled_again(tmp_path, pattern, content):
    compile_kernels()
    copy = Path(shutil.copytree(cache.kernel_cache(), tmp_path / "kernels" / cache.kernel_cache().name))
    damaged = next(copy.rglob(f"master.appraise{pattern}"))
    damaged.write_bytes(content)
    # One small entry stands for all, which would take a minute.
    program = """
import numpy as np
from engine.search import warmup
from engine.search.kernels.columns import master
tables = [np.zeros(0, each) for each in (master.ROW, master.SHARE, master.COLUMN, float, float)]
warmup._call_every_entry = lambda: master.appraise(*tables)
warmup.compile_kernels()
print(warmup.is_compiled())"""
    assert run(program, BULKPLAN_CACHE=str(tmp_path)).stdout == "True\n"
    assert len(damaged.read_bytes()) > 100
