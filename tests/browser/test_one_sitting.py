"""A planner's week: own fleet, import, run, call list, a move, a delay, and a driver's sheet."""

import io
import re

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from engine.charts.palette import LIGHT
from engine.charts.selection import Selection
from engine.files import read_plan
from engine.review import check
from engine.store import RunStore
from tests.browser.test_first_visit import choose_file
from tests.browser.test_review_pages import pixels_of

TRUCKS = "Kenteken;Standplaats\n17-BKL-4;Oss\n48-BRT-2;Oss\n1-ABC-123;Gent\n"
# No truck can be in Bielefeld by six on Monday, as none may leave before four.
ORDERS = """Opdrachtnr;Opdrachtgever;Product;Laadplaats;Laaddatum;Laadtijd;Losplaats;Losadres;Losdatum;Lostijd
501;Vroeg & Zn;PET;Bielefeld;2-6-2025;05:00-06:00;Zwolle;Havenweg 1;2-6-2025;08:00-20:00
502;Kunststof Zuid;PP;Moerdijk;3-6-2025;07:00-15:00;Kassel;Werkstraße 2;4-6-2025;07:00-16:00
503;Kunststof Zuid;PP;Terneuzen;5-6-2025;07:00-15:00;Venlo;Maasdijk 3;6-6-2025;07:00-15:00
"""


def test_a_planners_week_in_one_sitting(app, page, tmp_path):
    def plan_as_downloaded():
        app.click("Download")
        (tmp_path / "plan.csv").write_bytes(app.download("plan.csv"))
        page.keyboard.press("Escape")
        return read_plan(tmp_path / "plan.csv", week)

    def unloading(plan, request_id):
        return next(row for row in plan.activities if (row.kind, row.request_id) == ("unload", request_id))

    app.open("?sample=no")
    choose_file(app, "An export from", "orders.csv", ORDERS.encode())
    app.sees("Where do your trucks stand?")
    choose_file(app, "list of trucks", "trucks.csv", TRUCKS.encode())
    app.sees("2 at Oss, 1 at Gent")
    app.click("Import 3 orders")

    app.optimise()
    runs = RunStore(app.server.home / "runs")
    run = runs.open(runs.list()[0].id)
    week, planned = run.week, run.result.plan
    assert run.legal and not run.unserved
    app.go("Map")
    pixels_of(app, LIGHT.loaded)

    app.go("Timeline")
    app.click("1 stop to call about")
    call = page.get_by_role("row").filter(has_text="Vroeg & Zn")
    expect(call).to_contain_text(re.compile("Bielefeld.*Pickup Mon 05:00–06:00.*late.*no way found"))
    app.click("Show")
    app.sees("Keep the pickup window")
    page.get_by_role("radio", name="Board").click()
    app.settle()

    app.find("503")
    page.get_by_role("button", name="Move", exact=True).first.click()
    app.sees("Moved 503 to")
    moved = plan_as_downloaded()
    assert check(week, moved).legal
    assert unloading(moved, "503").truck_id != unloading(planned, "503").truck_id

    truck_id = unloading(moved, "501").truck_id
    app.click_bar("Names", Selection(truck_id).target)
    app.click("Running late")
    app.fill("It is now", "Mon 6:00")
    app.fill("Minutes behind this plan", 120)
    page.get_by_role("button", name="Replan from now").click()
    app.sees(f"{truck_id} is 2 h late")
    app.settle()
    delayed = unloading(plan_as_downloaded(), "501")
    assert delayed.truck_id == truck_id and delayed.start > unloading(moved, "501").start

    app.find(f"Truck {truck_id}")
    app.click("Driver sheet")
    sheet = app.context.new_page()
    sheet.set_content(app.download("Nederlands").decode())
    expect(sheet.get_by_role("heading")).to_have_text(f"Wagen {truck_id}")
    stop = sheet.get_by_role("row").filter(has_text="Havenweg 1").filter(has_text="Lossen")
    expect(stop).to_contain_text(re.compile(rf"{delayed.start:%H:%M}.*501.*PET", re.DOTALL))
    assert len(re.findall(rb"/Type\s*/Page\b", sheet.pdf())) == 1
    sheet.close()

    page.keyboard.press("Escape")
    app.click("Download")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(app.download("Excel workbook")))
    assert workbook.get_sheet_by_name("Call list").to_python()[1][1:3] == ["Vroeg & Zn", "501"]
