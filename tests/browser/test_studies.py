import io

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from engine.search import solve
from tests.studies.cases import QUICK, two_towns


def prepare(app, kind, effort="Glance", seeds=3):
    app.page.get_by_role("radio", name=kind).click()
    app.settle()
    app.page.get_by_role("radio", name=effort).click()
    app.fill("Repeats", seeds)


def test_a_manager_runs_a_sweep_and_opens_one_of_its_plans(app, page):
    week = two_towns()
    app.open_result(week, solve(week, QUICK), "studies")
    prepare(app, "Truck weight")
    app.fill("Values, with commas between them", "100")
    app.fill("Name", "![x](y) <b>bold</b>")
    app.sees("6 runs")
    app.click("Start study")
    page.reload()
    app.sees("all km down 500")
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    app.settle()

    book = CalamineWorkbook.from_filelike(io.BytesIO(app.download("Excel")))
    assert len(book.get_sheet_by_name("Runs").to_python()) == 1 + 6
    assert b"&lt;b&gt;bold" in app.download("Report")

    dot = page.locator(".scatterlayer .trace").nth(1).locator(".point").first
    dot.scroll_into_view_if_needed()
    dot.hover(force=True)
    dot.click(force=True)
    expect(page.get_by_role("heading", name="Map", level=1)).to_be_visible()
    app.sees("Plan: Weight 100")


def test_a_stopped_study_offers_to_resume(app):
    week = two_towns()
    app.open_result(week, solve(week, QUICK), "studies")
    prepare(app, "Transfers", "Thorough")
    app.click("Start study")
    app.sees("0 of 6 runs done")
    app.click("Stop")
    app.sees("Unfinished")
    app.click("Resume")
    app.click("Stop")
    app.sees("Unfinished")
