import os

import pytest

from engine.files.disk.atomic import write_atomically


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
