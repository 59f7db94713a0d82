"""A real Dask scheduler and two worker processes, on loopback."""

import socket
import subprocess
import sys

import pytest

from engine.model import InputError
from engine.search import compile_kernels
from engine.studies import dask_workers, run_study, workers
from engine.synthetic import generate_week
from tests.studies.cases import finished, saved_study, two_towns
from tests.studies.test_processes import ENDLESS, eventually

distributed = pytest.importorskip("distributed")


@pytest.fixture
def scheduler():
    on_loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    options = {"dashboard": False}
    with distributed.LocalCluster(n_workers=0, scheduler_kwargs=options, **on_loopback) as cluster:
        yield cluster


@pytest.fixture
def two_workers(scheduler, tmp_path):
    """Each in an empty folder of its own, by name."""
    compile_kernels()
    processes = {}
    try:
        for name in ("first", "second"):
            (tmp_path / name).mkdir()
            command = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address, "--name", name]
            command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
            command += ["--dashboard-address", "127.0.0.1:0"]
            processes[name] = subprocess.Popen(command, cwd=tmp_path / name, stderr=subprocess.DEVNULL)
        with distributed.Client(scheduler, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield processes
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def test_a_cluster_gives_the_local_plans_and_survives_the_loss_of_a_worker(scheduler, two_workers, tmp_path):
    week = generate_week(20, seed=2)
    local, remote = (saved_study("customers", week, seeds=4, count=2) for _ in range(2))
    finished(local)
    killed = []

    def kill_a_busy_worker(progress):
        busy = [worker.name for worker in list(scheduler.scheduler.workers.values()) if worker.processing]
        if progress.finished >= 4 and busy and not killed:
            killed.append(busy[0])
            two_workers[busy[0]].kill()

    with dask_workers(scheduler.scheduler_address) as cluster:
        assert cluster.capacity() == 2
        progress = run_study(remote, cluster, on_progress=kill_a_busy_worker)
        assert killed
        assert cluster.capacity() == 1

    assert (progress.finished, progress.failed) == (16, 0)
    assert remote.results().runs.equals(local.results().runs)
    assert all(remote.plan(key) == local.plan(key) for key in local.study.runs)
    assert not [path for name in two_workers for path in (tmp_path / name).iterdir()]


def test_a_cluster_that_cannot_work_is_refused(scheduler, monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler"), dask_workers(address):
            pass
    monkeypatch.setattr(workers, "WORKER_SECONDS", 0.1)
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 10)
    with pytest.raises(InputError, match="no workers"), dask_workers(scheduler.scheduler_address):
        pass


def test_losing_every_worker_is_told_and_ends_the_study(scheduler, two_workers, monkeypatch, caplog):
    monkeypatch.setattr(workers, "WORKER_SECONDS", 0.5)
    saved = saved_study("transfers", two_towns(), options=ENDLESS)
    with dask_workers(scheduler.scheduler_address) as cluster:
        for process in two_workers.values():
            process.kill()
        with pytest.raises(ConnectionError, match="no workers left"):
            run_study(saved, cluster)
    assert caplog.text.count("lost all its workers") == 1


def test_losing_the_scheduler_gives_the_hint_to_resume_and_no_traceback(scheduler, two_workers):
    saved = saved_study("transfers", two_towns(), options=ENDLESS)
    command = [sys.executable, "-m", "engine.cli", "study", "--resume", saved.folder]
    command += ["--scheduler", scheduler.scheduler_address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as study:
        try:
            eventually(lambda: scheduler.scheduler.tasks)
            scheduler.close()
            said = study.communicate(timeout=120)[1]
        finally:
            study.kill()
    assert study.returncode == 3
    assert "scheduler is lost" in said and f'--resume "{saved.folder}"' in said
    assert "Traceback" not in said
