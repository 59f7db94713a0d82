"""The carrier in the dashboard: set up by typing, and taught by edits to its weeks."""

from dataclasses import replace

import pytest

from engine.carrier.truck_list import with_truck_counts
from engine.cli.arguments import open_week
from engine.files import write_week
from engine.orders import Defaults
from engine.store import CarrierStore
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of
from tests.orders.exports import FLEET, PLAIN_ORDER, imported

TAB = {"requests_tab": "Your carrier"}
CATEGORIES = {"settings_tab": "Window categories"}


def next_import(day="2025-06-10"):
    carrier = CarrierStore().open()
    return imported(PLAIN_ORDER.format(day=day), carrier.fleet, defaults=Defaults(rules=carrier.rules)).week


def categories(week):
    return [week.category_name(visit) for visit in (week.requests["1"].pickup, week.requests["1"].delivery)]


def assign(week, scope, chosen):
    app = open_page("settings", week, **CATEGORIES)
    labelled(app.selectbox, "Category").set_value("C")
    run_in_tab(app, labelled(app.selectbox, "To").set_value(scope), **CATEGORIES)
    run_in_tab(app, labelled(app.multiselect, scope).set_value([chosen]), **CATEGORIES)
    run_in_tab(app, labelled(app.button, "Assign").click(), **CATEGORIES)
    return app


@pytest.fixture
def week():
    CarrierStore().change(lambda own: replace(own, fleet=with_truck_counts(own.fleet, ["Oss: 2"])))
    return next_import("2025-06-03")


def test_towns_and_numbers_set_it_up():
    tab = {"week_source": "Your carrier"}
    app = open_page("requests", **tab)
    labelled(app.text_area, "Depots and their trucks").set_value("Oss: 3\nNeustadt: 1")
    run_in_tab(app, labelled(app.button, "Save the fleet").click(), **tab)
    assert "Neustadt" in app.error[0].value and CarrierStore().open() is None
    labelled(app.text_area, "Depots and their trucks").set_value("Oss: 3\nGent 1")
    labelled(app.text_area, "Cleaning stations, if any").set_value("Moerdijk")
    run_in_tab(app, labelled(app.button, "Save the fleet").click(), **tab)
    typed = CarrierStore().open()
    assert (len(typed.fleet.trucks), list(typed.fleet.locations)) == (4, ["OSS", "GENT", "MOERDIJK-CLEANING"])
    app = open_page("requests", **tab)
    run_in_tab(app, labelled(app.button, "Save the fleet").click(), **tab)
    assert CarrierStore().open() == typed


@pytest.mark.parametrize(
    ("scope", "chosen", "expected"), [("Customers", "Acme", ["C", "C"]), ("Locations", "GENT", ["A", "C"])]
)
def test_an_assigned_category_holds_at_the_next_import_unless_it_is_undone(week, scope, chosen, expected):
    app = assign(week, scope, chosen)
    assert categories(workspace_of(app).week) == categories(next_import()) == expected
    run_in_tab(app, labelled(app.button, "Undo").click(), **CATEGORIES)
    assert categories(next_import()) == ["A", "A"]


def test_a_typed_rate_holds_at_the_next_import_unless_it_is_undone(week):
    tab = {"settings_tab": "Rates"}
    app = open_page("settings", week, **tab)
    run_in_tab(app, labelled(app.text_input, "Euros a km").set_value("0,8"), **tab)
    assert workspace_of(app).week.settings.rates.per_km == next_import().settings.rates.per_km == 0.8
    run_in_tab(app, labelled(app.button, "Undo").click(), **tab)
    assert next_import().settings.rates.per_km is None


def test_the_rules_and_the_standard_preset_keep_to_the_carriers_own_weights(week, tmp_path):
    app, own = open_page("settings", week), week.settings.weights
    for label in ("Simplified rules", "Rules of practice"):
        labelled(app.button, label).click().run()
    assert workspace_of(app).week.settings.weights == own
    write_week(week, tmp_path / "week")
    assert open_week(tmp_path / "week", presets=["on-time", "standard"]).settings.weights == own


def test_the_cap_on_charters_is_kept_for_later_imports(week):
    priced = week.with_requests(replace(each, charter_cost=500) for each in week.requests.values())
    app = open_page("optimise", priced)
    labelled(app.text_input, "Charter cap (%)").set_value("10").run()
    assert next_import().settings.handling.max_charter_percent == 10


def test_an_aim_chosen_beside_run_is_called_this_weeks_until_it_is_kept(week):
    app = open_page("optimise", week)
    labelled(app.segmented_control, "Aim").set_value("Fewest trucks").run()
    assert any("this week only" in text.value and "Fewest trucks" in text.value for text in app.markdown)
    labelled(app.text_input, "An hour late (€)").set_value("60").run()
    assert any("this week only" in text.value and "An hour late" in text.value for text in app.markdown)
    labelled(app.button, "Keep for later weeks").click().run()
    assert next_import().settings.weights == workspace_of(app).week.settings.weights != week.settings.weights


def test_another_carriers_week_teaches_nothing(week):
    assign(imported(PLAIN_ORDER.format(day="2025-06-03"), FLEET).week, "Customers", "Acme")
    assert CarrierStore().open().rules == ()


def test_a_rule_is_added_for_a_site_of_the_open_week(week):
    app = open_page("requests", week, **TAB)
    labelled(app.selectbox, "Site or town").set_value("Gent (GENT)")
    labelled(app.text_input, "Minutes").set_value("2:30")
    run_in_tab(app, labelled(app.button, "Add the rule").click(), **TAB)
    request = next_import().requests["1"]
    assert (request.pickup.minutes, request.delivery.minutes) == (60, 150)


def test_a_weeks_fleet_and_settings_are_kept_on_request(week):
    app = open_page("requests", week.with_settings({"weights": {"truck": 900}}), **TAB)
    run_in_tab(app, labelled(app.button, "Yes, keep").click(), **TAB)
    following = next_import()
    assert (following.settings.weights.truck, following.start.day) == (900, 9)


@pytest.mark.parametrize(
    ("tab", "label"),
    [("Window categories", "Points for each hour late"), ("Hours and delays", "Margin for delays")],
)
def test_a_changed_setting_is_called_this_weeks_until_it_is_kept(week, tab, label):
    def is_called_this_weeks():
        return any("this week only" in text.value for text in app.markdown)

    app = open_page("settings", week, settings_tab=tab)
    assert not is_called_this_weeks()
    run_in_tab(app, labelled(app.text_input, label).set_value("3"), settings_tab=tab)
    assert is_called_this_weeks() and next_import("2025-06-03").settings == week.settings
    run_in_tab(app, labelled(app.button, "Keep for later weeks").click(), settings_tab=tab)
    assert not is_called_this_weeks()
    assert next_import("2025-06-03").settings == workspace_of(app).week.settings != week.settings
