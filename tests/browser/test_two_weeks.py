"""Two weeks in a row, from two exports."""

from playwright.sync_api import expect

from engine.carrier.truck_list import with_truck_counts
from engine.store import CarrierStore, RunStore
from tests.browser.test_order_import import upload

TITLES = "Order,Pickup town,Pickup date,Delivery name,Delivery town,Delivery country,Delivery date\n"
FIRST = f"""{TITLES}11,Geleen,2025-09-01,Boxco,Zwolle,NL,2025-09-02
12,Geleen,2025-09-05,Acme,Hamburg,DE,2025-09-09
""".encode()
SECOND = f"{TITLES}21,Geleen,2025-09-10,Acme,Stuttgart,DE,2025-09-11\n".encode()
OFFER = "Bring along the trailers, trucks and hours from the week of Mon 1 Sep"


def import_second(app, again=False):
    app.go("Requests")
    app.click("Open a week")
    upload(app, "second.csv", SECOND)
    if again:  # it would else update the open week
        app.page.get_by_text("Open it as a new week").click()
    app.sees(OFFER)
    app.sees("1 trailer carried over")


def test_the_second_import_brings_the_first_plan_along(app):
    CarrierStore(app.server.home).change(
        lambda own: own.with_fleet(with_truck_counts(own.fleet, ["Venlo: 2"]))
    )
    runs = RunStore(app.server.home / "runs")
    app.open("?sample=no")
    upload(app, "first.csv", FIRST)
    app.sees("No problems")
    expect(app.page.get_by_text("Bring along")).to_have_count(0)
    app.click("Import 2 orders")
    app.optimise()
    (busy,) = runs.open(runs.list()[0].id).result.plan.by_truck

    import_second(app)
    app.click("Import 1 order")
    app.optimise()
    second = runs.open(runs.list()[0].id)
    unloaded = [row for row in second.result.plan.activities if row.kind == "unload"]
    towns = {row.request_id: second.week.locations[row.location].city for row in unloaded}
    assert towns == {"12": "Hamburg", "21": "Stuttgart"} and second.result.verdict.legal
    assert [id_ for id_, truck in second.week.trucks.items() if truck.last_worked] == [busy]
    assert busy not in second.result.plan.by_truck  # the driver who stayed home has this week's work
    app.go("Timeline")
    app.page.get_by_text("Driver hours").click()
    app.sees("Over 2 weeks with this one")

    app.open()  # the first plan is now only among the runs
    import_second(app, again=True)
    app.click("Import 1 order")
    app.optimise()
    assert runs.open(runs.list()[0].id).week == second.week
