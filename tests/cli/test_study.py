import json
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.files import write_week
from engine.studies import KINDS, open_study, run
from engine.studies.saved import list_studies
from tests.builders import line_week, request
from tests.studies.cases import two_towns
from tests.studies.test_savings import wasteful

QUICK = ["--iterations", "100", "--seeds", "3", "--workers", "1"]


@pytest.fixture(autouse=True)
def week_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_week(two_towns(), tmp_path / "week")


def study(*arguments):
    return CliRunner().invoke(app, ["study", *arguments])


def test_without_a_kind_it_lists_them_with_their_parameters():
    output = study().output
    assert all(f"{kind}: " in output for kind in KINDS)
    assert "notice_days: " in output


def test_a_sweep_prints_its_answer_and_writes_both_exports(tmp_path):
    done = study(
        "sweep", "week", "--set", "setting=weights.truck", "--set", "values=100,900", "--out", "s", *QUICK
    )
    assert done.exit_code == 0, done.output
    assert "9 runs to make" in done.output
    assert "all km down 500" in done.output
    assert "No difference: weights.truck: 900." in done.output
    assert {"report.html", "results.xlsx"} <= {path.name for path in (tmp_path / "s").iterdir()}


def test_a_file_defines_a_study_and_set_overrides_it(tmp_path):
    lane = '[[lanes]]\npickup = "S20"\ndelivery = "S10"\nloads = 1'
    (tmp_path / "bid.toml").write_text(f'kind = "tender"\nrates.per_truck = 9\n{lane}', encoding="utf-16")
    done = study("bid.toml", "week", "--set", "rates.per_km=2", "--name", "Bid", *QUICK)
    assert done.exit_code == 0, done.output
    (listed,) = list_studies()
    rates = open_study(listed.folder).study.definition.rates
    assert (listed.name, rates.per_km, rates.per_truck) == ("Bid", 2, 9)


def test_a_name_that_looks_like_a_number_stays_a_name(tmp_path):
    write_week(line_week(request("R1", 0, 10, customer="1200")), tmp_path / "numbered")
    assert "Without 1200" in study("customers", "numbered", "--set", "customers=1200", *QUICK).output


def test_failed_runs_give_status_1_and_a_resume_mends_them(monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(run, "figures_of", lambda *_: 1 / 0)
        done = study("transfers", "week", "--out", "s", *QUICK)
    assert done.exit_code == 1
    assert "Failed: With transfers" in done.output
    assert study("--resume", "s").exit_code == 0


def test_a_killed_study_resumes_where_it_was(tmp_path):
    command = ["truck-weight", "week", "--out", "s", "--iterations", "100", "--seeds", "8", "--workers", "1"]
    with subprocess.Popen([sys.executable, "-m", "engine.cli", "study", *command]) as process:
        while process.poll() is None and not list(tmp_path.glob("s/runs/*.json")):
            time.sleep(0.01)
        process.kill()
    kept = {path: path.read_bytes() for path in tmp_path.glob("s/runs/*.json")}
    assert 0 < len(kept) < 40
    assert f"{40 - len(kept)} runs to make" in study(*command).output
    assert len(open_study(tmp_path / "s").outcomes()) == 40
    assert all(json.loads(path.read_bytes()) == json.loads(content) for path, content in kept.items())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fleet", "week"], "Choose from"),
        (["fleet-size", "week", "--set", "sizes"], "KEY=VALUE"),
        (["fleet-size", "week", "--set", "sizes=0"], "1 or more"),
        (["missing.toml", "week"], "missing.toml"),
        (["week/settings.toml", "week"], "no such kind"),
        (["transfers", "week", "--out", "week"], "in use"),
        (["--resume", "week"], "no saved study"),
        (["--resume", "s", "--seeds", "9"], "keeps its"),
        (["transfers", "week", "--workers", "2", "--scheduler", "tcp://127.0.0.1:1"], "own workers"),
    ],
)
def test_bad_input_gives_status_2_and_saves_nothing(arguments, message):
    done = study(*arguments)
    assert (done.exit_code, message in done.output, list_studies()) == (2, True, [])


def test_a_review_prints_its_steps_and_where_their_plans_are(tmp_path):
    write_week(wasteful(), tmp_path / "driven")
    done = CliRunner().invoke(app, ["review", "driven", "--out", "r", *QUICK])
    assert done.exit_code == 0, done.output
    assert "Day by day (planned with" in done.output and (tmp_path / "r" / "report.html").exists()
    plan = done.output.splitlines()[-1].rpartition(": ")[2]
    assert CliRunner().invoke(app, ["check", "driven", plan]).exit_code == 0
    assert "has no history" in CliRunner().invoke(app, ["review", "week"]).output


@pytest.mark.parametrize("saved_in", [[], ["--out", "r"]], ids=["with the dashboard's", "in a folder"])
def test_a_report_has_the_waterfall_of_its_own_week_once_that_is_reviewed(tmp_path, saved_in):
    write_week(wasteful(), tmp_path / "driven")
    (tmp_path / "dearer.toml").write_text("[rates]\nper_km = 9")

    def export(*flags):
        arguments = ["export", "driven", "history", "--baseline", "history", "--out", "x.html", *flags]
        done = CliRunner().invoke(app, arguments)
        return done, "<h2>Where the saving comes from" in (tmp_path / "x.html").read_text(encoding="utf-8")

    done, has_steps = export()
    assert not has_steps and "run `bulkplan review`" in done.stderr
    CliRunner().invoke(app, ["review", "driven", *saved_in, *QUICK])
    flags = ["--review", "r"] if saved_in else []
    assert export(*flags)[1]
    done, has_steps = export(*flags, "--settings", "dearer.toml")
    assert "no review of this week" in done.stderr if saved_in else not has_steps
