"""No command loses a file that is not bulkplan's own, or a result."""

import os
import stat
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from engine.files import read_plan, read_week, write_plan, write_week
from engine.orders import ImportMemory
from engine.store.presets import PresetStore
from tests.cli.test_commands import QUICK, bulkplan

ORDERS = (
    "order,pickup city,pickup country,pickup date,delivery city,delivery country,delivery date\n"
    "1,Rotterdam,NL,2025-03-18,Antwerpen,BE,2025-03-19\n"
)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs modes and links")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def export(tiny_folder):
    return lambda out: bulkplan("export", tiny_folder, tiny_folder / "published-plan.csv", "--out", out)


@pytest.fixture
def held_open(monkeypatch):
    """As Windows treats a file that is open in Excel."""
    names, rename = set(), Path.replace

    def refusing(source, target):
        if Path(target).name in names:
            raise PermissionError(13, "Access is denied", str(source))
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    return names


def test_an_import_keeps_the_users_files_and_its_own_input(tmp_path):
    own = {"requests": ORDERS, "history": "my history", "distances": "my km", "trucks": "my trucks"}
    for name, text in own.items():
        (tmp_path / f"{name}.csv").write_text(text)
    done = bulkplan("import", tmp_path / "requests.csv", "--out", tmp_path)
    assert done.exit_code == 0
    for name, text in own.items():
        assert (tmp_path / f"{name}.backup-1.csv").read_text() == text
        assert done.stderr.count(f"{name}.csv as {name}.backup-1.csv") == 1
    week = read_week(tmp_path)
    assert (list(week.requests), week.history, week.roads) == (["1"], (), None)
    assert "backup" not in " ".join(week.notices)


def test_an_input_gets_a_copy_even_if_bulkplan_wrote_it(tiny, tiny_folder, tmp_path):
    book = tmp_path / "week.xlsx"
    write_week(tiny, book)
    done = bulkplan("export", book, tiny_folder / "published-plan.csv", "--out", book)
    assert done.exit_code == 0
    assert "week.backup-1.xlsx, because it is an input" in done.stderr
    assert read_week(tmp_path / "week.backup-1.xlsx") == tiny


def test_roads_in_place_keeps_the_workbook(tiny, tmp_path):
    write_week(tiny, tmp_path / "mine.xlsx")
    before, (a, b, *_) = (tmp_path / "mine.xlsx").read_bytes(), tiny.locations
    (tmp_path / "km.csv").write_text(f"from,to,km,minutes\n{a},{b},12,15\n")
    done = bulkplan(
        "roads", tmp_path / "mine.xlsx", "--out", tmp_path / "mine.xlsx", "--table", tmp_path / "km.csv"
    )
    assert done.exit_code == 0
    assert (tmp_path / "mine.backup-1.xlsx").read_bytes() == before
    assert read_week(tmp_path).roads == read_week(tmp_path / "mine.xlsx").roads


def test_running_again_makes_no_copies_until_the_user_edits(tmp_path):
    def generate(seed):
        return bulkplan("generate", "--requests", 4, "--seed", seed, "--out", tmp_path)

    assert [generate(seed).exit_code for seed in (0, 1, 1)] == [0, 0, 0]
    assert not list(tmp_path.glob("*backup*"))
    for text in ("first", "second", "first"):
        (tmp_path / "trucks.csv").write_text(text)
        assert "Kept a copy" in generate(0).stderr
    assert [path.read_text() for path in sorted(tmp_path.glob("*backup*"))] == ["first", "second"]


def test_the_library_keeps_copies_too(tiny_plan, tmp_path, caplog):
    (tmp_path / "plan.csv").write_text("mine")
    write_plan(tiny_plan, tmp_path / "plan.csv")
    assert (tmp_path / "plan.backup-1.csv").read_text() == "mine"
    assert "plan.backup-1.csv" in caplog.text


