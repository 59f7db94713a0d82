import json

import pytest
from typer.testing import CliRunner

import engine
from engine.cli.app import app
from tests.builders import Driver, line_week, plan_of, request
from tests.review.test_replay import factors, with_history


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    week = line_week(request("R1", 240, 250, load=(0, 4)), delays={"drive_spread": 0.3})
    engine.write_week(week, "week")
    engine.write_plan(plan_of(Driver(week).serve("R1").home()), "plan.csv")


def run(command):
    return CliRunner().invoke(app, command.split(), catch_exceptions=False)


def test_replay_names_the_stops_to_watch_and_whose_spreads_they_are():
    output = run("replay week plan.csv").output
    assert "T1: loading R1 at S240" in output
    assert "The spread of stops is our guess" in output
    found = json.loads(run("replay week plan.csv --json").stdout)
    assert (found["stops"], found["shifts"], found["late_stops"]) == (2, 1, 0.4)


def test_replay_offers_the_historys_spreads():
    assert run("replay week plan.csv --from-history").exit_code == 2
    engine.write_week(with_history(factors(0.2), factors(0.5)), "timed")
    assert "add --from-history" in run("replay timed history").output
    assert "Drives vary by about 20% and stops by 50%" in run("replay timed history --from-history").output


def test_a_samples_name_is_a_week_unless_a_folder_has_it(tmp_path):
    assert run("check strict history").output.startswith("Strict week (synthetic): 340 requests")
    (tmp_path / "week").rename(tmp_path / "strict")
    assert "1 request, 1 truck" in run("check strict plan.csv").output
