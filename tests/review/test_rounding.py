"""One figure is rounded alike wherever it is shown."""

import math

import pandas as pd
import pytest

from engine.review.key_figures import MEASURES
from engine.studies.measures import NOTATIONS
from engine.studies.tables import as_text
from engine.words.money import euros
from engine.words.rounding import CHANCE, HOURS, KM, SCORE, SHARE


@pytest.mark.parametrize(
    ("kind", "value", "text"),
    [
        (KM, 12345.6, "+12,346"),
        (SCORE, 812.37, "+812"),
        (HOURS, -1.26, "−1.3"),
        (HOURS, -0.04, "0.0"),
        (SHARE, 0.95349, "+95.3%"),
        (CHANCE, 0.254, "+25%"),
        (KM, math.nan, "–"),
    ],
)
def test_a_figure_is_written_by_its_kind(kind, value, text):
    assert kind.text(value, signed=True) == text
    assert kind.text(value) == kind.text(kind.rounded(value)) == text.removeprefix("+")


def test_euros_have_their_sign_in_front():
    assert [euros(amount, signed=True) for amount in (1249.6, -80.2, -0.4)] == ["+€1,250", "−€80", "€0"]


def test_a_study_rounds_as_the_pages_do_but_for_a_mean_count():
    shared = [each for each in MEASURES if each.key in NOTATIONS and not NOTATIONS[each.key].whole_numbers]

    assert {"cost", "on_time_share", "late_hours", "empty_km"} <= {each.key for each in shared}
    assert {each.key: NOTATIONS[each.key].rounding.spec for each in shared} == {
        each.key: each.spec for each in shared
    }


def test_a_study_s_table_gives_shares_in_per_cent():
    table = pd.DataFrame({"Seed": [1], "Share of stops on time": [0.953], "Score": [812.0]})

    assert as_text(table).iloc[0].tolist() == [1, "95.3%", "812"]
