from dataclasses import replace
from datetime import timedelta

import pytest

from dashboard.setting_words import label_of
from engine.model import Ban, Result, SearchOptions, Settings
from engine.model.rule_sets import PRACTICE, PUBLISHED, rule_set_of
from engine.model.usual_rates import CLEANING_GUESS
from engine.review import check
from engine.store import PresetStore
from tests.builders import line_week, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of


@pytest.fixture
def week():
    return line_week(request("R1", 10, 20, customer="Acme"), request("R2", 30, 40, customer="Brix"))


def settings_of(app):
    return workspace_of(app).week.settings


def test_a_rate_takes_effect_at_once_and_can_be_undone(week):
    app = open_page("settings", week)
    labelled(app.text_input, "Euros a truck a week").set_value("700").run()
    assert settings_of(app).rates.per_truck == 700
    labelled(app.button, "Undo").click().run()
    assert (labelled(app.text_input, "Euros a truck a week").value, settings_of(app).rates.per_truck) == (
        "",
        None,
    )


def test_tolls_are_filled_in_changed_added_and_removed(week):
    app = open_page("settings", week)
    labelled(app.button, "Fill in the usual tolls").click().run()
    assert any("hand figures of December 2026" in text.value for text in app.caption)
    labelled(app.text_input, "DE").set_value("0,4").run()
    labelled(app.text_input, "NL").set_value("").run()
    labelled(app.selectbox, "Add a country").set_value("IT").run()
    labelled(app.text_input, "IT").set_value("0.2").run()
    tolls = settings_of(app).rates.tolls
    assert (tolls["DE"], tolls["IT"], "NL" in tolls) == (0.4, 0.2, False)


def test_our_cleaning_price_is_shown_as_a_guess_and_can_be_confirmed(week):
    app = open_page("settings", week.with_settings({"rates": CLEANING_GUESS}))
    field = labelled(app.text_input, "Euros a cleaning")
    assert (field.value, field.placeholder) == ("", "150, our guess")
    field.set_value("150").run()
    assert (settings_of(app).rates.per_cleaning, settings_of(app).rates.cleaning_is_guessed) == (150, False)


@pytest.mark.parametrize(("euros", "stale"), [(0, False), (1, True)])
def test_a_rate_puts_only_a_plan_that_aims_at_euros_out_of_date(tiny, tiny_plan, euros, stale):
    week = tiny.with_settings({"weights": {"euros": euros}})
    app = open_page("settings", week, Result(tiny_plan, check(week, tiny_plan), SearchOptions()))
    labelled(app.text_input, "Euros a km").set_value("2").run()
    assert workspace_of(app).shown.out_of_date == stale
    labelled(app.text_input, "Euros a km").set_value("").run()
    assert not workspace_of(app).shown.out_of_date


def test_ones_own_preset_can_be_kept_and_deleted(week):
    app = open_page("settings", week.with_settings({"weights": {"unserved": 500}}))
    labelled(app.text_input, "Name of the preset").set_value("Mine")
    labelled(app.button, "Save these settings").click().run()
    assert PresetStore().open("Mine").changes["weights"]["unserved"] == 500
    labelled(app.button, "Yes, delete").click().run()
    assert all(preset.built_in for preset in PresetStore().list())


def test_a_category_is_edited_and_given_to_a_customer(week):
    tab = {"settings_tab": "Window categories"}
    app = open_page("settings", week, **tab)
    run_in_tab(app, labelled(app.text_input, "Points for each hour late").set_value("40"), **tab)
    labelled(app.selectbox, "Category").set_value("C")
    run_in_tab(app, labelled(app.selectbox, "To").set_value("Customers"), **tab)
    run_in_tab(app, labelled(app.multiselect, "Customers").set_value(["Acme"]), **tab)
    run_in_tab(app, labelled(app.button, "Assign").click(), **tab)
    changed = workspace_of(app).week
    assert changed.settings.categories["A"].late_per_hour == 40
    assert [changed.category_name(each.delivery) for each in changed.requests.values()] == ["C", "A"]


