"""The columns of each table in `tables`. Missing text is empty, and missing times are NaT.

A `location` is an id, and a `place` is its name.
"""

from datetime import datetime
from typing import NamedTuple


class ActivityRow(NamedTuple):
    truck_id: str
    activity: str
    start: datetime
    end: datetime
    hours: float
    location: str  # for a drive, where it leads; empty for a halt along the road
    place: str
    request_id: str
    customer: str
    loaded: bool
    km: float  # a trip that is cut shares its km out over its rows
    window_open: datetime | None
    window_close: datetime | None
    early_hours: float
    late_hours: float


class StopRow(NamedTuple):
    """A loading or unloading in the replay under everyday delays."""

    truck_id: str
    activity: str
    request_id: str
    customer: str
    place: str
    start: datetime
    window_close: datetime
    slack_minutes: int
    late_chance: float
    missed_chance: float


class RequestRow(NamedTuple):
    request_id: str
    customer: str
    product: str
    status: str  # delivered, carried over, unserved or chartered
    trucks: str  # or the carrier that it was given to
    transfers: int
    pickup_place: str
    pickup_open: datetime
    pickup_close: datetime
    loaded_at: datetime | None
    pickup_early_hours: float
    pickup_late_hours: float
    delivery_place: str
    delivery_open: datetime
    delivery_close: datetime
    unloaded_at: datetime | None
    delivery_early_hours: float
    delivery_late_hours: float
    loaded_km: float
    left_at: str  # the place where a carried-over load ends the week
    early_hours: float  # at both ends together
    late_hours: float
    unserved_cost: float  # zero unless it is unserved


class TruckRow(NamedTuple):
    truck_id: str
    depot_location: str
    depot_place: str
    start: datetime
    end: datetime
    requests: int
    total_km: float
    empty_km: float
    load_factor: float
    shifts: int
    driving_hours: float
    duty_hours: float
    idle_hours: float
    early_hours: float
    late_hours: float


class TransferRow(NamedTuple):
    request_id: str
    customer: str
    location: str
    place: str
    from_truck: str
    to_truck: str
    dropped_at: datetime  # when the drop ends
    hooked_at: datetime  # when the hook starts
    standing_hours: float
    sync_hours: float  # how long the second truck waits for the trailer


class DepotRow(NamedTuple):
    location: str
    place: str
    spare_trailers: int  # the empty ones that must stand there when the week starts
    most_loaded: int  # standing there at once


class ShiftRow(NamedTuple):
    truck_id: str
    shift: int  # from 1
    start: datetime
    end: datetime
    shift_hours: float
    shift_limit_hours: float
    driving_hours: float
    driving_limit_hours: float
    longest_stint_hours: float  # of driving without a break
    stint_limit_hours: float
    week_driving_hours: float  # up to the end of this shift
    week_limit_hours: float  # under 56 after a week of over 34
    over_driving_limits: bool  # whether or not the limits are switched on
    breaches: str
    work_hours: float  # of all six kinds
    work_limit_hours: float  # the shift's length, the driver's own limit, or ten with night work
    break_hours: float  # halts of 15 minutes or more
    longest_spell_hours: float  # of work without such a break
    spell_limit_hours: float
    week_work_hours: float  # up to the end of this shift
    week_work_limit_hours: float
    over_working_time: bool  # whether or not it is switched on
    working_time_breaches: str
    own_breaches: str  # of the driver's own limits on work, and of the rest after the week before


class TripLengthRow(NamedTuple):
    length: str  # such as "50–100 km"
    trips: int
    empty_trips: int
    total_km: float
    empty_km: float
    empty_share: float  # of the km
