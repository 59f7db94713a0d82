"""Weights and rules: everything in settings.toml."""

import re
from collections.abc import Mapping
from operator import not_
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    NaiveDatetime,
    ValidationError,
    field_validator,
    model_validator,
)

from engine.model.countries import NEIGHBOURS, country_code, iso_country
from engine.model.errors import InputError
from engine.model.refusals import setting_problem
from engine.model.usual_rates import USUAL_RATES

MAX_WEIGHT = 1e9
Weight = Annotated[float, Field(ge=0, le=MAX_WEIGHT)]
Euros = Annotated[float, Field(ge=0, le=1e9)]
LimitHours = Annotated[float, Field(ge=0, le=1000)]
Percent = Annotated[float, Field(ge=0, le=100)]
HandlingMinutes = Annotated[int, Field(ge=0, le=1440)]

MAX_WEEK_DAYS = 21


class Section(BaseModel):
    """A frozen, validated group of settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def changed(self, changes: Mapping[str, Any], source: str = "") -> Self:
        """A copy with nested `changes` laid over it, key by key. `source` names their file in errors."""
        try:
            return self.model_validate(merged(self.model_dump(), changes))
        except ValidationError as error:
            raise InputError(setting_problem(detail, source) for detail in error.errors()) from None


class Period(Section):
    """The planning horizon. Left open, it is Monday to Saturday of the week with most pickups."""

    start: NaiveDatetime | None = None
    end: NaiveDatetime | None = None
    time_zone: str = "Europe/Amsterdam"  # the local time to which times with an offset are converted

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError("this is not a time zone such as Europe/Amsterdam") from None
        return name

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if any(moment and (moment.second or moment.microsecond) for moment in (self.start, self.end)):
            raise ValueError("the week must start and end on a whole minute")
        if (
            self.start
            and self.end
            and not 0 < (self.end - self.start).total_seconds() <= MAX_WEEK_DAYS * 86400
        ):
            raise ValueError(f"the week must end after its start, and within {MAX_WEEK_DAYS} days of it")
        return self


class Weights(Section):
    """The first four are the published method's, and the others our own."""

    empty_km: Weight = 0.25
    total_km: Weight = 0.05
    windows: Weight = 0.25
    truck: Weight = 1250
    unserved: Weight = 5000
    charter: Weight = 1.0
    carried_km: Weight = 0.5
    transfer: Weight = 0
    euros: Weight = 0  # for each euro that the plan costs, this week and the next


class Travel(Section):
    speed_kmh: float = Field(default=60, ge=1, le=200)
    detour_factor: float = Field(default=1.0, ge=1, le=5)
    network: bool = False  # the bundled main roads, for trips that no table gives


class Category(Section):
    """What it costs to start service outside a window, and how far outside is allowed."""

    early_per_hour: Weight
    late_per_hour: Weight
    max_early_hours: LimitHours
    max_late_hours: LimitHours
    # A tighter limit for all but appointments: a site that gives a window expects no truck long before it.
    max_early_window_hours: LimitHours | None = Field(default=None, exclude_if=lambda hours: hours is None)

    def for_a_window(self) -> Self:
        if self.max_early_window_hours is None or self.max_early_window_hours >= self.max_early_hours:
            return self
        return self.model_copy(update={"max_early_hours": self.max_early_window_hours})


class Hours(Section):
    max_shift_hours: float = Field(default=13, ge=1, le=1000)
    rest_hours: float = Field(default=11, ge=1, le=1000)
    driving_limits: bool = Field(default=False, title="driving limits")
    working_time: bool = Field(default=False, title="working time")
    night_work: bool = Field(default=True, title="nights without work")
    night_from: str = "00:00"
    night_until: str = "04:00"
    average_weeks: int = Field(
        default=4, ge=0, le=52
    )  # over which drivers' hours are evened out; 0 for never

    @property
    def added_rules(self) -> dict[str, str]:
        """The switches that differ from the published rules, each with the name of the rule that it adds."""
        switches = {key: each for key, each in Hours.model_fields.items() if each.annotation is bool}
        return {
            key: each.title or key for key, each in switches.items() if getattr(self, key) != each.default
        }

    @property
    def night(self) -> tuple[int, int]:
        """From and until, in minutes after midnight."""
        first, last = (int(clock[:2]) * 60 + int(clock[3:]) for clock in (self.night_from, self.night_until))
        return first, last

    @field_validator("night_from", "night_until", mode="before")
    @classmethod
    def _time_of_day(cls, value: object) -> str:
        clock = re.fullmatch(r"(\d\d?):([0-5]\d)(?::00)?", str(value), re.ASCII)
        if not clock or int(clock[1]) * 60 + int(clock[2]) > 1440:
            raise ValueError('this is not a time of day such as "04:00"')
        return f"{int(clock[1]):02}:{clock[2]}"

    @model_validator(mode="after")
    def _night_has_length(self) -> Self:
        if (self.night[0] - self.night[1]) % 1440 == 0:
            raise ValueError("the night must end at another time of day than it starts")
        return self


