from engine.model import Problem
from engine.model.errors import first_of_each_kind, some


def test_a_long_value_keeps_both_ends():
    cell = f"first{'x' * 100_000}last"
    for text in str(Problem(f"{cell} is not known.", column=cell, value=cell)), some([cell] * 500):
        assert len(text) < 2500 and "first" in text and "last" in text


def test_like_problems_are_counted_and_hide_no_other():
    problems = [*(Problem("Late.", "Hurry.", row=row) for row in range(1, 51)), Problem("Lost.", "Look.")]
    *listed, rest = first_of_each_kind(problems, 3)
    assert listed == [*problems[:3], problems[-1]] and "47" in rest.message
