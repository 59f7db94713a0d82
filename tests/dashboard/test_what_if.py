"""Trying aims and weights on the Optimise page."""

import json
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from dashboard.charts.tries import Point, tries_figure
from dashboard.setting_words import side_by_side
from engine.charts.palette import LIGHT
from engine.model import SearchOptions, Settings
from engine.model.aims import LOWEST_COST, aim_of
from engine.review.money import money
from engine.review.what_if import Outcome, effects, effects_in_words
from engine.store import RunStore
from engine.store.trash import Trash
from engine.store.tries import tries_of
from engine.words.money import running_label
from engine.words.weights import meanings
from tests.builders import Driver, at, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, workspace_of
from tests.dashboard.test_optimise_page import gate, result_of  # noqa: F401
from tests.dashboard.test_review_pages import words

# One truck is over two hours late for the second load, and two trucks are on time.
LOADS = [request(id_, 0, 30, load=(8, 8)) for id_ in ("R1", "R2")]
WEEK = replace(line_week(*LOADS, trucks=2, categories={"A": {"max_early_hours": 0}}), name="Week 10")
ONE_TRUCK = result_of(WEEK, Driver(WEEK, start=8).serve("R1").serve("R2").home())
TWO_TRUCKS = result_of(WEEK, *(Driver(WEEK, f"T{n}", 8).serve(f"R{n}").home() for n in (1, 2)))


def tried(app, widget):
    workspace_of(app).options = SearchOptions(iterations=200, threads=1)
    widget.run()
    if job := workspace_of(app).jobs.get("search"):
        job.wait()
    app.run()
    assert not app.exception
    return workspace_of(app).shown


def test_a_changed_weight_is_tried_at_once_and_its_effect_is_told():
    app = open_page("optimise", WEEK, ONE_TRUCK)
    shown = tried(app, labelled(app.text_input, "Each truck used").set_value("0"))
    assert (shown.verdict.trucks, shown.out_of_date, shown.week.settings.weights.truck) == (2, False, 0)
    assert all(fact in app.info[0].value for fact in ("1 more truck", "fewer hours late"))
    assert "€" not in app.info[0].value  # the same km and hours, and a truck is no running cost
    assert [run.id for run in tries_of(WEEK, RunStore())] == [shown.run_id]


def test_a_plan_has_one_price_on_its_tile_on_the_chart_and_under_compare():
    week = line_week(request("NOW", 0, 30), request("NEXT", 20, 300, load=(100, 110), unload=(170, 180)))
    result = result_of(week, Driver(week).serve("NOW").load("NEXT", 100).drop("NEXT", "D0"))
    spent = money(week, result.plan)
    assert spent.ahead and spent.trucks
    RunStore().save(week, result)
    app = open_page("optimise", week, result)
    label = running_label(week.settings.rates)
    assert labelled(app.metric, label).value == f"{spent.running:,.0f}"
    assert json.loads(app.get("plotly_chart")[0].proto.spec)["data"][0]["x"] == [pytest.approx(spent.running)]
    assert f"€{spent.total:,.0f}" in words(app)
    assert (
        labelled(app.switch_page("app_pages/compare.py").run().metric, label).value == f"{spent.running:,.0f}"
    )


def test_compare_names_a_weight_as_it_was_typed():
    cheap, dear = (Settings().changed({"weights": {"euros": 1, "windows": each}}) for each in (2.5, 10))
    assert side_by_side("weights.windows", [cheap, dear]) == ["An hour late (€)", "25", "100"]
    assert side_by_side("weights.windows", [cheap, Settings()])[:2] == ["Each window point", "2.5"]


def test_a_change_during_a_search_is_tried_after_it(gate):  # noqa: F811
    app = open_page("optimise", WEEK, ONE_TRUCK)
    workspace_of(app).options = SearchOptions(iterations=200, threads=1)
    labelled(app.text_input, "Each truck used").set_value("1000").run()
    labelled(app.text_input, "Each truck used").set_value("0").run()
    gate.set()
    tried(app, app)
    shown = tried(app, app)
    assert (shown.verdict.trucks, shown.out_of_date) == (2, False)


def test_an_old_week_is_offered_euros_and_its_weights_then_read_as_money():
    app = open_page("optimise", WEEK)
    assert any("Lowest cost" in text.value for text in app.caption)
    assert tried(app, labelled(app.segmented_control, "Aim").set_value("Lowest cost")) is None
    assert aim_of(workspace_of(app).week.settings.weights) is LOWEST_COST
    assert labelled(app.text_input, "An hour late (€)").value == "25"
    labelled(app.text_input, "An hour late (€)").set_value("60").run()
    assert workspace_of(app).week.settings.weights.windows == 6
    assert labelled(app.segmented_control, "Aim").value is None


def test_making_all_sites_strict_is_tried_on_a_plan_that_it_forbids():
    app = open_page("optimise", WEEK, ONE_TRUCK)
    shown = tried(app, labelled(app.text_input, "Strict sites (%)").set_value("100"))
    assert shown.verdict.legal and shown.verdict.late_hours <= 2 < ONE_TRUCK.verdict.late_hours
    assert workspace_of(app).week.locations == WEEK.locations


