"""The rows that a week is made of. Times are local and in whole minutes."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

LocationKind = Literal["site", "depot", "parking", "cleaning"]
StopKind = Literal["load", "unload", "drop", "hook", "clean"]
End = Literal["pickup", "delivery"]

SIDES: tuple[End, ...] = ("pickup", "delivery")
CARRIED = (  # the fields of a request that no plan rests on
    "pickup_reference",
    "delivery_reference",
    "pickup_instructions",
    "delivery_instructions",
    "revenue",
    "details",
)
ANYWHERE = "*"  # as a truck's `end_depot`: it ends wherever its last work is


@dataclass(frozen=True, slots=True)
class Location:
    id: str
    lat: float
    lon: float
    name: str = ""
    kind: LocationKind = "site"
    category: str | None = None
    opens: int | None = None  # minutes after midnight; service starts between `opens` and `closes`
    closes: int | None = None
    country: str = ""
    postcode: str = ""
    city: str = ""
    opening_hours: str = ""  # in OpenStreetMap's notation; takes the place of `opens` and `closes`
    needs: frozenset[str] = frozenset()  # the skills without which no truck works here
    docks: int | None = None  # how many trucks it serves at once
    street: str = ""  # with its number

    @property
    def address(self) -> str:
        """As on an envelope, as far as it is known."""
        return ", ".join(filter(None, [self.street, f"{self.postcode} {self.city}".strip(), self.country]))

    @property
    def label(self) -> str:
        return self.name or self.city or self.id

    @property
    def has_hours(self) -> bool:
        return bool(self.opening_hours) or self.opens is not None

    def as_base(self) -> "Location":
        """Where a truck can start from here: this very location, or a parking at its gate."""
        if self.kind in ("depot", "parking"):
            return self
        gate = Location(f"{self.id}-GATE", self.lat, self.lon, self.label, "parking")
        return replace(gate, country=self.country, postcode=self.postcode, city=self.city, street=self.street)


@dataclass(frozen=True, slots=True)
class Visit:
    """One end of a request: where, the window for the start of service, and how long service takes."""

    location: str
    open: datetime
    close: datetime
    minutes: int
    category: str | None = None  # wins over the location's

    @property
    def is_appointment(self) -> bool:
        return self.close - self.open <= timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class Request:
    id: str
    pickup: Visit
    delivery: Visit
    customer: str = ""
    product: str = ""
    cleaning_station: str | None = None
    clean_before: bool = False
    staged_at: str | None = None  # loaded last week and standing at this depot
    received_at: datetime | None = None
    charter_cost: float | None = None
    must_serve: bool = False
    truck_id: str | None = None
    needs: frozenset[str] = frozenset()  # the skills without which no truck handles it
    pickup_reference: str = ""  # up to `details`, for the driver and the office: no plan rests on these
    delivery_reference: str = ""
    pickup_instructions: str = ""
    delivery_instructions: str = ""
    revenue: float | None = None
    details: str = ""  # any other columns, as `engine.model.details` packs them
    chartered_to: str = ""  # the carrier that it was given to; no truck of ours touches it

    @property
    def as_planned(self) -> "Request":
        """Without what is only carried along."""
        return self.carrying(Request(self.id, self.pickup, self.delivery))

    @property
    def as_ordered(self) -> "Request":
        """Without categories, pin, must-serve and charter, which are a planner's to enter."""
        pickup, delivery = (replace(visit, category=None) for visit in (self.pickup, self.delivery))
        unbound = replace(self, truck_id=None, must_serve=False, charter_cost=None, chartered_to="")
        return replace(unbound, pickup=pickup, delivery=delivery)

    def carrying(self, other: "Request") -> "Request":
        """With the other's references, instructions, revenue and details."""
        return replace(self, **{name: getattr(other, name) for name in CARRIED})

    def for_the_driver(self, work: str) -> tuple[str, str]:
        """The reference and the instructions for loading or unloading. Other work has none."""
        return {
            "load": (self.pickup_reference, self.pickup_instructions),
            "unload": (self.delivery_reference, self.delivery_instructions),
        }.get(work, ("", ""))

    @property
    def origin(self) -> str:
        """Where the load stands when the week begins."""
        return self.staged_at or self.pickup.location

    @property
    def required(self) -> bool:
        return not self.chartered_to and (self.must_serve or self.truck_id is not None)


@dataclass(frozen=True, slots=True)
class Truck:
    id: str
    depot: str
    end_depot: str | None = None
    available_from: datetime | None = None
    available_until: datetime | None = None
    skills: frozenset[str] = frozenset()
    max_shift_hours: float | None = None  # wins over the setting
    works_from: int | None = None  # minutes after midnight; no work falls outside these two
    works_until: int | None = None
    max_work_hours: float | None = None  # of work in a shift
    max_week_hours: float | None = None  # of work in a calendar week
    last_worked: datetime | None = None  # the end of the driver's last work before this week
    worked_since: datetime | None = None  # the end of the driver's last weekly rest
    driven_last_week: float | None = None  # hours, in the calendar week before
    worked_last_weeks: tuple[float, ...] = ()  # hours of work in each, the latest last
    usual_week_hours: float | None = None  # what `max_week_hours` was, if the average has lowered it

    @property
    def home(self) -> str | None:
        """Where it must end the week, unless it may end anywhere."""
        return None if self.end_depot == ANYWHERE else self.end_depot or self.depot


@dataclass(frozen=True, slots=True)
class Ban:
    """A time in which no truck drives a trip that touches this country."""

    country: str  # its ISO code, such as DE
    start: datetime
    end: datetime


@dataclass(frozen=True, slots=True)
class RecordedStop:
    """One row of history.csv."""

    truck_id: str
    activity: StopKind
    start: datetime
    end: datetime | None = None
    location: str | None = None
    request_id: str | None = None
