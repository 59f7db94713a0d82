"""A week that was stored with the rules of practice opens whole, under the fingerprint that it had."""

from pathlib import Path

from engine import read_week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.store import fingerprint


def test_a_week_under_the_rules_of_practice_opens_whole():
    week = read_week(Path(__file__).with_name("format-2") / "practice-week")
    assert (week.notices, len(week.bans), rule_set_of(week.settings)) == ((), 2, PRACTICE)
    assert fingerprint(week) == "6241c281934e758b"
