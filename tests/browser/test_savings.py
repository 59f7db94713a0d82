"""A manager asks where the saving comes from."""

from playwright.sync_api import expect

from engine.search import solve
from tests.studies.test_savings import QUICK, wasteful

STEPS = ["History", "Day by day", "Whole week known", "Free transfers", "Own weights"]


def test_a_review_gives_a_waterfall_whose_plans_open_and_which_is_in_the_report(app, page):
    week = wasteful()
    app.open_result(week, solve(week, QUICK), "settings")
    app.tab("Advanced")
    app.fill("Iterations", QUICK.iterations)
    app.go("Compare")
    app.tab("Where the saving comes from")
    app.click("Review this week")
    expect(page.get_by_role("button", name="Review again")).to_be_enabled()
    app.sees("trucks down 2.0")
    expect(page.locator(".js-plotly-plot .ytick")).to_have_text([*STEPS, "What is left"])

    for number, step in enumerate(STEPS):
        page.get_by_role("button", name="Open plan").nth(number).click()
        expect(page.get_by_role("heading", name="Map", level=1)).to_be_visible()
        app.sees(f"Plan: {step}")
        app.sees("This plan is from a study")
        app.go("Compare")

    app.click("Download")
    report = app.download("HTML report")
    page.goto("about:blank")
    page.set_content(report.decode())
    expect(page.get_by_role("heading", name="Where the saving comes from")).to_be_visible()
    expect(page.locator(".js-plotly-plot").first.locator(".ytick")).to_have_text([*STEPS, "What is left"])
