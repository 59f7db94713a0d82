"""One server and one Chromium for all browser tests, and a fresh tab for each."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from engine.search import compile_kernels
from engine.store import CarrierStore
from tests.browser.driver import App, find_chromium, serving, start_chromium

MAIN_PATH = "test_a_planners_week_in_one_sitting"


def pytest_itemcollected(item):
    """Software WebGL makes these tests slow, so a plain `pytest` walks only the main path."""
    if item.name != MAIN_PATH:
        item.add_marker("walkthrough")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if find_chromium(playwright) is None:
            pytest.skip("Browser tests need Chromium: install it, or run `playwright install chromium`.")
        yield start_chromium(playwright)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    compile_kernels()  # into the cache, so that no wait in a test has to cover it
    with serving(tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture
def app(browser, server):
    """A tab that has loaded nothing yet. The test fails if it asks anything of another host."""
    shutil.rmtree(server.home / "drafts", ignore_errors=True)  # or it would open where the last test left off
    CarrierStore(server.home).delete()
    app = App(browser, server)
    yield app
    app.close()
    assert app.outside_requests == []


@pytest.fixture
def page(app):
    """Playwright's page of `app`."""
    return app.page
