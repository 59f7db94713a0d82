"""What the last export said, as format 3 stored it in a week. Never write this sample again."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

from engine import read_week


def test_a_week_knows_what_the_planner_edited_added_and_cancelled_since_its_export():
    week = read_week(Path(__file__).with_name("format-3") / "imported.zip")
    exported = week.last_export()
    assert (list(exported), list(week.requests)) == (["A", "B"], ["A", "HAND"])
    assert replace(exported["A"], must_serve=True) == week.requests["A"] != exported["A"]
    assert (exported["A"].needs, exported["A"].revenue) == ({"adr", "food"}, 950)
    assert (exported["B"].pickup.location, exported["B"].delivery.close) == ("S240", datetime(2025, 3, 8))
