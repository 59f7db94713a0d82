"""solve within limits."""

import json

import pytest

from engine.files import write_week
from tests.cli.test_commands import QUICK, bulkplan
from tests.planning.test_limits import queue


@pytest.fixture
def solved(tmp_path):
    write_week(queue(), tmp_path / "week")

    def solve(out, *flags, status=0):
        done = bulkplan("solve", tmp_path / "week", "--out", tmp_path / out, *QUICK, *flags)
        assert done.exit_code == status, done.output
        summary = tmp_path / out / "summary.json"
        return done, summary.exists() and json.loads(summary.read_text())

    return solve


def test_limits_come_from_flags_and_from_a_plan(solved, tmp_path):
    done, summary = solved("punctual", "--at-most", "late-stops=0")
    assert "Within the limits: 0 of 0 late stops." in done.stdout and summary["trucks"] == 3
    _, summary = solved(
        "again", "--no-worse-than", tmp_path / "punctual" / "plan.csv", "--at-most", "trucks=9"
    )
    assert (len(summary["limits"]), summary["limits"]["trucks"], summary["late_hours"]) == (8, 9, 0)


def test_a_limit_that_is_not_met_still_gives_the_plan(solved):
    done, summary = solved("out", "--at-most", "empty_km=0", "--at-most", "unserved=0", status=1)
    assert "too many" in done.stdout and summary["over_limits"]


@pytest.mark.parametrize("limit", ["lorries=3", "trucks", "trucks=-1", "trucks=2.5", "late_hours=nan"])
def test_a_bad_limit_is_refused(solved, limit):
    done, summary = solved("out", "--at-most", limit, status=2)
    assert "--at-most" in done.stderr and not summary
