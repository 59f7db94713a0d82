from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import sample_week
from engine.files import read_week, write_week
from engine.model.details import packed, unpacked
from engine.store import fingerprint
from tests.files.test_properties import seeded

TEXT = st.text("ab|:\\ ", min_size=1).filter(lambda text: text == text.strip())


def with_office_columns(week):
    first, *others = week.requests.values()
    details = packed({"Weight": "24,000", "Seal: colour": "red | blue"})
    noted = replace(first, pickup_reference="0071", delivery_instructions="=gate 2", revenue=950.5)
    return week.with_requests([replace(noted, details=details), *others])


@seeded(100)
@given(st.dictionaries(TEXT, TEXT, max_size=3))
def test_any_columns_come_out_of_their_cell_as_they_went_in(cells):
    assert unpacked(packed(cells)) == cells


def test_text_without_a_title_is_kept():
    assert unpacked("call first | Weight: 9") == {"Details": "call first", "Weight": "9"}


@pytest.mark.parametrize("name", ["folder", "week.xlsx"])
def test_they_are_written_and_read_back(tmp_path, name):
    week = with_office_columns(sample_week()).with_settings({"travel": {"network": False}})
    write_week(week, tmp_path / name)
    assert read_week(tmp_path / name).requests == week.requests


def test_they_make_no_other_week():
    week = sample_week()
    assert fingerprint(with_office_columns(week)) == fingerprint(week)
