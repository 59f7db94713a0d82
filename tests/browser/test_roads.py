"""Giving a week road distances on the Settings page."""

from engine.files.week.samples import sample_week
from engine.geo.answers import AnswerCache
from tests.geo.servers import scripted_server, table_answer


def open_source(app, source):
    app.upload_week(sample_week("average"))
    app.go("Settings")
    app.page.get_by_role("tab", name="Travel").click()
    app.settle()
    app.page.get_by_role("radio", name=source).click()
    app.settle()


def test_the_network_is_one_click_away_and_called_an_estimate(app):
    open_source(app, "Road network")
    app.sees("This week uses an estimate over main roads")
    app.page.get_by_role("radio", name="Straight lines").click()
    app.sees("This week uses straight lines")


def test_a_detour_factor_and_then_a_table(app):
    open_source(app, "Straight lines")
    app.fill("Detour factor", 1.3)
    app.sees("This week uses straight lines × 1.3 at 60 km/h.")
    app.page.get_by_role("radio", name="Distance table").click()
    table = {"name": "trips.csv", "mimeType": "text/csv", "buffer": b"from,to,km\nRijssen,Kallo,231\n"}
    app.page.locator("input[type=file]").set_input_files(table)
    app.click("Use this table")
    app.sees("This week uses distance table trips.csv, and straight lines × 1.3")
    app.sees("timed at 60 km/h")
    app.click("Remove the table")
    app.click("Yes, remove")
    app.sees("This week uses straight lines × 1.3 at 60 km/h.")


def test_a_server_that_fails_and_then_answers(app):
    open_source(app, "OSRM server")
    app.click("Fetch road distances")
    app.sees("This is not the address of a server.")
    with scripted_server(lambda request: (404, "")) as server:
        app.page.get_by_label("Server address").fill(server.url)
        app.page.get_by_text("Discard this server's earlier answers").click()
        app.click("Fetch road distances")
        app.sees("did not answer with an OSRM table")
        server.answer = table_answer
        app.click("Fetch road distances")
        app.sees("This week uses OSRM roads from")
    AnswerCache(f"{server.url}/table").clear()
