"""Each table's columns, stated once for reading, writing, validation, the template and the editors."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, Literal, NamedTuple, TypeVar, get_args

from engine.model.records import Ban, Location, LocationKind, RecordedStop, Request, StopKind, Truck, Visit
from engine.model.week import Week

R = TypeVar("R")
Row = dict[str, Any]  # by column name, with None for an empty cell
Text = Literal["id", "text", "words", "flag", "choice", "country", "opening hours", "list of hours"]
Quantity = Literal["number", "count", "money", "minutes", "hours", "moment", "time of day"]
Reference = Literal["location", "truck", "category", "product"]

MAX_SERVICE_MINUTES = 1440
MOST_EUROS = 1e9
BASES = ("depot", "parking")


class Allowed(NamedTuple):
    """The values that a column takes, and what is said of any other."""

    low: float
    high: float
    complaint: str
    remedy: str


@dataclass(frozen=True)
class Column:
    name: str  # in files
    holds: Text | Quantity | Reference
    label: str = ""  # on pages
    meaning: str = ""
    required: bool = False
    field: str = ""  # of the record, if that has another name; "pickup.open" is a field of a visit
    options: tuple[str, ...] = ()  # the choices, or the kinds of location that will do
    allowed: Allowed | None = None
    after: str = ""  # the column in which the span of time begins that this one ends
    whole_day: bool = False  # a date without a time is the end of that day

    def known(self, week: Week) -> Collection[str]:
        """What a reference in this column may name."""
        if self.holds == "product":
            return sorted({each.product for each in week.requests.values()}.union(*week.changeovers))
        known = {"location": week.locations, "truck": week.trucks, "category": week.settings.categories}
        return known.get(self.holds, ())


class Schema(Generic[R]):
    """A table whose rows are records of one type."""

    def __init__(self, name: str, record: Callable[..., R], *columns: Column) -> None:
        self.name, self.columns, self._record = name, columns, record
        self.header = tuple(column.name for column in columns)
        self._cells = attrgetter(*(column.field or column.name for column in columns))

    def column(self, name: str) -> Column:
        return self.columns[self.header.index(name)]

    def row(self, record: R) -> Row:
        return dict(zip(self.header, self._cells(record), strict=True))

    def record(self, row: Mapping[str, Any]) -> R:
        """An optional column that is empty or absent leaves the record its default."""
        fields: dict[str, Any] = {}
        visits: dict[str, dict[str, Any]] = {}
        for column in self.columns:
            if (value := row.get(column.name)) is not None or column.required:
                visit, _, field = (column.field or column.name).rpartition(".")
                (visits.setdefault(visit, {}) if visit else fields)[field] = value
        return self._record(**fields, **{side: Visit(**visit) for side, visit in visits.items()})


class Changeover(NamedTuple):
    previous: str
    next: str
    cleaning: bool


_LAT = Allowed(-90, 90, "This is not on the globe.", "Give degrees from -90 to 90.")
_LON = Allowed(-180, 180, "This is not on the globe.", "Give degrees from -180 to 180.")
_CLOCK = Allowed(0, 1440, "This is not a time of day.", "Use 00:00 to 24:00.")
_PRICE = Allowed(0, MOST_EUROS, "This is not a price.", "Give 0 to 1,000,000,000, or leave it empty.")
_SERVICE = Allowed(0, MAX_SERVICE_MINUTES, "This is not a possible service time.", "Give 0 to 1440 minutes.")
_DOCKS = Allowed(1, 999, "This is not a number of docks.", "Give 1 to 999, or leave it empty.")
_SHIFT = Allowed(1, 1000, "This is not the length of a shift.", "Give hours, like 9.5, or leave it empty.")
_WEEK_HOURS = Allowed(0, 168, "A week does not have these hours.", "Give 0 to 168, or leave it empty.")
_HOURS = (
    "Of a site or cleaning station, on the week's clock, like Mo-Th 07:00-12:00,13:00-17:00; Fr 07:00-12:00; "
    "PH off. PH is a public holiday. If empty, always."
)
_NEEDS = "The skills that a truck must have, with spaces between them."
_ON_THE_SHEET = "For the driver's sheet."
_CATEGORIES = "A is flexible, B a deadline, C a strict slot."
_KINDS = "site (the default), depot (trucks start, trailers change hands), parking or cleaning."


def _visit(side: str, work: str) -> list[Column]:
    def column(suffix: str, holds: Quantity, label: str, meaning: str, **more: Any) -> Column:
        return Column(f"{side}_{suffix}", holds, f"{work} {label}", meaning, True, f"{side}.{suffix}", **more)

    return [
        Column(side, "location", side.capitalize(), required=True, field=f"{side}.location"),
        column("open", "moment", "from", "The earliest start that is on time."),
        column("close", "moment", "by", "The latest start that is on time.", after=f"{side}_open"),
        column("minutes", "minutes", "(min)", f"How long {work.lower()} takes.", allowed=_SERVICE),
    ]


def _category(side: str, work: str) -> Column:
    meaning = f"{_CATEGORIES} If empty, the location's."
    return Column(f"{side}_category", "category", f"{work} category", meaning, field=f"{side}.category")


LOCATIONS = Schema(
    "locations",
    Location,
    Column("location_id", "id", "Location", required=True, field="id"),
    Column("lat", "number", "Latitude", "Decimal degrees.", required=True, allowed=_LAT),
    Column("lon", "number", "Longitude", "Decimal degrees.", required=True, allowed=_LON),
    Column("name", "text", "Name"),
    Column("kind", "choice", "Kind", _KINDS, options=get_args(LocationKind)),
    Column("category", "category", "Window category", f"{_CATEGORIES} If empty, A."),
    Column("opens", "time of day", "Opens", "A site's earliest start of service each day.", allowed=_CLOCK),
    Column("closes", "time of day", "Closes", "A site's latest start of service each day.", allowed=_CLOCK),
    Column("country", "text", "Country"),
    Column("postcode", "text", "Postcode"),
    Column("city", "text", "Town"),
    Column("opening_hours", "opening hours", "Opening hours", _HOURS),
    Column("needs", "words", "Needs", _NEEDS),
    Column("docks", "count", "Docks", "How many trucks it loads, unloads or cleans at once.", allowed=_DOCKS),
    Column("street", "text", "Street", "With its number, for the driver sheets."),
)
REQUESTS = Schema(
    "requests",
    Request,
    Column("request_id", "id", "Request", required=True, field="id"),
    *_visit("pickup", "Loading"),
    *_visit("delivery", "Unloading"),
    Column("customer", "text", "Customer"),
    Column("product", "text", "Product"),
    _category("pickup", "Loading"),
    _category("delivery", "Unloading"),
    Column("cleaning_station", "location", "Clean after at", "With fixed cleaning.", options=("cleaning",)),
    Column("clean_before", "flag", "Clean before", "Needs a freshly cleaned trailer."),
    Column("staged_at", "location", "Stands loaded at", "If it was loaded last week.", options=("depot",)),
    Column("received_at", "moment", "Received"),
    Column("charter_cost", "money", "Charter price", "What a charter would ask for it.", allowed=_PRICE),
    Column("must_serve", "flag", "Must serve", "Never given to a charter."),
    Column("truck_id", "truck", "Pinned to", "Only this truck may carry it."),
    Column("needs", "words", "Needs", _NEEDS),
    Column("pickup_reference", "text", "Loading reference", _ON_THE_SHEET),
    Column("delivery_reference", "text", "Unloading reference", _ON_THE_SHEET),
    Column("pickup_instructions", "text", "Loading instructions", _ON_THE_SHEET),
    Column("delivery_instructions", "text", "Unloading instructions", _ON_THE_SHEET),
    Column("revenue", "money", "Revenue", "What the customer pays, for the margin.", allowed=_PRICE),
    Column("details", "text", "Details", "Any other columns, like Weight: 24000 | Pallets: 33."),
    Column("chartered_to", "text", "Chartered to", "The carrier that has it. No truck of ours touches it."),
)
TRUCKS = Schema(
    "trucks",
    Truck,
    Column("truck_id", "id", "Truck", required=True, field="id"),
    Column("depot", "location", "Starts at", required=True, options=BASES),
    Column("end_depot", "location", "Ends at", "If empty, where it started. * is anywhere.", options=BASES),
    Column("available_from", "moment", "Available from", "If empty, the start of the week."),
    Column(
        "available_until",
        "moment",
        "Home by",
        "If empty, the end of the week.",
        after="available_from",
        whole_day=True,
    ),
    Column("skills", "words", "Skills", "Words with spaces between them, like food adr."),
    Column("max_shift_hours", "hours", "Longest shift (h)", "If empty, as in the settings.", allowed=_SHIFT),
    Column("works_from", "time of day", "Works from", "The driver's day starts, like 06:00.", allowed=_CLOCK),
    Column("works_until", "time of day", "Works until", "The driver's day ends, like 19:00.", allowed=_CLOCK),
    Column("max_work_hours", "hours", "Work a shift (h)", "The driver's own limit.", allowed=_SHIFT),
    Column("max_week_hours", "hours", "Work a week (h)", "The driver's own limit.", allowed=_WEEK_HOURS),
    Column(
        "last_worked",
        "moment",
        "Last worked",
        "When last week's work ended. A rest follows it.",
        whole_day=True,
    ),
    Column("worked_since", "moment", "Last weekly rest ended", "If empty, when the driver last worked."),
    Column(
        "driven_last_week",
        "hours",
        "Driven last week (h)",
        "Two weeks in a row may hold 90 hours of driving.",
        allowed=_WEEK_HOURS,
    ),
    Column(
        "worked_last_weeks",
        "list of hours",
        "Last weeks (h)",
        "The hours of work in each, the latest last, like 52 0 47.5. Who worked least gets the heavy weeks.",
    ),
    Column(
        "usual_week_hours",
        "hours",
        "Usual week (h)",
        "Filled in where the average has lowered this week's limit, which then returns to this.",
        allowed=_WEEK_HOURS,
    ),
)
HISTORY = Schema(  # it may name trucks and requests that the planner has since left out
    "history",
    RecordedStop,
    Column("truck_id", "text", required=True),
    Column("activity", "choice", "", "What was really done.", required=True, options=get_args(StopKind)),
    Column("start", "moment", required=True),
    Column("end", "moment", after="start"),
    Column("location", "location"),
    Column("request_id", "text"),
)
DISTANCES = Schema[Row](
    "distances",
    dict,
    Column("from", "location", required=True),
    Column("to", "location", required=True),
    Column("km", "number", meaning="By road. Other trips are measured along a straight line.", required=True),
    Column("minutes", "minutes", required=True),
    Column("toll", "number", meaning="In euros. If empty, it follows from the tolls among the settings."),
)
CHANGEOVERS = Schema(
    "changeovers",
    Changeover,
    Column("previous", "product", "After", required=True),
    Column("next", "product", "Before", required=True),
    Column("cleaning", "flag", "Needs cleaning", "Whether this change of product needs one.", required=True),
)
BANS = Schema(
    "bans",
    Ban,
    Column("country", "country", "Country", "Where trucks may not drive, like DE.", required=True),
    Column("from", "moment", "From", required=True, field="start"),
    Column("until", "moment", "Until", required=True, field="end", after="from"),
)
ESSENTIAL: tuple[Schema[Any], ...] = (LOCATIONS, REQUESTS, TRUCKS)
SCHEMAS = {schema.name: schema for schema in (*ESSENTIAL, HISTORY, DISTANCES, CHANGEOVERS, BANS)}
