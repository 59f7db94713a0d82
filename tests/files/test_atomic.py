import os

import pytest

from engine.files.atomic import atomic_folder, write_atomically


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError("No space left")

    write_atomically(tmp_path / "out" / "plan.csv", b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        write_atomically(tmp_path / "out" / "plan.csv", b"new")
    assert contents(tmp_path) == {"out/plan.csv": b"old"}


def test_a_folder_is_replaced_whole_or_not_at_all(tmp_path):
    write_atomically(tmp_path / "week" / "a", b"old")
    with pytest.raises(KeyboardInterrupt), atomic_folder(tmp_path / "week") as draft:
        (draft / "b").write_bytes(b"half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"week/a": b"old"}
    with atomic_folder(tmp_path / "week") as draft:
        (draft / "b").write_bytes(b"new")
    assert contents(tmp_path) == {"week/b": b"new"}
