"""The commands that explain and change a plan."""

import csv
import json

import pytest

from engine.carrier.stop_rules import StopRule
from engine.files import read_plan, read_week, write_plan, write_week
from engine.review import check
from engine.store import CarrierStore
from tests.builders import Driver, at, line_week, plan_of, request, with_row
from tests.cli.test_commands import QUICK, bulkplan


@pytest.fixture
def files(tmp_path):
    week = line_week(
        request("OUT", 20, 300, load=(8, 8), category="C"),
        request("BACK", 300, 20, load=(30, 40), unload=(170, 180)),
        request("RIVAL", 40, 200, load=(8, 8), category="C", charter_cost=300),
        trucks=2,
    )
    driver = Driver(week, start=7).load("OUT", 8).unload("OUT").load("BACK", 30).drop("BACK", "D0")
    write_week(week, tmp_path / "week")
    write_plan(plan_of(driver), tmp_path / "plan.csv")
    return tmp_path / "week", tmp_path / "plan.csv"


def verdict_in(folder):
    week = read_week(folder / "week.zip")
    return check(week, read_plan(folder / "plan.csv", week))


def test_explain_gives_reasons_and_next_best_trucks(files):
    assert "RIVAL: Better left out" in bulkplan("explain", *files).stdout
    assert json.loads(bulkplan("explain", *files, "--json").stdout)["RIVAL"]["outside_cost"] == 300
    assert "T2 (idle)" in bulkplan("explain", *files, "OUT").stdout
    answer = json.loads(bulkplan("explain", *files, "OUT", "--json").stdout)
    assert (answer["current"]["truck_ids"], answer["placements"][0]["truck_ids"]) == (["T1"], ["T2"])


def test_move_tells_the_cost_and_any_broken_rule(files, tmp_path):
    done = bulkplan("move", *files, "RIVAL", "--to", "T2", "--out", tmp_path / "moved")
    assert done.exit_code == 0 and "Score +1,030.00" in done.stdout
    assert bulkplan("check", files[0], tmp_path / "moved" / "plan.csv").exit_code == 0
    forced = bulkplan("move", *files, "RIVAL", "--to", "T1")
    assert forced.exit_code == 1 and "more than category C allows" in forced.stdout
    assert bulkplan("move", *files, "OUT", "--take-out").exit_code == 0
    assert bulkplan("move", *files, "OUT").exit_code == 2


def test_offer_answers_and_accepts(files, tmp_path):
    lane = "--pickup", "S40", "--delivery", "S200"
    done = bulkplan("offer", *files, *lane, "--at", "2025-03-04 12:00", "--out", tmp_path / "accepted")
    assert done.exit_code == 0 and "NEW: It fits" in done.stdout
    verdict = verdict_in(tmp_path / "accepted")
    assert verdict.legal and verdict.unserved_ids == ("RIVAL",)
    too_late = bulkplan("offer", *files, *lane, "--at", "2025-03-07 23:00")
    assert too_late.exit_code == 1 and "Too late from Fri 7 Mar 23:00 on" in too_late.stdout


def test_offer_gives_the_load_the_carriers_rules_unless_flags_say_otherwise(files, tmp_path):
    def accepted(*flags):
        lane = "--pickup", "S40", "--delivery", "S200", "--at", "2025-03-04 12:00"
        assert bulkplan("offer", *files, *lane, *flags, "--out", tmp_path / "accepted").exit_code == 0
        week = read_week(tmp_path / "accepted" / "week.zip")
        assert verdict_in(tmp_path / "accepted").legal
        stop = week.requests["NEW"].delivery
        return stop.minutes, stop.category, week.locations["S200"].has_hours

    rule = StopRule("delivery", "Acme", category="C", minutes=120, opening_hours="Mo-Fr 06:00-20:00")
    CarrierStore().change(lambda carrier: carrier.with_rules([rule]))
    assert accepted("--customer", "Other") == (60, None, False)
    assert accepted("--customer", "Acme") == (120, "C", True)
    assert accepted("--customer", "Acme", "--delivery-minutes", "30", "--delivery-category", "B")[:2] == (
        30,
        "B",
    )
    assert bulkplan("offer", *files, "--pickup", "S40", "--delivery", "Nowhere").exit_code == 2


def test_replan_writes_the_changed_week_and_lists_the_changes(files, tmp_path):
    out, news = tmp_path / "again", ("--withdraw", "T1", "--cancel", "RIVAL")
    assert bulkplan("replan", *files, "--at", "2025-03-03 10:00", *news, "--out", out, *QUICK).exit_code == 0
    assert verdict_in(out).legal and verdict_in(out).unserved == 0
    changes = csv.DictReader((out / "changes.csv").read_text(encoding="utf-8").splitlines())
    assert {row["request_id"]: row["change"] for row in changes} == {"RIVAL": "cancelled", "BACK": "truck"}
    assert (
        bulkplan("replan", *files, "--at", "2025-03-03 10:00", "--cancel", "X", "--out", out).exit_code == 2
    )


def test_replan_told_of_a_delay_hands_the_next_load_to_the_other_truck(tmp_path):
    week = line_week(
        request("R1", 30, 150, load=(7, 8), unload=(10, 16), category="B"),
        request("R2", 160, 30, load=(12, 13), unload=(15, 17), category="C"),
        trucks=2,
    )
    write_week(week, tmp_path / "week")
    write_plan(plan_of(Driver(week, start=7.5).serve("R1").serve("R2").home()), tmp_path / "plan.csv")
    out = tmp_path / "again"
    command = (
        "replan",
        tmp_path / "week",
        tmp_path / "plan.csv",
        "--at",
        "2025-03-03 08:30",
        "--out",
        out,
        *QUICK,
    )

    assert bulkplan(*command, "--delay", "T1=240").exit_code == 0
    assert verdict_in(out).legal and verdict_in(out).unserved == 0
    assert {
        row.truck_id for row in read_plan(out / "plan.csv", week).activities if row.request_id == "R2"
    } == {"T2"}
    for bad in ("T1", "T1=2h", "T1=-5", "=60", "T9=60", "T1=99999999"):
        assert bulkplan(*command, "--delay", bad).exit_code == 2, bad


def test_check_holds_what_was_driven_by_a_moment_against_nobody(files):
    week, path = files
    write_plan(with_row(read_plan(path, read_week(week)), 0, start=at(6)), path)

    assert bulkplan("check", *files).exit_code == 1
    assert bulkplan("check", *files, "--at", "2025-03-03 09:00").exit_code == 0


@pytest.mark.parametrize("presets", [(), ("--preset", "standard")])
def test_a_later_end_in_the_settings_file_is_not_the_following_weeks(files, tmp_path, presets):
    (tmp_path / "longer.toml").write_text("[week]\nend = 2025-03-10T00:00:00\n[weights]\ntruck = 7\n")
    write_week(line_week(week={"start": at(168), "end": at(288)}), tmp_path / "known")
    flags = "--settings", tmp_path / "longer.toml", "--following", tmp_path / "known", *presets
    assert bulkplan("next-week", *files, *flags, "--out", tmp_path / "next").exit_code == 0
    sequel = read_week(tmp_path / "next")
    assert (sequel.start, sequel.end, sequel.settings.weights.truck) == (at(168), at(288), 7)


def test_next_week_stages_the_trailers(files, tmp_path):
    assert bulkplan("next-week", *files, "--out", tmp_path / "next").exit_code == 0
    assert {id_: each.staged_at for id_, each in read_week(tmp_path / "next").requests.items()} == {
        "BACK": "D0"
    }
    assert bulkplan("next-week", *files, "--out", files[0]).exit_code == 2