def test_driving_limits_are_one_switch_and_the_week_moves_whole(week):
    app = open_page("settings", week, settings_tab="Hours and delays")
    run_in_tab(
        app, labelled(app.toggle, "EU driving limits").set_value(True), settings_tab="Hours and delays"
    )
    run_in_tab(app, app, settings_tab="Dates and bans")
    later = week.start + timedelta(days=70)
    labelled(app.text_input, "Week starts").set_value(f"{later:%d-%m-%Y}").run()
    assert settings_of(app).hours.driving_limits
    assert (settings_of(app).week.start, settings_of(app).week.end) == (later, week.end + timedelta(days=70))


def test_one_click_switches_the_rules_with_their_bans(week):
    own = Ban("BE", week.start, week.start + timedelta(hours=2))
    places = {id_: replace(place, country="DE") for id_, place in week.locations.items()}
    week = replace(week, locations=places, bans=(own,)).with_settings({"week": {"end": week.next_start}})
    app = open_page("settings", week)
    labelled(app.button, "Rules of practice").click().run()
    practice = workspace_of(app).week
    assert rule_set_of(practice.settings) is PRACTICE
    assert ("DE", 6) in [(ban.country, ban.start.weekday()) for ban in practice.bans]
    labelled(app.button, "Simplified rules").click().run()
    assert (rule_set_of(settings_of(app)), workspace_of(app).week.bans) == (PUBLISHED, (own,))


def test_an_own_preset_says_when_it_leaves_the_rules_of_practice(week):
    PresetStore().save("Old", Settings())
    app = open_page("settings", week.with_settings(PRACTICE.changes))
    labelled(app.button, "Old").click().run()
    assert "no longer under the rules of practice" in app.warning[0].value


def test_the_night_and_the_trailers_are_typed(week):
    tab = {"settings_tab": "Hours and delays"}
    app = open_page("settings", week, **tab)
    run_in_tab(app, labelled(app.text_input, "Night from").set_value("23.30"), **tab)
    tab = {"settings_tab": "Cleaning and transfers"}
    run_in_tab(app, app, **tab)
    run_in_tab(app, labelled(app.text_input, "Trailers owned").set_value("120"), **tab)
    assert (settings_of(app).hours.night_from, settings_of(app).handling.trailers) == ("23:30", 120)


def test_cleaning_by_product_shows_the_changeovers(week):
    tab = {"settings_tab": "Cleaning and transfers"}
    app = open_page("settings", week, **tab)
    run_in_tab(app, labelled(app.radio, "When to clean").set_value("by_product"), **tab)
    assert settings_of(app).handling.cleaning == "by_product"
    assert list(app.dataframe[0].value.columns) == ["previous", "next", "cleaning"]
    assert "no cleaning station" in app.warning[0].value


def test_an_impossible_search_option_is_refused_in_words(week):
    app = open_page("settings", week, settings_tab="Advanced")
    run_in_tab(app, labelled(app.text_input, "Temperature factor").set_value("0"), settings_tab="Advanced")
    assert app.error[0].value.count("Temperature factor") == 1
    assert workspace_of(app).options == SearchOptions()
    assert labelled(app.text_input, "Temperature factor").value == "1"


def test_every_setting_and_option_has_a_label():
    def keys(values, prefix=""):
        for name, value in values.items():
            yield from keys(value, f"{prefix}{name}.") if isinstance(value, dict) else [prefix + name]

    labels = [label_of(key) for key in keys(Settings().model_dump() | SearchOptions().model_dump())]
    assert len(set(labels)) == len(labels)


def test_a_preset_of_a_newer_format_is_named_with_its_reason(tiny, bulkplan_home):
    (bulkplan_home / "presets").mkdir()
    (bulkplan_home / "presets/winter.toml").write_text("[about]\nformat = 99", encoding="utf-8")
    (warning,) = open_page("settings", tiny).warning
    assert "winter" in warning.value and "newer bulkplan" in warning.value
