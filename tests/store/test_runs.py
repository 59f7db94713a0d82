import json
import subprocess
import sys
import zipfile
from dataclasses import replace

import pytest

from engine.model import InputError, OperatorStats, Plan, Progress, Result, SearchOptions
from engine.review import check
from engine.store import RunStore, fingerprint


@pytest.fixture
def result(tiny, tiny_plan):
    return Result(
        tiny_plan,
        check(tiny, tiny_plan),
        SearchOptions(method="published", seed=2**62 + 1, iterations=5),
        seconds=1.5,
        iterations=5,
        cancelled=True,
        construction=Plan(tiny_plan.activities[:3], recorded=True),
        trace=(Progress("searching", 0.5, 1.0, 3, 50.0, 2, 17.1, 0),),
        operators=(OperatorStats("related", "destroy", 5, 3, 2, 1, 1.25),),
        lower_bound=39.0,
    )


def test_a_run_comes_back_whole(tiny, result, bulkplan_home):
    week = tiny.with_settings({"emissions": {"litres_per_km": 0.3}})
    info = RunStore().save(week, result, "../=A&B <b>x</b> Łódź", "a note")
    run = RunStore().open(info.id)
    assert (run.week, run.result, run.name, run.note) == (week, result, "../=A&B <b>x</b> Łódź", "a note")
    assert (run.week.name, run.fingerprint) == (week.name, fingerprint(run.week))
    assert RunStore(bulkplan_home / "runs").list() == [info]


def test_rename_annotate_and_delete(tiny, result):
    store = RunStore()
    first, second = (store.save(tiny, result, name) for name in ("first", "second"))
    store.rename(first.id, "best")
    store.annotate(first.id, "for Friday")
    assert store.list() == [second, replace(first, name="best", note="for Friday")]
    assert store.open(first.id).result == result
    store.delete(first.id)
    assert store.list() == [second]
    with pytest.raises(InputError, match="no such run"):
        store.open(first.id)


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {each: archive.read(each) for each in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for each, data in members.items():
            archive.writestr(each, change(data) if each == name else data)


def with_about(**changes):
    return lambda path: rewrite(path, "about.json", lambda data: json.dumps(json.loads(data) | changes))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:500]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: rewrite(path, "about.json", lambda _: "[1]"), "damaged"),
        (with_about(cost="much"), "damaged"),
        (with_about(format=99), "newer bulkplan"),
    ],
)
def test_an_unreadable_run_is_named_and_hides_no_other(tiny, result, spoil, reason):
    store = RunStore()
    bad, good = (store.save(tiny, result) for _ in range(2))
    spoil(store.folder / f"{bad.id}.zip")
    assert store.list() == [good]
    assert [(run.id, reason in run.reason) for run in store.unreadable()] == [(bad.id, True)]
    with pytest.raises(InputError, match=reason):
        store.open(bad.id)
    store.delete(bad.id)
    assert not store.unreadable()


@pytest.mark.parametrize("member", ["week.zip", "result.json"])
def test_damage_beyond_the_listing_is_found_on_opening(tiny, result, member):
    store = RunStore()
    info = store.save(tiny, result)
    rewrite(store.folder / f"{info.id}.zip", member, lambda data: data[:100])
    with pytest.raises(InputError):
        store.open(info.id)


def test_a_process_that_dies_while_saving_loses_nothing(tiny, result):
    info = RunStore().save(tiny, result, "before")
    dying = "import os, sys; from engine.store import RunStore; os.fsync = lambda _: os._exit(9); "
    ended = subprocess.run([sys.executable, "-c", dying + "RunStore().rename(sys.argv[1], 'after')", info.id])
    assert ended.returncode == 9
    assert (RunStore().list(), RunStore().unreadable()) == ([info], [])
    assert RunStore().open(info.id).result == result


def test_an_id_is_never_a_path(bulkplan_home):
    (bulkplan_home / "runs").mkdir()
    (outside := bulkplan_home / "other.zip").write_bytes(b"")
    with pytest.raises(InputError):
        RunStore().delete("../other")
    assert outside.exists()
