import threading
from dataclasses import replace

import pytest

from dashboard.panels.studies import study_job
from engine.model import InputError, RecordedStop
from engine.store import WeekStore
from engine.studies import run_study
from engine.studies.deleting import trash_study
from engine.studies.saved import list_studies
from tests.builders import at
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of
from tests.studies.cases import saved_study, two_towns

CATEGORIES = {"settings_tab": "Window categories"}


def results():
    return labelled(open_page("studies", two_towns()).segmented_control, "View").set_value("Results").run()


def test_a_second_click_finds_no_other_study_and_the_first_is_undone():
    saved_study("transfers", two_towns()), saved_study("truck-weight", two_towns())
    first, other = list_studies()
    app = results()
    confirm = labelled(app.button, "Yes, delete")
    confirm.click().run()
    assert list_studies() == [other] and labelled(app.button, "Yes, delete").key != confirm.key
    assert trash_study(first) is None
    labelled(app.button, "Undo this").click().run()
    assert list_studies() == [first, other]


def test_another_tab_cannot_delete_a_running_study_and_can_stop_it(monkeypatch):
    monkeypatch.setattr(study_job, "run_study", lambda saved, on_progress, cancel: cancel.wait(60))
    saved = saved_study("transfers", two_towns())
    running, other = results(), results()
    labelled(running.button, "Resume").click().run()
    labelled(other.button, "Yes, delete").click().run()
    assert "running" in other.error[0].value and len(list_studies()) == 1
    labelled(other.button, "Stop").click().run()
    assert study_job.job_of(saved.folder).cancel.is_set()


def test_a_study_that_is_run_from_elsewhere_is_not_deleted():
    saved, cancel, refusals = saved_study("transfers", two_towns()), threading.Event(), []
    (listing,) = list_studies()

    def try_to_delete(progress):
        with pytest.raises(InputError, match="running") as refusal:
            trash_study(listing)
        refusals.append(refusal)
        cancel.set()

    run_study(saved, on_progress=try_to_delete, cancel=cancel)
    assert refusals and trash_study(listing) and list_studies() == []


def test_saving_under_a_taken_name_asks_first_and_is_undone(tiny):
    WeekStore().save(replace(tiny, history=(RecordedStop("V1", "clean", at(9)),)), "Week 2")
    app = open_page("requests", tiny)
    labelled(app.text_input, "Name of the week").set_value("week 2")
    labelled(app.button, "Save the week").click().run()
    assert WeekStore().open("Week 2").history
    labelled(app.button, "Replace “Week 2”").click().run()
    assert not WeekStore().open("Week 2").history
    app.switch_page("app_pages/runs.py").run()
    labelled(app.button, "Yes, restore").click().run()
    assert WeekStore().open("Week 2").history


def test_a_new_category_is_the_one_that_is_edited_and_its_removal_is_undone(tiny):
    app = open_page("settings", tiny, **CATEGORIES)
    labelled(app.text_input, "Name of the category").set_value("D")
    run_in_tab(app, labelled(app.button, "Add the category").click(), **CATEGORIES)
    run_in_tab(app, labelled(app.text_input, "Points for each hour late").set_value("77"), **CATEGORIES)
    edited = workspace_of(app).week.settings.categories
    assert (edited["D"].late_per_hour, edited["A"]) == (77, tiny.settings.categories["A"])
    run_in_tab(app, labelled(app.button, "Yes, remove").click(), **CATEGORIES)
    assert workspace_of(app).week.settings == tiny.settings
    run_in_tab(app, labelled(app.button, "Undo this").click(), **CATEGORIES)
    assert workspace_of(app).week.settings.categories == edited
