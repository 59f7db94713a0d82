from playwright.sync_api import expect

from tests.orders.exports import DUTCH

HISTORY = b"""Opdracht;Kenteken;Werkelijk geladen;Werkelijk gelost
71;12-BXK-3;2-6-2025 8:00;4-6-2025 8:30
"""


def upload(app, name, data):
    app.page.locator("input[type=file]").first.set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": data}
    )


def test_from_a_dutch_export_to_a_plan_and_its_history(app):
    app.open("?sample=no")
    upload(app, "opdrachten.csv", DUTCH)
    app.sees("Where do your trucks stand?")
    app.choose("Depots, cleaning stations and trucks from", "The synthetic sample")
    app.sees("Import 3 orders and leave out 1 row")
    app.sees("1 place to settle")

    app.page.get_by_text("Columns", exact=True).click()
    app.settle()
    app.choose("Opmerking", "Product")
    expect(app.page.get_by_text("Ignored columns")).to_have_count(0)

    app.fill("Or look for another", "31535 Neustadt, DE")
    app.click("Use this place")
    app.sees("No problems")
    app.click("Import 4 orders")
    app.sees("opdrachten, week 23 (sample fleet)")
    app.optimise()

    app.go("Requests")
    app.click("Open a week")
    upload(app, "again.csv", DUTCH)
    app.page.get_by_text("Open it as a new week").click()
    app.sees("1 place that you settled")
    app.sees("No problems")
    expect(app.page.get_by_text("Ignored columns")).to_have_count(0)

    upload(app, "gereden.csv", HISTORY)
    app.sees("If it is what was driven")
    app.page.get_by_text("History of the open week", exact=True).click()
    app.sees("one row for each stop")  # until then, the uploader is still the one for orders
    upload(app, "gereden.csv", HISTORY)
    app.sees("The fleet has no such truck")
    app.page.get_by_text("Add trucks that the fleet lacks").click()
    app.click("Import 2 stops")
    app.page.get_by_text("on how this week was read").click()
    app.sees("Added to the fleet")
