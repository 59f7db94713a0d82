"""Refreshes, double clicks, second tabs and awkward text do no harm."""

from dataclasses import replace

from playwright.sync_api import expect

from engine.model import Result, SearchOptions
from engine.review import check
from engine.store import RunStore
from tests.browser.driver import App
from tests.builders import Driver, line_week, location, plan_of, request

AWKWARD = "=1+1 A&B <b>x</b> ![x](http://outside.invalid/y) **z** $a$ :red[r] :smile: www.b.invalid @@#x"
PAGES = ["Requests", "Settings", "Optimise", "Map", "Timeline", "Compare", "Studies", "Runs"]


def open_small_plan(app, path, text="Small week"):
    requests = [request(id_, 10, 110, customer=text, product=text) for id_ in ("R1", text)]
    week = replace(line_week(*requests, locations=[location(10, name=text)]), name=text)
    plan = plan_of(Driver(week).serve("R1").home())
    app.open_result(week, Result(plan, check(week, plan), SearchOptions()), path, name=text)


def test_a_run_survives_a_double_click_a_page_switch_and_a_refresh(app):
    store = RunStore(app.server.home / "runs")
    open_small_plan(app, "optimise")
    before = len(store.list())
    app.page.get_by_role("radio", name="Custom").click()
    app.fill("Seconds", 3000)
    app.page.get_by_role("button", name="Run", exact=True).dblclick()
    app.sees("Stop and keep the best")
    app.go("Settings")
    app.sees("Optimising")
    app.page.reload()
    app.settle()
    app.go("Optimise")
    expect(app.page.get_by_text("since the first plan").first).to_be_visible(timeout=300_000)
    app.click("Stop and keep the best")
    app.await_plan(runs=before + 1)
    app.sees("Stopped after")
    assert len(store.list()) == before + 1


def test_a_duplicated_tab_starts_alike_and_then_goes_its_own_way(app, browser):
    rate = "Euros a truck a week"
    open_small_plan(app, "settings")
    app.fill(rate, 700)
    other = App(browser, app.server)
    other.page.goto(app.page.url)
    expect(other.page.get_by_label(rate)).to_have_value("700")
    other.fill(rate, 300)
    other.page.reload()
    expect(other.page.get_by_label(rate)).to_have_value("300")
    other.close()
    app.page.reload()
    expect(app.page.get_by_label(rate)).to_have_value("700")


def test_users_text_stays_text_on_every_page(app):
    open_small_plan(app, "runs", AWKWARD)
    main = app.page.get_by_test_id("stMain")
    for title in PAGES:
        app.go(title)
        assert AWKWARD in main.inner_text().replace("\u2060", ""), title
        assert main.locator("img[src*=invalid], a[href*=invalid], .katex, b:text-is('x')").count() == 0, title


def test_the_server_keeps_to_loopback_and_has_its_theme_outside_the_checkout(browser, server):
    assert f"started on {server.url.removeprefix('http://')}" in (server.home / "server.log").read_text(
        "utf-8"
    )
    dark = App(browser, server, theme="dark")
    dark.open("settings")
    expect(dark.page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(17, 22, 28)")
    dark.close()
