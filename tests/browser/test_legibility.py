"""From 1024 px up nothing is cut off or scrolls sideways, and all text has contrast in both themes."""

import re
import shutil
from contextlib import closing

import pytest

from dashboard.tables.groups import ALL
from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import solve
from engine.synthetic import generate_week
from tests.browser.driver import App
from tests.browser.legibility import cut_off, too_faint
from tests.browser.test_order_import import HISTORY, upload
from tests.browser.test_week_under_way import fridays_plan
from tests.orders.exports import DUTCH
from tests.studies.cases import studied

PAGES = "Runs", "Requests", "Settings", "Optimise", "Compare", "Studies", "Timeline", "Map"
SCREENS = {f"{theme} {width}": (width, 768, theme) for theme in ("light", "dark") for width in (1024, 1366)}


def on(*screens):
    return pytest.mark.parametrize("reader", screens, indirect=True)


class Reader(App):
    """A tab that notes what cannot be read."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.faults = {}

    def read(self, name):
        """With every panel unfolded."""
        folded = self.page.locator("details:not([open]) > summary").locator("visible=true")
        while folded.count():
            folded.first.dispatch_event("click")
            self.settle()
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(700)  # charts and tables are drawn a moment later
        if found := [*cut_off(self.page), *too_faint(self.page).items()]:
            self.faults[name] = found

    def read_dialog(self, button):
        self.click(button)
        dialog = self.page.get_by_test_id("stDialog").get_by_role("dialog")
        dialog.wait_for()
        self.read(str(button))
        dialog.get_by_role("button", name="Close").click()
        self.settle()


@pytest.fixture
def reader(request, browser, server):
    shutil.rmtree(server.home / "drafts", ignore_errors=True)
    with closing(Reader(browser, server, *SCREENS[request.param])) as reader:
        yield reader


@pytest.fixture(scope="module")
def planned():
    week = sample_week("everyday")
    return week, solve(week, SearchOptions(iterations=200, threads=1))


@pytest.fixture(scope="module")
def studies(server):
    """The kinds with the widest tables."""
    folder, week = server.home / "studies", generate_week(16, seed=3)
    studied("customers", week, seeds=2, folder=folder / "customers", count=2)
    studied("fleet-size", week, seeds=2, folder=folder / "fleet")
    yield
    for name in ("customers", "fleet"):
        shutil.rmtree(folder / name)


def views(app, title):
    """Opens each of the page's tabs or views in turn, and each group of an editor's columns."""
    app.go(title)
    is_board = title == "Timeline"
    board_views = app.page.locator(".st-key-timeline_view").get_by_role("radio")
    switches = board_views if is_board else app.page.get_by_role("tab")
    groups = app.page.locator(".st-key-column_groups").get_by_role("radio").filter(has_not_text=ALL)
    names = switches.all_inner_texts()
    yield names[0] if names else title
    for index, name in enumerate(names[1:], 1):
        switches.nth(index).click()
        app.settle()
        yield name
        for group in groups.all_inner_texts()[1:]:
            app.columns(group)
            yield f"{name}: {group}"


@on("light 1024", "dark 1366")
@pytest.mark.parametrize("title", PAGES)
def test_every_page_can_be_read(reader, planned, title):
    reader.open_result(*planned, "runs")
    for view in views(reader, title):
        reader.read(view)

    assert reader.faults == {}


@on("dark 1024")
def test_the_dialogs_can_be_read(reader):
    reader.open_result(*fridays_plan(), "timeline")
    reader.read_dialog("New order")
    reader.find("Truck T1")
    reader.read_dialog("Running late")
    reader.find("THU1")
    reader.read_dialog("Give to a charter")
    reader.choose("Any other truck", "T5")
    reader.read_dialog(re.compile("trucks changed"))
    reader.go("Requests")
    reader.tab("Locations")
    reader.read_dialog("Add a location")

    assert reader.faults == {}


@on("light 1024")
def test_the_steps_of_an_import_can_be_read(reader):
    faulty = "".join(f"9{row};Zuid;Venlo;5928;morgen;;;Luik;;B;5-6-2025;;\n" for row in range(7)).encode()
    orders = DUTCH.replace(b"Totaal", faulty + b"Totaal")
    reader.open("?sample=no")
    upload(reader, "opdrachten.csv", orders)
    reader.sees("Where do your trucks stand?")
    reader.read("the fleet")
    reader.choose("Depots, cleaning stations and trucks from", "The synthetic sample")
    reader.sees("Remedy")
    reader.read("the orders")
    reader.click(re.compile(r"Import \d orders"))
    reader.click("Open a week")
    upload(reader, "later.csv", orders.replace(b"6:30;14:00", b"7:30;15:00"))
    reader.sees("In the file")
    reader.read("a newer export")
    reader.page.get_by_text("History of the open week", exact=True).click()
    reader.sees("one row for each stop")
    upload(reader, "gereden.csv", HISTORY)
    reader.page.get_by_text("Add trucks that the fleet lacks").click()
    reader.sees("Import 2 stops")
    reader.read("the history")

    assert reader.faults == {}


@on("dark 1024")
def test_the_results_of_studies_can_be_read(reader, studies):
    reader.open("studies")
    reader.page.get_by_role("radio", name="Results").click()
    reader.settle()
    for name in ("Customers", "Fleet size"):
        reader.choose("Study", name)
        reader.read(name)

    assert reader.faults == {}


@on("dark 1024")
def test_the_weights_take_one_row_and_run_can_be_read_under_the_pointer(reader):
    reader.open("optimise")
    reader.page.get_by_role("button", name="Run", exact=True).hover()
    reader.page.wait_for_timeout(300)
    fields = reader.page.locator(".st-key-weights input").all()

    assert len(fields) == 7 and len({round(field.bounding_box()["y"]) for field in fields}) == 1
    assert too_faint(reader.page) == {}


def test_the_measures_find_what_is_faint_or_cut_off(page):
    page.set_content(
        '<p style="color:#767676">Enough</p><p style="opacity:0.5">Faint</p>'
        '<p style="width:30px;overflow:hidden">Unabridged</p><p role="dialog" style="width:2000px">Wide</p>'
    )

    assert list(too_faint(page)) == ["Faint"]
    assert [each.split(":")[0] for each in cut_off(page)] == ["Unabridged", "Wide"]
