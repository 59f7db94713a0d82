"""One request to OSRM's table service."""

import re
import threading
from typing import Any, NamedTuple

import numpy as np
import requests
from numpy.typing import NDArray

from engine.geo.servers import ServerError, get, quoted
from engine.model import Problem

Floats = NDArray[np.float64]

TIMEOUT_SECONDS = (5, 120)  # to connect, and to answer
RETRY_WAITS_SECONDS = (0.5, 2.0, 6.0)
_PASSING_STATUSES = {429, 500, 502, 503, 504}
_TOO_LONG_STATUSES = {400, 413, 414, 431}  # servers and proxies differ in what they call a long address
_OUTSIDE_THE_MAP = (
    "Use a server whose map covers the week, and check that latitude and longitude are not swapped."
)
_OTHER_SERVICE = "Check that the address is that of an OSRM server with a table service."
_REFUSALS = {  # OSRM's codes that a smaller request would not mend
    "NoSegment": _OUTSIDE_THE_MAP,
    "NoTable": _OUTSIDE_THE_MAP,
    **dict.fromkeys(
        ["InvalidQuery", "InvalidValue", "InvalidOptions", "InvalidService", "InvalidVersion"], _OTHER_SERVICE
    ),
}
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
    path = (
        f"table/v1/driving/{points}?annotations=duration,distance&generate_hints=false"
        f"&sources={';'.join(indices[: len(origins)])}&destinations={';'.join(indices[len(origins) :])}"
    )
    response = _get(server, path, cancel)
    answer = _json(response)
    try:
        return _block(answer, origins, destinations)
    except (KeyError, TypeError, ValueError):
        raise _refusal(server, response.status_code, answer, np.vstack([origins, destinations])) from None


def _json(response: requests.Response) -> dict[str, Any]:
    try:
        answer = response.json()
    except ValueError:
        return {}
    return answer if isinstance(answer, dict) else {}


def _refusal(server: str, status: int, answer: dict[str, Any], points: Floats) -> ServerError:
    code, words = str(answer.get("code", "")), str(answer.get("message", ""))
    said = (
        f" It says {quoted(': '.join(filter(None, [code, words])))}."
        if words or code not in ("", "Ok")
        else ""
    )
    if (point := re.search(r"coordinate (\d{1,4})\b", words)) and int(point[1]) < len(points):
        said += " That is latitude {:g}, longitude {:g}.".format(*points[int(point[1])])
    if code in _REFUSALS:
        return ServerError(Problem(f"{server} gives no table.{said}", _REFUSALS[code]))
    if code == "TooBig" or status in _TOO_LONG_STATUSES:
        remedy = "Raise its --max-table-size." if code == "TooBig" else _OTHER_SERVICE
        return TooBigError(Problem(f"{server} refuses even one trip (HTTP {status}).{said}", remedy))
    return ServerError(Problem(f"{server} did not answer with an OSRM table (HTTP {status}).{said}", _REMEDY))


def _get(server: str, path: str, cancel: threading.Event) -> requests.Response:
    for wait in (0, *RETRY_WAITS_SECONDS):
        if cancel.wait(wait):
            raise CancelledError
        try:
            response = get(server, path, TIMEOUT_SECONDS)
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
