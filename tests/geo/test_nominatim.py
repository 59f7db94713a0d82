import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.geo import nominatim
from engine.geo.nominatim import find_street
from engine.geo.places import Place
from engine.geo.servers import ServerError
from tests.geo.servers import scripted_server

STREET = {
    "lat": "50.98",
    "lon": "5.80",
    "place_rank": 30,
    "display_name": "1, Koolwaterstofstraat, Geleen, Limburg, Nederland",
    "address": {
        "house_number": "1",
        "road": "Koolwaterstofstraat",
        "town": "Geleen",
        "postcode": "6161 RA",
        "country_code": "nl",
    },
}
FOUND = (Place("Koolwaterstofstraat 1, Geleen", "NL", "6161 RA", 50.98, 5.8),)


@pytest.fixture
def server():
    with scripted_server(lambda request: [STREET]) as mock:
        yield mock


def test_only_the_address_is_sent_under_our_own_name(server):
    assert find_street(f"{server.url}/maps/", "Koolwaterstofstraat 1", "", "Geleen", "Nederland") == FOUND
    (request,) = server.asked
    assert request.path == "/maps/search"
    assert request.headers["User-Agent"].startswith("bulkplan/")
    assert (
        request.query.items()
        >= {"street": "Koolwaterstofstraat 1", "city": "Geleen", "country": "NL"}.items()
    )


@pytest.mark.parametrize(
    ("reply", "places"), [([STREET], FOUND), ([], ()), ([STREET | {"place_rank": 16}], ())]
)
def test_an_address_is_asked_once(server, reply, places):
    server.answer = lambda request: reply
    assert find_street(server.url, "Kade 1", town="Geleen") == places
    assert find_street(server.url, " KADE  1", town="geleen") == places
    assert len(server.asked) == 1


def test_nothing_is_asked_without_a_street(server):
    assert (find_street(server.url, " ", town="Geleen"), server.asked) == ((), [])


@pytest.mark.parametrize(
    "reply",
    [
        (503, ""),
        (429, ""),
        (403, ""),
        (404, ""),
        (None, ""),
        (200, "<html>"),
        [{"name": "Geleen"}],
        {},
        None,
        {"error": "busy"},
        (204, ""),
        (500, "[]"),
        [STREET | {"lat": "nan"}],
    ],
)
def test_an_outage_is_not_a_street_that_does_not_exist(server, reply):
    server.answer = lambda request: reply
    with pytest.raises(ServerError):
        find_street(server.url, "Kade 1")
    server.answer = lambda request: [STREET]
    assert find_street(server.url, "Kade 1") == FOUND


def test_threads_share_one_rate_limit(server, monkeypatch):
    monkeypatch.setattr(nominatim, "SECONDS_BETWEEN_REQUESTS", 0.1)
    began = time.monotonic()
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda number: find_street(server.url, f"Kade {number}"), range(4)))
    assert len(server.asked) == 4
    assert server.asked[-1].at - began >= 0.28


def test_without_a_rank_only_a_road_makes_a_street(server):
    street = {key: value for key, value in STREET.items() if key != "place_rank"}
    server.answer = lambda request: [street | {"address": {"town": "Geleen"}}, street]
    assert find_street(server.url, "Kade 1") == FOUND


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_redirect_is_named_and_not_followed(server, status):
    server.answer = lambda request: (status, "")
    with pytest.raises(ServerError, match=f"redirects to “{server.url}/moved”"):
        find_street(server.url, "Kade 1")
    assert len(server.asked) == 1


@pytest.mark.parametrize(("exempt", "asked"), [("127.0.0.1", (1, 0)), ("", (0, 1))])
def test_a_proxy_sees_nothing_that_is_exempt_from_it(server, monkeypatch, exempt, asked):
    with scripted_server(lambda request: [STREET]) as proxy:
        for name, value in {"http_proxy": proxy.url, "no_proxy": exempt}.items():
            monkeypatch.setenv(name, value)
            monkeypatch.setenv(name.upper(), value)
        assert find_street(server.url, "Kade 1") == FOUND
        assert (len(server.asked), len(proxy.asked)) == asked