def test_a_cache_that_cannot_be_used_stops_no_command(export, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("BULKPLAN_CACHE", str(tmp_path / "file"))
    assert [export(tmp_path / "out" / "plan.csv").exit_code for _ in range(2)] == [0, 0]
    assert list(contents(tmp_path / "out")) == ["plan.csv"]


@posix_only
def test_modes_are_kept_and_a_read_only_file_gets_a_copy(tiny, tmp_path):
    folder = tmp_path / "week"
    write_week(tiny, folder)
    folder.chmod(0o700)
    (folder / "settings.toml").chmod(0o400)
    (folder / "requests.csv").chmod(0o640)
    write_week(replace(tiny.with_requests(list(tiny.requests.values())[:1]), name="new"), folder)
    names = ".", "settings.toml", "settings.backup-1.toml", "requests.csv"
    assert [mode(folder / name) for name in names] == [0o700, 0o400, 0o400, 0o640]


@posix_only
def test_a_link_is_written_through(export, tmp_path):
    (tmp_path / "shared.csv").write_text("mine")
    (tmp_path / "plan.csv").symlink_to("shared.csv")
    assert export(tmp_path / "plan.csv").exit_code == 0
    assert (tmp_path / "plan.csv").is_symlink()
    assert (tmp_path / "shared.backup-1.csv").read_text() == "mine"


@pytest.mark.parametrize("command", [("generate", "--requests", 4), ("study", "transfers", "--seeds", 1)])
def test_the_folder_itself_stays_as_a_mount_point_must(command, tiny_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    inode = tmp_path.stat().st_ino
    effort = (tiny_folder, "--iterations", 10, "--workers", 1) * (command[0] == "study")
    assert bulkplan(*command, *effort, "--out", ".").exit_code == 0
    assert tmp_path.stat().st_ino == inode
    assert contents(Path())


def test_a_plan_that_excel_holds_is_saved_under_another_name(tiny, tiny_folder, tmp_path, held_open):
    for name in ("plan.csv", "plan-2.csv"):
        (tmp_path / name).write_text("mine")
    held_open.add("plan.csv")
    for _ in range(2):
        done = bulkplan("solve", tiny_folder, "--out", tmp_path, *QUICK)
        assert done.exit_code == 0
        assert f"Cannot replace {tmp_path / 'plan.csv'}: Access is denied." in done.stderr
        assert f"Wrote {tmp_path / 'plan-3.csv'}" in done.stdout
    assert sorted(contents(tmp_path)) == ["plan-2.csv", "plan-3.csv", "plan.csv", "summary.json"]
    assert read_plan(tmp_path / "plan-3.csv", tiny).activities


def test_a_week_of_which_excel_holds_a_file_stays_whole(tmp_path, held_open):
    bulkplan("generate", "--requests", 4, "--out", tmp_path)
    before = contents(tmp_path)
    held_open.add("requests.csv")
    done = bulkplan("generate", "--requests", 5, "--out", tmp_path)
    assert (done.exit_code, done.stderr) == (2, f"{tmp_path / 'requests.csv'}: Access is denied.\n")
    assert contents(tmp_path) == before


def test_a_preset_edited_by_hand_gets_a_copy(tiny, tmp_path):
    store = PresetStore(tmp_path)
    store.save("Mine", tiny.settings)
    (path,) = tmp_path.iterdir()
    path.write_text(edited := path.read_text() + "# why we plan like this\n")
    store.delete("Mine")
    assert [path.read_text() for path in tmp_path.iterdir()] == [edited]
    assert "Mine" not in [preset.name for preset in store.list()]


def test_two_processes_keep_all_of_each_others_answers():
    script = """
import sys
from engine.geo.places import Place
from engine.orders import ImportMemory
print(flush=True), input()
for number in range(40):
    ImportMemory().keep_places({f"{sys.argv[1]}{number}": Place("Venlo", "NL", "", 51.4, 6.2)})
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([sys.executable, "-c", script, name], **pipes) for name in "ab"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        os.write(writer.stdin.fileno(), b"\n")
    for writer in writers:
        writer.communicate()
    assert len(ImportMemory().places()) == 80


def test_a_copy_does_not_change_how_its_folder_is_read(tiny, tmp_path):
    (tmp_path / "requests.xlsx").write_text("mine")
    write_week(tiny, tmp_path / "requests.xlsx")
    assert len(contents(tmp_path)) == 2
    assert read_week(tmp_path) == tiny
