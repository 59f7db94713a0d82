from random import Random

import pytest

from engine.geo import gazetteer
from engine.geo.places import find_place
from engine.geo.spelling import COUNTRIES
from engine.geo.sphere import great_circle_km

COLOGNE, DRESDEN, LIEGE, ANTWERP = (50.94, 6.96), (51.05, 13.74), (50.63, 5.57), (51.22, 4.40)
GELEEN, HAMBURG, WARSAW, MUNICH = (50.97, 5.83), (53.55, 10.0), (52.23, 21.01), (48.14, 11.58)


@pytest.mark.parametrize(
    ("town", "postcode", "country", "position"),
    [
        ("Geleen", "6167 RD", "NL", GELEEN),
        ("", "6167rd", "", GELEEN),
        ("ROTTERDAM ", "3197", "nl", (51.88, 4.27)),
        ("Antwerpen", "2030", "B", ANTWERP),
        ("Anvers", "", "Belgique", ANTWERP),
        ("Dresden", "1067", "D", DRESDEN),
        ("Dresden", "1067.0", "", DRESDEN),
        ("", "50.667", "D", COLOGNE),
        ("", "D-01067", "", DRESDEN),
        ("Keulen", "", "Duitsland", COLOGNE),
        ("KOELN", "", "", COLOGNE),
        ("Luik", "4000", "", LIEGE),
        ("Lüttich", "", "B", LIEGE),
        ("Muenchen", "", "DEU", MUNICH),
        ("Warschau", "8", "PL", WARSAW),
        ("", "00-008", "", WARSAW),
        ("Lodz", "", "Polen", (51.77, 19.46)),
        ("Rijsel", "59884 CEDEX 9", "F", (50.63, 3.06)),
        ("St. Truiden", "", "B", (50.82, 5.19)),
        ("Den Bosch", "", "", (51.70, 5.30)),
        ("", "L-4171", "", (49.49, 5.98)),
        ("Frankfurt a.M.", "60311", "", (50.11, 8.68)),
        ("Neustadt", "67433", "D", (49.35, 8.14)),
        ("Hamburg", "20088", "", HAMBURG),
        ("Hamburg", "20088", "D", HAMBURG),
    ],
)
def test_a_place_is_found_as_planners_write_it(town, postcode, country, position):
    place = find_place(town, postcode, country).place
    assert great_circle_km(place.lat, place.lon, *position) < 10


@pytest.mark.parametrize(
    ("town", "postcode", "country", "among"),
    [
        ("Frankfurt", "", "D", {"Frankfurt am Main", "Frankfurt (Oder)"}),
        ("Bergen", "", "", {"Bergen", "Mons"}),
        ("", "1067", "", {"Amsterdam", "Dresden"}),
        ("Hamburg", "80331", "D", {"Hamburg", "München"}),
        ("Rheinfelden", "", "", {"Rheinfelden"}),
        ("Antwerpen", "50389", "D", {"Antwerpen", "Wesseling"}),
        ("Dinan", "", "", {"Dinan", "Dinant"}),
        ("Hamburg", "00000", "D", {"Hamburg"}),
    ],
)
def test_doubt_is_left_to_the_planner(town, postcode, country, among):
    match = find_place(town, postcode, country)
    assert (match.status, match.place) == ("ambiguous", None)
    assert among <= {place.name for place in match.candidates}
    assert match.reason


def test_namesakes_come_largest_first_and_can_be_told_apart():
    first, second, *_ = find_place("Hengelo", country="NL").candidates
    assert first.population > second.population
    assert first.label != second.label


def test_a_misspelling_is_offered_and_not_taken():
    match = find_place("Coevordn", country="NL")
    assert (match.status, match.place) == ("unknown", None)
    assert match.candidates[0].name == "Coevorden"


def test_an_estate_is_placed_by_its_postcode_with_a_note():
    match = find_place("Chemelot", "6167", "NL")
    assert match.place.name == "Geleen"
    assert "Chemelot is not known" in match.reason


@pytest.mark.parametrize(
    "query",
    [("Novi Sad", "21000", "RS"), ("Lviv", "UA-79000", ""), ("", "", ""), ("", "8", ""), ("?", "?", "NL")],
)
def test_what_is_not_covered_is_unknown(query):
    match = find_place(*query)
    assert (match.status, match.candidates) == ("unknown", ())


@pytest.mark.parametrize(
    ("town", "postcode", "country", "found_in", "position"),
    [
        ("Linz", "", "", "AT", (48.31, 14.29)),
        ("Basel", "", "", "CH", (47.56, 7.57)),
        ("Zuerich", "", "", "CH", (47.37, 8.55)),
        ("Parma", "", "", "IT", (44.80, 10.33)),
        ("Valencia", "", "", "ES", (39.47, -0.38)),
        ("Wien", "1010", "", "AT", (48.21, 16.37)),
        ("Kralupy nad Vltavou", "278 01", "", "CZ", (50.24, 14.31)),
        ("", "6000", "Denemarken", "DK", (55.49, 9.47)),
        ("Goole", "DN14 6BZ", "", "GB", (53.70, -0.87)),
        ("", "B1", "UK", "GB", (52.48, -1.90)),
        ("Dublin", "D02 X285", "", "IE", (53.34, -6.25)),
        ("", "4000-123", "", "PT", (41.15, -8.61)),
        ("Athene", "10552", "Grèce", "GR", (37.98, 23.73)),
        ("Oslo", "572", "N", "NO", (59.91, 10.75)),
        ("Mediolan", "", "Włochy", "IT", (45.46, 9.19)),
        ("Breda", "", "", "NL", (51.59, 4.78)),
        ("Zwickau", "", "", "DE", (50.72, 12.49)),
        ("Botlek", "", "", "NL", (51.88, 4.27)),
        ("Frankfurt a/d Oder", "", "", "DE", (52.35, 14.55)),
    ],
)
def test_all_of_europe_is_found(town, postcode, country, found_in, position):
    place = find_place(town, postcode, country).place
    assert place.country == found_in
    assert great_circle_km(place.lat, place.lon, *position) < 10


def test_a_namesake_far_abroad_is_named_and_one_near_the_fleet_is_asked():
    from_brabant = find_place("Emmen")
    assert (from_brabant.place.country, "Emmen, CH" in from_brabant.reason) == ("NL", True)
    assert {place.country for place in find_place("Emmen", near=(47.4, 8.5)).candidates} == {"NL", "CH"}


@pytest.mark.parametrize("country", COUNTRIES[:6])
def test_whatever_is_left_out_a_found_place_is_the_right_one(country):
    served = [place for places in gazetteer.postcodes(country).values() for place in places]
    for place in Random(0).sample(served, 40):
        in_full = find_place(place.name.upper(), place.postcode.replace("-", "").lstrip("0"), country)
        assert min(map(place.km_to, in_full.candidates)) < 12
        for match in in_full, find_place(place.name, place.postcode), find_place("", place.postcode, country):
            assert match.place is None or match.place.km_to(place) < 25


@pytest.mark.parametrize("country", [country for country in COUNTRIES[6:] if country != "GR"])
def test_a_full_address_is_found_in_every_country(country):
    served = gazetteer.postcodes(country)
    for code in Random(0).sample(sorted(served), 10):
        place = served[code][0]
        assert min(map(place.km_to, find_place(place.name, place.postcode, country).candidates)) < 12
