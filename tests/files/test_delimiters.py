import pytest

from engine.files.sheets.csv_reader import read_csv

HOURS = "; ".join(f"{day} 07:00-16:00" for day in ("Mo", "Tu", "We", "Th", "Fr", "Sa"))


@pytest.mark.parametrize(
    ("above", "row", "delimiter"),
    [
        ("id,lat,hours", f"S1,51.0,{HOURS}", ","),
        ("id, lat, hours", f"S1, 51.0, {HOURS}", ","),
        ("Our sites\n\nid,lat,hours,docks", f"S1,51.0,{HOURS}", ","),
        ("truck,skills", "T1,adr;food;pump;silo", ","),
        ("truck,skills", "T1,adr|food|pump", ","),
        ("truck;skills", "T1;adr,food,pump,silo,crane", ";"),
        ("truck\tskills", "T1\tadr;food,pump;silo", "\t"),
        ("Orders, week 10\nid;weight, t;town", "1;24,5;Venlo", ";"),
        ("Orders, week 10, plant A\nid;weight, t;town", "1;24,5;Venlo", ";"),
        ("id;name, street, postcode, town", "1;Acme", ";"),
    ],
)
def test_the_header_decides_the_delimiter(above, row, delimiter):
    text = "\n".join([above, *[row] * 9])
    assert read_csv("table.csv", text.encode()).delimiter == delimiter
