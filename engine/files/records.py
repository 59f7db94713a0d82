"""From the tables of a week to its records.

A cell that cannot be read is reported and given a stand-in, so that the rest of its row is still checked.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar, get_args

from engine.files import columns
from engine.files.moments import Calendar, require_moments, spans, split_names, times_of_day
from engine.files.numbers import numbers, whole_minutes
from engine.files.table import Table
from engine.geo.spelling import POSTCODE_DIGITS, country_code
from engine.model import Location, Request, Settings, Truck, Visit
from engine.model.records import LocationKind
from engine.model.validation import MAX_SERVICE_MINUTES

T = TypeVar("T")

SIDES = ("pickup", "delivery")
WINDOW_COLUMNS = [name for side in SIDES for name in (f"{side}_open", f"{side}_close")]
MOMENT_COLUMNS = {
    "requests": [*split_names(*WINDOW_COLUMNS, "received_at"), "pickup_date", "delivery_date"],
    "trucks": split_names("available_from", "available_until"),
}
_KINDS: dict[str, LocationKind] = {kind: kind for kind in get_args(LocationKind)}


@dataclass(frozen=True)
class Records(Generic[T]):
    by_id: dict[str, T]
    indices: dict[str, int]  # in the table


def _keyed(ids: Iterable[str | None], records: Iterable[T]) -> Records[T]:
    rows = [(id_, index, each) for index, (id_, each) in enumerate(zip(ids, records, strict=True)) if id_]
    return Records({id_: each for id_, _, each in rows}, {id_: index for id_, index, _ in rows})


def read_locations(table: Table, settings: Settings) -> Records[Location]:
    table.require(["location_id", "lat", "lon"])
    ids = columns.ids(table, "location_id")
    lat, lon = (numbers(table, name, 180, required=True) for name in ("lat", "lon"))
    kinds = columns.choices(table, "kind", _KINDS)
    categories = columns.references(table, "category", settings.categories)
    opens, closes = (times_of_day(table, name) for name in ("opens", "closes"))
    name, country, postcode, city = (columns.texts(table, n) for n in ("name", "country", "postcode", "city"))
    locations = (
        Location(
            *(ids[i] or "", lat[i] or 0.0, lon[i] or 0.0, name[i], kinds[i] or "site", categories[i]),
            *(opens[i], closes[i], country[i], full_postcode(postcode[i], country[i]), city[i]),
        )
        for i in range(len(table))
    )
    return _keyed(ids, locations)


def full_postcode(postcode: str, country: str) -> str:
    """With the zero that a spreadsheet dropped: Dresden's 1067 is 01067."""
    lost_one = postcode.isdigit() and len(postcode) == 4
    return f"0{postcode}" if lost_one and POSTCODE_DIGITS.get(country_code(country) or "") == 5 else postcode


def read_trucks(table: Table, calendar: Calendar, locations: Collection[str]) -> Records[Truck]:
    table.require(["truck_id", "depot"])
    ids = columns.ids(table, "truck_id")
    depots = columns.references(table, "depot", locations, required=True)
    end_depots = columns.references(table, "end_depot", locations)
    available = spans(table, calendar, "available_from", "available_until")
    trucks = (Truck(ids[i] or "", depots[i] or "", end_depots[i], *available[i]) for i in range(len(table)))
    return _keyed(ids, trucks)


def read_requests(
    table: Table, calendar: Calendar, settings: Settings, locations: Collection[str], trucks: Collection[str]
) -> Records[Request]:
    table.require(["request_id", "pickup", "pickup_minutes", "delivery", "delivery_minutes"])
    require_moments(table, *WINDOW_COLUMNS)
    ids = columns.ids(table, "request_id")
    stations, staged = (
        columns.references(table, name, locations) for name in ("cleaning_station", "staged_at")
    )
    pickups = list(_visits(table, calendar, "pickup", settings, locations))
    deliveries = list(_visits(table, calendar, "delivery", settings, locations))
    customers, products = (columns.texts(table, name) for name in ("customer", "product"))
    clean_before, must_serve = (columns.flags(table, name) for name in ("clean_before", "must_serve"))
    received = [moment for moment, _ in spans(table, calendar, "received_at")]
    charter_costs = numbers(table, "charter_cost", 1e9, money=True)
    pins = columns.references(table, "truck_id", trucks)
    requests = (
        Request(
            *(ids[i] or "", pickups[i], deliveries[i], customers[i], products[i], stations[i]),
            *(clean_before[i], staged[i], received[i], charter_costs[i], must_serve[i], pins[i]),
        )
        for i in range(len(table))
    )
    return _keyed(ids, requests)


def _visits(
    table: Table, calendar: Calendar, side: str, settings: Settings, locations: Collection[str]
) -> Iterator[Visit]:
    places = columns.references(table, side, locations, required=True)
    ends = f"{side}_open", f"{side}_close"
    windows = spans(table, calendar, *ends, day=f"{side}_date", required=ends)
    minutes = whole_minutes(table, f"{side}_minutes", MAX_SERVICE_MINUTES, required=True)
    categories = columns.references(table, f"{side}_category", settings.categories)
    stand_in = next((opens for opens, _ in windows if opens), settings.week.start or datetime(2001, 1, 1))
    for place, (opens, closes), duration, category in zip(places, windows, minutes, categories, strict=True):
        opens = opens or closes or stand_in
        yield Visit(place or "", opens, closes or opens, duration or 0, category)


def read_changeovers(table: Table, requests: Mapping[str, Request]) -> dict[tuple[str, str], bool]:
    table.require(["previous", "next", "cleaning"])
    products = {request.product for request in requests.values()}
    before, after = (columns.references(table, name, products) for name in ("previous", "next"))
    changeovers: dict[tuple[str, str], bool] = {}
    for index, needed in enumerate(columns.flags(table, "cleaning")):
        if changeovers.setdefault((before[index] or "", after[index] or ""), needed) != needed:
            table.report(
                index, "cleaning", "An earlier row says otherwise of this pair.", "Keep one of them."
            )
    return changeovers
