from dataclasses import replace
from datetime import timedelta

import pytest

from engine.orders import HISTORY, import_history, match_columns, open_export
from engine.review import check, rebuild_history
from tests.files.weeks import problems_of
from tests.orders.exports import DUTCH, imported

BY_ORDER = """Opdracht;Wagen;Werkelijk geladen;Werkelijk gelost
73;t1;4-6-2025 10:00;5-6-2025 9:00
71;T2;2-6-2025 8:00;4-6-2025 8:30
12;T2;5-5-2025 8:00;6-5-2025 8:30
"""
BY_STOP = """Fahrzeug;Tätigkeit;Datum;Beginn;Auftrag
T2;Entladen;04.06.2025;08:30;0071
T1;Laden;04.06.2025;10:00;0073
T2;Fahrt;02.06.2025;09:00;0071
T1;Entladen;05.06.2025;09:00;0073
T2;Laden;02.06.2025;08:00;0071
T2;Reinigung;06.05.2025;12:00;
"""


def history(text, **choices):
    export = open_export("driven.csv", text.encode(), HISTORY)
    return import_history(export, match_columns(export, HISTORY), imported(DUTCH).week, **choices)


@pytest.mark.parametrize("text", [BY_ORDER, BY_STOP])
def test_both_shapes_give_the_same_stops(text):
    result = history(text)
    week = result.week
    assert [(s.truck_id, s.activity, f"{s.start:%d %H:%M}", s.request_id) for s in week.history] == [
        ("T1", "load", "04 10:00", "0073"),
        ("T1", "unload", "05 09:00", "0073"),
        ("T2", "load", "02 08:00", "0071"),
        ("T2", "unload", "04 08:30", "0071"),
    ]
    assert result.problems == ()
    assert "The history lacks these requests: 0072." in result.notices
    verdict = check(week, rebuild_history(week).plan)
    assert (verdict.trucks, verdict.unserved) == (2, 1)


@pytest.mark.parametrize("title", ["Plaats", "Ort", "Town", "Lieu", "Miejscowość"])
def test_a_stops_town_says_where_a_trailer_was_left(title):
    rows = [
        "T2;Laden;02.06.2025 08:00;0071;Gemeente Moerdijk",
        "T2;drop;02.06.2025 12:00;0071;Venlo",
        "T1;hook;03.06.2025 06:00;0071;Elsewhere",
    ]
    result = history("\n".join([f"Fahrzeug;Tätigkeit;Beginn;Auftrag;{title}", *rows]))
    places = {stop.activity: stop.location for stop in result.week.history}
    assert (places["drop"], bool(places["hook"]), result.problems, result.ignored) == ("VEN", False, (), ())


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("72;T9;3-6-2025 22:00;5-6-2025 9:00", "no such truck"),
        ("72;T1;5-6-2025 22:00;3-6-2025 9:00", "before the pickup"),
        ("72;T1;3-6-2024 22:00;5-6-2025 9:00", "far from the week"),
        ("72;T1;3-6-2025 22:00;", "may not be empty"),
        ("71;T1;3-6-2025 22:00;5-6-2025 9:00", "same order"),
    ],
)
def test_a_bad_row_is_left_out_whole(row, complaint):
    result = history(BY_ORDER + row)
    assert [(problem.row, complaint in problem.message) for problem in result.problems] == [(5, True)]
    assert len(result.week.history) == 4


def test_trucks_that_the_fleet_lacks_join_it_on_request():
    week = history(BY_ORDER.replace("T2", "12-BXK-3"), add_trucks=True).week
    truck, first_stop = week.trucks["12-BXK-3"], week.locations[week.requests["0071"].pickup.location]
    assert (week.locations[truck.depot].lat, truck.home) == (first_stop.lat, None)


def test_the_history_of_another_week_is_refused():
    assert "No row is about" in str(problems_of(history, BY_ORDER.replace("\n7", "\n9")))


def test_an_order_number_that_came_round_before_is_another_orders():
    earlier = "".join(f"71;T9;2-6-{year} 8:00;4-6-{year} 8:30\n" for year in range(2015, 2025))
    result = history(f"{BY_ORDER}{earlier}71;T9;26-5-2025 8:00;28-5-2025 8:30")
    assert (result.problems, result.week.history) == ((), history(BY_ORDER).week.history)


def test_a_saturday_that_was_driven_is_open_to_the_plan():
    week = imported("Nr;Van;Naar;Laaddatum;Losdatum\n1;Breda;Gent;7-6-2025 14:00;7-6-2025 19:00").week
    driven = b"Nr;Wagen;Werkelijk geladen;Werkelijk gelost\n1;T1;7-6-2025 14:00;7-6-2025 19:00"
    export = open_export("driven.csv", driven, HISTORY)
    longer = import_history(export, match_columns(export, HISTORY), week).week
    assert (week.end.day, longer.end.day) == (7, 8)


@pytest.mark.parametrize("weeks", [1, 300])
def test_stops_of_other_weeks_are_not_rebuilt(weeks):
    week = history(BY_ORDER).week
    earlier = tuple(replace(stop, start=stop.start - timedelta(weeks=weeks)) for stop in week.history)
    rebuilt = rebuild_history(replace(week, history=earlier + week.history))
    assert rebuilt.plan == rebuild_history(week).plan and "4 stops" in rebuilt.notices[0]
