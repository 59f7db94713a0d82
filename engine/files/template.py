"""A workbook to fill in: a small week that plans as it stands, and what each column means."""

from datetime import datetime

from engine.files.settings_file import settings_to_rows
from engine.files.week_tables import REQUIRED, header, week_tables
from engine.files.workbook_writer import rows_to_workbook
from engine.model import Location, Request, Truck, Visit, Week

_WINDOW = "The window for the start of service, like 2025-03-03 08:00."
_CATEGORY = "Window category: A flexible, B deadline, C strict slot."
_MEANINGS = {
    "locations": {
        "lat, lon": "Decimal degrees.",
        "kind": "site (the default), depot (trucks start, trailers change hands), parking or cleaning.",
        "category": _CATEGORY,
        "opens, closes": "A site's daily hours, like 07:00. Service starts between them.",
    },
    "requests": {
        "pickup, delivery": "Location ids.",
        "pickup_open, pickup_close, delivery_open, delivery_close": _WINDOW,
        "pickup_minutes, delivery_minutes": "How long loading and unloading take.",
        "pickup_category, delivery_category": f"{_CATEGORY} Wins over the location's.",
        "cleaning_station": "Where the trailer is cleaned after unloading.",
        "clean_before": "yes: load only into a clean trailer.",
        "staged_at": "The depot where the trailer stands, if it was loaded last week.",
        "charter_cost": "What a charter would cost.",
        "must_serve, truck_id": "yes: never leave it unserved. A truck id pins it to that truck.",
    },
    "trucks": {
        "depot, end_depot": "Where it starts, and where it ends if that is elsewhere. * is anywhere.",
        "available_from, available_until": "Only if it is not available all week.",
    },
    "history": {"activity": "What was really driven, a row for each load, unload, drop, hook and clean."},
    "distances": {"from, to, km, minutes": "Road distances. Other trips are measured along a straight line."},
    "changeovers": {
        "previous, next, cleaning": "Whether this change of product needs a cleaning: yes or no."
    },
}


def template_workbook() -> bytes:
    week = _example()
    sheets = {name: [header(name)] for name in REQUIRED} | week_tables(week)
    guide = [(name, *entry) for name, entries in _MEANINGS.items() for entry in entries.items()]
    settings = [row for row in settings_to_rows(week) if row[0] != "about.name"]
    return rows_to_workbook(
        sheets | {"settings": settings, "guide": [("sheet", "columns", "meaning"), *guide]}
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
    return Week({place.id: place for place in locations}, {"R1": request}, {"T1": Truck("T1", "D1")})
