"""Blocks, the cache and failures, which a scripted server shows better than a real one."""

import threading

import numpy as np
import pytest
from pytest import approx

from engine.geo import answers
from engine.geo.osrm import fetch_roads
from engine.geo.servers import ServerError, server_address
from engine.model import InputError, Location, Week
from tests.geo.servers import scripted_server, table_answer


@pytest.fixture
def server():
    with scripted_server(table_answer) as mock:
        yield mock


def week_at(marks):
    """Locations a hundredth of a degree apart."""
    return Week({f"L{n}": Location(f"L{n}", 52, 4 + mark / 100) for n, mark in enumerate(marks)}, {}, {})


def true_km(marks):
    eastward = np.array(marks) - np.array(marks)[:, None]
    return np.maximum(eastward, -1.1 * eastward)


def test_blocks_are_put_together_in_the_weeks_order(server):
    marks, shares = np.random.default_rng(0).permutation(230), []
    roads, _ = fetch_roads(week_at(marks), server.url, on_progress=shares.append)
    assert np.allclose(roads.km, true_km(marks))
    assert len(server.asked) == 9
    assert shares == sorted(set(shares))
    assert (shares[0], shares[-1]) == (0, 1)


def test_locations_at_one_spot_are_asked_once(server):
    roads, _ = fetch_roads(week_at([0, 7, 0]), server.url)
    assert roads.km == approx(true_km([0, 7, 0]))
    assert server.asked[0].query["sources"] == "0;1"


def test_next_week_asks_only_for_what_is_new(server):
    fetch_roads(week_at(range(0, 100, 2)), server.url)
    fetch_roads(week_at(range(20, 60, 2)), server.url + "/", max_speed_kmh=50)
    assert len(server.asked) == 1
    marks = [51, *range(0, 100, 2)]
    assert fetch_roads(week_at(marks), server.url).roads.km == approx(true_km(marks))
    assert len(server.asked) == 2


def test_the_cache_can_be_refreshed_and_expires(server, monkeypatch):
    week = week_at([0, 5])
    fetch_roads(week, server.url)
    fetch_roads(week, server.url, refresh=True)
    monkeypatch.setattr(answers, "KEPT_DAYS", -1)
    fetch_roads(week, server.url)
    assert len(server.asked) == 3


def test_a_damaged_cache_is_done_without(server, tmp_path):
    fetch_roads(week_at([0, 5]), server.url)
    (file,) = (tmp_path / "cache").iterdir()
    file.write_bytes(b"not a database" * 100)
    assert fetch_roads(week_at([0, 5]), server.url).roads.km[0, 1] == 5


def test_a_cancelled_fetch_goes_on_where_it_stopped(server):
    week, cancel = week_at(range(120)), threading.Event()
    assert (
        fetch_roads(week, server.url, cancel=cancel, on_progress=lambda done: done and cancel.set()) is None
    )
    assert len(server.asked) == 1
    assert np.allclose(fetch_roads(week, server.url).roads.km, true_km(range(120)))
    assert len(server.asked) == 4


def test_passing_faults_are_retried(server):
    faults = [(503, ""), (None, ""), (429, "")]
    server.answer = lambda request: faults.pop() if faults else table_answer(request)
    assert fetch_roads(week_at([0, 5]), server.url).roads.km[0, 1] == 5


@pytest.mark.parametrize(
    "refusal",
    [(414, "<html>"), (400, "<html>"), (431, ""), (400, '{"code": "InvalidUrl", "message": "Cut"}')],
)
def test_a_proxy_that_limits_the_address_gets_smaller_blocks(server, refusal):
    server.answer = lambda request: refusal if len(request.path) > 600 else table_answer(request)
    assert fetch_roads(week_at(range(30)), server.url).roads.km == approx(true_km(range(30)))


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((503, ""), "keeps failing"),
        ((None, ""), "cannot be reached"),
        ((200, "<html>Welcome</html>"), "did not answer with an OSRM table"),
        ((200, "[]"), "did not answer with an OSRM table"),
        ((302, ""), "HTTP 302"),
        ((400, '{"code": "TooBig"}'), "refuses even one trip"),
        ({"code": "Ok", "distances": [[0]], "durations": [[0]], "sources": []}, "did not answer with"),
    ],
)
def test_a_failing_server_is_an_error_and_is_not_remembered(server, reply, message):
    server.answer = lambda request: reply
    with pytest.raises(ServerError, match=message):
        fetch_roads(week_at([0, 5]), server.url)
    assert "/moved" not in [request.path for request in server.asked]
    server.answer = table_answer
    assert fetch_roads(week_at([0, 5]), server.url).roads.km[0, 1] == 5


@pytest.mark.parametrize("code", ["NoSegment", "NoTable", "InvalidQuery"])
def test_the_servers_own_reason_is_passed_on(server, code):
    server.answer = lambda request: (400, f'{{"code": "{code}", "message": "No luck\\nat coordinate 1"}}')
    with pytest.raises(
        ServerError, match=f"“{code}: No luck at coordinate 1”. That is latitude 52, longitude 4.05"
    ):
        fetch_roads(week_at([0, 5]), server.url)
    assert len(server.asked) == 1


def test_bad_options_are_all_reported_before_anything_is_sent(server):
    with pytest.raises(InputError) as error:
        fetch_roads(week_at([0]), server.url, max_speed_kmh=0, max_snap_km=float("nan"))
    assert (len(error.value.problems), server.asked) == (3, [])


@pytest.mark.parametrize(
    "text", ["", "osrm", "osrm:5000", "http://", "http://a:b", "http://a/?b=1", "http://[a"]
)
def test_a_mistyped_address_is_refused(text):
    with pytest.raises(InputError, match="not the address of a server"):
        server_address(text)


def test_a_password_is_refused_and_not_repeated():
    with pytest.raises(InputError) as error:
        server_address("https://planner:tulip@maps.example.org")
    assert "tulip" not in str(error.value)
