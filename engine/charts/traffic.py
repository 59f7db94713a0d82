"""A fleet's trips as traffic on the roads: each stretch once, however many trucks drive it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from engine.charts.extent import Line
from engine.geo import basemap, network
from engine.geo.network.joins import Point
from engine.geo.network.routes import course
from engine.model import Week
from engine.review.checker.route import DrivenTrip

THINNEST_PIXELS = 1.1
_LEAST_BUSIEST = 12  # or one trip in a quiet week would be drawn as a highway

TruckTrip = tuple[str, DrivenTrip]


@dataclass(frozen=True, slots=True)
class Stretch:
    """A piece of road that the same trips drive from end to end, in either direction."""

    line: Line  # ends no further west than it starts, so that neighbours have the same left and right
    loaded: tuple[str, ...]  # a truck id for each trip
    empty: tuple[str, ...]

    def trucks(self, kind: str) -> tuple[str, ...]:
        return self.loaded if kind == "loaded" else self.empty

    def trips(self, kind: str) -> int:
        return len(self.trucks(kind))


def line_of(week: Week, origin: str, destination: str) -> Line:
    """A trip along the main roads, whatever its km rest on."""
    return _as_line(_course(week, origin, destination))


def stretches(week: Week, trips: Sequence[TruckTrip]) -> list[Stretch]:
    courses = [_pieces(_course(week, trip.origin, trip.destination)) for _, trip in trips]
    users: defaultdict[tuple[Point, Point], list[int]] = defaultdict(list)
    for number, pieces in enumerate(courses):
        for piece in pieces:
            users[_either_way(piece)].append(number)
    found = []
    for number, pieces in enumerate(courses):
        for sharing, run in groupby(pieces, lambda piece: users[_either_way(piece)]):
            if sharing[0] == number:
                first, *others = run
                line = _as_line([*first, *(end for _, end in others)])
                loaded = tuple(trips[each][0] for each in sharing if trips[each][1].request_id)
                empty = tuple(trips[each][0] for each in sharing if not trips[each][1].request_id)
                found.append(Stretch(min(line, line[::-1]), loaded, empty))
    return found


def busiest(found: Iterable[Stretch]) -> int:
    """The most trips of one kind on any stretch: what the widest line stands for."""
    return max([_LEAST_BUSIEST, *(max(len(each.loaded), len(each.empty)) for each in found)])


def width_of(trips: int, most: int, widest_pixels: float) -> float:
    return round(THINNEST_PIXELS + (widest_pixels - THINNEST_PIXELS) * (trips - 1) / (most - 1), 1)


def map_note(week: Week, ground_credit: str = basemap.CREDIT) -> str:
    """What goes under every map of a plan."""
    own_km = week.settings.travel.network and week.roads is None
    caveat = "" if own_km else ", though the week's km are not measured on them"
    sources = f"Roads: {network.CREDIT} (ODbL). {network.WATER_CREDIT} {ground_credit}"
    return f"Trips are drawn along main roads{caveat}. {sources}"


def _course(week: Week, origin: str, destination: str) -> Sequence[Point]:
    start, end = week.locations[origin], week.locations[destination]
    return course((start.lat, start.lon), (end.lat, end.lon))


def _pieces(points: Sequence[Point]) -> list[tuple[Point, Point]]:
    """Side roads go straight to a junction: meeting a road halfway, they would draw a part of it twice."""
    return list(pairwise([points[0], *points[2:-2], points[-1]]))


def _either_way(piece: tuple[Point, Point]) -> tuple[Point, Point]:
    return piece if piece[0] < piece[1] else (piece[1], piece[0])


def _as_line(points: Iterable[Point]) -> Line:
    return [[round(lon, 4), round(lat, 4)] for lat, lon in points]
