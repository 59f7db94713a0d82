from itertools import pairwise

from engine.charts.traffic import busiest, line_of, stretches, width_of
from engine.review.reading import Reading
from tests.builders import Driver, plan_of
from tests.geo.towns import network_week

WEEK = network_week(("Antwerpen", "Terneuzen"), ("Antwerpen", "Terneuzen"))
PLAN = plan_of(Driver(WEEK).serve("R1").serve("R2").home())


def test_each_piece_of_road_is_drawn_once_with_all_the_trips_that_drive_it():
    trips = [("T1", trip) for trip in Reading(WEEK, PLAN).routes["T1"].trips]
    found = stretches(WEEK, trips)
    drawn = [(frozenset(map(tuple, piece)), each) for each in found for piece in pairwise(each.line)]
    lane = [tuple(point) for point in line_of(WEEK, "Antwerpen", "Terneuzen")]
    shuttled = dict(drawn)[frozenset(lane[-4:-2])]

    assert len(dict(drawn)) == len(drawn)
    assert (shuttled.loaded, shuttled.empty) == (("T1", "T1"), ("T1", "T1"))
    assert any(each.empty and not each.loaded for each in found)


def test_a_line_widens_evenly_with_its_trips():
    assert [width_of(trips, 21, 9.1) for trips in (1, 11, 21)] == [1.1, 5.1, 9.1]
    assert busiest([]) > 1
