"""A week's road table from an OSRM server that the user names."""

import threading
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.geo.osrm_matrix import TripMatrix
from engine.geo.osrm_table import CancelledError, Floats
from engine.geo.servers import server_address
from engine.geo.sphere import great_circle_km
from engine.model import InputError, Location, Problem, RoadTable, Week

MAX_SPEED_KMH = 70.0
MAX_SNAP_KM = 2.0
NAMED_IN_A_NOTICE = 10


class FetchedRoads(NamedTuple):
    roads: RoadTable
    notices: list[str]  # which trips the table lacks, and why


def fetch_roads(
    week: Week,
    server: str,
    *,
    max_speed_kmh: float = MAX_SPEED_KMH,
    max_snap_km: float = MAX_SNAP_KM,
    refresh: bool = False,
    on_progress: Callable[[float], None] = lambda share: None,
    cancel: threading.Event | None = None,
) -> FetchedRoads | None:
    """Road km and minutes between all of the week's locations, or None if cancelled.

    OSRM times a car, so no trip may average more than `max_speed_kmh`. It also moves any point to the
    nearest road, however far, so a location beyond `max_snap_km` of one gets no trips. Those trips, and the
    ones without a route, stay out of the table and are estimated. `refresh` discards the server's cache.
    """
    server = server_address(server)
    if problems := list(_problems(week, max_speed_kmh, max_snap_km)):
        raise InputError(problems)
    locations = list(week.locations.values())
    positions = np.array([(location.lat, location.lon) for location in locations], dtype=float).round(6)
    points, point_of = np.unique(positions, axis=0, return_inverse=True)
    matrix = TripMatrix(server, points)
    if refresh:
        matrix.forget_cache()
    try:
        matrix.fill(on_progress, cancel or threading.Event())
    except CancelledError:
        return None
    km, minutes = (table[np.ix_(point_of, point_of)] for table in _for_a_truck(matrix, max_speed_kmh))
    snap_km = matrix.metres_to_road[point_of] / 1000
    off_road = snap_km > max_snap_km
    notices = [
        *_off_road_notice(locations, snap_km, max_snap_km),
        *_no_route_notice(locations, np.isnan(km) & ~off_road & ~off_road[:, None]),
    ]
    for table in km, minutes:
        table[off_road, :] = table[:, off_road] = np.nan
        np.fill_diagonal(table, 0)
    if np.count_nonzero(~np.isnan(km)) == len(locations):
        message = f"{server} has no road between any two of this week's locations."
        remedy = "Use a server whose map covers them, and check that latitude and longitude are not swapped."
        raise InputError(Problem(message, remedy))
    source = f"OSRM roads from {server.split('/')[2]}, at most {max_speed_kmh:g} km/h"
    return FetchedRoads(RoadTable(tuple(week.locations), km, minutes, source), notices)


def _problems(week: Week, max_speed_kmh: float, max_snap_km: float) -> Iterator[Problem]:
    if len(week.locations) < 2:
        yield Problem("The week has no two locations to drive between.", "Add its locations first.")
    if not 1 <= max_speed_kmh <= 200:
        yield Problem(f"The speed cap cannot be {max_speed_kmh:g} km/h.", "Give 1 to 200.")
    if not max_snap_km > 0:
        yield Problem(f"The distance to a road cannot be {max_snap_km:g} km.", "Give more than 0.")


def _for_a_truck(matrix: TripMatrix, max_speed_kmh: float) -> tuple[Floats, Floats]:
    """Two points that are moved to the same spot on a road are still a straight line apart."""
    lat, lon = matrix.points.T
    km = np.maximum(matrix.metres / 1000, great_circle_km(lat[:, None], lon[:, None], lat, lon))
    minutes = np.maximum(matrix.seconds / 60, km / max_speed_kmh * 60)
    km[np.isnan(minutes)] = np.nan
    return km.round(2), minutes.round(1)


def _off_road_notice(locations: Sequence[Location], snap_km: Floats, max_snap_km: float) -> Iterator[str]:
    far = [index for index in np.argsort(-snap_km) if snap_km[index] > max_snap_km]
    if far:
        names = [f"{_name(locations[index])} at {snap_km[index]:,.1f} km" for index in far]
        yield (
            f"Locations over {max_snap_km:g} km from any road on the server's map ({len(far):,}): "
            f"{_listed(names)}. "
            "Their trips are straight lines. Check that latitude and longitude are right, and not swapped."
        )


def _no_route_notice(locations: Sequence[Location], no_route: np.ndarray) -> Iterator[str]:
    """Names the fewest locations that account for the trips, such as the one site on an island."""
    trips, left = np.count_nonzero(no_route), no_route.copy()
    names: list[str] = []
    while left.any() and len(names) <= NAMED_IN_A_NOTICE:
        worst = int(np.argmax(left.sum(axis=0) + left.sum(axis=1)))
        left[worst, :] = left[:, worst] = False
        names.append(_name(locations[worst]))
    if trips:
        yield (
            f"Trips without a route ({trips:,}): to or from {_listed(names)}. "
            "They take the opposite direction if that has a route, and else a straight line."
        )


def _name(location: Location) -> str:
    return location.label if location.id in location.label else f"{location.label} ({location.id})"


def _listed(names: Sequence[str]) -> str:
    first = ", ".join(names[:NAMED_IN_A_NOTICE])
    return f"{first} and more" if len(names) > NAMED_IN_A_NOTICE else first
