"""A plan's km, CO2 and euros, shared out over its requests and customers so that they add up."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from engine.model import Activity, Plan, Week
from engine.model.week import MINUTE
from engine.review.checker.route import Route
from engine.review.reading import Reading
from engine.review.tables import frame

HOW_SHARED = (
    "A request bears its own trips and stops, the empty trip and the waiting that lead up to them, and the "
    "cleaning after it. A truck's last request also bears the trip home. The rate for a truck is shared by "
    "hours on duty. An unserved or chartered request bears its charter price, if it has one."
)
NO_REQUEST = "(no request)"  # for a truck that drives without carrying anything


class ShareRow(NamedTuple):
    request_id: str
    customer: str
    status: str
    total_km: float
    empty_km: float
    duty_hours: float
    co2_kg: float
    euros: float  # of an unserved request: its charter price, or else zero


def request_shares(week: Week, plan: Plan) -> pd.DataFrame:
    """A row for each request, as `HOW_SHARED` says."""
    return frame(ShareRow, _shares(Reading(week, plan)))


def customer_shares(requests: pd.DataFrame) -> pd.DataFrame:
    """Takes the rows of `request_shares`. The most euros come first."""
    counts = {"requests": requests["status"] != "", "unserved": requests["status"] == "unserved"}
    amounts = requests.drop(columns=["request_id", "customer", "status"])
    sums = pd.DataFrame(counts).join(amounts).groupby(requests["customer"]).sum()
    return sums.sort_values("euros", ascending=False, kind="stable").reset_index()


def _shares(reading: Reading) -> Iterator[ShareRow]:
    km: dict[str, float] = defaultdict(float)
    empty_km, hours, trucks = km.copy(), km.copy(), km.copy()
    for truck_id, route in reading.routes.items():
        bearers = _bearers(route)
        for trip in route.trips:
            km[bearers[trip.rows[0]]] += trip.km
            empty_km[bearers[trip.rows[0]]] += 0 if trip.request_id else trip.km
        on_duty = reading.duty_minutes[truck_id]
        for shift in reading.shifts[truck_id]:
            for since, row in zip([shift.start, *(row.end for row in shift.rows)], shift.rows, strict=False):
                minutes = (row.end - since) / MINUTE
                hours[bearers[row]] += minutes / 60
                trucks[bearers[row]] += minutes / on_duty if on_duty else 1 / len(route.work)
    settings = reading.week.settings
    rates = settings.rates

    def share(id_: str, customer: str = "", status: str = "", charter: float = 0) -> ShareRow:
        euros = rates.km * km[id_] + rates.hour * hours[id_] + rates.truck * trucks[id_] + charter
        co2_kg = settings.emissions.co2_kg(km[id_])
        return ShareRow(
            id_ or NO_REQUEST, customer, status, km[id_], empty_km[id_], hours[id_], co2_kg, euros
        )

    for id_, journey in reading.journeys.items():
        charter = journey.request.charter_cost if journey.outcome in ("unserved", "chartered") else None
        yield share(id_, journey.request.customer, journey.outcome, charter or 0)
    if "" in trucks:
        yield share("")


def _bearers(route: Route) -> dict[Activity, str]:
    """The id of the request that bears each work row, or "" if the truck handles none."""
    bearers: dict[Activity, str] = {}
    leading_up: list[Activity] = []
    last = next((row.request_id or "" for row in route.stops if row.kind != "clean"), "")
    for row in route.work:
        leading_up.append(row)
        if row.kind != "drive":
            last = last if row.kind == "clean" else row.request_id or ""
            bearers |= dict.fromkeys(leading_up, last)
            leading_up = []
    return bearers | dict.fromkeys(leading_up, last)
