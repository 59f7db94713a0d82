import pytest

from engine.files import read_road_table
from engine.files.week import trips
from engine.geo.distances import Distances
from tests.files.forms import xlsx
from tests.files.weeks import problems_of, week_with

LONG = "from,to,km,minutes\nD,P,60.5,55\nP,D,61,56\nP,007,190,150\n"
KM = ";D;P;7\nD;;60,5;\nP;61;;190\n7;;;\n"
MINUTES = "from;7;P;D\nP;150;;0:56\nD;;55;\n"


def test_long_and_square_tables_give_the_same_trips():
    week = week_with(distances=LONG)
    assert week_with(distances_km=KM, distances_minutes=MINUTES) == week
    assert Distances(week).trip("007", "P") == (190, 150)


def test_uploads_of_any_name_and_a_workbook_of_two_squares():
    week = week_with(distances=LONG)
    km, minutes = ([line.split(";") for line in text.splitlines()] for text in (KM, MINUTES))
    for files in (
        {"Fahrzeit.csv": MINUTES.encode(), "Matrix.csv": KM.encode()},
        {"m.xlsx": xlsx(km, Minuten=minutes)},
    ):
        roads = read_road_table(files, week).roads
        assert (roads.km[1, 2], roads.minutes[1, 0]) == (190, 56)


def test_kilometres_alone_are_timed_at_the_set_speed():
    week = week_with(distances=KM, settings="[travel]\nspeed_kmh = 95\n")
    assert Distances(week).trip("P", "007") == (190, 120)
    assert "timed at 95 km/h" in week.notices[0]


def test_an_empty_trip_is_not_zero():
    assert Distances(week_with(distances=LONG + "D,W,NULL,NULL\n")).trip("D", "W").km > 40


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        ("D,P,60000,55\n", "times its straight line"),
        ("D,P,60,55\nD,W,0,0\nP,W,99,80\n", "are 0 km"),
        ("D,P,60,55\nD,Elsewhere,9,9\n", "no location Elsewhere"),
    ],
)
def test_doubtful_tables_get_a_notice(rows, notice):
    assert [notice in each for each in week_with(distances=f"from,to,km,minutes\n{rows}").notices] == [True]


@pytest.mark.parametrize("in_arrays", [False, True])
def test_problems_have_their_rows_however_the_table_is_read(monkeypatch, in_arrays):
    expected = week_with(distances=LONG)
    monkeypatch.setattr(trips, "_LARGE_BYTES", 0 if in_arrays else 10**9)
    assert week_with(distances=LONG) == expected
    for row, column in (("D,P,70,55", "to"), ("D,W,-1,5", "km"), ("D,W,5,", "minutes"), (",W,5,5", "from")):
        (problem,) = problems_of(week_with, distances=f"{LONG}{row}\n")
        assert (problem.row, problem.column) == (5, column)


def test_a_table_of_other_locations_is_refused():
    assert "known locations" in str(problems_of(week_with, distances="from,to,km,minutes\nX,Y,1,1\n"))
