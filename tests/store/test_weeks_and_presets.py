from dataclasses import replace

import pytest

from engine.carrier.fleet import new_fleet
from engine.files import read_week
from engine.model import InputError, Settings
from engine.store import PresetStore, WeekStore
from engine.store.presets import BUILT_IN

AWKWARD_NAMES = ["week 10", "week/10", "../x", "CON", "Łódź", "周", "x" * 300]


def test_weeks_of_any_name_are_kept_apart(tiny):
    store = WeekStore()
    for speed, name in enumerate(AWKWARD_NAMES, 50):
        store.save(tiny.with_settings({"travel": {"speed_kmh": speed}}), name)
    (store.folder / "damaged.zip").write_bytes(b"PK")
    assert sorted(week.name for week in store.list()) == sorted(AWKWARD_NAMES)
    for speed, name in enumerate(AWKWARD_NAMES, 50):
        week = store.open(name)
        assert (week.name, week) == (name, tiny.with_settings({"travel": {"speed_kmh": speed}}))


def test_saving_a_week_again_replaces_it_unless_it_could_not_be_reopened(tiny):
    store = WeekStore()
    store.save(tiny)
    store.save(tiny.with_requests([tiny.requests["R1"]]))
    with pytest.raises(InputError):
        store.save(replace(tiny, locations={}))
    assert [(week.name, week.requests) for week in store.list()] == [("tiny", 1)]
    store.delete("tiny")
    assert store.list() == []


def test_a_preset_of_weights_leaves_nothing_of_the_one_before():
    store = PresetStore()
    settings = Settings().changed(store.open("fewest-trucks").changes).changed(store.open("ON TIME").changes)
    assert [preset.name for preset in BUILT_IN if preset.matches(settings)] == ["On time"]


def test_a_preset_leads_back_to_a_new_carriers_weights():
    preset, settings = PresetStore().open("lowest-cost"), new_fleet().settings
    assert preset.matches(settings) and preset.matches(settings, own=settings.weights)


def test_the_published_preset_combines_with_the_driving_limits():
    store = PresetStore()
    settings = (
        Settings().changed(store.open("published").changes).changed(store.open("eu-driving-limits").changes)
    )
    assert (settings.weights.unserved, settings.handling.transfer_minutes) == (500, 0)
    assert settings.hours.driving_limits


def test_the_planners_preset_holds_all_but_the_dates_and_is_a_settings_file(tiny, tiny_folder):
    store, settings = PresetStore(), tiny.settings.changed({"weights": {"truck": 7}})
    saved = store.save("My rules", settings, "for winter")
    assert store.list() == [*BUILT_IN, saved]
    assert Settings().changed(store.open("my-rules").changes) == settings.changed({"week": Settings().week})
    assert read_week(tiny_folder, next(store.folder.iterdir())).settings == settings
    store.delete("My rules")
    assert store.list() == list(BUILT_IN)


@pytest.mark.parametrize("name", ["on-time", " "])
def test_names_that_a_preset_cannot_have(name):
    with pytest.raises(InputError):
        PresetStore().save(name, Settings())


@pytest.mark.parametrize(
    ("text", "reason"), [("[about]\nformat = 99", "newer bulkplan"), ("[[[", "not TOML"), ("", "damaged")]
)
def test_an_unreadable_preset_is_refused_and_hides_no_other(text, reason):
    store = PresetStore()
    store.save("mine", Settings())
    next(store.folder.iterdir()).write_text(text, encoding="utf-8")
    assert store.list() == list(BUILT_IN)
    with pytest.raises(InputError, match=reason):
        store.open("mine")


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_preset_that_an_editor_saved_in_its_own_encoding_opens(encoding):
    store = PresetStore()
    preset = store.save("Été", Settings().changed({"weights": {"truck": 900}}))
    (path,) = store.folder.iterdir()
    path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    assert store.open("Été") == preset
