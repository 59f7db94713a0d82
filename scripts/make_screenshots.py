"""Plan the everyday sample in Chromium and photograph the pages: python -m scripts.make_screenshots"""

import argparse
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import App, serving, start_chromium

IMAGES = Path(__file__).parent.parent / "docs" / "images"
DRAWING_MS = 3000  # maps and charts draw after the page has arrived
SHEET = {"width": 840, "height": 560}  # the top of an A4 page


def board(app):
    """One day, on which the blocks have room for their names."""
    app.go("Timeline")
    app.page.get_by_role("radio", name="Tue").click()


def call_list(app):
    app.go("Timeline")
    app.page.get_by_role("radio", name="Week", exact=True).click()
    app.settle()
    app.page.get_by_role("radio", name="Call list").click()


def driver_sheet(app):
    """Leaves the dashboard, and so comes last."""
    app.go("Optimise")
    app.click("Driver sheets")
    html = app.download("English").decode()
    app.page = app.context.new_page()
    app.page.set_viewport_size(SHEET)
    app.page.set_content(html)


SCENES = {
    "optimise": lambda app: app.go("Optimise"),
    "map": lambda app: app.go("Map"),
    "timeline": board,
    "calls": call_list,
    "compare": lambda app: app.go("Compare"),
    "requests": lambda app: app.go("Requests"),
    "settings": lambda app: app.go("Settings"),
    "sheet": driver_sheet,
}


def photograph(app, name, folder):
    SCENES[name](app)
    if name != "sheet":
        app.settle()
        app.page.mouse.move(app.page.viewport_size["width"] / 2, 0)
        app.page.wait_for_timeout(DRAWING_MS)
    app.page.screenshot(path=folder / f"{name}.png")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=IMAGES)
    parser.add_argument("--width", type=int, default=1440)
    parser.add_argument("--height", type=int, default=900)
    parser.add_argument("--theme", choices=["light", "dark"], default="light")
    parser.add_argument("--effort", choices=["Quick", "Normal", "Thorough"], default="Thorough")
    parser.add_argument("--pages", nargs="+", type=str.lower, choices=SCENES, default=SCENES)
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        app = App(start_chromium(playwright), server, arguments.width, arguments.height, arguments.theme)
        app.open("optimise")
        app.optimise(arguments.effort)
        for name in (name for name in SCENES if name in arguments.pages):
            photograph(app, name, arguments.out)


if __name__ == "__main__":
    main()
