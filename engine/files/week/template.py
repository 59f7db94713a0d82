"""A workbook to fill in: a small week that plans as it stands, and what each column means."""

from datetime import datetime

from engine.files.sheets.workbook_writer import rows_to_workbook
from engine.files.week.settings_file import settings_to_rows
from engine.files.week.week_tables import week_tables
from engine.model import Location, Request, Truck, Visit, Week
from engine.model.rule_sets import NEW_WEEK
from engine.model.schema import SCHEMAS


def template_workbook() -> bytes:
    week = _example()
    sheets = {name: [schema.header] for name, schema in SCHEMAS.items()} | week_tables(week)
    guide = [
        (name, each.name, each.meaning) for name in SCHEMAS for each in SCHEMAS[name].columns if each.meaning
    ]
    settings = [row for row in settings_to_rows(week) if row[0] != "about.name"]
    return rows_to_workbook(
        sheets | {"settings": settings, "guide": [("sheet", "column", "meaning"), *guide]}
    )


def _example() -> Week:
    def visit(location: str, day: int, minutes: int) -> Visit:
        return Visit(location, datetime(2025, 3, day, 7), datetime(2025, 3, day, 15), minutes)

    locations = (
        Location("D1", 51.39, 6.13, "Example depot", "depot", country="NL", city="Venlo"),
        Location("P1", 50.97, 5.80, "Example plant", country="NL", city="Geleen"),
        Location("S1", 51.96, 7.63, "Example works", category="B", country="DE", city="Münster"),
        Location("W1", 51.43, 6.76, "Example cleaning", "cleaning", country="DE", city="Duisburg"),
    )
    request = Request("R1", visit("P1", 3, 60), visit("S1", 4, 90), "Example customer", "PE-HD", "W1")
    week = Week({place.id: place for place in locations}, {"R1": request}, {"T1": Truck("T1", "D1")})
    return week.with_settings(NEW_WEEK)
