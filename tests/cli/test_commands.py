"""The commands that solve, check, compare and export, and the dashboard as the default."""

import _thread
import json
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.cli.progress import watch
from engine.files import read_plan, write_plan, write_week
from engine.model import Plan, Progress
from engine.review import stops_of
from tests.builders import line_week, request, with_row

QUICK = ("--iterations", 100, "--threads", 1)


def bulkplan(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def published(tiny_folder):
    return tiny_folder / "published-plan.csv"


@pytest.fixture
def with_history(tiny, tiny_plan, tmp_path):
    write_week(replace(tiny, history=stops_of(tiny_plan)), tmp_path / "week")
    return tmp_path / "week"


def test_check_scores_a_plan(tiny_folder, published):
    done = bulkplan("check", tiny_folder, published)
    assert done.exit_code == 0
    assert "46.60" in done.stdout
    assert "breaks no rule" in done.stdout


def test_check_exits_with_1_and_lists_the_broken_rules(tiny_folder, tiny_plan, tmp_path):
    write_plan(with_row(tiny_plan, 10, location="T"), tmp_path / "plan.csv")
    done = bulkplan("check", tiny_folder, tmp_path / "plan.csv", "--json")
    assert done.exit_code == 1
    assert "Truck V1: ends the week at T instead of O." in json.loads(done.stdout)["faults"]


def test_check_abridges_like_violations_in_its_text_alone(tmp_path):
    week = line_week(*(request(f"R{n}", 20, 60, must_serve=True) for n in range(50)))
    write_week(week, tmp_path / "week")
    write_plan(Plan(), tmp_path / "plan.csv")
    text = bulkplan("check", tmp_path / "week", tmp_path / "plan.csv").stdout
    faults = json.loads(bulkplan("check", tmp_path / "week", tmp_path / "plan.csv", "--json").stdout)[
        "faults"
    ]
    assert (len(faults), sum(fault in text for fault in faults)) == (50, 10)
    assert "40 more" in text


def test_a_settings_file_wins_over_a_preset_which_wins_over_the_week(tiny_folder, published, tmp_path):
    (tmp_path / "own.toml").write_text("[weights]\ntruck = 10\n", encoding="utf-8")
    flags = "--preset", "standard", "--settings", tmp_path / "own.toml", "--json"
    cost = json.loads(bulkplan("check", tiny_folder, published, *flags).stdout)["cost"]
    assert cost == pytest.approx(2 * 10 + 0.25 * 17.1 + 0.05 * 27.1 + 0.25 * 0.4, abs=0.01)


def test_solve_writes_a_plan_that_check_scores_alike(tiny_folder, tmp_path):
    assert bulkplan("solve", tiny_folder, "--out", tmp_path / "new" / "out", *QUICK).exit_code == 0
    written = json.loads((tmp_path / "new" / "out" / "summary.json").read_text(encoding="utf-8"))
    checked = json.loads(
        bulkplan("check", tiny_folder, tmp_path / "new" / "out" / "plan.csv", "--json").stdout
    )
    assert checked.items() <= written.items()
    assert (checked["faults"], checked["unserved"]) == ([], 0)


def test_solve_keeps_a_locked_truck(tiny, tiny_plan, tiny_folder, published, tmp_path):
    bulkplan("solve", tiny_folder, "--out", tmp_path, "--start", published, "--lock", "V2", *QUICK)
    before, after = (
        [(stop.activity, stop.request_id) for stop in stops_of(plan) if stop.truck_id == "V2"]
        for plan in (tiny_plan, read_plan(tmp_path / "plan.csv", tiny))
    )
    assert after == before


def test_solve_writes_its_plan_and_exits_with_1_if_a_required_request_finds_no_place(tmp_path):
    write_week(line_week(request("R1", 2000, 10, load=(0, 0), must_serve=True)), tmp_path / "week")
    done = bulkplan("solve", tmp_path / "week", "--out", tmp_path, *QUICK)
    assert (done.exit_code, (tmp_path / "plan.csv").exists()) == (1, True)
    assert "Request R1: must be served" in done.stdout
    assert "R1: Must be served. Impossible even alone" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve nowhere --out out", "nowhere"),
        ("solve WEEK --out out --seconds 0", "seconds"),
        ("solve WEEK --out out --lock V1", "--start"),
        ("solve WEEK --out out --start PLAN --lock V9", "no such truck"),
        ("solve WEEK --out out --preset best", "Choose from"),
        ("solve WEEK --out out --settings nowhere.toml", "nowhere.toml"),
        ("solve WEEK --out PLAN", "Cannot write"),
        ("check WEEK nowhere.csv", "nowhere.csv"),
        ("compare WEEK PLAN", "no history"),
        ("export WEEK PLAN --out out/a.xlsx --out out/a.pdf", "a.pdf"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(
    arguments, message, tiny_folder, published, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    done = bulkplan(*({"WEEK": tiny_folder, "PLAN": published}.get(word, word) for word in arguments.split()))
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr


def test_compare_sets_a_plan_beside_history(with_history, published):
    assert "costs the same to run" in bulkplan("compare", with_history, published).stdout
    found = json.loads(bulkplan("compare", with_history, "history", published, "--json").stdout)
    assert (found["first"]["cost"], found["second"]["cost"], found["changes"]) == (46.6, 46.6, [])


def test_export_writes_each_format_by_its_ending(with_history, published, tmp_path):
    starts = {"a.xlsx": b"pk", "a.geojson": b'{"type"', "a.html": b"<!doctype html", "a.csv": b"truck_id"}
    outs = [word for name in starts for word in ("--out", tmp_path / name)]
    assert bulkplan("export", with_history, published, "--baseline", "history", *outs).exit_code == 0
    assert all((tmp_path / name).read_bytes().lower().startswith(start) for name, start in starts.items())


def test_without_a_command_the_dashboard_opens(monkeypatch):
    calls = []
    launcher = SimpleNamespace(launch=lambda port, open_browser: calls.append((port, open_browser)))
    monkeypatch.setitem(sys.modules, "dashboard.launch", launcher)
    bulkplan()
    bulkplan("--port", 8600, "--no-browser")
    assert calls == [(None, True), (8600, False)]


def test_compiling_is_announced_once_and_ctrl_c_keeps_the_best_plan(capsys):
    def search(report, cancel):
        report(Progress("compiling"))
        report(Progress("compiling"))
        _thread.interrupt_main()
        return "best plan" if cancel.wait(10) else "not stopped"

    assert watch(search) == "best plan"
    assert capsys.readouterr().err.count("Compiling") == 1
