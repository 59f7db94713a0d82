"""Street addresses from a Nominatim server that the user names, cached and at one request a second."""

import json
import threading
from collections.abc import Callable
from dataclasses import astuple
from functools import cache
from typing import Any

import requests
from geopy.extra.rate_limiter import RateLimiter

from engine.geo.answers import AnswerCache
from engine.geo.gazetteer import Place
from engine.geo.servers import ServerError, get, server_address
from engine.model import Problem
from engine.model.countries import country_code

CREDIT = "Street addresses: © OpenStreetMap contributors (ODbL), through Nominatim."
SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 15
STREET_RANK = 26  # Nominatim ranks towns and districts below this

_SEARCH = "search?format=jsonv2&addressdetails=1&limit=5"
_REFUSALS = {401, 403, 429}
_ONE_AT_A_TIME = threading.Lock()


def find_street(
    server: str, street: str, postcode: str = "", town: str = "", country: str = ""
) -> tuple[Place, ...]:
    """The matches, best first, and none if the server knows no such street. An outage is a `ServerError`."""
    server = server_address(server)
    parts = {
        "street": street,
        "postalcode": postcode,
        "city": town,
        "country": country_code(country) or country,
    }
    query = {part: " ".join(text.split()) for part, text in parts.items() if text.strip()}
    if "street" not in query:
        return ()
    answers, question = AnswerCache(f"{server}/{_SEARCH}"), json.dumps(query, ensure_ascii=False).casefold()
    if (kept := answers.get(question)) is not None:
        return tuple(Place(*fields) for fields in json.loads(kept))
    places = _ask(server, query)
    answers.keep(question, json.dumps([astuple(place) for place in places]).encode())
    return places


def _ask(server: str, query: dict[str, str]) -> tuple[Place, ...]:
    remedy = "Check the address, or try later. The answers so far are kept."
    try:
        with _ONE_AT_A_TIME:
            response = _geocoder(server)(query)
    except requests.RequestException as error:
        raise ServerError(Problem(f"{server} cannot be reached.", remedy)) from error
    if response.status_code in _REFUSALS:
        raise ServerError(
            Problem(f"{server} refuses these requests.", "Try later, or use a server of your own.")
        )
    try:
        if response.ok and isinstance(matches := response.json(), list):  # only [] says "no such street"
            return tuple(_place(match) for match in matches if _is_street(match))
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    message = f"{server} did not answer as a Nominatim server (HTTP {response.status_code})."
    raise ServerError(Problem(message, remedy))


@cache
def _geocoder(server: str) -> Callable[[dict[str, str]], requests.Response]:
    """One for each server, so that all threads share its limit."""
    limited: Callable[[dict[str, str]], requests.Response] = RateLimiter(
        lambda query: get(server, _SEARCH, TIMEOUT_SECONDS, query),
        min_delay_seconds=SECONDS_BETWEEN_REQUESTS,
        max_retries=0,
        swallow_exceptions=False,
    )
    return limited


def _is_street(match: dict[str, Any]) -> bool:
    if not {"lat", "lon"} <= match.keys():
        raise ValueError("this is no match")
    if match.get("place_rank") is None:
        return bool(match.get("address", {}).get("road"))
    return int(match["place_rank"]) >= STREET_RANK


def _place(match: dict[str, Any]) -> Place:
    details = match.get("address", {})
    street = f"{details.get('road', '')} {details.get('house_number', '')}".strip()
    town = details.get("city") or details.get("town") or details.get("village")
    name = f"{street}, {town}" if street and town else match.get("display_name", street)
    country, postcode = details.get("country_code", "").upper(), details.get("postcode", "")
    lat, lon = float(match["lat"]), float(match["lon"])
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError("this is nowhere on earth")
    return Place(name, country, postcode, lat, lon)