def test_a_try_that_leaves_a_load_out_says_that_its_euros_lack_it():
    half = plan_of(Driver(WEEK, start=8).serve("R1").home())
    said = effects_in_words(WEEK, ONE_TRUCK.plan, WEEK, half)
    assert "1 more unserved request" in said and "euros lack" in said


def test_a_try_that_is_dearer_for_the_sake_of_the_margin_says_what_that_buys():
    careful = WEEK.with_settings({"delays": {"margin": 1}})
    assert "late stops here" in effects_in_words(careful, ONE_TRUCK.plan, careful, TWO_TRUCKS.plan)
    assert "late stops here" not in effects_in_words(careful, TWO_TRUCKS.plan, careful, ONE_TRUCK.plan)
    assert "late stops here" not in effects_in_words(WEEK, ONE_TRUCK.plan, WEEK, TWO_TRUCKS.plan)


@pytest.mark.parametrize("amounts", [[22_800], [22_800, 22_803], [10_000, 30_000], [0]])
def test_the_chart_holds_every_try_and_makes_no_gap_of_a_few_euros(amounts):
    points = [Point("Plan", "1", Outcome(euros, 5, 100, 0, 0), "id") for euros in amounts]
    low, high = tries_figure(points, "id", "Euros", LIGHT).layout.xaxis.range
    assert low < min(amounts) <= max(amounts) < high and high - low > 0.01 * high


@pytest.mark.parametrize(("trucks", "are_named"), [([5, 5], False), ([5, 4], True), ([5, 4] * 5, False)])
def test_a_few_tries_name_their_trucks_if_those_differ(trucks, are_named):
    points = [Point("Plan", "1", Outcome(900, number, 100, 0, 0), "id") for number in trucks]
    assert ("5 trucks" in tries_figure(points, "id", "Euros", LIGHT).data[0].text[0]) == are_named


@pytest.mark.parametrize("clock", [None, at(9)])
def test_a_click_on_an_earlier_try_never_replaces_what_has_been_driven(clock):
    def click(run_id):
        from dashboard.panels.optimise import tries

        tries._bring_back(run_id)

    now = replace(ONE_TRUCK, plan=replace(ONE_TRUCK.plan, driven_until=clock))
    app = AppTest.from_function(click, args=[RunStore().save(WEEK, TWO_TRUCKS).id], default_timeout=120)
    app.session_state["workspace"] = workspace_of(open_page("optimise", WEEK, now))
    app.run()
    assert not app.exception and bool(app.error) == bool(clock)
    assert workspace_of(app).shown.verdict.trucks == (1 if clock else 2)


def test_a_plan_is_called_unsaved_only_while_its_run_is_deleted():
    def is_called_unsaved():
        app.switch_page("app_pages/optimise.py").run()
        return any("not saved" in warning.value for warning in app.warning)

    app = open_page("optimise", WEEK, ONE_TRUCK)
    tried(app, labelled(app.text_input, "Each truck used").set_value("0"))
    app.switch_page("app_pages/runs.py").run()
    labelled(app.button, "Yes, delete").click().run()
    assert is_called_unsaved()
    Trash().restore(Trash().deletions()[0].id)
    assert not is_called_unsaved()


def test_tries_are_the_plans_of_the_same_work_at_the_same_rates():
    store = RunStore()
    variants = [{}, {"weights": {"truck": 1}}, {"handling": {"strict_percent": 0}}, {"rates": {"per_km": 9}}]
    saved = [store.save(WEEK.with_settings(each), TWO_TRUCKS).id for each in variants]
    store.save(WEEK.with_requests(LOADS[:1]), ONE_TRUCK)
    assert [run.id for run in tries_of(WEEK, store)] == saved[:3]


def test_a_small_change_is_called_noise_and_a_gain_by_the_old_weights_is_put_down_to_the_search():
    week = line_week(request("R1", 0, 300), locations=["S301"])
    direct = plan_of(Driver(week).serve("R1").home())
    detour = plan_of(Driver(week).serve("R1").drive(301).home())
    assert [(each.figure, each.is_noise) for each in effects(week, direct, detour)] == [
        ("euros", True),
        ("total_km", True),
    ]
    assert "had not finished" in effects_in_words(WEEK, TWO_TRUCKS.plan, WEEK, ONE_TRUCK.plan)
    assert "had not finished" not in effects_in_words(WEEK, ONE_TRUCK.plan, WEEK, TWO_TRUCKS.plan)


@pytest.mark.parametrize(
    ("weights", "name", "fact"),
    [
        ({}, "truck", "4,170 empty km"),
        ({"empty_km": 0, "total_km": 0}, "truck", "1,250 to the score"),
        ({"euros": 1, "windows": 2.5}, "windows", "€25"),
        ({"euros": 2, "windows": 2.5}, "windows", "€12.5"),
    ],
)
def test_what_a_weight_means(weights, name, fact):
    assert fact in meanings(Settings().changed({"weights": weights}))[name]
