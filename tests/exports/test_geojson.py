import json

import pytest

from engine.exports import plan_geojson


def test_trips_are_lines_and_stops_are_points_with_longitude_first(tiny, tiny_plan):
    collection = json.loads(plan_geojson(tiny, tiny_plan))
    lines, points = (
        [feature for feature in collection["features"] if feature["geometry"]["type"] == shape]
        for shape in ("LineString", "Point")
    )
    assert (collection["type"], collection["distances"]) == ("FeatureCollection", "distance table")
    assert (len(lines), len(points)) == (10, 8)
    assert lines[0]["geometry"]["coordinates"] == [[6.0, 52.0], [6.0292, 52.009]]
    empty_km = sum(line["properties"]["km"] for line in lines if not line["properties"]["loaded"])
    assert empty_km == pytest.approx(17.1)
    assert points[0]["properties"]["start"] == "2025-03-03T02:12:00"