class Delays(Section):
    """How much longer or shorter things may take, and how much room the search leaves for that."""

    drive_spread: float = Field(default=0.10, ge=0, le=2)
    stop_spread: float = Field(default=0.35, ge=0, le=2)
    margin: float = Field(default=0, ge=0, le=10)


class Handling(Section):
    transfers: bool = True
    transfer_minutes: HandlingMinutes = 15
    cleaning_minutes: HandlingMinutes = 60
    cleaning: Literal["fixed", "by_product"] = "fixed"
    trailers: int | None = Field(
        default=None, ge=0, le=100_000
    )  # that the carrier owns; a limit, and no rule
    max_charter_percent: Percent | None = None  # of the requests; a limit on the search, and no rule
    strict_percent: Percent | None = None  # of the sites, to try what more or fewer strict ones would do
    heed_docks: bool = False


class Emissions(Section):
    litres_per_km: float = Field(default=0.285, ge=0, le=10)
    co2_kg_per_litre: float = Field(default=3.256, ge=0, le=100)

    def co2_kg(self, km: float) -> float:
        return km * self.litres_per_km * self.co2_kg_per_litre


class Rates(Section):
    """The carrier's costs in euros. They enter a plan's score through `weights.euros`."""

    per_km: Euros | None = None
    per_hour: Euros | None = None  # on duty: working or waiting, but not resting
    per_truck: Euros | None = None  # for each truck that works in the week
    per_cleaning: Euros = Field(default=0, exclude_if=not_)
    tolls: dict[str, Euros] = Field(default={}, exclude_if=not_)  # a km, by the country's ISO code
    tolls_source: str = Field(default="", exclude_if=not_)  # where the tolls come from, and their date
    guessed_per_cleaning: Euros = Field(default=0, exclude_if=not_)  # marks `per_cleaning`, while equal

    @field_validator("tolls", mode="before")
    @classmethod
    def _by_country_code(cls, tolls: object) -> object:
        """Of two names for one country the later counts, as a change is laid over what was there."""
        if not isinstance(tolls, Mapping):
            return tolls
        return {_toll_country(str(name)): 0 if rate is None else rate for name, rate in tolls.items()}

    @field_validator("tolls")
    @classmethod
    def _without_free_countries(cls, tolls: dict[str, float]) -> dict[str, float]:
        return {code: rate for code, rate in tolls.items() if rate}

    @property
    def estimated(self) -> bool:
        return None in (self.per_km, self.per_hour, self.per_truck) or self.cleaning_is_guessed

    @property
    def cleaning_is_guessed(self) -> bool:
        return 0 < self.per_cleaning == self.guessed_per_cleaning

    @property
    def km(self) -> float:
        return self._or_usual("per_km")

    @property
    def hour(self) -> float:
        return self._or_usual("per_hour")

    @property
    def truck(self) -> float:
        return self._or_usual("per_truck")

    def _or_usual(self, name: str) -> float:
        own: float | None = getattr(self, name)
        return USUAL_RATES[name] if own is None else own


def _toll_country(name: str) -> str:
    code = iso_country(name)
    if not (country_code(code) or code in NEIGHBOURS):
        raise ValueError(f"{name!r} is not a European country such as DE or Germany")
    return code


DEFAULT_CATEGORY, STRICT_CATEGORY = "A", "C"
BUILT_IN_CATEGORIES = ("A", "B", "C")


class Settings(Section):
    week: Period = Period()
    weights: Weights = Weights()
    travel: Travel = Travel()
    categories: dict[str, Category] = {
        "A": Category(early_per_hour=2, late_per_hour=10, max_early_hours=12, max_late_hours=12),
        "B": Category(early_per_hour=2, late_per_hour=100, max_early_hours=12, max_late_hours=4),
        "C": Category(early_per_hour=100, late_per_hour=100, max_early_hours=0, max_late_hours=2),
    }
    hours: Hours = Hours()
    handling: Handling = Handling()
    emissions: Emissions = Emissions()
    delays: Delays = Delays()
    rates: Rates = Rates()


def merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in over.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if nested else value
    return result


def flattened(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested settings by their dotted names."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {prefix + key: value}
    return flat
