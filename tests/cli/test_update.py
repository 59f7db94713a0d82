"""Friday's import, the planner's edits, and then Tuesday's export."""

from dataclasses import replace

import pytest

from engine.files import read_plan, read_week, write_plan, write_week
from engine.model import Week
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.cli.test_commands import QUICK, bulkplan
from tests.exported import export_of, put_off

ORDERS = {
    "A": request("A", 60, 240, load=(6, 8), unload=(8, 20)),
    "B": request("B", 240, 60, load=(54, 56), unload=(56, 68)),
    "C": request("C", 60, 120, load=(78, 80), unload=(80, 92)),
}
NEW = request("N", 120, 180, load=(100, 104), unload=(102, 110))
SITES = line_week(*ORDERS.values(), NEW, trucks=2)
A, B, C = ORDERS.values()


class Desk:
    """Imports Friday's export with 45 minutes a stop. Each command runs on what the last one wrote."""

    def __init__(self, folder, **columns):
        self.folder, self.steps, self.source, self.plan = folder, 0, folder / "week", folder / "plan.csv"
        write_week(Week({"D0": SITES.locations["D0"]}, {}, SITES.trucks), folder / "fleet")
        flags = ["--fleet", folder / "fleet", "--pickup-minutes", 45, "--delivery-minutes", 45]
        done = bulkplan("import", self.export(A, B, C, **columns), *flags, "--out", self.source)
        assert done.exit_code == 0, done.output
        driver = Driver(self.week, start=5).load("A", 7).unload("A").load("B", 54).unload("B")
        write_plan(plan_of(driver.load("C", 78).unload("C").home()), self.plan)

    @property
    def week(self):
        return read_week(self.source)

    def export(self, *orders, **columns):
        (self.folder / "export.csv").write_bytes(export_of(SITES, orders, **columns))
        return self.folder / "export.csv"

    def edit(self, *requests):
        write_week(
            self.week.with_requests({**self.week.requests, **{each.id: each for each in requests}}.values()),
            self.source,
        )

    def run(self, command, *flags, status=0):
        self.steps += 1
        out = self.folder / str(self.steps)
        done = bulkplan(command, self.source, self.plan, *flags, "--out", out)
        assert done.exit_code == status, done.output
        if out.exists():
            self.source, self.plan = out / "week.zip", out / "plan.csv"
        return done.output

    def update(self, export, *flags, hours=32, status=0):
        return self.run(
            "update", export, "--at", f"{at(hours):%Y-%m-%d %H:%M}", *flags, *QUICK, status=status
        )

    def stops(self, request_id):
        return Reading(self.week, read_plan(self.plan, self.week)).journeys[request_id].stops


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def test_new_changed_and_gone_are_shown_and_planned(desk):
    sites, export = desk.week.locations, desk.export(put_off(B, 3), NEW)
    shown = desk.update(export, "--dry-run")
    assert all(fact in shown for fact in ("N (new)", "B (changed)", "C (gone", "not cancelled: A"))
    assert desk.source.name == "week"
    desk.update(export)
    assert list(desk.week.requests) == ["A", "B", "N"]
    assert desk.stops("B")[0].start >= at(57)
    assert [stop.minutes for stop in (*desk.stops("B"), *desk.stops("N"))] == [45] * 4
    assert sites.items() < desk.week.locations.items()
    assert (desk.plan.parent / "changes.csv").exists()


def test_the_same_file_again_changes_nothing(desk):
    export = desk.export(put_off(B, 3), NEW)
    desk.update(export)
    files = desk.plan.read_bytes(), desk.source.read_bytes()
    assert "nothing new" in desk.update(export)
    assert (desk.plan.read_bytes(), desk.source.read_bytes()) == files


def test_a_file_of_changes_cancels_only_what_it_calls_off(desk):
    desk.update(desk.export(NEW), "--changes-only")
    assert list(desk.week.requests) == ["A", "B", "C", "N"]
    desk.update(desk.export(B, Status={"B": "Cancelled"}), "--changes-only")
    desk.update(desk.export(put_off(C, 168)), "--changes-only")
    assert list(desk.week.requests) == ["A", "N"]


def test_what_the_planner_entered_stays(desk):
    own = desk.week.requests["B"]
    own = replace(
        own, truck_id="T1", must_serve=True, charter_cost=700, delivery=replace(own.delivery, category="B")
    )
    by_hand = replace(desk.week.requests["C"], id="HAND")
    trailer = replace(put_off(by_hand, -168, "pickup"), id="TRAILER", staged_at="D0")
    desk.edit(own, by_hand, trailer)
    desk.run("move", "C", "--charter", "Vos", "--price", 640)
    desk.update(desk.export(A, put_off(B, 3), C))
    requests = desk.week.requests
    assert (requests["B"], requests["HAND"], requests["TRAILER"]) == (put_off(own, 3), by_hand, trailer)
    assert (requests["C"].chartered_to, requests["C"].charter_cost) == ("Vos", 640)


