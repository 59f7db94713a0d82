"""From an empty home and a carrier's own two files to a plan."""

from playwright.sync_api import expect

from engine.geo.distances import distance_basis
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.search import compile_kernels
from engine.store import RunStore
from tests.browser.driver import App, serving
from tests.orders.exports import DUTCH, TRUCK_LIST

ORDERS = DUTCH.replace(b"Neustadt", b"Bielefeld")
MOST_CLICKS = 10
COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def choose_file(app, uploader, name, data):
    with app.page.expect_file_chooser() as chooser:
        app.page.get_by_test_id("stFileUploader").filter(has_text=uploader).get_by_role("button").last.click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": data})


def test_a_new_carrier_gets_a_legal_plan_on_roads_and_finds_it_again_after_a_restart(browser, tmp_path):
    compile_kernels()
    with serving(tmp_path) as fresh:
        app = App(browser, fresh)
        app.page.add_init_script(COUNT_CLICKS)
        app.open()
        app.click("Bring your orders")
        choose_file(app, "An export from", "orders.csv", ORDERS)
        app.sees("Where do your trucks stand?")
        choose_file(app, "list of trucks", "trucks.csv", TRUCK_LIST.encode())
        app.sees("2 at Oss, 1 at Gent")
        app.click("Import 4 orders")
        app.click("Optimise")
        app.click("Run")
        app.await_plan(runs=1)
        assert 6 <= app.page.evaluate("window.clicks") <= MOST_CLICKS
        app.close()

    runs = RunStore(tmp_path / "runs")
    run = runs.open(runs.list()[0].id)
    assert run.legal and not run.unserved
    assert rule_set_of(run.settings) is PRACTICE and "roads" in distance_basis(run.week)
    assert {place.city for place in run.week.locations.values() if place.kind != "site"} == {"Oss", "Gent"}

    with serving(tmp_path) as restarted:
        app = App(browser, restarted)
        app.open()
        expect(app.page.get_by_role("heading", name="Optimise", level=1)).to_be_visible()
        app.sees("orders, week 23")
        app.sees("Score in parts")
        expect(app.page.get_by_text("out of date")).to_have_count(0)
        app.close()
