"""A save is really killed, or interrupted, before each thing that it does to the disk."""

import os
import random
import signal
import sys
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from engine.files import read_week, write_week
from engine.review import stops_of

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]
DISK_EVENTS = {"open", "os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod", "sqlite3.connect"}


@pytest.fixture
def weeks(tiny, tiny_plan):
    """They differ in three files, and no mix of them is either."""
    old = replace(tiny, name="old", history=stops_of(tiny_plan))
    return old, replace(tiny.with_requests(list(tiny.requests.values())[:1]), name="new")


def cut_short(week, target, moment, how=signal.SIGKILL):
    """Save in a child process that gets the signal at this step, or this path. False if it ended first."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -how, 130)
        return status != 0
    moments, status = count(), 1

    def is_now(path):
        return str(path).endswith(moment) if isinstance(moment, str) else next(moments) == moment

    def strike(event, arguments):
        is_reading = event == "open" and arguments[1] in ("r", None)
        if event in DISK_EVENTS and not is_reading and is_now(arguments[0]):
            signal.raise_signal(how)

    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(strike)
        write_week(week, target)
        status = 0
    except KeyboardInterrupt:
        status = 130
    finally:
        os._exit(status)


def hidden(folder):
    return [path.name for path in folder.iterdir() if path.name.startswith(".")]


@pytest.mark.parametrize("name", ["week", "week.zip"])
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_the_old_week_or_the_new_one_opens(weeks, tmp_path, name, how):
    (old, new), seen = weeks, set()
    write_week(old, tmp_path / name)
    folder = tmp_path / name if name == "week" else tmp_path
    (folder / "notes.md").write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    for moment in count():
        if not cut_short(new, tmp_path / name, moment, getattr(signal, how)):
            break
        found = read_week(tmp_path / name)
        assert found == {"old": old, "new": new}[found.name]
        seen.add(found.name)
        write_week(old, tmp_path / name)
        assert sorted(tmp_path.rglob("*")) == before
    assert seen == {"old", "new"}


def test_kills_in_a_row_leave_one_draft_at_most(weeks, tmp_path):
    chance = random.Random(0)
    write_week(weeks[0], tmp_path)
    for turn in range(30):
        cut_short(weeks[turn % 2], tmp_path, chance.randrange(60))
        assert len(hidden(tmp_path)) <= 1
    assert read_week(tmp_path) in weeks
    assert not list(tmp_path.glob("*backup*"))


@pytest.fixture
def half_moved(weeks, tmp_path):
    """Killed when the new requests are in place, and the new settings are not."""
    write_week(weeks[0], tmp_path)
    assert cut_short(weeks[1], tmp_path, f"{os.sep}.bulkplan-saving{os.sep}settings.toml")
    return tmp_path


def test_an_edit_after_a_kill_is_kept(half_moved, weeks):
    (half_moved / "settings.toml").write_text("# my edit")
    assert read_week(half_moved) == weeks[1]
    assert (half_moved / "settings.backup-1.toml").read_text() == "# my edit"


def test_a_reader_that_may_not_write_sees_the_new_week(half_moved, weeks, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "replace", refuse)
    assert read_week(half_moved) == weeks[1]
    assert hidden(half_moved)
