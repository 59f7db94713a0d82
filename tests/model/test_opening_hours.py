import pytest

from engine.model import InputError
from engine.model.opening_hours import weekly_ranges


def on(days, *hours):
    return [(round((day * 24 + a) * 60), round((day * 24 + b) * 60)) for day in days for a, b in hours]


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("Mo-Th 07:00-12:00,13:00-17:00; Fr 07:00-12:00", on(range(4), (7, 12), (13, 17)) + on([4], (7, 12))),
        ("24/7", on([0], (0, 168))),
        ("24/7; Sa,Su off", on([0], (0, 120))),
        ("Mo-Fr", on([0], (0, 120))),
        ("6-22", on(range(7), (6, 22))),
        ("07.30 – 24:00;", on(range(7), (7.5, 24))),
        ("Mo-Fr 08:00-17:00; We 10:00-12:00; Th,Fr closed", on([0, 1], (8, 17)) + on([2], (10, 12))),
        ("Mo,Tu 08:00-12:00, Tu 14:00-17:00", on([0, 1], (8, 12)) + on([1], (14, 17))),
        ("Mo 08:00-12:00, 13:00-17:00; PH off", on([0], (8, 12), (13, 17))),
        ("Mo, We 8:00-9:00; Su,PH 10:00-11:00", on([0, 2], (8, 9)) + on([6], (10, 11))),
        ("Su-Mo 22:00-06:00", on([0, 6], (22, 30))),
        ("Fr 22:00-26:00", on([4], (22, 26))),
        ("Mo 08:00-12:00,11:00-13:00", on([0], (8, 13))),
        ("ma t/m vr: 7.00-16.30", on(range(5), (7, 16.5))),
        ("Mo.-Do. 0700-1600", on(range(4), (7, 16))),
        ("off", []),
    ],
)
def test_weekly_hours_are_read(text, ranges):
    assert list(weekly_ranges(text)) == ranges


@pytest.mark.parametrize(
    "text",
    [
        *(
            "6:00",
            "25-26",
            "6:75-9",
            "mornings",
            "8-5",
            "Mo-Fr 8-12; 13-17",
            "Mo-Fr 08:00+",
            "sunrise-sunset",
            "Jan-Mar 08:00-12:00",
        ),
        *(
            "Dec 25 off",
            "Sa[1] 08:00-12:00",
            'Mo 8-12 "ring first"',
            "Mo-We-Fr 8-12",
            "8am-5pm",
            ",",
            "1" * 999,
        ),
    ],
)
def test_what_is_no_weekly_pattern_is_refused_with_a_remedy(text):
    with pytest.raises(InputError) as raised:
        weekly_ranges(text)
    assert raised.value.problems[0].remedy