@pytest.mark.parametrize(("flags", "hours"), [((), 1), (("--take-file", "C"), 5)])
def test_where_both_changed_a_value_it_is_named(desk, flags, hours):
    desk.edit(*(put_off(desk.week.requests[id_], 1, "delivery") for id_ in "BC"))
    export = desk.export(A, B, put_off(C, 5, "delivery"))
    shown = desk.update(export, *flags)
    assert "C (both changed): Unloading window" in shown
    assert "B (both" not in shown
    assert [desk.week.requests[id_].delivery.open for id_ in "BC"] == [at(57), at(80 + hours)]
    assert "both changed" not in desk.update(export)


def test_a_truck_in_the_file_does_not_undo_a_move(desk):
    desk.run("move", "C", "--to", "T2")
    assert "C (both changed)" in desk.update(
        desk.export(A, B, C, Truck={"C": "T1"}), "--column", "Truck=truck_id"
    )
    assert desk.stops("C")[0].truck_id == "T2"


def test_an_order_that_was_cancelled_by_hand_does_not_come_back(desk):
    desk.run("replan", "--at", "2025-03-04 08:00", "--cancel", "C", *QUICK)
    assert "not planned: C" in desk.update(desk.export(A, B, C))
    assert "C" not in desk.week.requests


def test_columns_that_are_carried_along_follow_the_file_and_move_no_truck(tmp_path):
    desk = Desk(
        tmp_path, Revenue={"A": 900}, Instructions={"B": "Gate 1"}, Pallets={"B": 30}, Colour={"B": "red"}
    )
    plan = desk.plan.read_bytes()
    desk.update(desk.export(A, B, C, Revenue={"A": 950}, Instructions={"C": "Ring"}, Pallets={"B": 33}))
    first, second, third = desk.week.requests.values()
    assert (first.revenue, second.pickup_instructions, third.pickup_instructions) == (950, "", "Ring")
    assert second.details == "Pallets: 33 | Colour: red"
    assert desk.plan.read_bytes() == plan


def test_an_order_in_a_bad_row_is_not_cancelled(desk):
    export = desk.export(A, B, C)
    export.write_bytes(export.read_bytes().replace(b"2025-03-06 06:00", b"soon"))
    desk.update(export, status=2)
    desk.update(export, "--skip-bad-rows")
    assert "C" in desk.week.requests


def test_another_weeks_export_is_refused(desk):
    assert "import it" in desk.update(desk.export(*(put_off(each, 168) for each in (A, B, C))), status=2)


def test_actual_times_may_stand_in_the_export(desk):
    actuals = {"Truck": {"A": "T1"}, "Actual pickup": {"A": at(8)}, "Actual delivery": {}}
    export = desk.export(A, B, C, **actuals)
    assert "holds: other columns of 1 order and new times" in desk.update(
        export, "--history", export, hours=9
    )
    load, unload = desk.stops("A")
    assert load.start == at(8)
    assert unload.start > at(11.5)


def test_a_delivery_that_a_load_on_board_cannot_make_holds_up_nothing_else(desk):
    too_soon = replace(A, delivery=replace(A.delivery, location="S180", open=at(8), close=at(8)))
    shown = desk.update(desk.export(too_soon, B, C, NEW, Category={"A": "C"}), hours=9)
    assert "cannot make the new delivery" in shown
    assert desk.stops("N")


def test_an_order_that_is_gone_is_cancelled_if_the_actual_times_show_that_it_has_not_begun(desk):
    actuals = desk.folder / "actuals.csv"
    rows = [
        "truck_id,activity,start,request_id",
        "T1,load,2025-03-03 07:00,A",
        "T1,unload,2025-03-05 07:00,A",
    ]
    actuals.write_text("\n".join(rows))
    desk.update(desk.export(C), "--history", actuals, hours=55.5)
    assert list(desk.week.requests) == ["A", "C"]


def test_a_damaged_memory_of_the_export_costs_a_note_and_not_the_week(desk):
    (desk.source / "exported.json").write_text("[{")
    assert any("exported.json" in notice for notice in desk.week.notices)
    assert "nothing new" in desk.update(desk.export(A, B, C))


@pytest.mark.parametrize(
    ("numbers", "holds"),
    [
        (("71", "1072", "c3"), "nothing new"),
        (("71.0", "1,072", "C3"), "nothing new"),
        (("0071", "1072", "C3", "71"), "1 new."),
    ],
)
def test_an_order_stays_itself_when_a_spreadsheet_respells_its_number(desk, numbers, holds):
    def export(*ids):
        return desk.export(*(replace(order, id=id_) for order, id_ in zip((A, B, C, NEW), ids, strict=False)))

    flags = "--fleet", desk.folder / "fleet", "--out", desk.source
    assert bulkplan("import", export("0071", "1072", "C3"), *flags).exit_code == 0
    write_plan(plan_of(Driver(desk.week, start=5).load("0071", 7).unload("0071").home()), desk.plan)
    assert f"holds: {holds}" in desk.update(export(*numbers), "--dry-run")
