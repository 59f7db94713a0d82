import pytest

from engine.model import InputError
from engine.model.opening_hours import parse_hours, ranges_of, shifted_hours, weekly_ranges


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
        ("Sa,Su 8-12; Suoff", on([5], (8, 12))),
        ("Mo-Fr 07:00-17:00; 12:00-13:00 off", on(range(5), (7, 12), (13, 17))),
        ("Mo,Tu 7-17, Tu 12-13 gesloten", on([0], (7, 17)) + on([1], (7, 12), (13, 17))),
        ("Su 22:00-06:00; 02:00-03:00 off", on([6], (22, 26), (27, 30))),
        ("Mo-Do 7-16 Uhr Fr 7-12 Uhr", on(range(4), (7, 16)) + on([4], (7, 12))),
        ("ma, di 7u30-12u en 13-16 uur", on([0, 1], (7.5, 12), (13, 16))),
        ("ma-ve 7-16; di 8-9", on(range(1, 5), (7, 16)) + on([6], (8, 9))),
        ("pt-so 7-16", on([4, 5], (7, 16))),
        ("Fr-So 7-16", on([4, 5, 6], (7, 16))),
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


@pytest.mark.parametrize(
    "text",
    [
        "Mo-Fr 7-16 Uhr",
        "von Montag bis Freitag von 7 bis 16 Uhr",
        "ma-vr 7-16 uur",
        "maandag tot en met vrijdag van 7 tot 16 uur",
        "lu-ve 7h-16h",
        "du lundi au vendredi de 7h00 à 16h00; sam-dim fermé",
        "pon.-pt. 7-16",
        "od poniedziałku do piątku w godz. 7-16",
        "pn-śr 7-16, czw i pt 7-16",
    ],
)
def test_five_languages_say_the_same(text):
    assert parse_hours(text) == parse_hours("Mo-Fr 07:00-16:00")


@pytest.mark.parametrize(
    ("holidays", "on_thursday", "on_saturday"),
    [
        ("PH off", [], []),
        ("PH Mo-Fr 08:00-12:00", [(8, 12)], [(7, 17)]),
        ("PH Sa off", [(7, 17)], []),
        ("PH,Su off", [], []),
        ("zon- en feestdagen gesloten", [], []),
        ("Feiertage 8-12 Uhr", [(8, 12)], [(8, 12)]),
        ("jours fériés fermé", [], []),
        ("PH 12:00-24:00 off", [(7, 12)], [(7, 12)]),
    ],
)
def test_a_rule_for_holidays_changes_holidays_alone(holidays, on_thursday, on_saturday):
    hours = parse_hours(f"Mo-Sa 07:00-17:00; {holidays}")
    assert list(hours.weekly) == on(range(6), (7, 17))
    assert ranges_of([hours.on_holidays[3]]) == on([0], *on_thursday)
    assert ranges_of([hours.on_holidays[5]]) == on([0], *on_saturday)


def test_a_rule_for_holidays_may_stand_first():
    assert parse_hours("PH off; Mo-Fr 7-17") == parse_hours("Mo-Fr 7-17; PH off")


@pytest.mark.parametrize(
    ("text", "minutes", "shifted"),
    [
        ("ma-vr 7-16", -60, "Mo-Fr 06:00-15:00"),
        ("Mo-Fr 7-17; 12-13 off; PH off", 60, "Mo-Fr 08:00-13:00,14:00-18:00; PH off"),
        ("Mo-Sa 7-17; PH Sa 8-12", -60, "Mo-Sa 06:00-16:00; PH Sa 07:00-11:00"),
        ("Mo-Fr", -60, "Mo-Th 00:00-24:00; Fr 00:00-23:00; Su 23:00-24:00"),
        ("Su 23:30-06:00", 60, "Mo 00:30-07:00"),
        ("24/7", 60, "Mo-Su 00:00-24:00"),
        ("off", 60, "off"),
    ],
)
def test_hours_are_written_for_another_clock(text, minutes, shifted):
    assert shifted_hours(text, minutes) == shifted
