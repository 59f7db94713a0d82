import pytest

from engine.model import Settings
from engine.model.rule_sets import PRACTICE, PUBLISHED, rule_set_of


def test_the_published_rules_undo_those_of_practice_and_keep_the_rest():
    own = Settings().changed({"weights": {"truck": 900}})
    practice = own.changed(PRACTICE.changes)
    assert (rule_set_of(own), rule_set_of(practice)) == (PUBLISHED, PRACTICE)
    assert practice.changed(PUBLISHED.changes) == own


@pytest.mark.parametrize(
    ("changes", "rule_set"),
    [
        ({"weights": {"windows": 10}, "hours": {"max_shift_hours": 12}}, PRACTICE),
        ({"hours": {"rest_hours": 3}}, None),
        ({"hours": {"working_time": False}}, None),
    ],
)
def test_tuning_stays_within_a_set_and_looser_hours_leave_it(changes, rule_set):
    assert rule_set_of(Settings().changed(PRACTICE.changes).changed(changes)) is rule_set
