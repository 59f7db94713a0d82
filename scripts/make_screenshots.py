"""Plan the sample week in Chromium and photograph the pages: python -m scripts.make_screenshots"""

import argparse
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import App, serving, start_chromium

IMAGES = Path(__file__).parent.parent / "docs" / "images"
PAGES = ["Optimise", "Map", "Timeline", "Compare", "Requests", "Settings"]
DRAWING_MS = 3000  # maps and charts draw after the page has arrived


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=IMAGES)
    parser.add_argument("--width", type=int, default=1440)
    parser.add_argument("--height", type=int, default=900)
    parser.add_argument("--theme", choices=["light", "dark"], default="light")
    parser.add_argument("--effort", choices=["Quick", "Normal", "Thorough"], default="Thorough")
    parser.add_argument("--pages", nargs="+", default=PAGES)
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        app = App(start_chromium(playwright), server, arguments.width, arguments.height, arguments.theme)
        app.open("optimise")
        app.optimise(arguments.effort)
        for title in arguments.pages:
            app.go(title)
            app.page.mouse.move(arguments.width / 2, 0)
            app.page.wait_for_timeout(DRAWING_MS)
            app.page.screenshot(path=arguments.out / f"{title.lower()}.png")


if __name__ == "__main__":
    main()
