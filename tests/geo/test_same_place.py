from dataclasses import replace

import pytest

from engine.geo.same_place import is_same_place
from engine.model import Location

ACME = Location("ACME", 53.55, 9.99, "Acme", country="DE", postcode="20095", city="Hamburg")


@pytest.mark.parametrize(
    ("changes", "same"),
    [
        ({"id": "ACME-2", "name": "ACME"}, True),
        ({"postcode": "", "opening_hours": "Mo-Fr 07:00-16:00"}, True),
        ({"lat": 53.58}, True),  # corrected
        ({"lat": 48.78, "lon": 9.18, "postcode": "", "city": ""}, False),
        ({"postcode": "21079"}, False),
        ({"name": "Boxco"}, False),  # both lie at the town's centre
        ({"kind": "depot"}, False),
    ],
)
def test_a_site_is_where_it_is_whatever_its_id(changes, same):
    other = replace(ACME, **changes)
    assert is_same_place(ACME, other) == is_same_place(other, ACME) == same
