"""Decisions travel from command to command in week.zip."""

import json
import tomllib
import zipfile

import pytest

from engine.files import read_plan, read_week, write_plan, write_week
from engine.review.reading import Reading
from engine.store.working import read_under_way
from tests.builders import Driver, at, line_week, plan_of, request
from tests.cli.test_commands import QUICK, bulkplan


class Desk:
    """Runs each command on what the last one wrote."""

    def __init__(self, folder):
        week = line_week(
            request("A", 60, 240, load=(6, 8), unload=(8, 20)),
            request("B", 240, 60, load=(30, 32), unload=(32, 44)),
            trucks=2,
        )
        self.folder, self.steps, self.week, self.plan = folder, 0, folder / "week", folder / "plan.csv"
        write_week(week, self.week)
        write_plan(plan_of(Driver(week, start=5).serve("A").load("B", 30).unload("B").home()), self.plan)

    def run(self, command, *flags):
        self.steps += 1
        out = self.folder / str(self.steps)
        done = bulkplan(command, self.week, self.plan, *flags, "--out", out)
        assert done.exit_code == 0, done.output
        self.week, self.plan = out / "week.zip", out / "plan.csv"
        return done

    def replan(self, hours, *flags):
        return self.run("replan", "--at", f"{at(hours):%Y-%m-%d %H:%M}", *flags, *QUICK)

    def journey(self, request_id, plan=None):
        week = read_week(self.week)
        assert not [notice for notice in week.notices if "decisions" in notice]
        return Reading(week, read_plan(plan or self.plan, week)).journeys[request_id]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.mark.parametrize(
    ("flags", "trucks"), [(["--to", "T2"], ["T2"]), (["--take-out"], []), (["--charter", "Vos"], [])]
)
def test_a_decision_outlasts_replans_and_searches_until_it_is_freed(desk, flags, trucks):
    original = desk.week
    desk.run("move", "B", *flags)
    desk.replan(7)
    desk.replan(8, "--changed", original)
    assert desk.journey("B").truck_ids == trucks
    for start in ([], ["--start", desk.plan]):
        assert bulkplan("solve", desk.week, *start, "--out", desk.folder / "solved", *QUICK).exit_code == 0
        assert desk.journey("B", desk.folder / "solved" / "plan.csv").truck_ids == trucks
    desk.replan(9, "--free", "B")
    assert desk.journey("B").truck_ids == ["T1"]


def test_a_charter_is_in_the_summary_at_its_price(desk):
    said = desk.run("move", "B", "--charter", "Vos", "--price", 640).stdout
    assert "New sheets for T1" in said and "B: Pickup by Vos" in said
    summary = json.loads(bulkplan("check", desk.week, desk.plan, "--json").stdout)
    assert (summary["chartered"], summary["unserved"], summary["money"]["charters"]) == (1, 0, 640)


def test_the_clock_locks_and_delays_travel(desk):
    desk.replan(8, "--breakdown", "T1=120", "--lock", "T2")
    assert "under way" in desk.replan(2).stdout
    state = read_under_way(desk.week)
    assert (state.clock, state.decisions.locked, state.held_until) == (at(8), {"T2"}, {"T1": at(10)})
    assert bulkplan("move", desk.week, desk.plan, "A", "--take-out").exit_code == 2
    assert bulkplan("move", desk.week, desk.plan, "B", "--to", "T2").exit_code == 2
    assert bulkplan("move", desk.week, desk.plan, "B", "--to", "T2", "--unlock", "T2").exit_code == 0
    bulkplan("sheets", desk.week, desk.plan, "--out", desk.folder / "sheets.html")
    assert "Breakdown 2 h" in (desk.folder / "sheets.html").read_text(encoding="utf-8")


def test_a_withdrawn_truck_stays_out_until_it_is_repaired(desk):
    original = desk.week
    desk.replan(8, "--withdraw", "T1", "--lock", "T2")
    desk.replan(9, "--changed", original)
    assert desk.journey("B").truck_ids == []
    desk.replan(10, "--repaired", "T1")
    assert desk.journey("B").truck_ids == ["T1"]


def test_sheets_since_a_plan_are_those_that_differ(desk):
    friday, sheets = desk.plan, desk.folder / "sheets.html"
    assert bulkplan("sheets", desk.week, desk.plan, "--since", friday, "--out", sheets).exit_code == 0
    assert not sheets.exists()
    desk.run("move", "B", "--take-out")
    assert "1 sheet " in bulkplan("sheets", desk.week, desk.plan, "--since", friday, "--out", sheets).stdout


@pytest.mark.parametrize(
    "content", ["", "[1]", '{"format": 99}', '{"format": 3, "clock": "2025-03-03T08:00Z"}']
)
def test_decisions_that_cannot_be_read_are_not_passed_over(desk, content):
    write_week(read_week(desk.week), desk.folder / "week.zip")
    with zipfile.ZipFile(desk.folder / "week.zip", "a") as archive:
        archive.writestr("decisions.json", content)
    refused = bulkplan("move", desk.folder / "week.zip", desk.plan, "B", "--take-out")
    assert refused.exit_code == 2 and "decisions.json" in refused.stderr


def test_the_zip_names_no_unused_setting_that_an_older_release_would_refuse(desk):
    desk.run("move", "B", "--take-out")
    settings = tomllib.loads(zipfile.Path(desk.week, "settings.toml").read_text(encoding="utf-8"))
    assert set(settings["hours"]) == {"max_shift_hours", "rest_hours", "driving_limits"}
    assert not {"rates", "delays"} & set(settings) and "euros" not in settings["weights"]
