"""A plan as one flat table for a transport system: a row for each stop, with its order's own columns."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from engine.files.sheets.csv_writer import rows_to_csv
from engine.files.sheets.workbook_writer import rows_to_workbook
from engine.files.week.week_tables import Rows
from engine.geo.clocks import clock_at
from engine.model import Activity, Plan, Week
from engine.model.details import unpacked
from engine.review.checker.journey import Journey
from engine.review.reading import Reading


class _Stop(NamedTuple):
    order: str
    status: str  # of the order: planned, carried over, unserved or chartered
    activity: str
    truck: str
    stop: int | None  # counts a truck's stops from 1
    chartered_to: str
    planned_start: datetime | None
    planned_end: datetime | None
    window_from: datetime | None
    window_until: datetime | None
    time_zone: str  # the site's, in which all four times are
    site: str
    street: str
    postcode: str
    town: str
    country: str
    lat: float
    lon: float
    customer: str
    product: str
    reference: str
    instructions: str
    revenue: float | None  # in an order's first row only, so that the column adds up


def stops_csv(week: Week, plan: Plan) -> bytes:
    return rows_to_csv(stop_rows(week, plan))


def stops_workbook(week: Week, plan: Plan) -> bytes:
    return rows_to_workbook({"stops": stop_rows(week, plan)})


def stop_rows(week: Week, plan: Plan) -> Rows:
    """Header first, and then truck by truck. Stops that no truck makes come last, without planned times."""
    details = {id_: unpacked(request.details) for id_, request in week.requests.items()}
    titles = list(dict.fromkeys(title for cells in details.values() for title in cells))
    own = [f"{title} (yours)" if title.casefold() in _Stop._fields else title for title in titles]
    rows: Rows = [(*_Stop._fields, *own)]
    for stop in _stops(Reading(week, plan)):
        cells = details.get(stop.order, {})
        rows.append((*stop, *(cells.get(title, "") for title in titles)))
    return rows


def _stops(reading: Reading) -> Iterator[_Stop]:
    week = reading.week
    for route in reading.routes.values():
        for number, row in enumerate(route.stops, 1):
            journey = None if row.kind == "clean" else reading.journeys.get(row.request_id or "")
            is_first = journey is not None and row == journey.stops[0]
            stop = _at(week, row.kind, row.location or "", journey, is_first)
            yield _planned(week, stop, row)._replace(stop=number)
    for journey in (each for each in reading.journeys.values() if not each.stops):
        request = journey.request
        yield _at(week, "hook" if request.staged_at else "load", request.origin, journey, is_first=True)
        yield _at(week, "unload", request.delivery.location, journey, is_first=False)


def _status(journey: Journey) -> str:
    """A transport system would take "delivered" for news from the road."""
    return "planned" if journey.outcome == "delivered" else journey.outcome


def _planned(week: Week, stop: _Stop, row: Activity) -> _Stop:
    local = clock_at(week, week.locations[row.location or ""]).at_the_site
    return stop._replace(truck=row.truck_id, planned_start=local(row.start), planned_end=local(row.end))


def _at(week: Week, kind: str, location_id: str, journey: Journey | None, is_first: bool) -> _Stop:
    site = week.locations[location_id]
    clock = clock_at(week, site)
    request = journey.request if journey else None
    visit = {"load": request.pickup, "unload": request.delivery}.get(kind) if request else None
    reference, instructions = request.for_the_driver(kind) if request else ("", "")
    return _Stop(
        order=request.id if request else "",
        status=_status(journey) if journey else "",
        activity=kind,
        truck="",
        stop=None,
        chartered_to=request.chartered_to if request else "",
        planned_start=None,
        planned_end=None,
        window_from=clock.at_the_site(visit.open) if visit else None,
        window_until=clock.at_the_site(visit.close) if visit else None,
        time_zone=clock.site_zone,
        site=site.label,
        street=site.street,
        postcode=site.postcode,
        town=site.city,
        country=site.country,
        lat=site.lat,
        lon=site.lon,
        customer=request.customer if request else "",
        product=request.product if request else "",
        reference=reference,
        instructions=instructions,
        revenue=request.revenue if request and is_first else None,
    )
