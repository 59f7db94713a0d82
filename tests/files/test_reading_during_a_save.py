import threading
from dataclasses import replace

import pytest

from engine.files import read_week, write_week
from engine.files.week import sources
from engine.files.week.week_reader import read_source
from engine.review import stops_of


@pytest.fixture
def saves(tiny, tiny_plan, tmp_path):
    """Two weeks as they read back. They differ in three files, and no mix of them is either."""
    old = replace(tiny, name="old", history=stops_of(tiny_plan))
    new = replace(tiny.with_requests(list(tiny.requests.values())[:1]), name="new")
    for week in (old, new):
        write_week(week, tmp_path / week.name)
    write_week(old, tmp_path / "week")
    return read_week(tmp_path / "old"), read_week(tmp_path / "new")


def test_a_save_between_opening_and_parsing_is_not_seen(saves, tmp_path):
    opened = sources.open_path(tmp_path / "week")
    write_week(saves[1], tmp_path / "week")
    assert read_source(opened) == saves[0]


def test_every_read_beside_a_writer_is_one_of_its_saves(saves, tmp_path):
    def keep_saving():
        for number in range(1, 30):
            write_week(saves[number % 2], tmp_path / "week")

    writer, read = threading.Thread(target=keep_saving), []
    writer.start()
    try:
        while writer.is_alive():
            read.append(read_week(tmp_path / "week"))
    finally:
        writer.join()
    assert read and all(week in saves for week in read)
    assert read_week(tmp_path / "week") == saves[1]
