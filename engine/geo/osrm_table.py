"""One request to OSRM's table service."""

import threading
from typing import Any, NamedTuple

import numpy as np
import requests
from numpy.typing import NDArray

from engine.geo.servers import ServerError, user_agent
from engine.model import Problem

Floats = NDArray[np.float64]

TIMEOUT_SECONDS = (5, 120)  # to connect, and to answer
RETRY_WAITS_SECONDS = (0.5, 2.0, 6.0)
_PASSING_STATUSES = {429, 500, 502, 503, 504}
_REMEDY = "Check the address and that the server runs, then try again. What was fetched so far is kept."


class Block(NamedTuple):
    """Trips between two lists of points, each point a row of latitude and longitude. NaN is no route."""

    origins: Floats
    destinations: Floats
    metres: Floats
    seconds: Floats
    metres_to_road: Floats  # for each origin


class TooBigError(ServerError):
    """The server takes fewer points at a time."""


class CancelledError(Exception):
    pass


def ask_table(server: str, origins: Floats, destinations: Floats, cancel: threading.Event) -> Block:
    points = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in (*origins, *destinations))
    indices = list(map(str, range(len(origins) + len(destinations))))
    url = (
        f"{server}/table/v1/driving/{points}?annotations=duration,distance&generate_hints=false"
        f"&sources={';'.join(indices[: len(origins)])}&destinations={';'.join(indices[len(origins) :])}"
    )
    response = _get(server, url, cancel)
    try:
        if (
            response.status_code == requests.codes.request_uri_too_large
            or response.json()["code"] == "TooBig"
        ):
            raise TooBigError(Problem(f"{server} refuses even one trip.", "Raise its --max-table-size."))
        return _block(response.json(), origins, destinations)
    except ServerError:
        raise
    except (KeyError, TypeError, ValueError):
        message = f"{server} did not answer with an OSRM table (HTTP {response.status_code})."
        raise ServerError(Problem(message, _REMEDY)) from None


def _get(server: str, url: str, cancel: threading.Event) -> requests.Response:
    """Redirects are not followed: customers' positions go only where the user sent them."""
    headers = {"User-Agent": user_agent()}
    for wait in (0, *RETRY_WAITS_SECONDS):
        if cancel.wait(wait):
            raise CancelledError
        try:
            response = requests.get(url, headers=headers, timeout=TIMEOUT_SECONDS, allow_redirects=False)
        except requests.exceptions.SSLError:
            remedy = "Check its certificate, and whether the address should begin with http://."
            raise ServerError(Problem(f"There is no secure connection to {server}.", remedy)) from None
        except requests.RequestException:
            fault = "cannot be reached"
            continue
        if response.status_code not in _PASSING_STATUSES:
            return response
        fault = f"keeps failing (HTTP {response.status_code})"
    raise ServerError(Problem(f"{server} {fault}.", _REMEDY))


def _block(answer: dict[str, Any], origins: Floats, destinations: Floats) -> Block:
    shape = len(origins), len(destinations)
    metres, seconds = (
        np.array(answer[key], dtype=float).reshape(shape) for key in ("distances", "durations")
    )
    to_road = np.array([float(source["distance"]) for source in answer["sources"]]).reshape(len(origins))
    return Block(origins, destinations, metres, seconds, to_road)
