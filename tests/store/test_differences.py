from dataclasses import replace

from engine.model import RoadTable, Settings
from engine.store import fingerprint, settings_differences


def test_which_settings_differ():
    category = {"early_per_hour": 1, "late_per_hour": 2, "max_early_hours": 3, "max_late_hours": 4}
    other = Settings().changed({"weights": {"truck": 900, "unserved": 5000.0}, "categories": {"D": category}})
    assert settings_differences(Settings(), other) == [
        ("weights.truck", 1250, 900),
        *((f"categories.D.{key}", None, value) for key, value in category.items()),
    ]


def test_the_fingerprint_ignores_names_and_row_order(tiny):
    roads = RoadTable(
        tiny.roads.location_ids[::-1], tiny.roads.km[::-1, ::-1], tiny.roads.minutes[::-1, ::-1]
    )
    same = replace(tiny.with_requests(reversed(tiny.requests.values())), name="other", roads=roads)
    assert fingerprint(same) == fingerprint(tiny)


def test_the_fingerprint_sees_whatever_a_plan_rests_on(tiny):
    variants = [
        tiny,
        tiny.with_settings({"weights": {"truck": 2}}),
        tiny.with_settings({"week": {"end": tiny.moment(2000)}}),
        tiny.with_requests(replace(request, must_serve=True) for request in tiny.requests.values()),
        replace(tiny, trucks={"V1": tiny.trucks["V1"]}),
        replace(tiny, locations={**tiny.locations, "P1": replace(tiny.locations["P1"], category="B")}),
        replace(tiny, roads=replace(tiny.roads, km=tiny.roads.km * 2)),
        replace(tiny, changeovers={("PE", "PP"): False}),
    ]
    assert len(set(map(fingerprint, variants))) == len(variants)
