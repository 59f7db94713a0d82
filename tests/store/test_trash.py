from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from typer.testing import CliRunner

from engine.carrier.stop_rules import StopRule
from engine.cli.app import app
from engine.model import InputError, RecordedStop, Result, SearchOptions, Settings
from engine.review import check
from engine.store import CarrierStore, PresetStore, RunStore, WeekStore, trash, undoable
from engine.store.archive import write_archive
from engine.store.drafts import Draft, DraftStore
from engine.store.trash import KEPT_DAYS, Trash
from tests.builders import at

DEARER = Settings().changed({"weights": {"truck": 9}})


def with_rule(customer):
    return lambda carrier: carrier.with_rules([StopRule("pickup", customer, minutes=5)])


def files(home):
    return {path: path.read_bytes() for path in home.rglob("*.*") if path.parent.name != "trash"}


@pytest.fixture
def actions(tiny, tiny_plan):
    result = Result(tiny_plan, check(tiny, tiny_plan), SearchOptions())
    runs = [RunStore().save(tiny, result, name).id for name in ("First", "Second", "Third")]
    WeekStore().save(replace(tiny, history=(RecordedStop("V1", "clean", at(9)),)), "Week 2")
    WeekStore().save(tiny, "Week 3")
    PresetStore().save("Winter", Settings())
    DraftStore().save(Draft(tiny, edited=True))
    (draft,) = DraftStore().edited()
    CarrierStore().change(with_rule("Acme"))
    return {
        "“First” of tiny, “Second”": lambda: undoable.delete_runs(runs[:2]),
        "Deleted the saved week “Week 2”": lambda: undoable.delete_week("Week 2"),
        "Replaced the saved week “Week 2”": lambda: undoable.save_week(tiny, "week 2"),
        "Deleted the preset “Winter”": lambda: undoable.delete_preset("Winter"),
        "Replaced the preset “Winter”": lambda: undoable.save_preset("winter", DEARER),
        "edits to “tiny”": lambda: undoable.delete_draft(draft),
        "Brix": lambda: undoable.change_carrier("Set the rule for Brix", with_rule("Brix")),
    }


def test_every_action_names_what_it_takes_acts_once_and_is_undone(actions, bulkplan_home):
    before = files(bulkplan_home)
    for words, act in actions.items():
        deletion = act()
        assert words in deletion.action
        after = files(bulkplan_home)
        changed = {path for path in before if after.get(path) != before[path]}
        assert changed == {bulkplan_home / name for name in deletion.files}
        assert act() is None and Trash().deletions()[0] == deletion
        Trash().restore(deletion.id)
        assert Trash().restore(deletion.id) is None
        assert files(bulkplan_home) == before


def test_a_restore_keeps_what_has_taken_the_place(tiny):
    WeekStore().save(tiny, "Week 2")
    deletion = undoable.delete_week("Week 2")
    assert undoable.save_week(replace(tiny, requests={}), "Week 2") is None
    displaced = Trash().restore(deletion.id)
    assert WeekStore().open("Week 2").requests == tiny.requests
    Trash().restore(displaced.id)
    assert WeekStore().open("Week 2").requests == {}


def test_a_refused_change_leaves_nothing_to_undo():
    CarrierStore().change(with_rule("Acme"))
    with pytest.raises(InputError):
        undoable.change_carrier("Set a rule for nobody", with_rule(""))
    assert Trash().deletions() == []


def test_old_deletions_go_with_the_next(tiny, monkeypatch):
    class Later(datetime):
        @classmethod
        def now(cls):
            return datetime.now() + timedelta(KEPT_DAYS + 1)

    WeekStore().save(tiny, "Old"), WeekStore().save(tiny, "New")
    undoable.delete_week("Old")
    monkeypatch.setattr(trash, "datetime", Later)
    latest = undoable.delete_week("New")
    assert [each.id for each in Trash().deletions()] == [latest.id]


def test_nothing_is_restored_outside_the_home_folder(bulkplan_home):
    about = {"id": "x", "action": "Deleted", "at": "2025-03-03T08:00", "files": ["../beside"]}
    write_archive(Trash().folder / "x.zip", about, {"files/../beside": b""})
    with pytest.raises(InputError, match="damaged"):
        Trash().restore("x")
    assert not (bulkplan_home.parent / "beside").exists()


def test_the_command_line_lists_and_restores():
    def run(*words):
        return CliRunner().invoke(app, words)

    run("carrier", "--trucks", "Oss: 2")
    undo = run("carrier", "--trucks", "Oss: 5").stderr.split("bulkplan ")[-1].split()
    assert "2 trucks" in run("restore").stdout
    assert run(*undo).exit_code == 0 and len(CarrierStore().open().fleet.trucks) == 2
    assert run(*undo).exit_code == 2
