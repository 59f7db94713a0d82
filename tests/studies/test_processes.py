"""This machine's workers, which are processes."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from engine.model import SearchOptions
from engine.studies import local_workers, open_study, run_study
from engine.studies.run import RunError, RunInputs
from engine.synthetic import generate_week
from tests.studies.cases import QUICK, finished, saved_study, two_towns

ENDLESS = SearchOptions(seconds=3600, threads=1)


def eventually(find):
    for _ in range(3000):
        if found := find():
            return found
        time.sleep(0.05)
    raise AssertionError("It never happened.")


def workers_of(pid=None, count=0):
    def serves(process):
        return process.status() != psutil.STATUS_ZOMBIE and "serve()" in "".join(process.cmdline())

    found = list(filter(serves, psutil.Process(pid).children()))
    return found if len(found) >= count else []


def are_gone(processes):
    return all(not each.is_running() or each.status() == psutil.STATUS_ZOMBIE for each in processes)


def test_two_processes_make_the_plans_of_one_thread():
    alone, shared = (saved_study("customers", generate_week(14, seed=1), seeds=2, count=2) for _ in range(2))
    finished(alone)
    with local_workers(2) as workers:
        run_study(shared, workers)
        assert len(workers_of()) == 2
    assert not workers_of()
    assert shared.results().runs.equals(alone.results().runs)
    assert all(shared.plan(key) == alone.plan(key) for key in alone.study.runs)


def test_a_process_that_dies_fails_its_own_run_and_is_replaced():
    with local_workers(2) as workers:
        doomed = workers.submit(RunInputs(two_towns(), ENDLESS))
        [victim] = eventually(workers_of)
        spared = workers.submit(RunInputs(two_towns(), ENDLESS))
        eventually(lambda: workers_of(count=2))
        victim.kill()
        with pytest.raises(RunError, match="process ended"):
            doomed.result()
        assert workers.submit(RunInputs(two_towns(), QUICK)).result()[0].measures["trucks"] == 1
        assert not spared.done()
    assert not workers_of()


def test_a_run_that_fails_gives_its_reason_and_leaves_its_process_at_work():
    bad = replace(two_towns(), locations={})
    with local_workers(2) as workers:
        with pytest.raises(RunError, match="D300"):
            workers.submit(RunInputs(bad, QUICK)).result()
        before = workers_of()
        assert workers.submit(RunInputs(two_towns(), QUICK)).result()[0].measures["trucks"] == 1
        assert workers_of() == before


def test_a_script_needs_no_main_guard_and_its_folder_shadows_no_module(tmp_path):
    saved = saved_study("transfers", two_towns())
    (tmp_path / "work").mkdir()
    (tmp_path / "work/numpy.py").write_text("raise SystemExit(9)", encoding="utf-8")
    (tmp_path / "script.py").write_text(
        "import sys\nfrom engine.studies import *\nprint('begun')\n"
        "with local_workers(2) as two:\n    print(run_study(open_study(sys.argv[1]), two).finished)",
        encoding="utf-8",
    )
    command = [sys.executable, tmp_path / "script.py", saved.folder]
    done = subprocess.run(command, cwd=tmp_path / "work", capture_output=True, text=True, check=True)
    assert (done.stdout.split(), done.stderr) == (["begun", "2"], "")


@pytest.mark.skipif(os.name != "posix", reason="It signals a process group.")
@pytest.mark.parametrize(("sent", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_no_process_outlives_an_interrupted_or_killed_command(sent, status):
    saved = saved_study("transfers", two_towns(), options=ENDLESS)
    command = [sys.executable, "-c", "from engine.cli import main; main()", "study", "--workers", "2"]
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    # A suite that runs in a shell's background ignores Ctrl+C, and its children would inherit that.
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*command, "--resume", saved.folder], **options) as study:
        try:
            children = eventually(lambda: workers_of(study.pid, count=2))
        finally:
            os.killpg(study.pid, getattr(signal, sent))
        assert study.wait() == status
        eventually(lambda: are_gone(children))
        assert "Traceback" not in study.stderr.read()
    assert not open_study(saved.folder).failures()


@pytest.mark.skipif(sys.platform != "linux", reason="It looks in /proc.")
def test_a_worker_never_waits_on_standard_input_which_hangs_imports_on_windows():
    with local_workers(2) as workers:
        workers.submit(RunInputs(two_towns(), QUICK)).result()
        [worker] = workers_of()
        assert str(Path(f"/proc/{worker.pid}/fd/0").readlink()) == os.devnull
