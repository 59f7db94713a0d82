"""Small weeks and plans for tests, on a straight road where one kilometre takes one minute.

    week = line_week(request("R1", 60, 180), trucks=1)
    plan = plan_of(Driver(week).serve("R1").home())

A location's id is a letter for its kind and its kilometre mark: S60 is a site, D0 a depot, P5 a parking
and C90 a cleaning station. A bare number is a site. Times are hours after Monday 00:00.
"""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from engine.geo.distances import Distances
from engine.model import Activity, Location, Plan, Request, RoadTable, Truck, Visit, Week
from engine.review.checker.route import load_after
from engine.review.checker.stops import set_minutes, visit_of
from engine.review.idle import fill_idle

MONDAY = datetime(2025, 3, 3)
KINDS = {"S": "site", "D": "depot", "P": "parking", "C": "cleaning"}


def at(hours):
    return MONDAY + timedelta(minutes=round(hours * 60))


def location_id(place):
    return place if isinstance(place, str) else f"S{place}"


def location(place, **fields):
    id_ = location_id(place)
    return Location(id_, 52.0, 4.0 + int(id_[1:]) / 68.46, kind=KINDS[id_[0]], **fields)


def request(id_, pickup, delivery, *, load=(0, 120), unload=(0, 120), minutes=60, category=None, **fields):
    """`load` and `unload` are the windows."""
    return Request(
        id_,
        Visit(location_id(pickup), at(load[0]), at(load[1]), minutes, category),
        Visit(location_id(delivery), at(unload[0]), at(unload[1]), minutes, category),
        **fields,
    )


def line_week(*requests, trucks=1, locations=(), changeovers=None, **settings):
    """`trucks` is a number of trucks T1, T2... at D0, or a list. `settings` are sections: hours={...}.

    Locations that requests and trucks name are made; `locations` adds ids or whole records.
    """
    fleet = [Truck(f"T{n + 1}", "D0") for n in range(trucks)] if isinstance(trucks, int) else trucks
    named = [place for truck in fleet for place in (truck.depot, truck.home)]
    for each in requests:
        named += [each.pickup.location, each.delivery.location, each.cleaning_station, each.staged_at]
    records = [
        each if isinstance(each, Location) else location(each) for each in [*named, *locations] if each
    ]
    places = {record.id: record for record in records}
    marks = np.array([float(id_[1:]) for id_ in places])
    km = np.abs(marks[:, None] - marks)
    week = Week(
        places,
        {each.id: each for each in requests},
        {truck.id: truck for truck in fleet},
        roads=RoadTable(tuple(places), km, km.copy()),
        changeovers=changeovers or {},
    )
    return week.with_settings({"week": {"start": MONDAY}}).with_settings(settings)


class Driver:
    """Writes one truck's work rows, each starting as the last one ends. Stops drive to their place first."""

    def __init__(self, week, truck_id="T1", start=0):
        self.week, self.truck = week, week.trucks[truck_id]
        self.now, self.here, self.on_board = at(start), self.truck.depot, None
        self.driven = 0  # minutes of a trip that is under way
        self.rows = []

    def drive(self, place, minutes=None):
        """All the remaining way to `place`, or only `minutes` of it."""
        place = location_id(place)
        if place != self.here:
            remaining = Distances(self.week).trip(self.here, place).minutes - self.driven
            self._add("drive", remaining if minutes is None else minutes, place, self.on_board)
            self.here, self.driven = (place, 0) if minutes is None else (self.here, self.driven + minutes)
        return self

    def idle(self, minutes):
        self.now += timedelta(minutes=minutes)
        return self

    def load(self, request_id, start=None):
        return self._stop("load", request_id, None, start)

    def unload(self, request_id, start=None):
        return self._stop("unload", request_id, None, start)

    def serve(self, request_id):
        return self.load(request_id).unload(request_id)

    def drop(self, request_id, depot, start=None):
        return self._stop("drop", request_id, depot, start)

    def hook(self, request_id, depot, start=None):
        return self._stop("hook", request_id, depot, start)

    def clean(self, station):
        return self._stop("clean", None, station, None)

    def home(self):
        return self.drive(self.truck.home)

    def _stop(self, kind, request_id, place, start):
        self.drive(place or visit_of(self.week, kind, request_id).location)
        self.now = self.now if start is None else at(start)
        self._add(kind, set_minutes(self.week, kind, request_id), self.here, request_id)
        self.on_board = load_after(self.rows[-1], self.on_board)
        return self

    def _add(self, kind, minutes, place, request_id):
        start = self.now
        self.rows.append(Activity(self.truck.id, kind, start, self.idle(minutes).now, place, request_id))


def plan_of(*drivers):
    return fill_idle(drivers[0].week, Plan(tuple(row for driver in drivers for row in driver.rows)))


def with_row(plan, index, **changes):
    """`plan` with one row changed."""
    rows = list(plan.activities)
    rows[index] = replace(rows[index], **changes)
    return replace(plan, activities=tuple(rows))
