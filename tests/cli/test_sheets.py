from dataclasses import replace

import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.files import write_week
from tests.studies.test_savings import wasteful


@pytest.fixture
def sheets(tiny_folder):
    command = ["sheets", tiny_folder, tiny_folder / "published-plan.csv"]
    return lambda *flags: CliRunner().invoke(app, list(map(str, [*command, *flags])), catch_exceptions=False)


def test_all_trucks_or_one_in_a_language(sheets, tiny_plan, tmp_path):
    out, truck_id = tmp_path / "sheets.html", next(iter(tiny_plan.by_truck))
    assert sheets("--out", out).exit_code == 0
    assert out.read_text("utf-8").count("<h1>Truck ") == len(tiny_plan.by_truck) > 1
    assert "Wrote 1 sheet to" in sheets("--out", out, "--truck", truck_id, "--language", "pl").output
    assert (
        out.read_text("utf-8").count("<h1>") == out.read_text("utf-8").count(f"<h1>Pojazd {truck_id}<") == 1
    )


def test_history_has_a_sheet_for_trucks_that_only_it_knows(tmp_path):
    week = wasteful()
    write_week(replace(week, trucks={"T1": week.trucks["T1"]}), tmp_path / "week")
    command = ["sheets", str(tmp_path / "week"), "history", "--out", str(tmp_path / "sheets.html")]
    assert "Wrote 4 sheets" in CliRunner().invoke(app, command).output


def test_a_file_of_the_users_own_is_kept(sheets, tmp_path):
    (tmp_path / "sheets.html").write_text("mine")
    sheets("--out", tmp_path / "sheets.html")
    assert "mine" in [path.read_text("utf-8") for path in tmp_path.iterdir() if path.is_file()]


@pytest.mark.parametrize(
    ("name", "flags", "named"),
    [("a.pdf", [], ".html"), ("a.html", ["--truck", "T99"], "T99"), ("a.html", ["--language", "fr"], "nl")],
)
def test_bad_input_writes_nothing(sheets, tmp_path, name, flags, named):
    result = sheets("--out", tmp_path / name, *flags)
    assert result.exit_code == 2 and named in result.output and not (tmp_path / name).exists()
